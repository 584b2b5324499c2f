//! The counts, and the form in which they are stored: a magic number, then each term and its count in order.

use foldhash::HashMap;

use crate::{Term, terms};

const MAGIC: &[u8] = b"gramdtm1";

type Record = [u8; 12];

fn term_of(record: &Record) -> Term {
    Term(u64::from_le_bytes(std::array::from_fn(|at| record[at])))
}

fn count_of(record: &Record) -> u32 {
    u32::from_le_bytes(std::array::from_fn(|at| record[8 + at]))
}

/// Stored counts, read in place.
#[derive(Clone, Copy, Default)]
pub struct Table<'a>(&'a [Record]);

impl<'a> Table<'a> {
    /// None if [`Counts::added_to`] did not write these bytes.
    pub fn new(bytes: &'a [u8]) -> Option<Self> {
        let (records, rest) = bytes.strip_prefix(MAGIC)?.as_chunks();
        rest.is_empty().then_some(Self(records))
    }

    pub fn uses(self, term: Term) -> u32 {
        self.0.binary_search_by_key(&term, term_of).map_or(0, |place| count_of(&self.0[place]))
    }
}

/// Uses of words that were added, or removed.
#[derive(Default)]
pub struct Counts(HashMap<Term, i64>);

impl Counts {
    /// Counts each word of the text `weight` times. A negative weight takes a text out again.
    pub fn add(&mut self, text: &str, weight: i64) {
        terms(text, |term| *self.0.entry(term).or_default() += weight);
    }

    pub fn merge(&mut self, other: Self) {
        other.0.into_iter().for_each(|(term, count)| *self.0.entry(term).or_default() += count);
    }

    /// The bytes of a table with both its counts and these.
    pub fn added_to(self, table: Table) -> Vec<u8> {
        let mut changes: Vec<_> = self.0.into_iter().filter(|&(_, change)| change != 0).collect();
        changes.sort_unstable();
        let (mut bytes, mut rest) = (MAGIC.to_vec(), table.0);
        bytes.reserve((rest.len() + changes.len()) * size_of::<Record>());
        for (term, change) in changes {
            let before = rest.partition_point(|record| term_of(record) < term);
            bytes.extend_from_slice(rest[..before].as_flattened());
            let old = rest.get(before).filter(|record| term_of(record) == term);
            rest = &rest[before + usize::from(old.is_some())..];
            let count = (i64::from(old.map_or(0, count_of)) + change).min(u32::MAX.into());
            if count > 0 {
                bytes.extend(term.0.to_le_bytes().into_iter().chain((count as u32).to_le_bytes()));
            }
        }
        bytes.extend_from_slice(rest.as_flattened());
        bytes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn table_of(texts: &[(&str, i64)], table: Table) -> Vec<u8> {
        let mut counts = Counts::default();
        texts.iter().for_each(|&(text, weight)| counts.add(text, weight));
        counts.added_to(table)
    }

    #[test]
    fn an_updated_table_equals_a_fresh_one() {
        let first = table_of(&[("zorv quux zorv", 1), ("quux blorp", 1)], Table::default());
        let table = Table::new(&first).unwrap();
        assert_eq!(["zorv", "blorp", "frob"].map(|word| table.uses(Term::new(word))), [2, 1, 0]);
        assert_eq!(
            table_of(&[("quux blorp", -1), ("frob quux", 1)], table),
            table_of(&[("zorv quux zorv", 1), ("frob quux", 1)], Table::default())
        );
        assert!(Table::new(&first[..first.len() - 1]).is_none());
    }
}
