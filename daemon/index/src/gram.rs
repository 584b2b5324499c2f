//! Words and short sequences of them.

use std::fmt;
use std::ops::Deref;

/// The most words in an n-gram.
pub const MAX_ORDER: usize = 5;

/// The first three words of every vocabulary.
pub const RESERVED_WORDS: [&str; 3] = ["<unk>", "<s>", "</s>"];

/// A word's number in one index. After the reserved ones, frequent words come first.
#[derive(Clone, Copy, Debug, Default, Eq, Hash, Ord, PartialEq, PartialOrd)]
#[repr(transparent)]
pub struct WordId(pub u32);

impl WordId {
    pub const UNKNOWN: Self = Self(0);
    pub const START: Self = Self(1);
    pub const END: Self = Self(2);
}

/// Up to five words. Grams sort as slices do: each directly before its extensions.
#[derive(Clone, Copy, Default, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct Gram {
    // Unused places hold zero, which makes the derived order right.
    words: [WordId; MAX_ORDER],
    len: u32,
}

impl Gram {
    /// # Panics
    /// If there are more than [`MAX_ORDER`] words.
    #[inline]
    pub fn new(words: &[WordId]) -> Self {
        words.iter().copied().collect()
    }

    /// # Panics
    /// If the gram is full.
    #[inline]
    pub fn push(&mut self, word: WordId) {
        self.words[self.len as usize] = word;
        self.len += 1;
    }
}

impl Deref for Gram {
    type Target = [WordId];

    #[inline]
    fn deref(&self) -> &[WordId] {
        &self.words[..self.len as usize]
    }
}

impl FromIterator<WordId> for Gram {
    #[inline]
    fn from_iter<I: IntoIterator<Item = WordId>>(words: I) -> Self {
        let mut gram = Self::default();
        words.into_iter().for_each(|word| gram.push(word));
        gram
    }
}

impl fmt::Debug for Gram {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter().map(|word| word.0)).finish()
    }
}
