//! How often the rest of a document, and the rest of its project, use the words that proposals would change.

use std::sync::Arc;

use foldhash::HashMap;
use gramd_judge::{RepeatCounts, key_hash};
use gramd_prose::{Document, TokenKind};
use gramd_terms::{Table, Term};

use super::analysis::Analysis;

pub(super) struct Usage {
    pub repeats: RepeatCounts,
    project: HashMap<Term, u32>,
}

impl Usage {
    pub fn new(text: &str, document: &Document, terms: Table, analyses: &[Arc<Analysis>]) -> Self {
        let sentences = || analyses.iter().flat_map(|analysis| &analysis.sentences);
        let probes =
            || sentences().flat_map(|it| &it.proposals).map(|(_, evidence)| &evidence.probes);
        let reported = sentences().flat_map(|it| &it.reports).filter_map(|(report, _)| report.term);
        let asked = probes().filter_map(|probes| probes.term()).chain(reported);
        let mut project: HashMap<_, _> =
            asked.map(|term| (term, terms.uses(term))).filter(|&(_, uses)| uses > 0).collect();
        // The project's counts include this document, or an earlier version of it, which must not vouch for itself.
        if !project.is_empty() {
            gramd_terms::terms(text, |term| {
                if let Some(uses) = project.get_mut(&term) {
                    *uses = uses.saturating_sub(1);
                }
            });
        }
        let mut repeats = RepeatCounts::new(probes());
        if !repeats.is_empty() {
            count(&mut repeats, text, document);
        }
        Self { repeats, project }
    }

    /// How often the project's other files have a word.
    pub fn in_project(&self, term: Option<Term>) -> u32 {
        term.and_then(|term| self.project.get(&term)).copied().unwrap_or(0)
    }
}

fn count(repeats: &mut RepeatCounts, text: &str, document: &Document) {
    for sentence in &document.sentences {
        repeats
            .count(document.tokens_of(sentence).iter().map(|token| key_hash(document.key(token))));
    }
    let code = document.tokens.iter().filter(|token| token.kind == TokenKind::Code);
    code.for_each(|token| repeats.count_code(document.text(token)));
    // The names of projects and people turn up in addresses, also in those of links, which are no tokens.
    for address in text.split(':').filter_map(|rest| rest.strip_prefix("//")) {
        let is_end = |letter: char| letter.is_whitespace() || "#)>\"".contains(letter);
        repeats.count_code(address.split(is_end).next().unwrap_or_default());
    }
}
