//! Writes the posting lists of a finished index, as a file of their own.

use std::path::Path;

use rayon::prelude::*;

use super::codes::Codes;
use super::lists::{Lists, Ranking};
use super::sink::Sink;
use crate::file::{Kind, Section};
use crate::scratch::Scratch;
use crate::{Index, Result};

impl Index {
    /// Writes the lists that this index would hold if it had been written for search. The file
    /// replaces `path` once it is whole. The work is done in memory, on rayon's threads.
    pub fn write_search_lists(&self, path: &Path) -> Result<()> {
        let scratch = Scratch::default();
        let mut sink = Sink::create(path, &scratch)?;
        self.verify()?;
        let levels = (0..self.order()).map(|depth| self.bare_level(depth));
        let levels = levels.collect::<Result<Vec<_>>>()?;
        let lists_of = |depth: usize| -> Result<Vec<Lists>> {
            let (values, of_node) = self.count_codes(depth)?;
            let ranking = Ranking::new(&levels, depth, &Codes { values, of_node }, &scratch)?;
            (1..=depth).into_par_iter().map(|position| ranking.lists(position)).collect()
        };
        let lists = (1..self.order()).into_par_iter().map(lists_of).collect::<Result<Vec<_>>>()?;
        // Lists from an index that was written to meanwhile would be wrong, yet match their checksum.
        self.verify()?;
        sink.bytes(Section::new(Kind::Owner, 0, 0), &self.checksum().to_le_bytes())?;
        lists.into_iter().flatten().try_for_each(|lists| lists.write(&mut sink))?;
        sink.finish(self.order(), self.total_tokens())
    }
}
