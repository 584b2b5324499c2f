//! Ranks the words near a string by the channel times their frequency.

use gramd_plugin::{LogProb, WordId};

use crate::dictionary::{Breadth, Dictionary, PLACE_BITS, Word};
use crate::letters::{Letters, Ruler};
use crate::{channel, sound};

/// Common words are misspelled less often than their frequency alone would say.
pub const PRIOR_WEIGHT: f32 = 0.85;
/// A name is an unlikely meaning of a word in lower case.
const NAME_IN_LOWER_CASE: LogProb = -0.7;
/// Edits that keep the sound are not independent: they are one wrong idea of the spelling.
const SAME_SOUND: LogProb = 0.4;
/// Someone who spells a word by ear can be far off, and each further edit says little against it.
const BY_EAR: LogProb = -7.0;
const EDIT_BY_EAR: LogProb = -0.5;
/// Few first and further edits are likelier than these, so they bound what a word at some distance can score.
const LIKELY_EDIT: LogProb = -1.0;
const FURTHER_EDIT: LogProb = -1.7;

/// What to look for.
#[derive(Clone, Copy)]
pub struct Search {
    pub breadth: Breadth,
    /// Whether to go by everyday language instead of documents.
    pub everyday: bool,
    pub most: usize,
    /// How much worse than the best a word may score.
    pub margin: LogProb,
    /// The least score of interest.
    pub floor: LogProb,
}

#[derive(Clone, Copy)]
pub struct Match {
    pub id: WordId,
    pub likelihood: LogProb,
    pub score: LogProb,
}

impl Search {
    /// The best words for a string, best first. The string itself is not among them.
    pub fn run(&self, dictionary: &Dictionary, typed: &Letters, lower_case: bool) -> Vec<Match> {
        let most_edits = match self.breadth {
            Breadth::Near => 1,
            Breadth::Usual => (typed.len() as u32 / 4 + 1).clamp(1, 3),
            Breadth::Far => (typed.len() as u32 / 2 + 1).clamp(2, 5),
        };
        let farthest = if self.breadth == Breadth::Far { most_edits + 3 } else { most_edits };
        let (ruler, typed_sound) = (Ruler::new(typed), sound::key(typed));
        let mut best: Vec<Match> = Vec::with_capacity(self.most.min(64) + 1);
        let mut least = self.floor;
        let mut near = dictionary.candidates(typed, self.breadth, farthest, u32::MAX);
        // The nearest go first, so that most of the others are ruled out without asking the channel.
        near.iter_mut().for_each(|place| {
            *place |= ruler.distance(dictionary.word(*place).letters) << PLACE_BITS
        });
        near.retain(|found| (1..=farthest).contains(&(found >> PLACE_BITS)));
        near.sort_unstable();
        for found in near {
            let (distance, word) =
                (found >> PLACE_BITS, dictionary.word(found & ((1 << PLACE_BITS) - 1)));
            let prior = self.prior(&word, lower_case);
            let further = (distance - 1) as f32;
            let bound = channel::MISSPELLED + LIKELY_EDIT + FURTHER_EDIT * further;
            if prior + bound.max(BY_EAR + EDIT_BY_EAR * further) < least {
                continue;
            }
            let needed = least - prior;
            let by_letters = (distance <= most_edits)
                .then(|| channel::likelihood(word.letters, typed, distance));
            let mut likelihood = by_letters.flatten().unwrap_or(f32::MIN);
            let by_ear =
                f32::max(likelihood + SAME_SOUND * further, BY_EAR + EDIT_BY_EAR * further);
            if distance > 1 && by_ear >= needed && sound::key(word.letters) == typed_sound {
                likelihood = by_ear;
            }
            if likelihood >= needed {
                let score = prior + likelihood;
                best.insert(
                    best.partition_point(|other| other.score >= score),
                    Match { id: word.id, likelihood, score },
                );
                best.truncate(self.most);
                least = best.first().map_or(least, |first| least.max(first.score - self.margin));
                least =
                    best.get(self.most.wrapping_sub(1)).map_or(least, |last| last.score.max(least));
            }
        }
        best.retain(|found| found.score >= least);
        best
    }

    pub fn prior<L>(&self, word: &Word<L>, lower_case: bool) -> LogProb {
        let frequency = if self.everyday { word.everyday } else { word.written };
        PRIOR_WEIGHT * frequency + if word.is_name && lower_case { NAME_IN_LOWER_CASE } else { 0.0 }
    }
}
