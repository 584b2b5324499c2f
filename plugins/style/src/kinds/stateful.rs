//! `consistency` and `conditional`, which remember what the document has had so far.

use std::collections::HashSet;

use super::{Alert, Exceptions, Shared, case_flag};
use crate::definition::{Definition, Result};
use crate::pattern::Matcher;

/// What one rule has seen of one document.
#[derive(Default)]
pub struct Memory {
    alternatives: HashSet<usize>,
    terms: HashSet<String>,
}

/// Reports a document that has both of two forms.
pub struct Consistency {
    /// The forms of each pair follow one another.
    matcher: Matcher,
}

impl Consistency {
    pub fn new(definition: Definition, shared: &Shared) -> Result<Self> {
        let forms = definition.pairs("either")?.into_iter().flat_map(<[_; 2]>::from);
        let matcher = Matcher::new(
            forms.map(|form| [case_flag(definition), &shared.token(definition, form)].concat()),
        )?;
        Ok(Self { matcher })
    }

    /// Once both forms of a pair have been seen, the last of them in each text is reported.
    pub fn alerts(&self, text: &str, memory: &mut Memory) -> Result<Vec<Alert>> {
        let found = self.matcher.find_all(text)?;
        memory.alternatives.extend(found.iter().map(|it| it.alternative));
        let mut pairs = HashSet::new();
        let mixed = found
            .into_iter()
            .rev()
            .filter(|it| memory.alternatives.contains(&(it.alternative ^ 1)));
        Ok(mixed
            .filter(|it| pairs.insert(it.alternative / 2))
            .map(|it| Alert::at(it.range))
            .collect())
    }
}

/// Reports a match of `first` that no group of `second` has matched, in this text or an earlier one.
pub struct Conditional {
    first: Matcher,
    second: Matcher,
    exceptions: Exceptions,
}

impl Conditional {
    pub fn new(definition: Definition, shared: &Shared) -> Result<Self> {
        let matcher = |key| Matcher::new([definition.required(key)?.to_owned()]);
        Ok(Self {
            first: matcher("first")?,
            second: matcher("second")?,
            exceptions: Exceptions::new(definition, shared)?,
        })
    }

    pub fn alerts(&self, text: &str, memory: &mut Memory) -> Result<Vec<Alert>> {
        for found in self.second.find_all(text)? {
            let Some(groups) = self.second.pattern(0).captures_from(text, found.range.start)?
            else {
                continue;
            };
            memory
                .terms
                .extend(groups.iter().skip(1).flatten().map(|group| group.as_str().to_owned()));
        }
        let mut alerts = Vec::new();
        for found in self.first.find_all(text)? {
            let term = &text[found.range.clone()];
            if !memory.terms.contains(term) && !self.exceptions.cover(term)? {
                alerts.push(Alert::at(found.range));
            }
        }
        Ok(alerts)
    }
}
