//! For the commonest confusions, how much each cue speaks for each word.
//!
//! The recipe's step `confusions` trains a logistic regression for each set and writes `weights.bin`: sorted records
//! of a key (`u32`) and a log10 in 64ths (`i8`). The key combines a word with a cue. A word's record for another
//! word of its set, in the place of a cue, says that the two were trained together.

use gramd_confusion_shared::cues::{self, Neighbour, combine, hash};
use gramd_plugin::{LogProb, Model};

use crate::question::Question;

static RECORDS: &[[u8; 5]] = include_bytes!("../data/weights.bin").as_chunks().0;

fn weight(word: u32, cue: u32) -> Option<LogProb> {
    let found = RECORDS
        .binary_search_by_key(&combine(&[word, cue]), |&[key @ .., _]| u32::from_le_bytes(key));
    found.ok().map(|at| f32::from(RECORDS[at][4].cast_signed()) / 64.0)
}

/// A score for each option, if they belong to one trained set and the model has the tags that the cues rest on.
pub fn scores(model: Model, question: &Question) -> Option<Vec<LogProb>> {
    let known = |option| {
        model.id(option).filter(|&id| model.info(id).tags.0 != 0).map(|id| hash(model.key(id)))
    };
    let words: Vec<u32> = question.options.iter().copied().map(known).collect::<Option<_>>()?;
    words.iter().try_for_each(|&other| weight(words[0], other).map(drop))?;
    let neighbours = |text| -> Vec<Neighbour> {
        model
            .tokenize(text)
            .into_iter()
            .map(|id| Neighbour::new(model.key(id), model.info(id).tags))
            .collect()
    };
    let cues = cues::around(&neighbours(question.before), &neighbours(question.after));
    Some(words.iter().map(|&word| cues.iter().filter_map(|&cue| weight(word, cue)).sum()).collect())
}
