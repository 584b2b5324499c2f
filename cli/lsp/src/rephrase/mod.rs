//! More common ways to put a selection.
//!
//! The `reorder`, `idiom` and `search` commands propose. A proposal is offered if it is counted no
//! less often than the selection, and makes the whole sentence more likely.

mod selection;

use std::collections::HashSet;
use std::ops::Range;

use gramd_client::Service;
use gramd_protocol::{QueryParams, Row, Settings};

pub use self::selection::Selection;
use crate::hover::grouped;

/// The longest phrase that an index counts.
const MAX_COUNTED_WORDS: usize = 5;
const PROPOSALS: usize = 8;
/// The most phrasings offered, and the most word orders.
const OFFERS: usize = 3;

pub struct Phrasing {
    pub span: Range<usize>,
    pub text: String,
    same_words: bool,
    count: u64,
    selection_count: u64,
}

impl Phrasing {
    pub fn title(&self) -> String {
        let verb = if self.same_words { "Reorder" } else { "Rephrase" };
        let evidence = match self.count {
            0 => "estimated".to_owned(),
            count => format!("count {} against {}", grouped(count), grouped(self.selection_count)),
        };
        format!("{verb} as “{}” ({evidence})", self.text)
    }
}

struct Asker<'a> {
    service: &'a mut dyn Service,
    settings: Settings,
    failures: Vec<String>,
}

impl Asker<'_> {
    /// The rows for each input. A command that fails, perhaps as its plugin is off, has none.
    fn ask(&mut self, command: &str, inputs: Vec<String>, top: usize) -> Vec<Vec<Row>> {
        let mut params = QueryParams {
            command: command.into(),
            inputs,
            top: Some(top),
            settings: self.settings.clone(),
            ..Default::default()
        };
        if command == "search" {
            params.options.insert("exact".into(), true.into());
        }
        match self.service.query(&params) {
            Ok(result) => result.answers.into_iter().map(|answer| answer.results).collect(),
            Err(error) => {
                self.failures.push(format!("{command}: {error}"));
                vec![Vec::new(); params.inputs.len()]
            }
        }
    }

    /// The selection itself, then each other way to put it, once.
    fn proposals(&mut self, words: &[String]) -> Vec<String> {
        let phrase = words.join(" ");
        let mut rows = self.ask("reorder", vec![phrase.clone()], PROPOSALS);
        if words.len() <= MAX_COUNTED_WORDS {
            let with_synonym = |place: usize| {
                let mut query = words.to_vec();
                query[place].insert(0, '#');
                query.join(" ")
            };
            rows.extend(self.ask("idiom", vec![phrase.clone()], PROPOSALS));
            rows.extend(self.ask("search", (0..words.len()).map(with_synonym).collect(), OFFERS));
        }
        let is_words =
            |text: &String| text.chars().all(|it| it.is_alphabetic() || " '-".contains(it));
        let proposed =
            rows.into_iter().flatten().map(|row| row.text.to_lowercase()).filter(is_words);
        let mut seen = HashSet::new();
        std::iter::once(phrase).chain(proposed).filter(|it| seen.insert(it.clone())).collect()
    }

    /// One figure of each input's first row.
    fn figures(&mut self, command: &str, inputs: Vec<String>, name: &str) -> Vec<Option<f64>> {
        let figure = |rows: Vec<Row>| rows.first()?.fields.get(name)?.as_f64();
        self.ask(command, inputs, 1).into_iter().map(figure).collect()
    }
}

/// The phrasings, best first, and why any command gave none.
pub fn find(
    service: &mut dyn Service,
    settings: Settings,
    selection: &Selection,
) -> (Vec<Phrasing>, Vec<String>) {
    let mut asker = Asker { service, settings, failures: Vec::new() };
    let phrases = asker.proposals(&selection.words);
    let sentences = phrases.iter().map(|phrase| selection.sentence_with(phrase)).collect();
    let perplexities = asker.figures("score", sentences, "perplexity");
    let counts = asker.figures("search", phrases.clone(), "count");
    let mut rated =
        phrases.iter().zip(counts).zip(perplexities).map(|((phrase, count), perplexity)| {
            (phrase, count.unwrap_or(0.0) as u64, perplexity.unwrap_or(f64::INFINITY))
        });
    let Some((own, own_count, own_perplexity)) = rated.next() else { return Default::default() };
    let mut better: Vec<_> = rated
        .filter(|&(_, count, perplexity)| count >= own_count && perplexity < own_perplexity)
        .collect();
    better.sort_by(|a, b| a.2.total_cmp(&b.2));

    let mut phrasings: Vec<Phrasing> = Vec::new();
    for (phrase, count, _) in better {
        let same_words = sorted_words(phrase) == sorted_words(own);
        if phrasings.iter().filter(|it| it.same_words == same_words).count() < OFFERS {
            let (span, text) = (selection.span.clone(), selection.spell(phrase));
            phrasings.push(Phrasing { span, text, same_words, count, selection_count: own_count });
        }
    }
    (phrasings, asker.failures)
}

fn sorted_words(phrase: &str) -> Vec<&str> {
    let mut words: Vec<_> = phrase.split(' ').collect();
    words.sort_unstable();
    words
}
