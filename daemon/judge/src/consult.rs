//! Adds the tagger's opinion to the evidence for a sentence's edits.

use crate::reader::Reader;
use crate::{Edit, Evidence, Reading};

/// For how many edits of a short sentence it is read as edited. A longer one gets one for every three tokens.
const MOST_EDITED: usize = 8;

/// Takes out the edits whose strength is not above `promising`, and returns them. Has the sentence read as the best
/// others leave it.
pub(crate) fn consult<T>(
    reader: &Reader,
    reading: &Reading,
    promising: f32,
    proposals: &mut Vec<(T, Evidence)>,
    edit_of: impl Fn(&T) -> Edit,
    may_remember: bool,
) -> Vec<(T, Evidence)> {
    let asked = std::mem::take(proposals).into_iter().filter_map(|(proposal, mut evidence)| {
        let question = reading.question(edit_of(&proposal))?;
        question.describe(&mut evidence.features);
        Some((proposal, evidence, question))
    });
    let (mut asked, hopeless): (Vec<_>, Vec<_>) = asked
        .partition(|(_, evidence, _)| evidence.is_kept_anyway() || evidence.strength() > promising);
    asked.sort_by(|first, second| second.1.strength().total_cmp(&first.1.strength()));

    // Checks that agree share one reading of the edited sentence.
    let (mut windows, most) = (Vec::new(), MOST_EDITED.max(reading.tokens.len() / 3));
    let mut numbers = Vec::new();
    asked.retain(|(_, evidence, question)| {
        let number = (!evidence.is_about_unknown_word()).then(|| {
            let window = question.edited(&reader.tagger);
            windows.iter().position(|other| *other == window).unwrap_or_else(|| {
                windows.push(window);
                windows.len() - 1
            })
        });
        windows.truncate(most);
        let is_kept = number.is_none_or(|number| number < most);
        numbers.extend(is_kept.then_some(number));
        is_kept
    });
    let edited = reader.read(windows.iter().map(Vec::as_slice).collect(), may_remember);
    proposals.reserve_exact(asked.len());
    for ((proposal, mut evidence, question), number) in asked.into_iter().zip(numbers) {
        if let Some(tagged) = number.and_then(|number| edited[number].as_ref()) {
            question.describe_edited(tagged, &mut evidence.features);
        }
        proposals.push((proposal, evidence));
    }
    hopeless.into_iter().map(|(proposal, evidence, _)| (proposal, evidence)).collect()
}
