//! Small words that are missing, too many or wrong: articles, prepositions, auxiliaries, pronouns and conjunctions.

use gramd_plugin::{Edit, Edits, LogProb, Model, Sentence, Token, WordId};

use crate::articles::{Sound, sound_after};
use crate::rows::{self, Rows, STEPS, WIDTH};
use crate::{Context, neighbours};

/// The most words proposed for one gap, and in place of one word.
const MOST_MISSING: usize = 4;
const MOST_OTHERS: usize = 3;

#[derive(Clone, Copy, Eq, PartialEq)]
enum Group {
    Article,
    Determiner,
    Preposition,
    Auxiliary,
    Modal,
    Pronoun,
    Conjunction,
    Other,
    Comma,
}

use Group::*;

/// A small word, its group, and the likelihoods of leaving it out and of adding it by mistake.
///
/// The likelihoods in this file are estimates by a language model, and were not fitted on any text. The judge is
/// trained with them as a feature, so train it again after changing one.
type Particle = (&'static str, Group, LogProb, LogProb);

#[rustfmt::skip]
const PARTICLES: [Particle; WIDTH] = [
    ("a", Article, -1.9, -3.0), ("an", Article, -1.9, -3.3), ("the", Article, -2.0, -2.8), ("this", Determiner, -2.7, -3.6),
    ("that", Conjunction, -2.4, -3.4), ("these", Determiner, -3.2, -4.0), ("some", Determiner, -3.2, -4.0), ("any", Determiner, -3.2, -4.0),
    ("its", Determiner, -3.0, -4.0), ("their", Determiner, -3.0, -4.0), ("your", Determiner, -3.0, -4.0), ("all", Determiner, -3.2, -4.0),
    ("to", Preposition, -2.2, -3.1), ("of", Preposition, -2.2, -3.3), ("in", Preposition, -2.3, -3.4), ("on", Preposition, -2.3, -3.6),
    ("at", Preposition, -2.3, -3.7), ("for", Preposition, -2.4, -3.5), ("with", Preposition, -2.2, -3.6), ("by", Preposition, -2.4, -3.6),
    ("from", Preposition, -2.4, -3.8), ("as", Preposition, -2.1, -3.6), ("about", Preposition, -2.5, -3.8), ("into", Preposition, -2.7, -4.0),
    ("than", Conjunction, -2.0, -3.9), ("like", Preposition, -2.8, -4.0), ("over", Preposition, -3.0, -4.2), ("up", Other, -2.6, -4.0),
    ("out", Other, -2.6, -4.0), ("be", Auxiliary, -1.8, -3.3), ("is", Auxiliary, -2.1, -3.2), ("are", Auxiliary, -2.0, -3.5),
    ("was", Auxiliary, -2.6, -3.9), ("were", Auxiliary, -2.6, -4.0), ("been", Auxiliary, -1.9, -3.9), ("being", Auxiliary, -2.5, -4.0),
    ("have", Auxiliary, -2.3, -3.7), ("has", Auxiliary, -2.3, -3.8), ("had", Auxiliary, -3.0, -4.2), ("do", Auxiliary, -2.4, -3.9),
    ("does", Auxiliary, -2.4, -4.0), ("will", Modal, -2.6, -3.7), ("can", Modal, -2.6, -3.7), ("would", Modal, -2.7, -3.9),
    ("should", Modal, -2.9, -3.9), ("it", Pronoun, -2.1, -3.4), ("you", Pronoun, -2.5, -3.7), ("we", Pronoun, -2.5, -3.7),
    ("they", Pronoun, -2.5, -3.9), ("there", Pronoun, -2.6, -4.0), ("which", Pronoun, -2.6, -3.8), ("who", Pronoun, -2.7, -4.2),
    ("what", Pronoun, -2.9, -4.1), ("them", Pronoun, -2.6, -4.0), ("i", Pronoun, -2.7, -4.0), ("and", Conjunction, -2.8, -3.4),
    ("or", Conjunction, -2.9, -3.8), ("but", Conjunction, -3.1, -3.9), ("if", Conjunction, -2.7, -3.8), ("when", Conjunction, -2.9, -3.9),
    ("so", Conjunction, -3.0, -3.9), ("not", Other, -3.2, -3.9), ("more", Other, -3.2, -3.7), (",", Comma, -1.5, -2.6),
];

/// The places of "a" and "an".
const A: usize = 0;
const AN: usize = 1;

/// The kind and likelihood of writing a word of one group for one of another, where people do.
const fn substitution(written: Group, meant: Group) -> Option<(&'static str, LogProb)> {
    match (written, meant) {
        (Article, Article) => Some(("article", -2.6)),
        (Article | Determiner, Article | Determiner) => Some(("article", -3.2)),
        (Preposition, Preposition) => Some(("preposition", -2.8)),
        (Auxiliary, Auxiliary) | (Modal, Modal) => Some(("auxiliary", -3.4)),
        (Auxiliary, Modal) | (Modal, Auxiliary) => Some(("auxiliary", -3.9)),
        (Pronoun, Pronoun) => Some(("pronoun", -3.2)),
        (Conjunction | Determiner, Pronoun) | (Pronoun, Conjunction | Determiner) => {
            Some(("pronoun", -3.8))
        }
        (Conjunction, Conjunction) => Some(("conjunction", -3.4)),
        (Conjunction, Preposition) | (Preposition, Conjunction) => Some(("preposition", -3.7)),
        _ => None,
    }
}

/// A likelihood that keeps a word from being proposed.
const NEVER: i16 = -1000;

const fn in_steps(likelihood: LogProb) -> i16 {
    (likelihood * STEPS) as i16
}

/// The likelihoods of each small word having been replaced by this one, or in the last row, left out.
static LIKELIHOODS: [[i16; WIDTH]; WIDTH + 1] = {
    let mut table = [[NEVER; WIDTH]; WIDTH + 1];
    let mut cell = 0;
    while cell < WIDTH * WIDTH {
        let (written, meant) = (cell / WIDTH, cell % WIDTH);
        table[WIDTH][meant] = in_steps(PARTICLES[meant].2);
        // Whether "a" or "an" is right is a matter of sound.
        if let Some((_, likelihood)) = substitution(PARTICLES[written].1, PARTICLES[meant].1)
            && written != meant
            && (written > AN || meant > AN)
        {
            table[written][meant] = in_steps(likelihood);
        }
        cell += 1;
    }
    table
};

pub struct Particles<'a> {
    ids: [WordId; WIDTH],
    rows: Rows<'a>,
}

impl<'a> Particles<'a> {
    pub fn new(model: Model<'a>) -> Self {
        let ids = PARTICLES.map(|(word, ..)| model.id(word).unwrap_or(WordId::ANY));
        Self { rows: Rows::new(model, &ids), ids }
    }

    /// Proposes the small words that fit best before a token.
    pub fn propose_missing(
        &self,
        context: &Context,
        sentence: &Sentence,
        token: Token,
        edits: &mut Edits,
    ) {
        let (left, _) = neighbours(sentence, token);
        // Within "well-known" or "and/or", nothing is missing.
        if !token.has_space_before()
            && token.index() > 0
            && !matches!(token.key(), "." | "," | ":" | "?" | ")")
        {
            return;
        }
        let scores = self.rows.between(left, token.id());
        let least = in_steps(context.least_promise() + rows::fit(context.model, left, token.id()));
        let place = token.index();
        for meant in
            best::<MOST_MISSING>(&scores, &LIKELIHOODS[WIDTH], least, sound_after(sentence, place))
        {
            let (_, group, likelihood, _) = PARTICLES[meant];
            let edit =
                Edit::splice_words(place..place, &self.ids[meant..=meant]).likelihood(likelihood);
            edits.propose(if group == Comma {
                edit.kind("punctuation").picky()
            } else {
                edit.kind("missing-word")
            });
        }
    }

    /// For a token that is a small word, proposes dropping it, and the others that fit best in its place.
    pub fn propose_others(
        &self,
        context: &Context,
        sentence: &Sentence,
        token: Token,
        edits: &mut Edits,
    ) {
        let Some(written) = self.ids.iter().position(|&id| id == token.id()) else { return };
        let (_, group, _, likelihood) = PARTICLES[written];
        let (left, right) = neighbours(sentence, token);
        let scores = self.rows.between(left, right);
        let least = scores[written] + in_steps(context.least_promise());
        if left != token.id()
            && right != token.id()
            && in_steps(rows::fit(context.model, left, right) + likelihood) > least
        {
            let edit = Edit::delete(token).likelihood(likelihood);
            edits.propose(if group == Comma {
                edit.kind("punctuation").picky()
            } else {
                edit.kind("extra-word")
            });
        }
        for meant in best::<MOST_OTHERS>(
            &scores,
            &LIKELIHOODS[written],
            least,
            sound_after(sentence, token.index() + 1),
        ) {
            if let Some((kind, likelihood)) = substitution(group, PARTICLES[meant].1) {
                edits.propose(
                    Edit::replace_word(token, &self.ids[meant]).kind(kind).likelihood(likelihood),
                );
            }
        }
    }
}

/// The places of up to `N` small words whose scores with their likelihoods are highest, and above `least`.
/// Of "a" and "an", only the one that suits the next word's sound is considered.
#[inline]
fn best<const N: usize>(
    scores: &[i16; WIDTH],
    likelihoods: &[i16; WIDTH],
    least: i16,
    next: Option<Sound>,
) -> impl Iterator<Item = usize> {
    // With its place in the low bits, the best word falls out of a plain maximum, which compiles to vector code.
    let mut keys: [i32; WIDTH] = std::array::from_fn(|place| {
        i32::from(scores[place] + likelihoods[place]) * WIDTH as i32 + place as i32
    });
    let (right, wrong) = if next.is_some_and(|sound| sound.is_vowel) { (AN, A) } else { (A, AN) };
    keys[right] = keys[A].max(keys[AN]) / WIDTH as i32 * WIDTH as i32 + right as i32;
    keys[wrong] = i32::MIN;
    std::iter::from_fn(move || {
        let key = keys.iter().copied().fold(i32::MIN, i32::max);
        let place = key.rem_euclid(WIDTH as i32) as usize;
        keys[place] = i32::MIN;
        (key.div_euclid(WIDTH as i32) > least.into()).then_some(place)
    })
    .take(N)
}
