//! The tag and flag bits. They equal those of the plugin ABI, so the host passes them on unchanged.

/// A singular or mass noun.
pub const TAG_NOUN: u32 = 1 << 0;
pub const TAG_NOUN_PLURAL: u32 = 1 << 1;
/// A verb's plain form.
pub const TAG_VERB: u32 = 1 << 2;
/// A verb's third person singular.
pub const TAG_VERB_S: u32 = 1 << 3;
pub const TAG_VERB_PAST: u32 = 1 << 4;
pub const TAG_VERB_PARTICIPLE: u32 = 1 << 5;
pub const TAG_VERB_ING: u32 = 1 << 6;
pub const TAG_ADJECTIVE: u32 = 1 << 7;
pub const TAG_COMPARATIVE: u32 = 1 << 8;
pub const TAG_SUPERLATIVE: u32 = 1 << 9;
pub const TAG_ADVERB: u32 = 1 << 10;
pub const TAG_PROPER_NOUN: u32 = 1 << 11;
pub const TAG_DETERMINER: u32 = 1 << 12;
pub const TAG_PRONOUN: u32 = 1 << 13;
pub const TAG_PREPOSITION: u32 = 1 << 14;
pub const TAG_CONJUNCTION: u32 = 1 << 15;
/// A form of be, have or do.
pub const TAG_AUXILIARY: u32 = 1 << 16;
pub const TAG_MODAL: u32 = 1 << 17;
pub const TAG_NUMERAL: u32 = 1 << 18;
pub const TAG_INTERJECTION: u32 = 1 << 19;
pub const TAG_CONTRACTION: u32 = 1 << 20;
pub const TAG_POSSESSIVE: u32 = 1 << 21;

/// In a dictionary of ordinary words.
pub const WORD_DICTIONARY: u32 = 1 << 0;
/// A technical term in wide use.
pub const WORD_TERM: u32 = 1 << 1;
/// Only ever a name.
pub const WORD_NAME: u32 = 1 << 2;
pub const WORD_ABBREVIATION: u32 = 1 << 3;
/// A spelling that is American only.
pub const WORD_US: u32 = 1 << 4;
/// A spelling that is British only.
pub const WORD_GB: u32 = 1 << 5;
/// On a public list of misspellings.
pub const WORD_MISSPELLING: u32 = 1 << 6;
/// Spoken with a vowel first. A word has both sound flags if usage varies, and neither if nobody knows.
pub const WORD_VOWEL_SOUND: u32 = 1 << 7;
pub const WORD_CONSONANT_SOUND: u32 = 1 << 8;
/// Correct, but never to be suggested.
pub const WORD_OFFENSIVE: u32 = 1 << 9;

/// A word with any of these flags is correctly spelled.
pub const WORD_CORRECT: u32 = WORD_DICTIONARY | WORD_TERM | WORD_NAME | WORD_ABBREVIATION;
