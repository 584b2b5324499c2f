//! The neural language model that the user may have downloaded, through the host.

use std::collections::HashSet;

use crate::call::{Call, host};
use crate::{LogProb, abi};

/// Scores many texts at once, and reads what they have in common only once. See [`crate::Query::language_model`].
///
/// It reads pieces: common words, and parts of others. Each costs about a millisecond, and each call that must read
/// any costs ten at least. So extend all the hypotheses that you will need, and then score them together.
#[derive(Clone, Copy)]
pub struct LanguageModel<'a> {
    call: Call<'a>,
    /// The empty text at the start of a sentence.
    pub sentence: Hypothesis,
    /// The empty text anywhere in a sentence.
    pub phrase: Hypothesis,
}

/// A text that the language model can score or go on with. Equal texts, extended in the same steps, are equal.
#[repr(transparent)]
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
pub struct Hypothesis(u32);

/// One of many texts, of which [`LanguageModel::score_best`] has time for only a few.
#[derive(Clone, Debug)]
pub struct Draft {
    pub start: Hypothesis,
    /// Each with the space before it, and with a guess at its score, such as that of the n-grams.
    pub words: Vec<(String, LogProb)>,
    /// What else speaks for the text.
    pub bonus: LogProb,
}

impl<'a> LanguageModel<'a> {
    pub(crate) fn of(call: Call<'a>) -> Option<Self> {
        let start = |place| {
            let start = host!(call, hypothesis_start, place);
            (start != abi::HYPOTHESIS_NONE).then_some(Hypothesis(start))
        };
        Some(Self {
            call,
            sentence: start(abi::START_SENTENCE)?,
            phrase: start(abi::START_PHRASE)?,
        })
    }

    /// The hypothesis with this text after it. Give each word its space, the first too: `" word"`. This reads nothing.
    pub fn extend(self, hypothesis: Hypothesis, text: &str) -> Hypothesis {
        Hypothesis(host!(self.call, hypothesis_extend, hypothesis.0, text.into(), usize::MAX))
    }

    /// The same with only the text's first piece. Once the hypothesis is read, scoring that costs nothing.
    pub fn peek(self, hypothesis: Hypothesis, text: &str) -> Hypothesis {
        Hypothesis(host!(self.call, hypothesis_extend, hypothesis.0, text.into(), 1))
    }

    /// The probability of each whole text. It reads all but their last pieces.
    pub fn scores(self, hypotheses: &[Hypothesis]) -> Vec<LogProb> {
        let mut scores = vec![0.0; hypotheses.len()];
        let (given, length) = (hypotheses.as_ptr().cast(), hypotheses.len());
        host!(self.call, hypothesis_scores, given, length, scores.as_mut_ptr());
        scores
    }

    /// How many pieces it has read for this input.
    pub fn pieces_read(self) -> usize {
        host!(self.call, hypothesis_scores, std::ptr::null(), 0, std::ptr::null_mut())
    }

    /// The likeliest next words, best first, without their space. Some are only the first part of a word.
    pub fn next_words(self, hypothesis: Hypothesis, most: usize) -> Vec<&'a str> {
        let mut words = vec![abi::Str::NONE; most];
        let found = host!(self.call, hypothesis_words, hypothesis.0, words.as_mut_ptr(), most);
        words[..found].iter().filter_map(|&word| self.call.text(word)).collect()
    }

    /// Scores the most promising drafts, by reading about `budget` words. The others have no score.
    ///
    /// It goes through all drafts word by word, and drops those whose score so far, guesses for the rest and bonus add
    /// up to least. It keeps `fewest` in any case.
    pub fn score_best(
        self,
        drafts: &[Draft],
        budget: usize,
        fewest: usize,
    ) -> Vec<Option<LogProb>> {
        let longest = drafts.iter().map(|draft| draft.words.len()).max().unwrap_or(0);
        let mut kept: Vec<_> = drafts.iter().map(|draft| draft.start).enumerate().collect();
        let score = |kept: &[(usize, Hypothesis)]| {
            self.scores(&Vec::from_iter(kept.iter().map(|&(_, hypothesis)| hypothesis)))
        };
        let mut left = budget;
        for done in 1..=longest {
            for (draft, hypothesis) in &mut kept {
                if let Some((word, _)) = drafts[*draft].words.get(done - 1) {
                    *hypothesis = self.extend(*hypothesis, word);
                }
            }
            // Differences show early, so the first words get more of the budget.
            let width = fewest.max(2 * left / (longest - done + 1));
            let rest = |draft: usize| drafts[draft].words.get(done..).unwrap_or_default();
            let unfinished = kept.iter().filter(|&&(draft, _)| !rest(draft).is_empty());
            let mut to_read: HashSet<_> = unfinished.map(|&(_, hypothesis)| hypothesis).collect();
            if to_read.len() > width {
                let promise = |(score, one): (LogProb, &(usize, Hypothesis))| {
                    let guesses: LogProb = rest(one.0).iter().map(|(_, guess)| guess).sum();
                    (score + guesses + drafts[one.0].bonus, *one)
                };
                let mut ranked: Vec<_> = score(&kept).into_iter().zip(&kept).map(promise).collect();
                ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
                to_read.clear();
                kept = ranked.into_iter().map(|(_, one)| one).collect();
                kept.retain(|&(draft, hypothesis)| {
                    if !rest(draft).is_empty() && to_read.len() < width {
                        to_read.insert(hypothesis);
                    }
                    rest(draft).is_empty() || to_read.contains(&hypothesis)
                });
            }
            left = left.saturating_sub(to_read.len());
        }
        let mut scores = vec![None; drafts.len()];
        kept.iter().zip(score(&kept)).for_each(|(&(draft, _), score)| scores[draft] = Some(score));
        scores
    }
}

/// The text with a capital for its first letter, as at the start of a sentence.
pub fn capitalized(text: &str) -> String {
    let (space, word) = text.split_at(text.len() - text.trim_start().len());
    let mut letters = word.chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    space.chars().chain(first).chain(letters).collect()
}
