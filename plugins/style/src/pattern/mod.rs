//! Regular expressions as Vale reads them.
//!
//! Most rules are long lists of words, of which a text has few. So a list is never compiled as a whole. One scan finds
//! the literal text that each alternative needs. Plain words need nothing more, and each other alternative is compiled
//! when a text first has its literal.

mod dialect;
mod groups;
mod literals;

use std::ops::Range;
use std::sync::OnceLock;

use aho_corasick::AhoCorasick;
use fancy_regex::{Captures, Expr, Regex, RegexBuilder};

pub use self::groups::separated;
use self::literals::Word;
use crate::definition::Result;

/// How often one search may backtrack, in a text of up to `SHORT` bytes and in a longer one.
const MOST_STEPS: [usize; 2] = [5_000_000, 100_000_000];
const SHORT: usize = 16 << 10;

/// The most bytes of one compiled pattern. Each `\w` of `\w{300}` takes some 50 KiB.
const MOST_BYTES: usize = 64 << 20;

/// One regular expression, compiled on first use.
pub struct Pattern {
    source: String,
    /// For short and for long texts.
    compiled: [OnceLock<Result<Box<Regex>>>; 2],
}

fn stopped(error: fancy_regex::Error) -> String {
    match error {
        fancy_regex::Error::RuntimeError(_) => "its pattern backtracks without end".into(),
        other => other.to_string(),
    }
}

impl Pattern {
    pub fn new(source: &str) -> Result<Self> {
        Self::parse(source).map(|(pattern, _)| pattern)
    }

    fn parse(given: &str) -> Result<(Self, Expr)> {
        let source = dialect::translate(given);
        let invalid = |reason: String| format!("the pattern `{given:.200}` is not valid: {reason}");
        let tree = Expr::parse_tree(&source).map_err(|error| invalid(error.to_string()))?;
        let pattern = Self { source, compiled: Default::default() };
        // These parse even where they cannot be compiled.
        if ["(?<", r"\p", r"\P"].iter().any(|risky| pattern.source.contains(risky))
            || tree.expr.has_descendant_or_self(|part| matches!(part, Expr::Backref { .. }))
        {
            pattern.regex("").map_err(invalid)?;
        }
        Ok((pattern, tree.expr))
    }

    fn regex(&self, text: &str) -> Result<&Regex> {
        let size = usize::from(text.len() > SHORT);
        let compile = || {
            let mut builder = RegexBuilder::new(&self.source);
            builder.backtrack_limit(MOST_STEPS[size]).delegate_size_limit(MOST_BYTES).build()
        };
        let compiled = self.compiled[size]
            .get_or_init(|| compile().map(Box::new).map_err(|error| error.to_string()));
        compiled.as_deref().map_err(Clone::clone)
    }

    pub fn is_match(&self, text: &str) -> Result<bool> {
        self.regex(text)?.is_match(text).map_err(stopped)
    }

    pub fn find_from(&self, text: &str, from: usize) -> Result<Option<Range<usize>>> {
        Ok(self.regex(text)?.find_from_pos(text, from).map_err(stopped)?.map(|found| found.range()))
    }

    pub fn captures_from<'t>(
        &self,
        text: &'t str,
        from: usize,
    ) -> Result<Option<Captures<'t, str>>> {
        self.regex(text)?.captures_from_pos(text, from).map_err(stopped)
    }

    /// `new` with the groups of the match at `start` in place of `$1` and so on.
    pub fn expand(&self, text: &str, start: usize, new: &str) -> Result<String> {
        let mut expanded = String::new();
        self.captures_from(text, start)?
            .inspect(|groups| groups.expand(&dialect::braced(new), &mut expanded));
        Ok(expanded)
    }

    /// In `new`, `$1` stands for the first group.
    pub fn replace_all(&self, text: &str, new: &str) -> Result<String> {
        let new = dialect::braced(new);
        Ok(self.regex(text)?.try_replacen(text, 0, new.as_str()).map_err(stopped)?.into_owned())
    }
}

/// Alternatives, which match as if they were joined by `|`.
pub struct Matcher {
    alternatives: Vec<(Pattern, Option<Word>)>,
    /// The alternatives that need no literal text.
    unconditional: Vec<usize>,
    /// The literals, each with its alternative at the same place in `owners`.
    literals: Vec<String>,
    owners: Vec<usize>,
    scanner: OnceLock<Result<AhoCorasick>>,
    /// Whether an alternative has `^`, `$` or the like.
    pub minds_edges: bool,
}

pub struct Found {
    /// Never empty.
    pub range: Range<usize>,
    pub alternative: usize,
}

impl Matcher {
    pub fn new(sources: impl IntoIterator<Item = String>) -> Result<Self> {
        let (alternatives, unconditional, literals, owners, scanner) = Default::default();
        let mut matcher =
            Self { alternatives, unconditional, literals, owners, scanner, minds_edges: false };
        for (number, source) in sources.into_iter().enumerate() {
            let (pattern, tree) = Pattern::parse(&source)?;
            let word = Word::of(&tree);
            match word
                .as_ref()
                .map(|word| vec![word.text.clone()])
                .or_else(|| literals::needed(&tree))
            {
                Some(needed) => {
                    matcher.owners.extend(needed.iter().map(|_| number));
                    matcher.literals.extend(needed);
                }
                None => matcher.unconditional.push(number),
            }
            matcher.minds_edges |= literals::minds_edges(&tree);
            matcher.alternatives.push((pattern, word));
        }
        Ok(matcher)
    }

    pub fn pattern(&self, alternative: usize) -> &Pattern {
        &self.alternatives[alternative].0
    }

    pub fn is_match(&self, text: &str) -> Result<bool> {
        Ok(!self.find_all(text)?.is_empty())
    }

    /// From left to right, without overlaps. Of two alternatives that match at one place, the earlier wins.
    pub fn find_all(&self, text: &str) -> Result<Vec<Found>> {
        let (mut words, mut open) = (Vec::new(), self.unconditional.clone());
        if !self.literals.is_empty() {
            let build =
                || AhoCorasick::builder().ascii_case_insensitive(true).build(&self.literals);
            let scanner = self.scanner.get_or_init(|| build().map_err(|error| error.to_string()));
            for hit in scanner.as_ref()?.find_overlapping_iter(text) {
                let alternative = self.owners[hit.pattern()];
                match &self.alternatives[alternative].1 {
                    Some(word) if word.is_at(text, hit.range()) => {
                        words.push(Found { range: hit.range(), alternative })
                    }
                    None if !open.contains(&alternative) => open.push(alternative),
                    _ => {}
                }
            }
        }
        let order = |found: &Found| (found.range.start, found.alternative);
        words.sort_unstable_by_key(order);
        let mut words = words.into_iter().peekable();
        // The next match of each alternative that is more than a word.
        let mut ahead = Vec::new();
        for alternative in open {
            ahead.extend(self.next_match(alternative, text, 0)?);
        }

        let mut all = Vec::new();
        loop {
            let first = ahead.iter().min_by_key(|found| order(found));
            let word = words.next_if(|word| first.is_none_or(|first| order(word) < order(first)));
            let copy = |found: &Found| Found {
                range: found.range.clone(),
                alternative: found.alternative,
            };
            let Some(found) = word.or_else(|| first.map(copy)) else { return Ok(all) };
            let end = found.range.end;
            all.push(found);
            while words.next_if(|word| word.range.start < end).is_some() {}
            while let Some(passed) = ahead.iter().position(|found| found.range.start < end) {
                let alternative = ahead.swap_remove(passed).alternative;
                ahead.extend(self.next_match(alternative, text, end)?);
            }
        }
    }

    fn next_match(&self, alternative: usize, text: &str, mut from: usize) -> Result<Option<Found>> {
        while from < text.len() {
            match self.pattern(alternative).find_from(text, from)? {
                Some(range) if range.is_empty() => from = text.ceil_char_boundary(range.end + 1),
                found => return Ok(found.map(|range| Found { range, alternative })),
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The shortcuts must not change what one regular expression of all alternatives finds.
    #[test]
    fn alternatives_match_as_one_pattern_does() {
        let alternatives = [
            r"\bwe\b",
            r"(?i)\bwe'(?:ve|re)\b",
            r"(?i)ours?",
            r"\bit is(?!\.)",
            r"\d+ ?ms",
            r"(?i)\bcafé\b",
            r"[—–]\s",
            r"\b(a|an) (?:\w+ )?id\b",
            r"\bna",
            r"x*",
            r"(?i:So)ON\b",
            r"(?<!re)use",
            r"\.\.\.",
            r"is not",
        ];
        let scraps = [
            "we", "We've", "OURS", "it is", ".", "12 ms", "CAFÉ", "— ", "a big id", "naïve", "ïna",
            "soON", "soon", "reuse", "use", "..", " not", " ", " ",
        ];
        let matcher = Matcher::new(alternatives.map(String::from)).unwrap();
        let whole =
            Regex::new(&alternatives.map(|it| format!("(?:{})", it.replace("x*", "x+"))).join("|"))
                .unwrap();
        let (mut seed, mut total) = (1_usize, 0);
        for _ in 0..2000 {
            let mut scrap = |_| {
                seed = seed.wrapping_mul(1_103_515_245).wrapping_add(12_345);
                scraps[(seed >> 16) % scraps.len()]
            };
            let text: String = (0..8).map(&mut scrap).collect();
            let expected: Vec<_> =
                whole.find_iter(&text).map(|found| found.unwrap().range()).collect();
            let found: Vec<_> =
                matcher.find_all(&text).unwrap().into_iter().map(|it| it.range).collect();
            assert_eq!(found, expected, "{text:?}");
            total += found.len();
        }
        assert!(total > 4000, "{total}");
    }
}
