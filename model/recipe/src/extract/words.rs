//! Counts how often, in how many sources and with which capitals each word is written.

use std::cmp::Reverse;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::Result;
use foldhash::HashMap;

use super::filter::Line;

#[derive(Default)]
pub struct Words {
    by_key: HashMap<String, Word>,
    source: u32,
}

#[derive(Default)]
struct Word {
    total: u64,
    sources: u32,
    last_source: u32,
    lower: u64,
    /// Each form with capitals, and its count where the place does not call for one.
    forms: Vec<(String, u64)>,
}

impl Words {
    pub fn start_source(&mut self) {
        self.source += 1;
    }

    pub fn count(&mut self, line: &Line) {
        let lowered = line.text.to_lowercase();
        let mut is_inside = false;
        for (written, key) in line.text.split(' ').zip(lowered.split(' ')) {
            let word = match self.by_key.get_mut(key) {
                Some(word) => word,
                None => self.by_key.entry(key.to_owned()).or_default(),
            };
            word.total += 1;
            word.sources += u32::from(word.last_source != self.source);
            word.last_source = self.source;
            if written == key {
                word.lower += 1;
            } else {
                let telling = u64::from(is_inside && line.is_whole || !is_title(written));
                match word.forms.iter_mut().find(|(form, _)| form == written) {
                    Some((_, count)) => *count += telling,
                    None => word.forms.push((written.to_owned(), telling)),
                }
            }
            is_inside = !matches!(key, "\"" | "'" | "(" | ":" | "." | "?" | "!" | "—");
        }
    }

    /// Writes key, total, sources, lower, Title in mid-sentence, UPPER and the commonest form.
    pub fn write(&self, path: &Path) -> Result<()> {
        let mut words: Vec<_> = self.by_key.iter().collect();
        words.sort_by_key(|&(key, word)| (Reverse(word.total), key));
        let mut file = BufWriter::new(File::create(path)?);
        for (key, Word { total, sources, lower, forms, .. }) in words {
            let sum = |test: fn(&str) -> bool| -> u64 {
                forms.iter().filter(|(form, _)| test(form)).map(|(_, count)| count).sum()
            };
            let title = sum(is_title);
            let upper = sum(|form| !is_title(form) && !form.contains(char::is_lowercase));
            let commonest = forms.iter().max_by_key(|(_, count)| count);
            let form = commonest.filter(|(_, count)| count > lower || *lower == 0);
            let form = form.map_or(key, |(form, _)| form);
            writeln!(file, "{key}\t{total}\t{sources}\t{lower}\t{title}\t{upper}\t{form}")?;
        }
        Ok(file.flush()?)
    }
}

/// Whether a form that has capitals has only its first.
fn is_title(form: &str) -> bool {
    !form.chars().skip(1).any(char::is_uppercase)
}
