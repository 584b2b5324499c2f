//! For each word, the other words that it most plausibly is a slip for: "form" for "from".

use gramd_plugin::{LogProb, Model, Relation, WordId};

use crate::channel;
use crate::dictionary::{Breadth, Word};
use crate::letters::{Letters, Ruler};
use crate::speller::{Speller, known, suggestible};
use crate::table::{self, Numbers};

/// Only this many of the commonest words are taken to be meant.
const MEANT_WORDS: u32 = 25_000;
/// The least odds, out of context, that a word stands for its neighbour.
const LEAST_ODDS: LogProb = -6.0;
const HOMOPHONE: LogProb = -3.5;

/// Lists of neighbours by word id. Each is an id (24 bits) and a likelihood in negative sixteenths (8 bits).
pub struct Slips<'a> {
    starts: Numbers<'a>,
    neighbours: Numbers<'a>,
}

impl<'a> Slips<'a> {
    pub fn open(speller: &Speller<'a>) -> Result<Slips<'a>, &'static str> {
        let bytes = speller.model.cached("slips", || build(speller));
        let ([starts, neighbours], _) = table::split(bytes).ok_or(crate::DAMAGED_TABLE)?;
        Ok(Slips { starts, neighbours })
    }

    /// What may have been meant, and how likely the slip is.
    pub fn of(&self, word: WordId) -> impl Iterator<Item = (WordId, LogProb)> + use<'a> {
        let neighbours = self.neighbours.list(self.starts, word.0 as usize).iter();
        neighbours.map(|neighbour| (WordId(neighbour >> 8), (neighbour & 255) as f32 / -16.0))
    }
}

fn build(speller: &Speller) -> Vec<u8> {
    let of_word =
        |id| known(speller.model, id).map_or_else(Vec::new, |typed| neighbours(speller, &typed));
    let lists: Vec<Vec<u32>> = speller.model.vocabulary().map(of_word).collect();
    let mut starts = vec![0];
    starts.extend(lists.iter().scan(0, |end, list| {
        *end += list.len() as u32;
        Some(*end)
    }));
    table::join(&[&starts, &lists.concat()], &[])
}

fn neighbours(speller: &Speller, typed: &Word<Letters>) -> Vec<u32> {
    let Speller { model, dictionary } = *speller;
    let mut found: Vec<(WordId, LogProb, LogProb)> = Vec::new();
    let ruler = Ruler::new(&typed.letters);
    for place in dictionary.candidates(&typed.letters, Breadth::Near, 1, MEANT_WORDS) {
        let meant = dictionary.word(place);
        let is_letter = meant.letters.len() == 1 && speller.part(model.key(meant.id)).is_none();
        if ruler.distance(meant.letters) == 1 && (typed.is_name || !meant.is_name) && !is_letter {
            let likelihood = channel::likelihood(meant.letters, &typed.letters, 1);
            found.extend(likelihood.map(|likelihood| (meant.id, likelihood, meant.written)));
        }
    }
    for meant in
        model.related(typed.id, Relation::Homophones).filter_map(|(id, _)| suggestible(model, id))
    {
        match found.iter_mut().find(|(id, ..)| *id == meant.id) {
            Some((_, likelihood, _)) => *likelihood = likelihood.max(HOMOPHONE),
            None => found.push((meant.id, HOMOPHONE, meant.written)),
        }
    }
    found.retain(|&(id, likelihood, frequency)| {
        likelihood + frequency - typed.written >= LEAST_ODDS
            && id.0 < 1 << 24
            && !is_same_word(model, typed.id, id)
    });
    found.sort_by(|a, b| (b.1 + b.2).total_cmp(&(a.1 + a.2)));
    // Short words have the most neighbours, and are the most often mistyped as one another.
    found.truncate(if typed.letters.len() <= 4 { 6 } else { 3 });
    found
        .iter()
        .map(|&(id, likelihood, _)| id.0 << 8 | (likelihood * -16.0).min(255.0) as u32)
        .collect()
}

/// Whether two words are one, in another inflection, dialect or case. Those are for other checks.
fn is_same_word(model: Model, first: WordId, second: WordId) -> bool {
    let (first_key, second_key) = (model.key(first), model.key(second));
    let related = |relation| model.related(first, relation).any(|(other, _)| other == second);
    let possessive = |key: &str| key.ends_with("'s") && key.len() > "that's".len();
    related(Relation::Forms)
        || related(Relation::Variants)
        || matches!((first_key, second_key), ("a", "an") | ("an", "a"))
        || possessive(first_key)
        || possessive(second_key)
}
