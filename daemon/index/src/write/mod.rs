//! Writes [`Counts`] as an index file.

mod codes;
mod draft;
mod estimate;
mod lists;
mod search_lists;
mod sink;

use std::path::Path;

use rayon::prelude::*;

use crate::counts::BLOCK;
use crate::file::{self, Kind, PARENT_SAMPLING, Section, WORD_SAMPLING, bits_for};
use crate::scratch::Scratch;
use crate::{Counts, Error, Result, WordId};
use codes::Codes;
pub use draft::check_destination;
use estimate::{Estimates, estimate};
use lists::Ranking;
use sink::Sink;

/// How an index is written.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Whether to include the posting lists that make wildcard search fast: a third of the file.
    pub search: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { search: true }
    }
}

impl Counts {
    /// Estimates the probabilities and writes the index, which replaces `path` once it is whole.
    /// `progress` is told the share done so far.
    pub fn write(
        &self,
        path: &Path,
        options: Options,
        progress: &(dyn Fn(f32) + Sync),
    ) -> Result<()> {
        self.write_with_counts_up_to(self.order(), path, options, progress)
    }

    /// Writes a smaller index that gives the same probabilities, but counts only single words.
    pub fn write_for_scoring(&self, path: &Path, progress: &(dyn Fn(f32) + Sync)) -> Result<()> {
        self.write_with_counts_up_to(1, path, Options { search: false }, progress)
    }

    fn write_with_counts_up_to(
        &self,
        counted_order: usize,
        path: &Path,
        options: Options,
        progress: &(dyn Fn(f32) + Sync),
    ) -> Result<()> {
        let passes = |depth: usize| 1 + if options.search { depth } else { 0 };
        let costs = self.levels.iter().enumerate().map(|(d, level)| level.len() * (passes(d) + 2));
        let (total, mut done) = (costs.sum::<usize>(), 0);
        let mut advance = |nodes: usize| {
            done += nodes;
            progress(done as f32 / total as f32);
        };

        let mut sink = Sink::create(path, &self.scratch)?;
        write_vocabulary(&mut sink, &self.vocabulary)?;
        let estimates = estimate(self)?;
        advance(self.sizes().iter().sum());
        for (depth, estimates) in estimates.into_iter().enumerate() {
            self.write_nodes(&mut sink, depth, estimates)?;
            advance(self.levels[depth].len());
        }
        for (depth, level) in self.levels.iter().enumerate() {
            let codes = if depth < counted_order {
                Codes::new(&level.counts, &self.scratch)
            } else {
                Codes::uncounted(level.len(), &self.scratch)
            }?;
            write_counts(&mut sink, depth + 1, &codes, &self.scratch)?;
            advance(level.len());
            if options.search && depth > 0 {
                self.write_lists(&mut sink, depth, codes)?;
                advance(level.len() * depth);
            }
        }
        let boundaries = [WordId::START, WordId::END];
        let words = self.levels[0].counts.iter().zip((0..).map(WordId));
        let words = words.filter(|(_, id)| !boundaries.contains(id));
        sink.finish(self.order(), words.fold(0, |sum, (count, _)| count.saturating_add(sum)))
    }

    fn write_nodes(&self, sink: &mut Sink, depth: usize, estimates: Estimates) -> Result<()> {
        let (level, order) = (&self.levels[depth], depth + 1);
        let (words, first_child) = (&level.words[..], &level.first_child[..]);
        let (probabilities, backoffs) = (&estimates.probabilities[..], &estimates.backoffs[..]);
        let word_bits = bits_for(self.vocabulary.len() - 1);
        // Words are few and every score ends in one of their figures, so those are kept finer.
        let (probability_bits, backoff_bits) = if depth == 0 { (16, 16) } else { (12, 12) };
        let probability = Quantizer::new(probabilities, probability_bits, &self.scratch);
        let backoff = Quantizer::new(backoffs, backoff_bits, &self.scratch);

        let steps = [probability.step, backoff.step];
        let section = Section { steps, ..Section::new(Kind::Nodes, order, 0) };
        let widths = match first_child.last() {
            Some(&end) => [word_bits, probability_bits, backoff_bits, bits_for(end as usize)],
            None => [word_bits, probability_bits, 0, 0],
        };
        sink.table(section, widths, level.len() + 1, |node| {
            let first = first_child.get(node).map_or(0, |&child| u64::from(child));
            let Some(&word) = words.get(node) else { return [0, 0, 0, first] };
            let has_children = first_child.get(node + 1).is_some_and(|&end| u64::from(end) > first);
            let backoff = if has_children { backoff.code(backoffs[node]).max(1) } else { 0 };
            [word.into(), probability.code(probabilities[node]), backoff, first]
        })?;
        if depth == 0 {
            return Ok(());
        }

        let section = Section::new(Kind::WordSamples, order, 0);
        let rows = level.len().div_ceil(WORD_SAMPLING);
        sink.table(section, [word_bits], rows, |row| [words[row * WORD_SAMPLING].into()])?;

        let parents = &self.levels[depth - 1];
        let (mut samples, mut parent) = (Vec::new(), 0);
        for node in (0..level.len()).step_by(PARENT_SAMPLING) {
            let ends = parents.first_child[parent + 1..].iter();
            parent += ends.take_while(|&&end| end as usize <= node).count();
            samples.push(parent as u32);
        }
        samples.push(parents.len() as u32);
        let section = Section::new(Kind::ParentSamples, order, 0);
        sink.table(section, [bits_for(parents.len())], samples.len(), |row| [samples[row].into()])
    }

    fn write_lists(&self, sink: &mut Sink, depth: usize, codes: Codes) -> Result<()> {
        let ranking = Ranking::new(&self.levels, depth, &codes, &self.scratch)?;
        drop(codes);
        let positions: Vec<_> = (1..=depth).collect();
        for group in positions.chunks(if self.scratch.is_limited() { 2 } else { depth }) {
            let all = group.par_iter().map(|&position| ranking.lists(position));
            all.collect::<Result<Vec<_>>>()?.into_iter().try_for_each(|lists| lists.write(sink))?;
        }
        Ok(())
    }
}

fn write_vocabulary(sink: &mut Sink, words: &[String]) -> Result<()> {
    let mut offsets = vec![0];
    let mut slots = vec![(0u32, 0u8); words.len() * 3 / 2 + 1];
    // Frequent words go in first, and so are found at the first probe.
    for (word, number) in words.iter().zip(1..) {
        offsets.push(offsets[offsets.len() - 1] + word.len());
        let (mut slot, tag) = file::word_slot(word.as_bytes(), slots.len());
        while let (other @ 1.., other_tag) = slots[slot] {
            if other_tag == tag as u8 && words[other as usize - 1] == *word {
                return Err(Error::Invalid(format!("the vocabulary has {word:?} twice")));
            }
            slot = (slot + 1) % slots.len();
        }
        slots[slot] = (number, tag as u8);
    }
    let section = |kind| Section::new(kind, 0, 0);
    sink.bytes(section(Kind::WordText), words.concat().as_bytes())?;
    let width = bits_for(offsets[words.len()]);
    sink.table(section(Kind::WordOffsets), [width], offsets.len(), |id| [offsets[id] as u64])?;
    let slot = |slot: usize| [slots[slot].0.into(), slots[slot].1.into()];
    sink.table(section(Kind::WordSlots), [bits_for(words.len()), 8], slots.len(), slot)
}

fn write_counts(sink: &mut Sink, order: usize, codes: &Codes, scratch: &Scratch) -> Result<()> {
    let (values, codes) = (&codes.values, &codes.of_node[..]);
    let (section, width) = (|kind| Section::new(kind, order, 0), bits_for(values.len() - 1));
    let halves = |code: usize| [values[code] & 0xffff_ffff, values[code] >> 32];
    sink.table(section(Kind::CountValues), [32, 32], values.len(), halves)?;
    sink.table(section(Kind::CountCodes), [width], codes.len(), |node| [codes[node].into()])?;
    let blocks = codes.chunks(BLOCK * 8).inspect(|_| scratch.trim());
    let peaks = file::peaks(blocks.flat_map(file::maxima).collect());
    sink.table(section(Kind::Peaks), [width], peaks.len(), |row| [peaks[row].into()])
}

/// Stores logarithms of numbers up to one as multiples of a negative step.
struct Quantizer {
    step: f32,
    per_octave: f32,
    max: u32,
}

impl Quantizer {
    fn new(values: &[f32], bits: u8, scratch: &Scratch) -> Self {
        let blocks = values.par_chunks(BLOCK * 8).inspect(|_| scratch.trim());
        let least = blocks.map(|block| block.iter().copied().fold(0.1, f32::min));
        let least = least.reduce(|| 0.1, f32::min).max(f32::MIN_POSITIVE);
        let max = (1 << bits) - 1;
        Self { step: least.log10() / max as f32, per_octave: max as f32 / least.log2(), max }
    }

    #[inline]
    fn code(&self, value: f32) -> u64 {
        ((value.log2() * self.per_octave + 0.5) as u32).min(self.max).into()
    }
}
