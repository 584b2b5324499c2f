//! `existence`, `occurrence` and `repetition`.

use super::{Alert, Exceptions, Shared, Text, case_flag};
use crate::definition::{Definition, Result};
use crate::pattern::{Matcher, separated};

/// Reports each match.
pub struct Existence {
    pub matcher: Matcher,
    exceptions: Exceptions,
}

impl Existence {
    pub fn new(definition: Definition, shared: &Shared) -> Result<Self> {
        definition.needs_one_of(&["tokens", "raw"])?;
        // To Vale, `raw` is part of a format string.
        let raw = definition.texts("raw").concat().replace("%%", "%");
        let (before, after) = if definition.is("append") { ("", &*raw) } else { (&*raw, "") };
        let tokens = separated(before, &definition.texts("tokens"));
        let tokens = tokens.iter().filter(|token| !token.trim().is_empty());
        let mut tokens: Vec<_> = tokens.map(|token| shared.token(definition, token)).collect();
        if tokens.is_empty() && !raw.is_empty() {
            tokens.push("(?m)".into());
        }
        let flag = case_flag(definition);
        let matcher =
            Matcher::new(tokens.iter().map(|token| [flag, before, token, after].concat()))?;
        Ok(Self { matcher, exceptions: Exceptions::new(definition, shared)? })
    }

    pub fn alerts(&self, text: &str) -> Result<Vec<Alert>> {
        let mut alerts = Vec::new();
        for found in self.matcher.find_all(text)? {
            if !self.exceptions.cover(text[found.range.clone()].trim())? {
                alerts.push(Alert::at(found.range));
            }
        }
        Ok(alerts)
    }
}

/// Reports a text with too many matches, or too few.
pub struct Occurrence {
    matcher: Matcher,
    least: usize,
    most: usize,
}

impl Occurrence {
    pub fn new(definition: Definition) -> Result<Self> {
        Ok(Self {
            matcher: Matcher::new([format!(
                "{}(?:{})",
                case_flag(definition),
                definition.required("token")?
            )])?,
            least: definition.number("min")?.unwrap_or(0),
            most: definition.number("max")?.filter(|&most| most > 0).unwrap_or(usize::MAX),
        })
    }

    pub fn alerts(&self, text: &str) -> Result<Vec<Alert>> {
        // No match is empty, so a short text cannot have too many.
        if self.least == 0 && text.len() <= self.most {
            return Ok(Vec::new());
        }
        let found = self.matcher.find_all(text)?;
        if (self.least..=self.most).contains(&found.len()) {
            return Ok(Vec::new());
        }
        let is_prose = |range: &std::ops::Range<usize>| {
            text[range.clone()].contains(|it: char| it != '*' && !it.is_whitespace())
        };
        let first = found.iter().map(|it| it.range.clone()).find(is_prose);
        let range = first.or_else(|| found.is_empty().then(|| Text::opening(text)));
        Ok(Vec::from_iter(range.map(|range| Alert::saying(range, found.len()))))
    }
}

/// Reports a match that is the same as the one before it.
pub struct Repetition {
    matcher: Matcher,
    exceptions: Exceptions,
    /// How many repeats pass.
    most: usize,
    ignores_case: bool,
    is_alphabetic: bool,
}

impl Repetition {
    pub fn new(definition: Definition, shared: &Shared) -> Result<Self> {
        definition.needs_one_of(&["tokens"])?;
        let tokens = definition.texts("tokens");
        Ok(Self {
            matcher: Matcher::new(
                tokens.iter().map(|token| [case_flag(definition), token].concat()),
            )?,
            exceptions: Exceptions::new(definition, shared)?,
            most: definition.number("max")?.unwrap_or(0),
            ignores_case: definition.is("ignorecase"),
            is_alphabetic: definition.is("alpha"),
        })
    }

    pub fn alerts(&self, text: &str) -> Result<Vec<Alert>> {
        let (mut alerts, mut repeats) = (Vec::new(), 0);
        for pair in self.matcher.find_all(text)?.windows(2) {
            let [first, second] = [0, 1].map(|place| text[pair[place].range.clone()].trim());
            let is_same = first == second
                || self.ignores_case
                    && first.len() == second.len()
                    && first.to_lowercase() == second.to_lowercase();
            if !is_same
                || second.is_empty()
                || self.is_alphabetic && !second.chars().all(char::is_alphabetic)
            {
                continue;
            }
            repeats += 1;
            let (both, between) = (
                pair[0].range.start..pair[1].range.end,
                &text[pair[0].range.end..pair[1].range.start],
            );
            let ends_sentence =
                between.contains(['.', '!', '?']) && between.contains(char::is_whitespace);
            if repeats > self.most
                && !ends_sentence
                && !self.exceptions.cover(&text[both.clone()])?
            {
                alerts.push(Alert::saying(both, second));
                repeats = 0;
            }
        }
        Ok(alerts)
    }
}
