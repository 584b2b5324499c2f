//! Ranks the words near a string by the channel times their frequency.

use gramd_plugin::{LogProb, WordId};

use crate::dictionary::{Dictionary, Reach, Word};
use crate::letters::{Letters, Ruler};
use crate::{channel, sound};

/// Common words are misspelled less often than their frequency alone would say.
pub const PRIOR_WEIGHT: f32 = 0.8;
/// A name is an unlikely meaning of a word in lower case.
const NAME_IN_LOWER_CASE: LogProb = -0.7;
/// Edits that keep the sound are not independent: they are one wrong idea of the spelling.
const SAME_SOUND: LogProb = 0.5;
/// Few edits are likelier than this, so it bounds what a word can score before the channel is asked.
const LIKELY_EDIT: LogProb = -1.0;

/// What to look for.
#[derive(Clone, Copy)]
pub struct Search {
    pub reach: Reach,
    /// Whether to go by everyday language instead of documents.
    pub everyday: bool,
    pub most: usize,
    /// How much worse than the best a word may score.
    pub margin: LogProb,
    /// The least likelihood of interest.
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
        let most_edits = match self.reach {
            Reach::Near => 1,
            Reach::Usual => (typed.len() as u32).div_ceil(3).clamp(1, 4),
            Reach::Far => (typed.len() as u32 / 2 + 1).clamp(2, 5),
        };
        let (ruler, typed_sound) = (Ruler::new(typed), sound::key(typed));
        let mut best: Vec<Match> = Vec::with_capacity(self.most.min(64) + 1);
        let mut least = f32::MIN;
        for place in dictionary.candidates(typed, self.reach, most_edits, u32::MAX) {
            let word = dictionary.word(place);
            let prior = self.prior(&word, lower_case);
            let distance = ruler.distance(word.letters);
            let bound = channel::MISSPELLED + LIKELY_EDIT * (distance as f32 - 0.5);
            if distance == 0 || distance > most_edits || prior + bound < least {
                continue;
            }
            let Some(mut likelihood) = channel::likelihood(word.letters, typed, distance) else {
                continue;
            };
            let needed = self.floor.max(least - prior);
            let bonus = SAME_SOUND * (distance - 1) as f32;
            if distance > 1
                && likelihood + bonus >= needed
                && sound::key(word.letters) == typed_sound
            {
                likelihood += bonus;
            }
            if likelihood >= needed {
                let score = prior + likelihood;
                best.insert(
                    best.partition_point(|other| other.score >= score),
                    Match { id: word.id, likelihood, score },
                );
                best.truncate(self.most);
                least = best.first().map_or(least, |first| first.score - self.margin);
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
