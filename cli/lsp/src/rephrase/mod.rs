//! More common ways to put a selection.
//!
//! The `reorder`, `idiom` and `search` commands propose. A proposal is offered if it is counted
//! clearly more often than the selection, and makes the whole sentence more likely. The language
//! model, if the user has it, can make up for a lack of counts.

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
/// How many times the selection's count an offer needs.
const LEAD: u64 = 2;
/// An offer may have this many times fewer uses than the most common one.
const SPREAD: u64 = 30;

/// By how much, in log10, the language model must prefer a sentence for its counts not to matter.
const DECISIVE: f64 = 2.0;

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

    fn rate(&mut self, phrases: Vec<String>, selection: &Selection) -> Vec<Rated> {
        let sentences = phrases
            .iter()
            .map(|phrase| selection.sentence_with(&selection.spell(phrase)))
            .collect();
        let scores = self.ask("score", sentences, 1);
        let counts = self.ask("search", phrases.clone(), 1);
        let figure = |rows: &[Row], name: &str| rows.first()?.fields.get(name)?.as_f64();
        let rated =
            phrases.into_iter().zip(counts).zip(scores).map(|((phrase, count), score)| Rated {
                phrase,
                count: figure(&count, "count").unwrap_or(0.0) as u64,
                log_probability: figure(&score, "log10_probability").unwrap_or(f64::NEG_INFINITY),
                perplexity: figure(&score, "perplexity").unwrap_or(f64::INFINITY),
                is_by_model: score.iter().any(|row| row.fields.contains_key("language_model")),
            });
        rated.collect()
    }
}

/// A phrase with its count, and the figures of the sentence that it makes.
struct Rated {
    phrase: String,
    count: u64,
    log_probability: f64,
    perplexity: f64,
    /// Whether the language model gave those.
    is_by_model: bool,
}

impl Rated {
    /// Every word costs probability, so a longer phrase need only have the lower perplexity.
    fn beats(&self, other: &Rated) -> bool {
        let is_longer = self.phrase.split(' ').count() > other.phrase.split(' ').count();
        (self.count >= other.count.saturating_mul(LEAD) || self.is_far_likelier(other))
            && (is_longer || self.log_probability > other.log_probability)
            && self.perplexity < other.perplexity
    }

    fn is_far_likelier(&self, other: &Rated) -> bool {
        self.is_by_model && self.log_probability >= other.log_probability + DECISIVE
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
    let mut rated = asker.rate(phrases, selection).into_iter();
    let Some(own) = rated.next() else { return (Vec::new(), asker.failures) };
    let mut better: Vec<_> = rated.filter(|it| it.beats(&own)).collect();
    let most = better.iter().map(|it| it.count).max().unwrap_or(0);
    better.retain(|it| it.count.saturating_mul(SPREAD) >= most || it.is_far_likelier(&own));
    better.sort_by(|a, b| a.perplexity.total_cmp(&b.perplexity));

    let mut phrasings: Vec<Phrasing> = Vec::new();
    for Rated { phrase, count, .. } in better {
        let same_words = sorted_words(&phrase) == sorted_words(&own.phrase);
        if phrasings.iter().filter(|it| it.same_words == same_words).count() < OFFERS {
            let (span, text) = (selection.span.clone(), selection.spell(&phrase));
            phrasings.push(Phrasing { span, text, same_words, count, selection_count: own.count });
        }
    }
    (phrasings, asker.failures)
}

fn sorted_words(phrase: &str) -> Vec<&str> {
    let mut words: Vec<_> = phrase.split(' ').collect();
    words.sort_unstable();
    words
}
