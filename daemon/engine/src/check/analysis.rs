//! What the checks and the judge's early stages have to say of a paragraph.

use std::ops::Range;

use gramd_judge::{Edit, Evidence};
use gramd_lookup::WordId;
use gramd_terms::Term;

use crate::host::{Label, TextFinding};

/// An edit that a check proposed or reported.
pub(super) struct Suggestion {
    /// The check's number in the request.
    pub check: usize,
    pub tokens: Range<usize>,
    /// `EDIT_*` bits.
    pub flags: u32,
    pub words: Box<[WordId]>,
    /// Empty if the plugin gave word ids.
    pub text: Box<str>,
    pub kind: Box<str>,
    pub message: Box<str>,
    pub label: Label,
    /// The word among its tokens that no dictionary has.
    pub term: Option<Term>,
}

impl Suggestion {
    /// What it changes, for the tagger, which does not ask how likely the slip is.
    pub fn edit(&self) -> Edit<'_> {
        Edit {
            first: self.tokens.start,
            count: self.tokens.len(),
            words: &self.words,
            likelihood: 0.0,
            is_listed: false,
        }
    }
}

#[derive(Default)]
pub(super) struct AnalysedSentence {
    /// None for English.
    pub language: Option<Box<str>>,
    pub proposals: Vec<(Suggestion, Evidence)>,
    /// Those that the tagger ruled out. They are kept only for training.
    pub dropped: Vec<(Suggestion, Evidence)>,
    pub reports: Vec<(Suggestion, f32)>,
    pub ignored: Vec<Range<usize>>,
}

#[derive(Default)]
pub(super) struct Analysis {
    pub sentences: Vec<AnalysedSentence>,
    /// From the block and document stages, each with its check's number.
    pub on_text: Vec<(usize, TextFinding)>,
}

impl Analysis {
    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        const OVERHEAD: usize = 128;
        let of_sentence = |sentence: &AnalysedSentence| {
            let suggestions = sentence
                .proposals
                .iter()
                .map(|it| &it.0)
                .chain(sentence.reports.iter().map(|it| &it.0));
            let texts: usize =
                suggestions.map(|it| OVERHEAD + it.text.len() + it.message.len()).sum();
            size_of::<AnalysedSentence>()
                + sentence.proposals.capacity() * size_of::<(Suggestion, Evidence)>()
                + texts
        };
        let on_text = self.on_text.iter().map(|(_, it)| 3 * OVERHEAD + it.message.len());
        OVERHEAD + self.sentences.iter().map(of_sentence).chain(on_text).sum::<usize>()
    }
}
