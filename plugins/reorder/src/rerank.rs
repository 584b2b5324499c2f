//! Judges the beam's best orders by what only a whole sentence shows, such as whether it has a verb.

use gramd_plugin::{LogProb, Model};

use crate::beam::Order;
use crate::coefficients;
use crate::fluency::{self, Fluency};

/// The most tokens, in all orders together, whose grammaticality is worked out.
const MOST_RERANKED: usize = 20_000;

pub struct Reranked {
    pub order: Order,
    /// Each amount under the name of its weight in `coefficients.rs`.
    pub evidence: Vec<(&'static str, LogProb)>,
}

impl Reranked {
    fn add(&mut self, name: &'static str, weight: f32, amount: LogProb) {
        self.order.score += f64::from(weight * amount);
        self.evidence.push((name, amount));
    }
}

/// The orders with their new scores, best first.
pub fn rerank(model: Model, fluency: &Fluency, orders: Vec<Order>) -> Vec<Reranked> {
    let length = orders.first().map_or(1, |order| fluency.sentence(&order.items).len().max(1));
    let mut all: Vec<Reranked> =
        orders.into_iter().map(|order| Reranked { order, evidence: Vec::new() }).collect();
    if all.len() * length > MOST_RERANKED {
        return all;
    }
    // Grammaticality says much of what the word classes said, so these replace the search's weights.
    let weights = [
        ("Blend", coefficients::BLEND),
        ("General", coefficients::GENERAL),
        ("Classes", coefficients::CLASSES),
    ];
    for one in &mut all {
        let amounts = fluency.by_model(&one.order.items);
        for (place, (name, weight)) in weights.into_iter().enumerate() {
            one.add(name, weight - fluency::WEIGHTS[place], amounts[place]);
        }
        let grammaticality = model.grammaticality(&fluency.sentence(&one.order.items));
        one.add("Grammar", coefficients::GRAMMAR, grammaticality);
    }
    all.sort_by(|first, second| second.order.score.total_cmp(&first.order.score));
    all
}
