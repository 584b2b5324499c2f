//! The corpus as the tagger reads it: sentences that are taken to be correct, and those that have labels.

use std::path::Path;

use anyhow::{Result, ensure};

use super::align::hunks;
use super::label::Pair;
use crate::mined::Labels;
use crate::models::read;
use crate::texts::Text;
use crate::{corpus, words};

/// Words that often open a sentence which a writer runs on from the one before.
const RUN_ON: [&str; 11] =
    ["I", "It", "It's", "He", "She", "We", "They", "You", "This", "There", "However"];
const SHORT_BYTES: usize = 90;

/// A sentence, or two short ones.
#[derive(Clone)]
pub struct Line {
    pub prose: String,
    /// Its keys, with spaces between them.
    pub keys: String,
}

/// Takes `most` tokens from each source of a kind, or a tenth of a large one. Labelled sentences go to `labelled`.
pub fn read_kind(
    work: &Path,
    kind: &str,
    most: usize,
    labels: &mut Labels,
    labelled: &mut Vec<Pair>,
) -> Result<Vec<Line>> {
    let mut lines: Vec<Line> = Vec::new();
    for file in corpus::sources(work, kind)? {
        let text = read(&file)?;
        let prose =
            read(&work.join("prose").join(kind).join(file.file_name().unwrap_or_default()))?;
        let most = most.max(text.bytes().filter(|&byte| byte == b' ').count() / 10);
        let (mut tokens, mut may_run_on) = (0, false);
        for (number, (text, prose)) in text.lines().zip(prose.lines()).enumerate() {
            let follows_short = std::mem::take(&mut may_run_on);
            if text.is_empty() {
                continue;
            }
            if let Some(own) = labels.take(text) {
                labelled.extend(own.and_then(|own| as_written(&own, prose)));
            } else if tokens < most && is_tidy(prose) {
                tokens += text.split(' ').count();
                let is_short = prose.len() < SHORT_BYTES;
                let opens = text.split(' ').next().is_some_and(|first| RUN_ON.contains(&first));
                match lines
                    .last_mut()
                    .filter(|_| follows_short && is_short && opens && number % 2 == 0)
                {
                    Some(last) => {
                        last.prose.extend([" ", prose]);
                        last.keys.extend([" ", &text.to_lowercase()]);
                    }
                    None => {
                        lines.push(Line { prose: prose.into(), keys: text.to_lowercase() });
                        may_run_on = is_short && prose.ends_with('.');
                    }
                }
            }
        }
    }
    ensure!(!lines.is_empty(), "there is no text of the kind {kind}");
    Ok(lines)
}

/// Whether its spacing is right. Markup that was taken out leaves many a space before a mark.
fn is_tidy(prose: &str) -> bool {
    !prose.as_bytes().windows(2).any(|pair| match *pair {
        [b' ', mark] => b",.;:?!)".contains(&mark),
        [b'(', next] => b" ),".contains(&next),
        [b',' | b';', next] => next.is_ascii_alphabetic() || b",.;`".contains(&next),
        [letter, b'('] => letter.is_ascii_alphabetic() && !prose.contains("(s)"),
        _ => false,
    })
}

/// The labels belong to the sentence as tokens, which lacks its spacing and its numbers.
fn as_written(labelled: &Text, prose: &str) -> Option<Pair> {
    let (old, new) = (words::parse(&labelled.text), words::parse(&labelled.corrected().text));
    let mut right =
        Some(words::parse(prose)).filter(|it| it.len() == old.len() && is_tidy(prose))?;
    for hunk in hunks(&old, &new).into_iter().rev() {
        if let Some((after, like)) = right.get_mut(hunk.old.end).zip(new.get(hunk.new.end))
            && (hunk.old.start == 0 || like.space_before != old[hunk.old.end].space_before)
        {
            *after = like.clone();
        }
        right.splice(hunk.old, new[hunk.new].iter().cloned());
    }
    Some(Pair { wrong: prose.into(), right: words::render(&right) })
}
