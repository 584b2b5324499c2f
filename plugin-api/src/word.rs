//! Words, and what is known of them out of context.

use std::ops::{BitAnd, BitOr};

use crate::abi;

/// A base-10 logarithm of a probability.
pub type LogProb = f32;

/// A word's number in the current model.
#[repr(transparent)]
#[derive(Clone, Copy, Debug, Default, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct WordId(pub u32);

impl WordId {
    /// Any word that no index or dictionary has.
    pub const UNKNOWN: Self = Self(abi::ID_UNKNOWN);
    /// The place before a sentence.
    pub const START: Self = Self(abi::ID_START);
    /// The place after a sentence.
    pub const END: Self = Self(abi::ID_END);
    /// In a pattern: any one word.
    pub const ANY: Self = Self(abi::ID_ANY);
}

macro_rules! bit_set {
    ($(#[$doc:meta])* $name:ident { $($flag:ident = $bits:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, Eq, Hash, PartialEq)]
        pub struct $name(pub u32);

        impl $name {
            $(
                #[doc = concat!("See [`abi::", stringify!($bits), "`].")]
                pub const $flag: Self = Self(abi::$bits);
            )*

            /// Whether any member of `other` is in this set.
            #[inline]
            pub const fn any(self, other: Self) -> bool {
                self.0 & other.0 != 0
            }

            /// The union, where a constant is needed and `|` cannot be used.
            #[inline]
            pub const fn or(self, other: Self) -> Self {
                Self(self.0 | other.0)
            }
        }

        impl BitOr for $name {
            type Output = Self;

            #[inline]
            fn bitor(self, other: Self) -> Self {
                self.or(other)
            }
        }

        impl BitAnd for $name {
            type Output = Self;

            #[inline]
            fn bitand(self, other: Self) -> Self {
                Self(self.0 & other.0)
            }
        }
    };
}

bit_set! {
    /// The parts of speech and inflections that a word can be.
    Tags {
        NOUN = TAG_NOUN,
        NOUN_PLURAL = TAG_NOUN_PLURAL,
        VERB = TAG_VERB,
        VERB_S = TAG_VERB_S,
        VERB_PAST = TAG_VERB_PAST,
        VERB_PARTICIPLE = TAG_VERB_PARTICIPLE,
        VERB_ING = TAG_VERB_ING,
        ADJECTIVE = TAG_ADJECTIVE,
        COMPARATIVE = TAG_COMPARATIVE,
        SUPERLATIVE = TAG_SUPERLATIVE,
        ADVERB = TAG_ADVERB,
        PROPER_NOUN = TAG_PROPER_NOUN,
        DETERMINER = TAG_DETERMINER,
        PRONOUN = TAG_PRONOUN,
        PREPOSITION = TAG_PREPOSITION,
        CONJUNCTION = TAG_CONJUNCTION,
        AUXILIARY = TAG_AUXILIARY,
        MODAL = TAG_MODAL,
        NUMERAL = TAG_NUMERAL,
        INTERJECTION = TAG_INTERJECTION,
        CONTRACTION = TAG_CONTRACTION,
        POSSESSIVE = TAG_POSSESSIVE,
    }
}

bit_set! {
    /// What dictionaries say of a word.
    WordFlags {
        DICTIONARY = WORD_DICTIONARY,
        TERM = WORD_TERM,
        NAME = WORD_NAME,
        ABBREVIATION = WORD_ABBREVIATION,
        US = WORD_US,
        GB = WORD_GB,
        MISSPELLING = WORD_MISSPELLING,
        VOWEL_SOUND = WORD_VOWEL_SOUND,
        CONSONANT_SOUND = WORD_CONSONANT_SOUND,
        OFFENSIVE = WORD_OFFENSIVE,
        KNOWN = WORD_KNOWN,
    }
}

/// What the host knows of a word. The fields are those of [`abi::WordInfo`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct WordInfo {
    pub count: u64,
    pub frequency: LogProb,
    pub general_frequency: LogProb,
    pub tags: Tags,
    pub flags: WordFlags,
    pub cluster: u32,
    pub rarity: u32,
}

impl From<abi::WordInfo> for WordInfo {
    #[inline]
    fn from(info: abi::WordInfo) -> Self {
        let abi::WordInfo { count, frequency, general_frequency, cluster, rarity, .. } = info;
        Self {
            count,
            frequency,
            general_frequency,
            tags: Tags(info.tags),
            flags: WordFlags(info.flags),
            cluster,
            rarity,
        }
    }
}
