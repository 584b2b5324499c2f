//! What the language model adds: its scores for the candidates, and key words of its own.

use gramd_plugin::{Draft, LanguageModel, LogProb, Model, Query, Relation, WordFlags, WordId};

use crate::Word;
use crate::candidates::{self, Candidate, Piece};
use crate::coefficients::LM_SCORE;
use crate::evidence::Sign;
use crate::particles::Particles;
use crate::rank::Ranked;

/// With a longer word, the phrase is left to the n-grams.
const MOST_WORD_BYTES: usize = 32;
/// How many candidates the n-grams offer.
const CANDIDATES: usize = 300;
/// About how many words the model reads, and the fewest candidates that it reads to their end.
const BUDGET: usize = 84;
const FEWEST_READ: usize = 10;
/// The last word may be replaced if at least this many words come before it, and they make another one this likely.
const LEAST_CONTEXT: usize = 3;
const SURE: LogProb = -0.5;
/// It stays if one of its forms is this likely.
const FITTING: LogProb = -2.0;

pub struct Reader<'a> {
    model: LanguageModel<'a>,
    ngrams: Model<'a>,
    phrase: &'a [Word<'a>],
    /// Each word of the phrase as the model reads it.
    texts: Vec<String>,
}

impl<'a> Reader<'a> {
    pub fn new(query: &Query<'a>, phrase: &'a [Word<'a>]) -> Option<Self> {
        let ngrams = query.model();
        if phrase.iter().any(|word| word.text.len() > MOST_WORD_BYTES) {
            return None;
        }
        // A capital on the first word may only be that of a sentence, which its variants would lack.
        let text = |(place, word): (usize, &Word)| match word.id().filter(|_| place == 0) {
            Some(first) => format!(" {}", ngrams.spelling(first)),
            None => format!(" {}", ngrams.with_usual_capitals(word.text)),
        };
        let texts = phrase.iter().enumerate().map(text).collect();
        Some(Self { model: query.language_model()?, ngrams, phrase, texts })
    }

    /// Those of the n-grams, and the phrase with the model's own last word if it has one.
    pub fn candidates(&self, particles: &Particles) -> Vec<Candidate> {
        let Self { ngrams, phrase, .. } = *self;
        let mut found = candidates::find(ngrams, particles, phrase, CANDIDATES);
        let reworded =
            |word| candidates::reworded(ngrams, particles, phrase, phrase.len() - 1, word);
        let new = self.other_last_word(particles).map(reworded);
        found.extend(new.filter(|new| found.iter().all(|other| other.tokens != new.tokens)));
        found
    }

    /// The key word that the model is sure must end the phrase, if no form of the user's own fits there.
    fn other_last_word(&self, particles: &Particles) -> Option<WordId> {
        let Self { model, ngrams, phrase, .. } = *self;
        let (last, context) = (phrase.last()?.id()?, &self.texts[..phrase.len() - 1]);
        if context.len() < LEAST_CONTEXT || particles.has(last) {
            return None;
        }
        let before = context.iter().fold(model.phrase, |text, word| model.extend(text, word));
        let other = ngrams.id(model.next_words(before, 1).first()?)?;
        let own = ngrams.related(last, Relation::Forms).map(|(form, _)| form).chain([last]);
        let with = |word| model.peek(before, &format!(" {}", ngrams.spelling(word)));
        let texts = [before, with(other)].into_iter().chain(own.map(with));
        let scores = model.scores(&Vec::from_iter(texts));
        let is_sure = scores[1] - scores[0] >= SURE;
        let own_fits = scores[2..].iter().any(|score| score - scores[0] >= FITTING);
        let is_offensive = ngrams.info(other).flags.any(WordFlags::OFFENSIVE);
        (is_sure && !own_fits && !is_offensive && !particles.has(other)).then_some(other)
    }

    /// Adds the model's score to the most promising candidates, and drops the others.
    pub fn keep_read(&self, ranked: &mut Vec<Ranked>) {
        let drafts: Vec<_> = ranked.iter().map(|one| self.draft(&one.candidate)).collect();
        let mut scores = self.model.score_best(&drafts, BUDGET, FEWEST_READ).into_iter();
        ranked.retain_mut(|one| {
            let score = scores.next().flatten();
            score.inspect(|&score| one.candidate.evidence.add(Sign::Score, score)).is_some()
        });
    }

    /// The sum of the scores that the phrase's words have without any context.
    pub fn words_alone(&self) -> LogProb {
        let alone = self.texts.iter().map(|text| self.model.extend(self.model.phrase, text));
        self.model.scores(&Vec::from_iter(alone)).iter().sum()
    }

    fn draft(&self, candidate: &Candidate) -> Draft {
        let scorer = self.ngrams.scorer();
        let mut state = scorer.empty();
        let word = |piece: &Piece| {
            let text = match *piece {
                Piece::Kept(place) => self.texts[place].clone(),
                Piece::New(word) => format!(" {}", self.ngrams.spelling(word)),
            };
            let tokens = piece.tokens(self.phrase).iter();
            (text, tokens.map(|&token| scorer.advance(&mut state, token).score).sum())
        };
        let words = candidate.pieces.iter().map(word).collect();
        Draft { start: self.model.phrase, words, bonus: candidate.evidence.total(true) / LM_SCORE }
    }
}
