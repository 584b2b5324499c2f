//! Patterns within one word, such as `*tion` and `gr[ae]y`.

/// A stretch of a pattern.
#[derive(Clone, Debug, Eq, PartialEq)]
pub enum Part {
    Text(String),
    AnyChar,
    /// Zero or more characters.
    AnyRun,
    Optional(char),
    OneOf(Vec<char>),
    /// Each of these once, in any order.
    AllOf(Vec<char>),
}

#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Glob(pub Vec<Part>);

/// A set of byte offsets in a word. Tracking all at once keeps matching linear where backtracking would not be.
type Offsets = u128;

impl Glob {
    /// Whether the whole word fits. No word of 128 bytes or more does.
    pub fn matches(&self, word: &str) -> bool {
        if word.len() >= Offsets::BITS as usize || !self.fits_the_end_of(word) {
            return false;
        }
        let reached = self.0.iter().try_fold(1, |from: Offsets, part| {
            Some(part.advance(word, from)).filter(|&reached| reached != 0)
        });
        reached.is_some_and(|reached| reached >> word.len() == 1)
    }

    /// Rejects most words cheaply when the pattern begins with a wildcard.
    fn fits_the_end_of(&self, word: &str) -> bool {
        !matches!(self.0.last(), Some(Part::Text(text)) if !word.ends_with(text))
    }
}

impl Part {
    /// Where this part can end, if it starts at any of these offsets.
    fn advance(&self, word: &str, mut from: Offsets) -> Offsets {
        let mut reached = if matches!(self, Self::Optional(_)) { from } else { 0 };
        while from != 0 {
            let start = from.trailing_zeros() as usize;
            from &= from - 1;
            let rest = &word[start..];
            let next = rest.chars().next();
            let length = match self {
                Self::Text(text) => rest.starts_with(text).then_some(text.len()),
                Self::AnyChar => next.map(char::len_utf8),
                Self::Optional(wanted) => next.filter(|c| c == wanted).map(char::len_utf8),
                Self::OneOf(set) => next.filter(|c| set.contains(c)).map(char::len_utf8),
                Self::AllOf(set) => permutation_length(rest, set),
                Self::AnyRun => {
                    let ends = (start..=word.len()).filter(|&end| word.is_char_boundary(end));
                    return ends.fold(0, |all, end| all | 1 << end);
                }
            };
            reached |= length.map_or(0, |length| 1 << (start + length));
        }
        reached
    }
}

/// The length of the text's beginning that is the set in some order, if it has one.
fn permutation_length(text: &str, set: &[char]) -> Option<usize> {
    let length = set.iter().map(|c| c.len_utf8()).sum();
    let head = text.get(..length)?;
    let as_often = |&c: &char| head.matches(c).count() == set.iter().filter(|&&s| s == c).count();
    set.iter().all(as_often).then_some(length)
}
