//! `gramd reorder`.

use gramd_plugin::{Command, Query, Refusal, Results};

use crate::beam::{self, Order};
use crate::fluency::Fluency;
use crate::guided;
use crate::rerank::{Reranked, rerank};
use crate::trigrams::TrigramHits;
use crate::word::Word;

/// How many times a word is tried in some place, for one input.
const BUDGET: usize = 160_000;

/// How many of the beam's best orders are then judged as wholes.
const SHORTLIST: usize = 50;

pub struct Reorder;

impl Command for Reorder {
    const NAME: &str = "reorder";

    fn run(&self, query: &Query, results: &mut Results) -> Result<(), Refusal> {
        let model = query.model();
        let texts: Vec<&str> = query.input().split_whitespace().collect();
        if texts.is_empty() {
            return Err(Refusal::new("there are no words to put in order"));
        }
        let words: Vec<Word> =
            texts.iter().map(|&text| Word { text, tokens: model.tokenize(text) }).collect();
        let written = |order: &Order| -> String {
            order.items.iter().map(|&item| texts[item]).collect::<Vec<_>>().join(" ")
        };

        match query.settings().option("method").unwrap_or("beam") {
            "beam" => {
                let fluency = Fluency::new(model, &words);
                let explains = query.settings().flag("explain") == Some(true);
                let orders = |least| beam::search(&fluency, &texts, query.top().max(least), BUDGET);
                let reranked =
                    match guided::can_order(&words).then(|| query.language_model()) {
                        Some(Some(neural)) => guided::Search::new(neural, model, &fluency, &words)
                            .run(orders(guided::POOL), query.top(), query.settings()),
                        _ => rerank(model, &fluency, orders(SHORTLIST)),
                    };
                for Reranked { order, evidence } in reranked.into_iter().take(query.top()) {
                    let mut row = results.add(&written(&order));
                    row.number("score", (order.score * 100.0).round() / 100.0);
                    for (name, amount) in evidence.into_iter().filter(|_| explains) {
                        row.number(&format!("evidence.{name}"), amount.into());
                    }
                }
            }
            "paper" => {
                let hits = TrigramHits { model, words: &words };
                for order in beam::search(&hits, &texts, query.top(), BUDGET) {
                    let tally = hits.tally(&order.items);
                    results
                        .add(&written(&order))
                        .integer("trigram_hits", tally.hits)
                        .integer("unseen_bigrams", tally.unseen_bigrams);
                }
            }
            other => {
                let message =
                    format!("there is no method {other:?}; the methods are beam and paper");
                return Err(Refusal::new(message));
            }
        }
        Ok(())
    }
}
