//! How often the rest of a document, and the rest of its project, use the words that proposals would change.

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;
use gramd_judge::{RepeatCounts, key_hash};
use gramd_prose::{Document, TokenKind};
use gramd_terms::{Table, Term};

use super::analysis::Analysis;

/// Repeats are counted in a slice of the document, and this far on each side of it.
const CONTEXT_TOKENS: usize = 64_000;
const CONTEXT_BYTES: usize = 8 * CONTEXT_TOKENS;

/// A document's whole text.
pub(super) struct Source<'a> {
    text: &'a str,
    terms: OnceCell<HashMap<Term, u32>>,
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, terms: OnceCell::new() }
    }

    fn uses(&self, term: Term) -> u32 {
        let terms = self.terms.get_or_init(|| {
            let mut terms = HashMap::default();
            gramd_terms::terms(self.text, |term| *terms.entry(term).or_default() += 1);
            terms
        });
        terms.get(&term).copied().unwrap_or(0)
    }
}

pub(super) struct Usage {
    pub repeats: RepeatCounts,
    project: HashMap<Term, u32>,
}

impl Usage {
    /// The analyses are of some of the sentences in `slice`.
    pub fn new(
        source: &Source,
        document: &Document,
        slice: Range<usize>,
        terms: Table,
        analyses: &[Arc<Analysis>],
    ) -> Self {
        let sentences = || analyses.iter().flat_map(|analysis| &analysis.sentences);
        let probes =
            || sentences().flat_map(|it| &it.proposals).map(|(_, evidence)| &evidence.probes);
        let reported = sentences().flat_map(|it| &it.reports).filter_map(|(report, _)| report.term);
        let asked = probes().filter_map(|probes| probes.term()).chain(reported);
        let used = asked.map(|term| (term, terms.uses(term))).filter(|&(_, uses)| uses > 0);
        // The project's counts include this document, or an earlier version of it, which must not vouch for itself.
        let project = used.map(|(term, uses)| (term, uses.saturating_sub(source.uses(term))));
        let mut repeats = RepeatCounts::new(probes());
        if !repeats.is_empty() {
            count(&mut repeats, source.text, document, slice);
        }
        Self { repeats, project: project.collect() }
    }

    /// How often the project's other files have a word.
    pub fn in_project(&self, term: Option<Term>) -> u32 {
        term.and_then(|term| self.project.get(&term)).copied().unwrap_or(0)
    }
}

fn count(repeats: &mut RepeatCounts, text: &str, document: &Document, slice: Range<usize>) {
    let all = &document.sentences;
    let (first, end) =
        (all[slice.start].tokens.start as usize, all[slice.end - 1].tokens.end as usize);
    let before = |token: usize| all.partition_point(|it| (it.tokens.start as usize) < token);
    let near = &all[before(first.saturating_sub(CONTEXT_TOKENS))..before(end + CONTEXT_TOKENS)];
    for tokens in near.iter().map(|sentence| document.tokens_of(sentence)) {
        repeats.count(tokens.iter().map(|token| key_hash(document.key(token))));
        let code = tokens.iter().filter(|token| token.kind == TokenKind::Code);
        code.for_each(|token| repeats.count_code(document.text(token)));
    }
    // The names of projects and people turn up in addresses, also in those of links, which are no tokens.
    let offset = |token: usize| document.tokens[token].span.start as usize;
    let start = offset(first).saturating_sub(CONTEXT_BYTES);
    let near =
        text.floor_char_boundary(start)..text.floor_char_boundary(offset(end - 1) + CONTEXT_BYTES);
    for address in text[near].split(':').filter_map(|rest| rest.strip_prefix("//")) {
        let is_end = |letter: char| letter.is_whitespace() || "#)>\"".contains(letter);
        repeats.count_code(address.split(is_end).next().unwrap_or_default());
    }
}
