//! The kinds of slip that the judge was trained on.

/// A kind of slip, by its place in [`Kind::NAMES`].
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub struct Kind(u8);

impl Kind {
    /// The weights know kinds by their places here, so new ones go last.
    pub const NAMES: [&str; 27] = [
        "",
        "missing-word",
        "extra-word",
        "slip",
        "agreement",
        "verb-form",
        "noun-number",
        "article",
        "preposition",
        "auxiliary",
        "confusion",
        "spelling",
        "split",
        "join",
        "a-an",
        "doubled-word",
        "apostrophe",
        "word-class",
        "word-order",
        "pronoun",
        "punctuation",
        "tense",
        "question-order",
        "conjunction",
        // These are reported outright.
        "capital",
        "dialect",
        "unknown",
    ];

    /// Any kind that training never saw.
    pub const OTHER: Self = Self(0);

    #[inline]
    pub fn from_name(name: &str) -> Self {
        Self::NAMES
            .iter()
            .position(|&known| known == name)
            .map_or(Self::OTHER, |place| Self(place as u8))
    }

    /// Whether a rule of English stands behind such an edit.
    #[inline]
    pub(crate) fn is_by_rule(self) -> bool {
        matches!(Self::NAMES[usize::from(self.0)], "a-an" | "doubled-word")
    }

    pub fn number(self) -> u8 {
        self.0
    }
}
