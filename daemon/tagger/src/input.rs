//! Turns words into what the network reads: word pieces, and what the lexicon knows of each word.

use std::ops::Range;

use foldhash::HashMap;
use gramd_lookup::Model;
use gramd_lookup::lexicon::TAG_POSSESSIVE;
use gramd_prose::Case;

/// The numbers of the vocabulary's first three pieces.
const NO_PIECE: u16 = 0;
const UNKNOWN_PIECE: u16 = 1;
const START_PIECE: u16 = 2;

/// No piece has more bytes than this, and no more of a word is read than this many pieces could hold.
const LONGEST_PIECE: usize = 20;
const LONGEST_WORD: usize = 2 * LONGEST_PIECE;

/// The bits of [`Input::traits`] above the lexicon's 22 tags and 10 flags.
const FLAGS: u32 = 22;
const TITLE: u64 = 1 << 32;
const UPPER: u64 = 1 << 33;
const MIXED: u64 = 1 << 34;
const UNKNOWN: u64 = 1 << 35;
const RARE: u64 = 1 << 36;
const IN_PIECES: u64 = 1 << 37;
/// The sentence has more words before this one, or after it, which the network is not shown.
const CUT_BEFORE: u64 = 1 << 38;
const CUT_AFTER: u64 = 1 << 39;

/// A token of a sentence.
#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    pub key: &'a str,
    pub case: Case,
}

/// One position of the network. A word takes one, however many pieces it has.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub struct Input {
    /// Those that are not needed are 0.
    pub pieces: [u16; Self::PIECES],
    pub traits: u64,
}

impl Input {
    pub const PIECES: usize = 5;
    /// How many bits of `traits` are in use.
    pub const TRAITS: usize = 40;
}

/// The vocabulary of word pieces.
#[derive(Debug)]
pub struct Pieces {
    /// Those that open a word, and those that go on with one.
    numbers: [HashMap<Box<str>, u16>; 2],
}

impl Pieces {
    /// Reads one piece per line. A piece that goes on with a word begins with `##`.
    pub fn new(lines: &str) -> Self {
        let mut numbers = [HashMap::default(), HashMap::default()];
        for (piece, number) in lines.lines().zip(0..=u16::MAX).skip(usize::from(START_PIECE) + 1) {
            let inner = piece.strip_prefix("##");
            numbers[usize::from(inner.is_some())].insert(inner.unwrap_or(piece).into(), number);
        }
        Self { numbers }
    }

    /// The inputs for a window of a sentence: a start mark, then one for each word.
    pub fn inputs(&self, model: &Model, words: &[Word], window: Range<usize>) -> Vec<Input> {
        let mut start = Input { pieces: [NO_PIECE; Input::PIECES], traits: 0 };
        start.pieces[0] = START_PIECE;
        let mut inputs = vec![start];
        inputs.extend(words[window.clone()].iter().map(|word| self.input(model, word)));
        if let [_, own @ ..] = &mut inputs[..]
            && let Some(last) = own.len().checked_sub(1)
        {
            own[0].traits |= if window.start > 0 { CUT_BEFORE } else { 0 };
            own[last].traits |= if window.end < words.len() { CUT_AFTER } else { 0 };
        }
        inputs
    }

    fn input(&self, model: &Model, word: &Word) -> Input {
        let mut entry = model.entry(model.id(word.key));
        if let Some(owner) = word.key.strip_suffix("'s").filter(|_| !entry.is_known()) {
            entry = model.entry(model.id(owner));
            entry.tags = TAG_POSSESSIVE;
        }
        let pieces = self.split(word.key);
        let is_unknown = !entry.is_known() && word.key.starts_with(char::is_alphabetic);
        let case = match word.case {
            Case::Lower => 0,
            Case::Title => TITLE,
            Case::Upper => UPPER,
            Case::Mixed => MIXED,
        };
        let bits =
            [(is_unknown, UNKNOWN), (entry.rarity > 50, RARE), (pieces[1] != NO_PIECE, IN_PIECES)];
        let bits: u64 = bits.into_iter().filter_map(|(is_set, bit)| is_set.then_some(bit)).sum();
        let traits = u64::from(entry.tags) | u64::from(entry.flags & 0x3FF) << FLAGS | case | bits;
        Input { pieces, traits }
    }

    /// The longest pieces from the left. Of a word with too many, the last one stands in for the rest.
    fn split(&self, key: &str) -> [u16; Input::PIECES] {
        let mut pieces = [NO_PIECE; Input::PIECES];
        let (mut rest, mut count) = (&key[..key.floor_char_boundary(LONGEST_WORD)], 0);
        while let Some(letter) = rest.chars().next() {
            let numbers = &self.numbers[usize::from(count > 0)];
            let longest = (1..=rest.len().min(LONGEST_PIECE))
                .rev()
                .find_map(|length| Some((*numbers.get(rest.get(..length)?)?, length)));
            let (number, length) = longest.unwrap_or((UNKNOWN_PIECE, letter.len_utf8()));
            pieces[count.min(Input::PIECES - 1)] = number;
            (rest, count) = (&rest[length..], count + 1);
        }
        pieces
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_is_cut_into_its_longest_pieces() {
        let pieces = Pieces::new("[PAD]\n[UNK]\n[CLS]\nre\nread\n##s\n##a\n##'s\n");
        assert_eq!(pieces.split("reads"), [4, 5, 0, 0, 0]);
        assert_eq!(pieces.split("reé's"), [3, UNKNOWN_PIECE, 7, 0, 0]);
        assert_eq!(pieces.split("reaaaaas"), [3, 6, 6, 6, 5]);
    }
}
