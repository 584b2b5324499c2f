//! Confusion sets, and how their members are found in a sentence.

use std::collections::HashMap;
use std::sync::LazyLock;

use gramd_plugin::{LogProb, Sentence, Token, TokenKind};

pub static BUNDLED: LazyLock<Result<Sets, String>> = LazyLock::new(Sets::bundled);

/// A phrase that may stand for others.
pub struct Confusion {
    /// In the form of token keys, with a space where the text has any.
    written: String,
    pub meant: Vec<String>,
    pub handling: Handling,
}

#[derive(Clone)]
pub struct Handling {
    pub likelihood: LogProb,
    /// Empty for the host's own wording.
    pub message: String,
    pub judged: bool,
}

#[derive(Default)]
pub struct Sets {
    by_head: HashMap<String, Vec<Confusion>>,
}

impl Sets {
    fn bundled() -> Result<Sets, String> {
        let mut sets = Sets::default();
        for set in gramd_confusion_shared::sets::bundled()? {
            let handling =
                Handling { likelihood: set.likelihood, message: String::new(), judged: true };
            set.written.iter().for_each(|written| sets.add_one_way(written, &set.meant, &handling));
        }
        Ok(sets)
    }

    /// Lets each member stand for all the others.
    pub fn add(&mut self, members: &[&str], handling: &Handling) {
        members.iter().for_each(|written| self.add_one_way(written, members, handling));
    }

    pub fn add_one_way(&mut self, written: &str, meant: &[&str], handling: &Handling) {
        let meant = meant
            .iter()
            .filter(|&&other| other != written)
            .map(|&other| other.to_owned())
            .collect();
        let written = key(written);
        let confusions = self.by_head.entry(head(&written).to_owned()).or_default();
        confusions.push(Confusion { written, meant, handling: handling.clone() });
    }

    /// The confusions that begin at a token, each with the place after its last token.
    pub fn at<'s>(
        &'s self,
        sentence: &'s Sentence,
        first: Token<'s>,
    ) -> impl Iterator<Item = (&'s Confusion, usize)> {
        let confusions = self.by_head.get(head(first.key())).into_iter().flatten();
        confusions.filter_map(move |confusion| {
            Some((confusion, end_of(&confusion.written, sentence, first)?))
        })
    }
}

/// A phrase in lower case, with straight apostrophes and single spaces.
pub fn key(phrase: &str) -> String {
    phrase.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase().replace('’', "'")
}

/// The leading letters, which a phrase shares with its first token however it is split.
fn head(key: &str) -> &str {
    key.split(|letter: char| !letter.is_alphabetic()).next().unwrap_or(key)
}

fn end_of(phrase: &str, sentence: &Sentence, first: Token) -> Option<usize> {
    let mut rest = phrase.strip_prefix(first.key())?;
    let mut last = first;
    while !rest.is_empty() {
        // The first word may stay out of the edit, so markup after it is no obstacle.
        let is_second = last.index() == first.index();
        last = sentence.after(last).filter(|token| is_second || !token.has_markup_before())?;
        rest = if last.has_space_before() { rest.strip_prefix(' ')? } else { rest };
        rest = rest.strip_prefix(if last.kind() == TokenKind::Number {
            last.text()
        } else {
            last.key()
        })?;
    }
    Some(last.index() + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn meant<'s>(sets: &'s Sets, written: &str) -> Vec<&'s String> {
        let confusions = sets.by_head.get(head(written)).into_iter().flatten();
        confusions
            .filter(|confusion| confusion.written == written)
            .flat_map(|confusion| &confusion.meant)
            .collect()
    }

    #[test]
    fn the_bundled_sets_go_both_ways_unless_they_say_otherwise() {
        let sets = BUNDLED.as_ref().unwrap();
        assert_eq!(meant(sets, "they're"), ["their", "there"]);
        assert_eq!(meant(sets, "could of"), ["could have"]);
        assert!(meant(sets, "could have").is_empty());
    }
}
