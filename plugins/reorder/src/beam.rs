//! A beam search for the best orders of some items, with a fixed amount of work at any length.

/// The next item is chosen among the first this many that are not yet placed.
const MAX_WINDOW: usize = 24;

/// Says how good an order is, item by item. Items are numbered from 0.
pub trait Objective {
    type State: Copy;

    fn start(&self) -> Self::State;

    /// Adds an item to the state, and returns what it adds to the score.
    fn place(&self, state: &mut Self::State, item: usize) -> f64;

    /// What ending here adds to the score.
    fn finish(&self, state: &Self::State) -> f64;

    /// What the item will likely add, wherever it goes. Without it, a beginning that has used up
    /// the easy items would look better than one that has placed the hard ones.
    fn expected(&self, _item: usize) -> f64 {
        0.0
    }
}

#[derive(Debug)]
pub struct Order {
    pub items: Vec<usize>,
    pub score: f64,
}

/// The beginning of an order.
#[derive(Clone, Copy)]
struct Partial<S> {
    state: S,
    /// The score so far, less what was expected of its items.
    lead: f64,
    /// The items that may come next, in the order of the input.
    open: [u32; MAX_WINDOW],
}

/// How a partial order extends one of the step before.
#[derive(Clone, Copy)]
struct Link {
    parent: u32,
    item: u32,
}

/// The best orders, best first, found with about `budget` calls of [`Objective::place`].
///
/// Items with equal `labels` are interchangeable, and no two orders differ in them alone.
pub fn search<O: Objective>(
    objective: &O,
    labels: &[impl Eq],
    top: usize,
    budget: usize,
) -> Vec<Order> {
    let count = labels.len();
    let window = (budget / count.max(1)).clamp(1, MAX_WINDOW).min(count);
    let choices: usize = (1..=count).map(|left| left.min(window)).sum();
    let width = (budget / choices.max(1)).max(1);
    let expected: Vec<f64> = (0..count).map(|item| objective.expected(item)).collect();

    let open = std::array::from_fn(|item| item as u32);
    let mut beam = vec![Partial { state: objective.start(), lead: 0.0, open }];
    let mut links: Vec<Vec<Link>> = Vec::with_capacity(count);
    let (mut states, mut ranking) = (Vec::new(), Vec::new());
    for placed in 0..count {
        let open_count = window.min(count - placed);
        states.clear();
        ranking.clear();
        for (parent, partial) in beam.iter().enumerate() {
            let open = &partial.open[..open_count];
            for (slot, &item) in open.iter().enumerate() {
                let label = &labels[item as usize];
                if open[..slot].iter().all(|&earlier| labels[earlier as usize] != *label) {
                    let mut state = partial.state;
                    let gain = objective.place(&mut state, item as usize) - expected[item as usize];
                    ranking.push((partial.lead + gain, states.len(), parent, slot));
                    states.push(state);
                }
            }
        }
        if ranking.len() > width {
            ranking.select_nth_unstable_by(width, |a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
            ranking.truncate(width);
        }
        let extend = |&(lead, state, parent, slot): &(f64, usize, usize, usize)| {
            let mut open = beam[parent].open;
            let link = Link { parent: parent as u32, item: open[slot] };
            open.copy_within(slot + 1..window, slot);
            open[window - 1] = (placed + window) as u32;
            (Partial { state: states[state], lead, open }, link)
        };
        let step;
        (beam, step) = ranking.iter().map(extend).unzip();
        links.push(step);
    }

    let all_expected: f64 = expected.iter().sum();
    let total =
        |partial: &Partial<_>| partial.lead + all_expected + objective.finish(&partial.state);
    let mut finished: Vec<(usize, f64)> = beam.iter().map(total).enumerate().collect();
    finished.sort_by(|a, b| b.1.total_cmp(&a.1));
    finished.truncate(top);
    finished.into_iter().map(|(last, score)| Order { items: trace(&links, last), score }).collect()
}

fn trace(links: &[Vec<Link>], mut at: usize) -> Vec<usize> {
    let mut items = Vec::with_capacity(links.len());
    for step in links.iter().rev() {
        items.push(step[at].item as usize);
        at = step[at].parent as usize;
    }
    items.reverse();
    items
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    /// Wants each value to be one more than the one before.
    struct Counting<'a> {
        values: &'a [i32],
        calls: Cell<usize>,
    }

    impl Objective for Counting<'_> {
        type State = i32;

        fn start(&self) -> i32 {
            0
        }

        fn place(&self, last: &mut i32, item: usize) -> f64 {
            self.calls.set(self.calls.get() + 1);
            let value = self.values[item];
            -f64::from((value - std::mem::replace(last, value) - 1).abs())
        }

        fn finish(&self, _: &i32) -> f64 {
            0.0
        }

        fn expected(&self, item: usize) -> f64 {
            -f64::from(self.values[item] % 2) / 4.0
        }
    }

    fn orders(values: &[i32], top: usize, budget: usize) -> (Vec<(Vec<i32>, f64)>, usize) {
        let objective = Counting { values, calls: Cell::new(0) };
        let spell = |order: Order| (order.items.iter().map(|&i| values[i]).collect(), order.score);
        let found = search(&objective, values, top, budget).into_iter().map(spell).collect();
        (found, objective.calls.get())
    }

    #[test]
    fn the_best_orders_come_first_with_their_true_scores() {
        let (found, _) = orders(&[3, 1, 2], 2, 1000);
        assert_eq!(found, [(vec![1, 2, 3], 0.0), (vec![1, 3, 2], -3.0)]);
    }

    #[test]
    fn equal_items_give_no_equal_orders() {
        assert_eq!(orders(&[1, 2, 1, 2], 100, 10_000).0.len(), 6);
    }

    #[test]
    fn any_length_is_ordered_within_the_budget() {
        for length in [1, 23, 24, 25, 300, 5000] {
            let values: Vec<i32> = (1..=length).rev().collect();
            let (mut found, calls) = orders(&values, 1, 5000);
            assert!(calls <= 5000, "{calls} calls for {length} items");
            found[0].0.sort_by_key(|value| -value);
            assert_eq!(found[0].0, values);
        }
    }
}
