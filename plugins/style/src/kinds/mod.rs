//! The kinds of rule, which Vale calls extension points.

mod capitalization;
mod formula;
mod metric;
mod sequence;
mod simple;
mod stateful;
mod substitution;
mod syllables;

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use gramd_plugin::{Passage, Sentence};

use self::capitalization::Capitalization;
use self::metric::Metric;
use self::sequence::Sequence;
use self::simple::{Existence, Occurrence, Repetition};
pub use self::stateful::Memory;
use self::stateful::{Conditional, Consistency};
use self::substitution::Substitution;
use crate::definition::{Definition, Result};
use crate::pattern::Matcher;
use crate::run::Seen;

pub enum Kind {
    Existence(Existence),
    Substitution(Substitution),
    Occurrence(Occurrence),
    Repetition(Repetition),
    Consistency(Consistency),
    Conditional(Box<Conditional>),
    Capitalization(Box<Capitalization>),
    Sequence(Sequence),
    /// `metric` and `readability`.
    Metric(Metric),
}

/// What a rule looks at.
pub struct Text<'a> {
    /// Never empty.
    pub text: &'a str,
    /// The sentence that the text is, if it is one.
    pub sentence: Option<Sentence<'a>>,
    /// All blocks of the passage.
    pub blocks: &'a [Seen<'a>],
    pub passage: &'a Passage<'a>,
}

impl Text<'_> {
    /// Where an alert about all of a text goes: on its first word.
    pub fn opening(text: &str) -> Range<usize> {
        0..text
            .char_indices()
            .skip(1)
            .find(|(_, it)| it.is_whitespace())
            .map_or(text.len(), |(end, _)| end)
    }
}

#[derive(Default)]
pub struct Alert {
    /// Bytes of the text, and at least one.
    pub range: Range<usize>,
    /// For the message. If there are none, it gets the match and what the action makes of it.
    pub arguments: Vec<String>,
    /// What the rule would rather see there.
    pub expected: Vec<String>,
}

impl Alert {
    fn at(range: Range<usize>) -> Self {
        Self { range, ..Self::default() }
    }

    fn saying(range: Range<usize>, argument: impl ToString) -> Self {
        Self { arguments: vec![argument.to_string()], ..Self::at(range) }
    }
}

impl Kind {
    pub fn new(definition: Definition, shared: &Shared) -> Result<Self> {
        Ok(match definition.required("extends")? {
            "existence" => Self::Existence(Existence::new(definition, shared)?),
            "substitution" => Self::Substitution(Substitution::new(definition, shared)?),
            "occurrence" => Self::Occurrence(Occurrence::new(definition)?),
            "repetition" => Self::Repetition(Repetition::new(definition, shared)?),
            "consistency" => Self::Consistency(Consistency::new(definition, shared)?),
            "conditional" => Self::Conditional(Conditional::new(definition, shared)?.into()),
            "capitalization" => {
                Self::Capitalization(Capitalization::new(definition, shared)?.into())
            }
            "sequence" => Self::Sequence(Sequence::new(definition)?),
            "metric" => Self::Metric(Metric::new(definition)?),
            "readability" => Self::Metric(Metric::of_readability(definition)?),
            "script" => return Err("it is a script, and gramd runs no code from rules".into()),
            other => return Err(format!("gramd has no kind of rule called `{other:.100}`")),
        })
    }

    pub fn alerts(&self, seen: &Text, memory: &mut Memory) -> Result<Vec<Alert>> {
        match self {
            Self::Existence(rule) => rule.alerts(seen.text),
            Self::Substitution(rule) => rule.alerts(seen.text),
            Self::Occurrence(rule) => rule.alerts(seen.text),
            Self::Repetition(rule) => rule.alerts(seen.text),
            Self::Consistency(rule) => rule.alerts(seen.text, memory),
            Self::Conditional(rule) => rule.alerts(seen.text, memory),
            Self::Capitalization(rule) => rule.alerts(seen),
            Self::Sequence(rule) => rule.alerts(seen),
            Self::Metric(rule) => Ok(rule.alerts(seen)),
        }
    }

    /// The scope that the kind has, whatever the rule says.
    pub fn own_scope(&self) -> Option<&'static str> {
        match self {
            Self::Sequence(_) => Some("sentence"),
            Self::Metric(_) => Some("summary"),
            _ => None,
        }
    }

    /// Whether what it says of a text depends on the texts before it.
    pub fn remembers(&self) -> bool {
        matches!(self, Self::Consistency(_) | Self::Conditional(_))
    }

    /// Whether it can find more in a block's sentences, one by one, than in the whole block.
    pub fn minds_edges(&self) -> bool {
        match self {
            Self::Existence(rule) => rule.matcher.minds_edges,
            Self::Substitution(rule) => rule.matcher.minds_edges,
            Self::Repetition(_) | Self::Conditional(_) => false,
            _ => true,
        }
    }

    pub fn is_case_sensitive(&self) -> bool {
        matches!(self, Self::Substitution(rule) if !rule.ignores_case)
    }
}

/// What all rules of a book have in common.
pub struct Shared {
    /// The entries of the vocabularies' `accept.txt`.
    pub accepted: Vec<String>,
    vocabulary: Arc<Matcher>,
    /// Has `%s` for a pattern that is to match whole words.
    word_template: String,
}

impl Shared {
    pub fn new(accepted: Vec<String>, word_template: Option<&str>) -> Result<Self> {
        let vocabulary = Arc::new(Matcher::new(whole_words(&accepted))?);
        Ok(Self {
            accepted,
            vocabulary,
            word_template: word_template.unwrap_or(r"(?m)\b(?:%s)\b").to_owned(),
        })
    }

    /// A token as a pattern, with the rule's `nonword` in force.
    fn token(&self, definition: Definition, token: &str) -> String {
        if definition.is("nonword") {
            format!("(?m)(?:{token})")
        } else {
            self.word_template.replacen("%s", token, 1)
        }
    }
}

/// The flag that the rule's `ignorecase` stands for.
fn case_flag(definition: Definition) -> &'static str {
    if definition.is("ignorecase") { "(?i)" } else { "" }
}

/// Patterns that match these terms as whole words, longest first.
fn whole_words(terms: &[impl AsRef<str>]) -> Vec<String> {
    let mut patterns: Vec<_> =
        terms.iter().map(|term| format!(r"(?m)\b(?:{})\b", term.as_ref())).collect();
    patterns.sort_by_key(|pattern| Reverse(pattern.len()));
    patterns
}

/// The rule's `exceptions`, and the vocabulary unless it says `vocab: false`.
struct Exceptions {
    own: Matcher,
    vocabulary: Option<Arc<Matcher>>,
}

impl Exceptions {
    fn new(definition: Definition, shared: &Shared) -> Result<Self> {
        let vocabulary =
            (definition.flag("vocab") != Some(false)).then(|| Arc::clone(&shared.vocabulary));
        Ok(Self { own: Matcher::new(whole_words(&definition.texts("exceptions")))?, vocabulary })
    }

    /// Whether one of them is anywhere in a match.
    fn cover(&self, matched: &str) -> Result<bool> {
        Ok(self.own.is_match(matched)?
            || self.vocabulary.as_ref().map_or(Ok(false), |it| it.is_match(matched))?)
    }
}
