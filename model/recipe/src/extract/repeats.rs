//! Finds sentences that were seen before, wholly or nearly: copies, licences and templates.

use foldhash::HashMap;

use super::filter::Line;

/// Sentences are compared by their runs of this many words.
const RUN: usize = 7;
/// The table has a bit for each run. It ends up about 2% full.
const TABLE_BITS: u32 = 32;
/// A source may begin this many sentences with the same four words; more come from a template.
const MAX_SAME_OPENING: u32 = 250;

pub struct Repeats {
    seen: Vec<u64>,
    openings: HashMap<u64, u32>,
}

impl Repeats {
    pub fn new() -> Self {
        Repeats { seen: vec![0; 1 << (TABLE_BITS - 6)], openings: HashMap::default() }
    }

    pub fn start_source(&mut self) {
        self.openings.clear();
    }

    /// Whether more than half of the line is new. If so, it is remembered.
    pub fn admit(&mut self, line: &Line) -> bool {
        let runs = || line.words.windows(RUN.min(line.words.len())).map(hash).map(place);
        let known = runs().filter(|&(word, bit)| self.seen[word] & bit != 0).count();
        if known * 2 >= runs().len() {
            return false;
        }
        if let Some(opening) = line.words.get(..4) {
            let uses = self.openings.entry(hash(opening)).or_default();
            *uses += 1;
            if *uses > MAX_SAME_OPENING {
                return false;
            }
        }
        for (word, bit) in runs() {
            self.seen[word] |= bit;
        }
        true
    }
}

fn hash(words: &[u64]) -> u64 {
    words
        .iter()
        .fold(0, |sum, word| (sum.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15))
}

fn place(hash: u64) -> (usize, u64) {
    let index = hash >> (64 - TABLE_BITS);
    ((index / 64) as usize, 1 << (index % 64))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn line(words: impl IntoIterator<Item = u64>) -> Line {
        Line { words: words.into_iter().collect(), ..Line::default() }
    }

    #[test]
    fn a_near_copy_is_refused_but_a_shared_phrase_is_not() {
        let mut repeats = Repeats::new();
        assert!(repeats.admit(&line(1..20)));
        assert!(!repeats.admit(&line((1..19).chain([99]))));
        assert!(repeats.admit(&line((1..9).chain(50..60))));
    }
}
