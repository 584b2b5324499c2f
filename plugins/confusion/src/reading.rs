//! Has the language model read a question with each of its options.

use gramd_plugin::{LogProb, Query};

use crate::question::Question;

/// About how much of the sentence it reads before the options, and after each.
const BYTES_BEFORE: usize = 300;
const BYTES_AFTER: usize = 80;
/// With more than this to read from the options on, the question is left to the n-grams.
const MOST_BYTES: usize = 4000;
const MOST_OPTION_BYTES: usize = 200;

/// A score for each option, if there is a language model.
pub fn scores(query: &Query, question: &Question) -> Option<Vec<LogProb>> {
    let Question { before, options, after } = question;
    let lengths = options.iter().map(|option| option.len());
    if lengths.clone().any(|length| length > MOST_OPTION_BYTES)
        || lengths.map(|length| length + BYTES_AFTER).sum::<usize>() > MOST_BYTES
    {
        return None;
    }
    let model = query.language_model()?;
    let (dropped, before) =
        before.split_at(before.ceil_char_boundary(before.len().saturating_sub(BYTES_BEFORE)));
    let (after, rest) = after.split_at(after.floor_char_boundary(BYTES_AFTER));
    // A word that was cut goes altogether.
    let is_letter = |letter: char| !letter.is_whitespace();
    let before = if dropped.is_empty() { before } else { before.trim_start_matches(is_letter) };
    let after = if rest.is_empty() { after } else { after.trim_end_matches(is_letter) };

    let opens_sentence = dropped.is_empty() && before.trim_start().starts_with(char::is_uppercase);
    let start = if opens_sentence { model.sentence } else { model.phrase };
    let with_option = |option: &&str| {
        // Without a word before it, a mark follows the word before that.
        let is_mark_alone = option.is_empty() && !after.starts_with(char::is_alphanumeric);
        let text = [if is_mark_alone { before.trim_end() } else { before }, option, after].concat();
        text.split_whitespace()
            .fold(start, |so_far, word| model.extend(so_far, &format!(" {word}")))
    };
    Some(model.scores(&Vec::from_iter(options.iter().map(with_option))))
}
