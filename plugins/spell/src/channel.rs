//! The noisy channel: how likely someone who means one word is to type another string.
//!
//! The recipe's step `channel` writes both data files. `edits.bin` has, for each edit, a key (`u32`) and a log10 in
//! sixteenths (`i8`). The key is six symbols of five bits: the one before, two meant, the one after, two typed.
//! With 0 for both neighbours the value is the edit's rate in misspelled words; otherwise it is a factor for that
//! context. `listed.bin` has the sorted CRC-32s of `misspelling>correction`.

use std::sync::LazyLock;

use gramd_plugin::LogProb;

use crate::letters::{APOSTROPHE, unaccented};

/// The share of words that are misspelled at all.
pub const MISSPELLED: LogProb = -2.0;
/// The rates of edits of letters that the English lists lack.
const ACCENT: LogProb = -1.2;
const FOREIGN_LETTER: LogProb = -2.8;

const WORD_EDGE: u8 = APOSTROPHE + 1;
/// How many symbols an edit takes away and puts in their place.
const SHAPES: [(usize, usize); 8] =
    [(1, 0), (0, 1), (1, 1), (2, 2), (2, 0), (0, 2), (2, 1), (1, 2)];

static EDITS: LazyLock<Table> = LazyLock::new(|| Table::new(include_bytes!("../data/edits.bin")));
static LISTED: &[[u8; 4]] = include_bytes!("../data/listed.bin").as_chunks().0;

/// The probability of `typed` given `word`, by the likeliest way of making at most `distance` slips.
pub fn likelihood(word: &[u8], typed: &[u8], distance: u32) -> Option<LogProb> {
    Some(MISSPELLED + explain(&EDITS, WORD_EDGE, word, typed, distance as usize)?)
}

/// An edit stands as late in the word as it can, as it did in training.
fn explain(table: &Table, before: u8, word: &[u8], typed: &[u8], budget: usize) -> Option<LogProb> {
    let shared = word.iter().zip(typed).take_while(|(meant, typed)| meant == typed).count();
    let before = word[..shared].last().copied().unwrap_or(before);
    let (word, typed) = (&word[shared..], &typed[shared..]);
    if word.is_empty() && typed.is_empty() {
        return Some(0.0);
    }
    if budget == 0 {
        return None;
    }
    let by_shape = |(taken, put)| {
        let (meant, word_rest) = word.split_at_checked(taken)?;
        let (instead, typed_rest) = typed.split_at_checked(put)?;
        let swap = matches!((meant, instead), ([a, b], [c, d]) if a == d && b == c);
        let left = budget.checked_sub(if swap { 1 } else { usize::max(taken, put) })?;
        if meant.last() == instead.last() || word_rest.len().abs_diff(typed_rest.len()) > left {
            return None;
        }
        let rest =
            explain(table, meant.last().copied().unwrap_or(before), word_rest, typed_rest, left)?;
        let after = word_rest.first().copied().unwrap_or(WORD_EDGE);
        let slip = taken.max(put) == 1 || swap;
        Some(
            rest + table
                .rate(before, meant, after, instead)
                .or(slip.then(|| unlearned(meant, instead)))?,
        )
    };
    SHAPES.into_iter().filter_map(by_shape).reduce(f32::max)
}

fn unlearned(meant: &[u8], typed: &[u8]) -> LogProb {
    match (meant, typed) {
        (&[meant], &[typed]) if unaccented(meant) == unaccented(typed) => ACCENT,
        _ => FOREIGN_LETTER,
    }
}

/// Whether a public list has `word` as a correction of `typed`.
pub fn is_listed(typed: &str, word: &str) -> bool {
    let crc = [typed, ">", word].into_iter().flat_map(str::bytes).fold(u32::MAX, |crc, byte| {
        (0..8).fold(crc ^ u32::from(byte), |crc, _| (crc >> 1) ^ ((crc & 1) * 0xEDB8_8320))
    });
    LISTED.binary_search_by_key(&!crc, |&bytes| u32::from_le_bytes(bytes)).is_ok()
}

/// A hash table with linear probing. No edit has the key 0.
struct Table(Vec<(u32, LogProb)>);

impl Table {
    fn new(bytes: &[u8]) -> Table {
        let records = bytes.as_chunks::<5>().0;
        let mut table = Table(vec![(0, 0.0); (records.len() * 2).next_power_of_two()]);
        for &[key @ .., sixteenths] in records {
            let key = u32::from_le_bytes(key);
            let slot = table.slot(key);
            table.0[slot] = (key, f32::from(sixteenths.cast_signed()) / 16.0);
        }
        table
    }

    fn slot(&self, key: u32) -> usize {
        let mask = self.0.len() - 1;
        let mut slot = (u64::from(key).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40) as usize & mask;
        while self.0[slot].0 != 0 && self.0[slot].0 != key {
            slot = (slot + 1) & mask;
        }
        slot
    }

    fn rate(&self, before: u8, meant: &[u8], after: u8, typed: &[u8]) -> Option<LogProb> {
        let pack = |symbols: &[u8]| {
            symbols.iter().try_fold(0, |key, &symbol| {
                (symbol <= WORD_EDGE).then_some(key << 5 | u32::from(symbol))
            })
        };
        let edit = pack(meant)? << 15 | pack(typed)?;
        let (found, rate) = self.0[self.slot(edit)];
        let factor = |context: Option<u32>| {
            context.map_or(0.0, |context| self.0[self.slot(edit | context)].1)
        };
        let (left, right) =
            (pack(&[before]).map(|key| key << 25), pack(&[after]).map(|key| key << 10));
        let both = left.zip(right).map(|(left, right)| left | right);
        (found != 0).then(|| f32::min(rate + factor(left) + factor(right) + factor(both), -0.3))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::letters::{Letters, Ruler};

    fn chance(word: &str, typed: &str) -> LogProb {
        let (word, typed) = (Letters::new(word).unwrap(), Letters::new(typed).unwrap());
        likelihood(&word, &typed, Ruler::new(&typed).distance(&word)).unwrap()
    }

    #[test]
    fn the_slips_that_people_make_are_the_likely_ones() {
        assert!(
            chance("balloon", "baloon")
                > chance("balloon", "ballon").min(chance("balloon", "alloon")) + 0.5
        );
        assert!(chance("pendent", "pendant") > chance("pendent", "pendunt") + 0.5);
        assert!(chance("phantom", "fantom") > chance("phantom", "kantom") + 1.0);
        assert!(chance("für", "fur") > chance("für", "fir") + 1.0);
    }

    #[test]
    fn listed_pairs_are_found() {
        assert!(is_listed("recieve", "receive"));
        assert!(!is_listed("recieve", "relieve"));
    }
}
