//! One line of the baseline.

use std::fmt::{self, Write};
use std::ops::Range;

use anyhow::{Context, Result, bail, ensure};
use percent_encoding::percent_decode_str;

use crate::words::{self, MOST_MARKED, Words};

/// How many words on each side of the marked ones a quote holds, unless the sentence ends sooner.
const CONTEXT: usize = 4;
const DISMISSED: &str = "ignored";

/// A place in a file. It says nothing of what was found there, since another model may find the
/// same mistake by another check, and mend it another way.
#[derive(Clone, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct Entry {
    /// From the baseline's folder, with `/` between its parts.
    pub path: String,
    /// Such as `You will [recieve] a message`.
    pub quote: String,
    /// Which of the file's places with this quote it is, from 1, and how many there were.
    pub(super) nth: usize,
    pub(super) of: usize,
    /// Someone has said that the text is right, so the entry stays for as long as the text does.
    pub(super) is_dismissed: bool,
}

impl Entry {
    pub(super) fn parse(line: &str) -> Result<Self> {
        let mut fields = line.split('\t').map(str::trim);
        let (path, quote) =
            fields.next().zip(fields.next()).context("expected a path, a tab and a quote")?;
        let path = percent_decode_str(path).decode_utf8_lossy().into_owned();
        ensure!(
            path.split('/').all(|part| !matches!(part, "" | "." | "..")),
            "the path must lead down from the baseline's folder"
        );
        let parts = parts(quote).filter(|[_, marked, _]| (1..=MOST_MARKED).contains(&marked.len()));
        let quote = join(&parts.context("the quote needs one to four words in [brackets]")?);
        let mut entry = Self { path, quote, nth: 1, of: 1, is_dismissed: false };
        for field in fields {
            let numbers = field.split_once(" of ");
            match numbers.and_then(|(nth, of)| nth.parse().ok().zip(of.parse().ok())) {
                Some((nth, of)) if (1..=of).contains(&nth) => (entry.nth, entry.of) = (nth, of),
                _ if field == DISMISSED => entry.is_dismissed = true,
                _ => bail!("after the quote, expected a count such as `1 of 2`, or `{DISMISSED}`"),
            }
        }
        Ok(entry)
    }

    /// The words before the brackets, within them and after them.
    pub(super) fn parts(&self) -> [Vec<&str>; 3] {
        parts(&self.quote).unwrap_or_default()
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for (at, character) in self.path.char_indices() {
            let is_at_edge = at == 0 || at + character.len_utf8() == self.path.len();
            if character.is_control()
                || character == '%'
                || is_at_edge && (character.is_whitespace() || "#<=>|".contains(character))
            {
                character.to_string().bytes().try_for_each(|byte| write!(out, "%{byte:02X}"))?;
            } else {
                out.write_char(character)?;
            }
        }
        write!(out, "\t{}", self.quote)?;
        if self.of > 1 {
            write!(out, "\t{} of {}", self.nth, self.of)?;
        }
        if self.is_dismissed {
            write!(out, "\t{DISMISSED}")?;
        }
        Ok(())
    }
}

pub(super) fn quote(words: &Words, place: &Range<usize>) -> String {
    let [before, after] = words.beside(place, CONTEXT);
    join(&[before, words.at(place.clone()), after])
}

fn parts(quote: &str) -> Option<[Vec<&str>; 3]> {
    let (open, close) =
        quote.find('[').zip(quote.find(']')).filter(|(open, close)| open < close)?;
    let words = |part| words::split(quote, part).map(|span| &quote[span.range()]).collect();
    Some([0..open, open..close, close..quote.len()].map(words))
}

fn join([before, marked, after]: &[Vec<&str>; 3]) -> String {
    let quote = format!("{} [{}] {}", before.join(" "), marked.join(" "), after.join(" "));
    quote.trim().to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_path_comes_back() {
        for path in ["a b/ü.md", "#1\t100%\n.md ", "<<<<<<< x", " a"] {
            let quote = "it’s [a b] c".to_owned();
            let entry = Entry { path: path.into(), quote, nth: 2, of: 3, is_dismissed: true };
            assert_eq!(Entry::parse(&entry.to_string()).unwrap(), entry);
        }
    }
}
