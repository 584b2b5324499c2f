//! The profiles of all languages: one hash table, read in place from the library's own bytes.
//!
//! The recipe's `languages` step writes it. Numbers are little-endian `u32`s.
//!
//! | part | content |
//! |---|---|
//! | codes | 64 codes of two letters, padded with spaces |
//! | starts | for each of 2^16 buckets, and after the last, the number of entries before it |
//! | entries | from the top: 17 more bits of the hash, 6 of language, 9 of value |

static BYTES: &[u8] = include_bytes!("../profiles.bin");

const BUCKET_BITS: u32 = 16;
const CHECK_BITS: u32 = 17;
const LANGUAGE_BITS: u32 = 6;
const VALUE_BITS: u32 = 9;

pub const MAX_LANGUAGES: usize = 1 << LANGUAGE_BITS;
/// A weight is a natural logarithm in these parts.
pub const WEIGHT_SCALE: f32 = 32.0;
/// How many n-grams of each language have a rank.
pub const RANKS: u32 = 400;

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub struct Language(usize);

impl Language {
    pub fn all() -> impl Iterator<Item = Language> {
        (0..MAX_LANGUAGES).map(Language).take_while(|language| language.code() != "  ")
    }

    pub fn from_code(code: &str) -> Option<Language> {
        Language::all().find(|language| language.code() == code)
    }

    /// Its ISO 639-1 code.
    pub fn code(self) -> &'static str {
        std::str::from_utf8(&BYTES[2 * self.0..][..2]).unwrap_or_default()
    }

    /// A number below [`MAX_LANGUAGES`].
    pub fn index(self) -> usize {
        self.0
    }
}

#[derive(Clone, Copy)]
pub enum Table {
    /// How much commoner an n-gram is in a language than those that it does not list.
    GramWeight,
    /// The same for a whole word.
    WordWeight,
    /// An n-gram's rank by frequency, from 0.
    GramRank,
}

/// The languages that list `text`, each with its value.
pub fn look_up(table: Table, text: &[char]) -> impl Iterator<Item = (Language, u32)> + use<> {
    let (numbers, _) = BYTES[2 * MAX_LANGUAGES..].as_chunks();
    let (starts, entries) = numbers.split_at((1 << BUCKET_BITS) + 1);
    let top = hash(table, text) >> (64 - BUCKET_BITS - CHECK_BITS);
    let (bucket, check) = ((top >> CHECK_BITS) as usize, top as u32 & ((1 << CHECK_BITS) - 1));
    let start = |bucket: usize| u32::from_le_bytes(starts[bucket]) as usize;
    entries[start(bucket)..start(bucket + 1)].iter().filter_map(move |&entry| {
        let entry = u32::from_le_bytes(entry);
        let language = Language((entry >> VALUE_BITS) as usize % MAX_LANGUAGES);
        let is_match = entry >> (LANGUAGE_BITS + VALUE_BITS) == check;
        is_match.then_some((language, entry % (1 << VALUE_BITS)))
    })
}

/// FNV-1a over the table and the code points, with a final mix, as the top bits are used.
fn hash(table: Table, text: &[char]) -> u64 {
    let items = [table as u64].into_iter().chain(text.iter().map(|&c| u64::from(c)));
    let state = items.fold(0xcbf2_9ce4_8422_2325, |state: u64, item| {
        (state ^ item).wrapping_mul(0x100_0000_01b3)
    });
    (state ^ state >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}
