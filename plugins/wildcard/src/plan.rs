//! Expands a query into templates, each of which fixes the length of a phrase and what may stand at each place.

use std::sync::Arc;

use gramd_plugin::{Refusal, WordId};

use crate::glob::Glob;
use crate::syntax::{Kind, Piece, Term};

const MOST_TEMPLATES: usize = 10_000;
pub const MOST_TOKENS: usize = 32;
/// How many lengths a gap counts as towards [`MOST_TEMPLATES`].
const GAP_LENGTHS: usize = 5;

/// A token that the query spells out.
#[derive(Debug, Eq, PartialEq)]
pub struct Word {
    pub id: WordId,
    /// As indexes hold it, or would if they had it.
    pub key: String,
    /// What was typed, if the key is a placeholder for it or its capitals matter.
    pub typed: Option<String>,
}

/// What planning needs of the model.
pub trait Vocabulary {
    fn words(&self, text: &str) -> Vec<Word>;
    fn synonyms(&self, word: &str) -> Vec<String>;
}

#[derive(Clone, Debug, Eq, PartialEq)]
pub enum Filler {
    Word(Arc<Word>),
    Pattern(Arc<Glob>),
    Any,
}

/// One place in a template.
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Slot {
    pub filler: Filler,
    /// Which of the query's wildcards, sets and patterns it comes from, counting from 0. None for literal text.
    pub choice: Option<usize>,
}

impl Slot {
    pub fn word(&self) -> Option<&Word> {
        match &self.filler {
            Filler::Word(word) => Some(word),
            _ => None,
        }
    }

    /// What to ask the index for.
    pub fn id(&self) -> WordId {
        self.word().map_or(WordId::ANY, |word| word.id)
    }
}

enum Step {
    OneOf(Vec<Vec<Slot>>),
    Gap { least: usize, slot: Slot },
}

/// How long templates may grow.
#[derive(Clone, Copy)]
pub struct SizeLimits {
    pub gap: usize,
    pub tokens: usize,
}

/// A query whose words have been looked up, and whose cost is within bounds.
pub struct Plan {
    alternatives: Vec<Vec<Step>>,
    /// The most choices in any one alternative.
    pub choices: usize,
}

impl Plan {
    pub fn new(query: &[Vec<Term>], vocabulary: &impl Vocabulary) -> Result<Self, Refusal> {
        let (mut plan, mut room) = (Self { alternatives: Vec::new(), choices: 0 }, MOST_TEMPLATES);
        for terms in query {
            let mut planner = Planner { vocabulary, room, templates: 1, tokens: 0, choices: 0 };
            let steps = terms.iter().map(|term| {
                planner.step(&term.kind).map_err(|refusal| refusal.at(term.place.clone()))
            });
            plan.alternatives.push(steps.collect::<Result<_, _>>()?);
            plan.choices = plan.choices.max(planner.choices);
            room -= planner.templates;
        }
        Ok(plan)
    }

    /// Whether the query leaves nothing to choose, and so asks only for a count.
    pub fn is_literal(&self) -> bool {
        self.choices == 0 && self.alternatives.len() <= 1
    }

    /// Visits every template within reach, which may include the empty one, and some more than once.
    pub fn each_template(&self, limits: SizeLimits, mut visit: impl FnMut(&[Slot])) {
        for steps in &self.alternatives {
            expand(steps, limits, &mut Vec::new(), &mut visit);
        }
    }
}

fn expand(
    steps: &[Step],
    limits: SizeLimits,
    head: &mut Vec<Slot>,
    visit: &mut impl FnMut(&[Slot]),
) {
    let length = head.len();
    if length > limits.tokens {
        return;
    }
    match steps {
        [] => visit(head),
        [Step::OneOf(options), rest @ ..] => {
            for option in options {
                head.extend_from_slice(option);
                expand(rest, limits, head, visit);
                head.truncate(length);
            }
        }
        [Step::Gap { least, slot }, rest @ ..] => {
            for words in *least..=limits.gap {
                head.resize(length + words, slot.clone());
                expand(rest, limits, head, visit);
            }
            head.truncate(length);
        }
    }
}

/// Plans one alternative, and keeps count of what it will cost.
struct Planner<'a, V> {
    vocabulary: &'a V,
    /// The templates that earlier alternatives have left.
    room: usize,
    templates: usize,
    /// In the shortest template.
    tokens: usize,
    choices: usize,
}

impl<V: Vocabulary> Planner<'_, V> {
    fn step(&mut self, kind: &Kind) -> Result<Step, Refusal> {
        let choice = Some(self.choices);
        let is_literal = matches!(kind, Kind::Pieces(pieces) if pieces.iter().all(|p| matches!(p, Piece::Literal(_))));
        self.choices += usize::from(!is_literal);
        let options = match kind {
            &Kind::Gap(least) => {
                self.spend(GAP_LENGTHS, least)?;
                return Ok(Step::Gap { least, slot: Slot { filler: Filler::Any, choice } });
            }
            Kind::Pieces(pieces) => {
                let mut slots = self.slots(pieces, None)?;
                for slot in slots.iter_mut().filter(|slot| slot.word().is_none()) {
                    slot.choice = choice;
                }
                vec![slots]
            }
            Kind::OneOf(items) => self.items(items, choice)?,
            Kind::AllOf(items) => {
                let items = self.items(items, choice)?;
                let orders = (1..=items.len()).fold(1, usize::saturating_mul);
                self.spend(orders, items.iter().map(Vec::len).sum())?;
                return Ok(Step::OneOf(orderings(&items)));
            }
            Kind::Synonyms(word) => {
                let texts = std::iter::once(word.clone()).chain(self.vocabulary.synonyms(word));
                self.items(
                    &texts.map(|text| vec![Piece::Literal(text)]).collect::<Vec<_>>(),
                    choice,
                )?
            }
        };
        self.spend(options.len(), options.iter().map(Vec::len).min().unwrap_or(0))?;
        Ok(Step::OneOf(options))
    }

    fn slots(&self, pieces: &[Piece], choice: Option<usize>) -> Result<Vec<Slot>, Refusal> {
        let mut fillers = Vec::new();
        for piece in pieces {
            match piece {
                Piece::Literal(text) => {
                    let words = self.vocabulary.words(text);
                    if words.is_empty() {
                        return Err(Refusal::new(format!(
                            "gramd reads no word or mark in `{text}`"
                        )));
                    }
                    fillers.extend(words.into_iter().map(Arc::new).map(Filler::Word));
                }
                Piece::Pattern(glob) => fillers.push(Filler::Pattern(Arc::new(glob.clone()))),
                Piece::AnyWord => fillers.push(Filler::Any),
            }
        }
        Ok(fillers.into_iter().map(|filler| Slot { filler, choice }).collect())
    }

    fn items(
        &self,
        items: &[Vec<Piece>],
        choice: Option<usize>,
    ) -> Result<Vec<Vec<Slot>>, Refusal> {
        items.iter().map(|item| self.slots(item, choice)).collect()
    }

    fn spend(&mut self, ways: usize, tokens: usize) -> Result<(), Refusal> {
        self.templates = self.templates.saturating_mul(ways);
        self.tokens += tokens;
        if self.templates > self.room {
            Err(Refusal::new(format!(
                "with this the query has more than {MOST_TEMPLATES} variants; use fewer or smaller sets and wildcards"
            )))
        } else if self.tokens > MOST_TOKENS {
            Err(Refusal::new(format!("a query may be at most {MOST_TOKENS} words long")))
        } else {
            Ok(())
        }
    }
}

fn orderings(items: &[Vec<Slot>]) -> Vec<Vec<Slot>> {
    if items.is_empty() {
        return vec![Vec::new()];
    }
    let starting_with = |first: usize| {
        let others = [&items[..first], &items[first + 1..]].concat();
        orderings(&others).into_iter().map(move |rest| [&items[first][..], &rest].concat())
    };
    (0..items.len()).flat_map(starting_with).collect()
}
