//! Finds words that are mentioned and not used, as in `Fix typo: recieve -> receive`. They are wrong
//! on purpose. Quoted speech is used, and is checked like any other text.

use std::ops::Range;

use crate::formats::guess;
use crate::{Case, Document, Span, Token, TokenKind};

/// The most tokens of a quotation that may be a mention, and of one that may be a command.
const MAX_QUOTED: usize = 7;
const MAX_COMMAND: usize = 12;
/// The most words of a phrase without quotation marks.
const MAX_BARE: usize = 4;
/// How many tokens away a word may be that shows what the sentence is about.
const CUE_REACH: usize = 8;

/// What stands between the two sides of a correction. Longer ones come first.
#[rustfmt::skip]
const CONNECTORS: &[&[&str]] = &[
    &["should", "have", "been"], &[",", "and", "not"], &["instead", "of"], &["rather", "than"],
    &["should", "be"], &["should", "read"], &["is", "now"], &[",", "not"], &["and", "not"], &["(", "not"], &["(", "was"], &["not"],
    &["vs", "."], &["vs"], &["versus"], &["becomes"], &["/"], &[">"],
];

/// The same, where a verb such as "replace" has to come before.
const PREPOSITIONS: &[&str] = &["to", "into", "with", "by", "for", "as"];

/// Reports the span of each mention.
pub fn find(document: &Document, mut report: impl FnMut(Span)) {
    for sentences in document.sentences.chunk_by(|first, second| first.block == second.block) {
        let (first, last) = (&sentences[0], &sentences[sentences.len() - 1]);
        let tokens = &document.tokens[first.tokens.start as usize..last.tokens.end as usize];
        let mut found = Vec::new();
        Block { document, tokens }.find(&mut found);
        for places in found.into_iter().filter(|places| !places.is_empty()) {
            report(Span {
                start: tokens[places.start].span.start,
                end: tokens[places.end - 1].span.end,
            });
        }
    }
}

/// Whether the word is about wrong spelling.
pub fn is_about_typos(key: &str) -> bool {
    matches!(key, "typo" | "typos" | "spelling" | "spellings" | "spelled" | "spelt" | "mistyped")
        || key.starts_with("misspel")
}

/// Whether the word is about putting one wording in the place of another.
#[rustfmt::skip]
fn is_about_changes(key: &str) -> bool {
    matches!(
        key,
        "change" | "changed" | "changes" | "correct" | "corrected" | "corrects" | "fix" | "fixed"
            | "fixes" | "rename" | "renamed" | "renames" | "replace" | "replaced" | "replaces"
            | "reword" | "reworded" | "grammar"
    )
}

/// Whether the word says that a wording follows.
#[rustfmt::skip]
fn names_a_wording(key: &str) -> bool {
    matches!(
        key,
        "word" | "words" | "phrase" | "phrases" | "term" | "string" | "wording" | "mistake"
            | "mistakes" | "duplicate" | "duplicated" | "doubled" | "repeated" | "named" | "called"
    )
}

fn is_about_speech(key: &str) -> bool {
    matches!(key, "said" | "says" | "asked" | "replied" | "answered" | "shouted" | "whispered")
}

/// Whether one word may be a misspelling of the other.
fn are_alike(first: &str, second: &str) -> bool {
    let shorter = first.len().min(second.len());
    first != second
        && shorter >= 3
        && strsim::osa_distance(first, second) <= 1 + usize::from(shorter > 4)
}

struct Block<'a> {
    document: &'a Document,
    tokens: &'a [Token],
}

impl Block<'_> {
    fn find(&self, found: &mut Vec<Range<usize>>) {
        let mut last_quotation = None;
        for (at, token) in self.tokens.iter().enumerate() {
            let key = self.key(at);
            match token.kind {
                TokenKind::Word if is_about_typos(key) => {
                    // As in `fix recieve typo`.
                    let is_named = at >= 2 && is_about_changes(self.key(at - 2)) && key == "typo";
                    found.extend(is_named.then(|| at - 1..at));
                    self.after_cue(at + 1, found);
                }
                TokenKind::Word if key == "sic" => found.push(at.saturating_sub(3)..at),
                TokenKind::Word if matches!(key, "word" | "words") => self.after_word(at, found),
                TokenKind::Word => self.pair(at, found),
                _ if self.is_arrow(at) => self.around_arrow(at, found),
                TokenKind::Code if self.text(at).starts_with("s/") => {
                    found.extend(self.substitution(at))
                }
                TokenKind::Code if self.text(at).contains("(typo") => self.after_cue(at + 1, found),
                _ if let Some(quoted) = self.quotation(at) => {
                    let previous: Option<Range<usize>> = last_quotation.replace(quoted.clone());
                    if let Some(previous) = previous.filter(|it| self.is_correction(it, &quoted)) {
                        found.extend([previous, quoted]);
                    } else if self.is_mention(&quoted) || self.is_command(&quoted) {
                        found.push(quoted);
                    }
                }
                _ => {}
            }
        }
    }

    /// Empty outside the block.
    fn key(&self, at: usize) -> &str {
        self.tokens.get(at).map_or("", |token| self.document.key(token))
    }

    fn text(&self, at: usize) -> &str {
        self.tokens.get(at).map_or("", |token| self.document.text(token))
    }

    fn is_word(&self, at: usize) -> bool {
        self.tokens.get(at).is_some_and(|token| token.kind == TokenKind::Word)
    }

    fn is_arrow(&self, at: usize) -> bool {
        matches!(self.text(at), "->" | "-->" | "=>" | "==>" | "→" | "⇒" | "⟶" | "↦")
    }

    /// Whether a word shortly before `at`, in the same sentence, passes the test.
    fn follows(&self, at: usize, test: impl Fn(&str) -> bool) -> bool {
        let before = (at.saturating_sub(CUE_REACH)..at).rev().map(|at| self.key(at));
        before.take_while(|key| *key != ".").any(test)
    }

    /// The length of the connector that starts at `at`.
    fn connector(&self, at: usize) -> Option<usize> {
        let first = self.key(at);
        let is_here = |keys: &&&[&str]| {
            keys[0] == first && keys.iter().zip(at..).all(|(key, at)| *key == self.key(at))
        };
        CONNECTORS.iter().find(is_here).map(|keys| keys.len())
    }

    /// The tokens inside the short quotation that opens at `at`.
    fn quotation(&self, at: usize) -> Option<Range<usize>> {
        let mark = Some(self.key(at)).filter(|mark| matches!(*mark, "\"" | "'"))?;
        let opens = at == 0
            || self.tokens[at].space_before
            || matches!(self.key(at - 1), "(" | "[" | "/")
            || self.is_arrow(at - 1);
        if !opens || self.tokens.get(at + 1)?.space_before {
            return None;
        }
        let close = (at + 2..at + 2 + MAX_COMMAND).find(|&close| self.key(close) == mark)?;
        (!self.tokens[close].space_before).then_some(at + 1..close)
    }

    /// `"a" instead of "b"`, `"a" -> "b"`, or `replace "a" with "b"`.
    fn is_correction(&self, first: &Range<usize>, second: &Range<usize>) -> bool {
        let between = first.end + 1..second.start - 1;
        let is_joined = self.connector(between.start) == Some(between.len())
            || (between.len() == 1
                && (self.is_arrow(between.start)
                    || PREPOSITIONS.contains(&self.key(between.start))));
        is_joined && first.len().max(second.len()) <= MAX_QUOTED
    }

    fn is_mention(&self, quoted: &Range<usize>) -> bool {
        let before = |back: usize| self.key(quoted.start.wrapping_sub(1 + back));
        let lead = if matches!(before(1), ":" | ",") { before(2) } else { before(1) };
        let mut after = (quoted.end + 1..quoted.end + 5).map(|at| self.key(at));
        if is_about_speech(lead) || quoted.len() > MAX_QUOTED {
            return false;
        }
        // American typography puts the comma or full stop of the sentence inside the quotation.
        let is_one_word = quoted.len() == 1
            || (quoted.len() == 2
                && self.tokens[quoted.start].case == Case::Lower
                && matches!(self.key(quoted.start + 1), "," | "."));
        is_one_word
            || names_a_wording(lead)
            || is_about_changes(lead)
            || self.is_arrow(quoted.end + 1)
            || self.connector(quoted.end + 1).is_some_and(|_| self.key(quoted.end + 1) == "should")
            || self.follows(quoted.start, is_about_typos)
            || after.any(is_about_typos)
    }

    fn is_command(&self, quoted: &Range<usize>) -> bool {
        let lead = self.key(quoted.start.wrapping_sub(2));
        let is_typed = matches!(
            lead,
            "type"
                | "types"
                | "typed"
                | "typing"
                | "run"
                | "runs"
                | "ran"
                | "running"
                | "enter"
                | "execute"
                | "command"
        );
        let words: Vec<_> = quoted.clone().map(|at| self.text(at)).collect();
        guess::is_command(&words.join(" "), is_typed)
    }

    /// The words after "typo", as in `typo: a`, `typos (a, b)`, `spelling of a` or `misspelled as a`.
    fn after_cue(&self, mut at: usize, found: &mut Vec<Range<usize>>) {
        at += usize::from(matches!(
            self.key(at),
            "fix" | "fixes" | "mistake" | "mistakes" | "error" | "errors"
        ));
        at += usize::from(matches!(self.key(at), ":" | "(" | "—" | "," | "of" | "as" | "like"));
        self.list(at, found);
    }

    /// `the word a`, or `the words a and b`.
    fn after_word(&self, at: usize, found: &mut Vec<Range<usize>>) {
        if matches!(self.key(at.wrapping_sub(1)), "the" | "misspelled" | "misspelt") {
            self.list(at + 1, found);
        }
    }

    /// Single words from `at` on, as long as none of them starts a phrase.
    fn list(&self, mut at: usize, found: &mut Vec<Range<usize>>) {
        for _ in 0..2 * CUE_REACH {
            let next = self.key(at + 1);
            let is_alone = !self.is_word(at + 1)
                || matches!(
                    next,
                    "and" | "or" | "in" | "is" | "was" | "to" | "with" | "should" | "instead"
                );
            if !self.is_word(at) || !is_alone || guess::is_function_word(self.key(at)) {
                return;
            }
            found.push(at..at + 1);
            if !matches!(next, "," | "and" | "or" | "/") {
                return;
            }
            at += 2 + usize::from(self.key(at + 2) == "and");
        }
    }

    /// Two bare words that look alike, as in `a instead of b` and `change a to b`. Whatever is
    /// renamed is a name.
    fn pair(&self, at: usize, found: &mut Vec<Range<usize>>) {
        let lead = self.key(at.wrapping_sub(1));
        let (other, is_renamed) = if PREPOSITIONS.contains(&self.key(at + 1)) {
            let is_cue = |key: &str| is_about_changes(key) || is_about_typos(key);
            let is_led = is_cue(lead) || (matches!(lead, "from" | ":") && self.follows(at, is_cue));
            (is_led.then_some(at + 2), lead.starts_with("rename"))
        } else {
            (self.connector(at + 1).map(|length| at + 1 + length), false)
        };
        if let Some(other) = other.filter(|&other| self.is_word(other))
            && (is_renamed || are_alike(self.key(at), self.key(other)))
        {
            found.extend([at..at + 1, other..other + 1]);
        }
    }

    /// The two sides of `a -> b`. They have several words if the sides have a word in common.
    fn around_arrow(&self, arrow: usize, found: &mut Vec<Range<usize>>) {
        let left = (1..=MAX_BARE).take_while(|&n| self.is_word(arrow.wrapping_sub(n))).count();
        let right = (1..=MAX_BARE).take_while(|&n| self.is_word(arrow + n)).count();
        let starts = (1..=left).find(|&n| right > 0 && self.key(arrow - n) == self.key(arrow + 1));
        let ends = (1..=right).find(|&n| left > 0 && self.key(arrow + n) == self.key(arrow - 1));
        let width = starts.max(ends).map_or(1, |width| width.max(2));
        let left = if self.follows(arrow, is_about_typos) { left } else { left.min(width) };
        found.push(arrow - left..arrow + 1 + right.min(width));
    }

    /// All of `s/a b/c d/`, which its spaces cut into several tokens.
    fn substitution(&self, start: usize) -> Option<Range<usize>> {
        let mut slashes = 0;
        let last = (start..start + 2 * MAX_COMMAND).find(|&at| {
            slashes += self.text(at).matches('/').count();
            slashes >= 3
        })?;
        Some(start..last + 1)
    }
}
