//! Any query is refused at a place within it, or expands to a bounded number of templates. Its in-word patterns
//! agree with a plain backtracking matcher.
//!
//! An input's first line is the query. The rest holds the words to match, and a rule's replacement.

#![no_main]

use gramd_plugin::WordId;
use gramd_wildcard::glob::Part;
use gramd_wildcard::plan::{Plan, SizeLimits, Vocabulary, Word};
use gramd_wildcard::rules::replacement;
use gramd_wildcard::syntax::{self, Kind, Piece};

libfuzzer_sys::fuzz_target!(|input: &str| {
    let (query, rest) = input.split_once('\n').unwrap_or((input, ""));
    let planned = syntax::parse(query).and_then(|terms| Ok((Plan::new(&terms, &Unknown)?, terms)));
    let (plan, terms) = match planned {
        Ok(planned) => planned,
        Err(refusal) => {
            return assert!(refusal.place().is_none_or(|place| !query[place].is_empty()));
        }
    };
    let mut templates = 0;
    plan.each_template(SizeLimits { gap: 4, tokens: 64 }, |_| templates += 1);
    assert!(templates <= 10_000);
    let _ = replacement::parse(rest, plan.choices);

    for term in terms.iter().flatten() {
        let Kind::Pieces(pieces) = &term.kind else { continue };
        for piece in pieces {
            let Piece::Pattern(glob) = piece else { continue };
            for word in rest.split(' ') {
                let fits = glob.matches(word);
                if word.len() < 12 && glob.0.len() < 8 {
                    let chars: Vec<_> = word.chars().collect();
                    assert_eq!(fits, backtrack(&glob.0, &chars), "{glob:?} on {word:?}");
                }
            }
        }
    }
});

/// A model that knows no word.
struct Unknown;

impl Vocabulary for Unknown {
    fn words(&self, text: &str) -> Vec<Word> {
        let word = |key: &str| Word { id: WordId::UNKNOWN, key: key.into(), typed: None };
        text.split_terminator('-').map(word).collect()
    }

    fn synonyms(&self, word: &str) -> Vec<String> {
        word.chars().map(String::from).collect()
    }
}

fn backtrack(parts: &[Part], word: &[char]) -> bool {
    let Some((part, rest)) = parts.split_first() else { return word.is_empty() };
    let sorted = |chars: &[char]| {
        let mut chars = chars.to_vec();
        chars.sort_unstable();
        chars
    };
    (0..=word.len()).any(|length| {
        let head = &word[..length];
        let fits = match part {
            Part::Text(text) => text.chars().eq(head.iter().copied()),
            Part::AnyChar => length == 1,
            Part::AnyRun => true,
            Part::Optional(c) => length == 0 || head == [*c],
            Part::OneOf(set) => length == 1 && set.contains(&head[0]),
            Part::AllOf(set) => sorted(set) == sorted(head),
        };
        fits && backtrack(rest, &word[length..])
    })
}
