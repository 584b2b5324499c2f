//! `substitution`: what to write in place of each pattern.

use std::cmp::Reverse;

use super::{Alert, Exceptions, Shared, case_flag};
use crate::action::capitalized;
use crate::definition::{Definition, Result};
use crate::pattern::{Matcher, Pattern};

pub struct Substitution {
    pub matcher: Matcher,
    pub ignores_case: bool,
    /// One for each alternative of the matcher.
    swaps: Vec<Swap>,
    exceptions: Exceptions,
    capitalizes: bool,
}

struct Swap {
    /// Options between `|`, in which `$1` stands for a group of the pattern.
    expected: String,
    /// What is expected may itself be a pattern. A match that fits it is right as it is.
    fitting: Option<Pattern>,
}

impl Substitution {
    pub fn new(definition: Definition, shared: &Shared) -> Result<Self> {
        let mut pairs = definition.pairs("swap")?;
        pairs.sort_by_key(|(pattern, _)| Reverse(pattern.len()));
        let patterns = pairs
            .iter()
            .map(|(it, _)| [case_flag(definition), &shared.token(definition, it)].concat());
        let swap = |&(_, expected): &(&str, &str)| {
            let is_phrase = !expected.contains(|it| r"\.+*?()|[]{}^$".contains(it));
            let fitting =
                (!is_phrase).then(|| Pattern::new(&format!("^(?:{expected})$")).ok()).flatten();
            Swap { expected: expected.to_owned(), fitting }
        };
        Ok(Self {
            matcher: Matcher::new(patterns)?,
            ignores_case: definition.is("ignorecase"),
            swaps: pairs.iter().map(swap).collect(),
            exceptions: Exceptions::new(definition, shared)?,
            capitalizes: definition.is("capitalize"),
        })
    }

    pub fn alerts(&self, text: &str) -> Result<Vec<Alert>> {
        let mut alerts = Vec::new();
        for found in self.matcher.find_all(text)? {
            let (matched, swap) = (&text[found.range.clone()], &self.swaps[found.alternative]);
            let mut expected = options(&swap.expected);
            if swap.expected.contains('$') {
                let pattern = self.matcher.pattern(found.alternative);
                for option in &mut expected {
                    *option = pattern.expand(text, found.range.start, option)?;
                }
            }
            if self.capitalizes && matched == capitalized(matched) {
                expected.iter_mut().for_each(|option| *option = capitalized(option));
            }
            let is_right = expected.iter().any(|option| option == matched)
                || swap.fitting.as_ref().is_some_and(|it| it.is_match(matched) == Ok(true));
            if !is_right && !self.exceptions.cover(matched)? {
                let arguments = vec![expected.join("|"), matched.to_owned()];
                alerts.push(Alert { range: found.range, arguments, expected });
            }
        }
        Ok(alerts)
    }
}

/// Cuts at each `|` that is neither escaped nor in brackets.
fn options(expected: &str) -> Vec<String> {
    let (mut depth, mut previous) = (0_usize, ' ');
    let is_separator = |letter: char| {
        let is_escaped = std::mem::replace(&mut previous, letter) == '\\';
        depth = (depth + usize::from(letter == '(')).saturating_sub(usize::from(letter == ')'));
        letter == '|' && !is_escaped && depth == 0
    };
    let all =
        expected.split(is_separator).filter(|option| !option.is_empty() || expected.is_empty());
    all.map(|option| option.replace(r"\|", "|")).collect()
}
