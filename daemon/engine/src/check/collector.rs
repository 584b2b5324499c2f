//! Receives one check's proposals, and has the judge weigh each as it comes. Most go no further, and cost no allocation.

use std::borrow::Cow;
use std::ops::Range;

use gramd_judge::{Edit, Reading};
use gramd_lookup::{END, Model, WordId};
use gramd_plugin::abi;
use gramd_prose::Format;
use gramd_tagger::Hint;
use gramd_terms::Term;

use super::analysis::{AnalysedSentence, Suggestion};
use super::request::Request;
use crate::host::{Label, Listener, Proposal};

/// The most proposals, reports or ignored spans that are kept for one sentence: some for each token that it can have.
const MAX_KEPT: usize = 16 * gramd_prose::MAX_SENTENCE_TOKENS;

pub(super) struct Collector<'a> {
    pub request: &'a Request<'a>,
    pub model: &'a Model,
    pub check: usize,
    /// One for each sentence of the passage; none in the language stage.
    pub readings: &'a [Reading<'a>],
    /// Where each sentence of the passage is in `sentences`.
    pub places: &'a [usize],
    pub sentences: &'a mut [AnalysedSentence],
    /// Whether the check has seen these sentences before, so that only new proposals count.
    pub is_second_look: bool,
}

impl Collector<'_> {
    fn is_wanted(&self, proposal: &Proposal) -> bool {
        proposal.flags & abi::EDIT_PICKY == 0 || self.request.is_picky()
    }

    #[inline]
    fn words<'p>(&self, proposal: &Proposal<'p>) -> Cow<'p, [WordId]> {
        if proposal.text.is_empty() {
            return proposal.words.into();
        }
        if proposal.text.bytes().all(|letter| letter.is_ascii_lowercase()) {
            return vec![self.model.id(proposal.text)].into();
        }
        let document = gramd_prose::parse(proposal.text, Format::Text);
        document.tokens.iter().map(|token| self.model.id(document.key(token))).collect()
    }

    fn suggestion(&self, proposal: &Proposal, words: &[WordId]) -> Suggestion {
        let kind = if proposal.kind.is_empty() {
            self.request.check_name(self.check)
        } else {
            proposal.kind
        };
        let tokens = self
            .readings
            .get(proposal.sentence)
            .map_or(&[][..], |it| &it.tokens[proposal.tokens.clone()]);
        let unknown = tokens.iter().find(|token| token.is_unknown);
        Suggestion {
            check: self.check,
            tokens: proposal.tokens.clone(),
            flags: proposal.flags,
            words: words.into(),
            text: proposal.text.into(),
            kind: kind.into(),
            term: unknown.map(|token| Term::new(token.key)),
            message: proposal.message.into(),
            label: Label::new(proposal.severity, proposal.link),
        }
    }

    fn sentence(&mut self, number: usize) -> &mut AnalysedSentence {
        &mut self.sentences[self.places[number]]
    }
}

fn keep<T>(list: &mut Vec<T>, item: T) {
    if list.len() < MAX_KEPT {
        list.push(item);
    }
}

impl Listener for Collector<'_> {
    fn propose(&mut self, proposal: &Proposal) {
        let Some(reading) = self.readings.get(proposal.sentence) else { return };
        if !self.is_wanted(proposal) || proposal.flags & abi::EDIT_NO_REPLACEMENT != 0 {
            return;
        }
        let words = self.words(proposal);
        let old = &reading.tokens[proposal.tokens.clone()];
        let changes_nothing =
            old.iter().map(|token| token.id).eq(words.iter().copied()) && proposal.text.is_empty();
        let rewrites_accepted = old
            .iter()
            .any(|token| token.is_accepted && !words.is_empty() && !words.contains(&token.id));
        let is_unwritable = proposal.text.is_empty()
            && words.iter().any(|&word| word <= END && old.iter().all(|token| token.id != word));
        if changes_nothing || rewrites_accepted || is_unwritable {
            return;
        }
        let is_repeated = |(other, _): &(Suggestion, _)| {
            other.check == self.check && other.tokens == proposal.tokens && *other.words == *words
        };
        if self.is_second_look
            && self.sentences[self.places[proposal.sentence]].proposals.iter().any(is_repeated)
        {
            return;
        }
        let edit = Edit {
            first: proposal.tokens.start,
            count: old.len(),
            words: &words,
            likelihood: proposal.likelihood,
            is_listed: proposal.flags & abi::EDIT_LISTED != 0,
        };
        if let Some(evidence) = self.request.engine.judge.weigh(reading, edit) {
            let suggestion = self.suggestion(proposal, &words);
            keep(&mut self.sentence(proposal.sentence).proposals, (suggestion, evidence));
        }
    }

    fn report(&mut self, proposal: &Proposal, confidence: f32) {
        if self.is_wanted(proposal) && !self.is_second_look {
            let suggestion = self.suggestion(proposal, &self.words(proposal));
            keep(&mut self.sentence(proposal.sentence).reports, (suggestion, confidence));
        }
    }

    fn ignore(&mut self, sentence: usize, tokens: Range<usize>) {
        if !self.is_second_look {
            keep(&mut self.sentence(sentence).ignored, tokens);
        }
    }

    fn mark_language(&mut self, sentence: usize, language: &str) {
        if self.readings.is_empty() {
            self.sentence(sentence).language = (language != "en").then(|| language.into());
        }
    }

    fn hints(&self, sentence: usize) -> &[Hint] {
        self.readings.get(sentence).map_or(&[], Reading::hints)
    }
}
