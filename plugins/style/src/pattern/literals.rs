//! The literal text that a pattern cannot match without.

use std::ops::Range;

use fancy_regex::{Assertion, Expr, LookAround};

/// A pattern that is nothing but literal text, perhaps between `\b`.
pub struct Word {
    pub text: String,
    ignores_case: bool,
    /// Whether it has `\b` before it, and after it.
    is_bounded: [bool; 2],
}

/// The parts of a sequence, however it is grouped.
fn flatten<'a>(tree: &'a Expr, parts: &mut Vec<&'a Expr>) {
    match tree {
        Expr::Empty => {}
        Expr::Concat(all) => all.iter().for_each(|part| flatten(part, parts)),
        Expr::Group(inner) => flatten(inner, parts),
        other => parts.push(other),
    }
}

/// Literal text that the scanner finds in every form. It only knows the capitals of ASCII.
fn literal(part: &Expr) -> Option<(&str, bool)> {
    let Expr::Literal { val, casei } = part else { return None };
    let is_foreign_letter =
        |letter: char| !letter.is_ascii() && (letter.is_lowercase() || letter.is_uppercase());
    (!(*casei && val.contains(is_foreign_letter))).then_some((val, *casei))
}

impl Word {
    pub fn of(tree: &Expr) -> Option<Self> {
        let mut parts = Vec::new();
        flatten(tree, &mut parts);
        let is_boundary =
            |part: Option<&&Expr>| matches!(part, Some(Expr::Assertion(Assertion::WordBoundary)));
        let is_bounded = [is_boundary(parts.first()), is_boundary(parts.last())];
        let inner =
            parts.get(usize::from(is_bounded[0])..parts.len() - usize::from(is_bounded[1]))?;
        let (_, ignores_case) = literal(inner.first()?)?;
        let texts =
            inner.iter().map(|part| literal(part).filter(|it| it.1 == ignores_case).map(|it| it.0));
        Some(Self { text: texts.collect::<Option<_>>()?, ignores_case, is_bounded })
    }

    /// Whether it matches at a range that has its text in some letter case.
    pub fn is_at(&self, text: &str, range: Range<usize>) -> bool {
        let is_word = |letter: Option<char>| {
            letter
                .is_some_and(|it| it.is_alphanumeric() || matches!(it, '_' | '\u{300}'..='\u{36f}'))
        };
        let is_boundary = |at: usize| {
            is_word(text[..at].chars().next_back()) != is_word(text[at..].chars().next())
        };
        (!self.is_bounded[0] || is_boundary(range.start))
            && (!self.is_bounded[1] || is_boundary(range.end))
            && (self.ignores_case || text[range] == self.text)
    }
}

/// Texts of which every match has one, in some letter case. None if there are no such texts.
pub fn needed(tree: &Expr) -> Option<Vec<String>> {
    let mut parts = Vec::new();
    flatten(tree, &mut parts);
    let runs =
        parts.chunk_by(|first, second| literal(first).is_some() && literal(second).is_some());
    let choices = runs.filter_map(|run| match run[0] {
        Expr::Literal { .. } => {
            Some(vec![run.iter().map(|part| Some(literal(part)?.0)).collect::<Option<_>>()?])
        }
        Expr::Alt(all) => Some(all.iter().map(needed).collect::<Option<Vec<_>>>()?.concat()),
        Expr::Repeat { child, lo: 1.., .. } | Expr::AtomicGroup(child) => needed(child),
        Expr::LookAround(child, LookAround::LookAhead | LookAround::LookBehind) => needed(child),
        Expr::Delegate { inner, .. } => class_members(inner),
        _ => None,
    });
    let commonness = |texts: &Vec<String>| texts.iter().map(|text| commonness(text)).sum::<f32>();
    choices.min_by(|first, second| commonness(first).total_cmp(&commonness(second)))
}

/// Roughly the share of places in English prose at which a text stands.
fn commonness(text: &str) -> f32 {
    let of_letter = |letter: char| match letter {
        ' ' => 0.3,
        'a'..='z' | 'A'..='Z' => 0.1,
        '.' | ',' => 0.01,
        _ => 0.001,
    };
    text.chars().map(of_letter).product()
}

/// The members of `\d`, or of a class of marks such as `[.?!]`.
fn class_members(class: &str) -> Option<Vec<String>> {
    if class == r"\d" || class == "[0-9]" {
        return Some(('0'..='9').map(String::from).collect());
    }
    let members = class.strip_prefix('[')?.strip_suffix(']')?;
    let is_plain = !members.contains(|it: char| it.is_alphanumeric() || "^-[\\".contains(it));
    is_plain.then(|| members.chars().map(String::from).collect())
}

/// Whether a match can depend on where the text starts or ends, other than by `\b`.
pub fn minds_edges(tree: &Expr) -> bool {
    tree.has_descendant_or_self(|part| match part {
        Expr::Assertion(assertion) => {
            !matches!(assertion, Assertion::WordBoundary | Assertion::NotWordBoundary)
        }
        Expr::LookAround(_, LookAround::LookBehindNeg) => true,
        _ => false,
    })
}
