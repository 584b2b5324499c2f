//! Chooses which errors to make in a text, and where.

use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;

use gramd_lookup::{Model, Relation, UNKNOWN, WordId};
use gramd_prose::{Case, Document, Token, TokenKind, is_pronoun_i};

use super::grammar;
use super::slips::{self, FUNCTION_TAGS, SMALL, Shares, Slip, is_function_word};
use crate::random::Random;
use crate::texts::{Correction, Set, Text};

/// How someone errs.
#[derive(Clone, Copy)]
pub struct Writer {
    /// Whether the slips are a learner's, and not those that real commits correct.
    pub is_learner: bool,
    /// Tokens for each slip.
    pub spacing: usize,
    /// The factor on the chances of errors of grammar.
    pub grammar: f32,
}

impl Writer {
    const CAREFUL: Self = Self { is_learner: false, spacing: 50, grammar: 0.12 };
    const LEARNER: Self = Self { is_learner: true, spacing: 18, grammar: 0.8 };
}

/// How many slips may wait for a sentence that they can be made in.
const BACKLOG: usize = 24;

/// `text` in place of these tokens of a sentence.
type Damage = (Range<usize>, String);

pub struct Injector<'a> {
    model: &'a Model,
    random: Random,
    /// For a careful writer, and for a learner.
    shares: [Shares; 2],
    waiting: [VecDeque<Slip>; 2],
    function_words: Vec<(WordId, f32)>,
    confusions: BTreeMap<&'static str, Vec<&'static str>>,
    unrelated: BTreeMap<WordId, WordId>,
}

impl<'a> Injector<'a> {
    pub fn new(model: &'a Model, shares: Shares, seed: u64) -> Self {
        let function_words = (0..SMALL)
            .map(WordId)
            .filter(|&word| is_function_word(model, word))
            .map(|word| (word, 10f32.powf(0.7 * model.frequency(word))));
        Self {
            model,
            random: Random::new(seed),
            shares: [shares, slips::learners(model)],
            waiting: Default::default(),
            confusions: slips::confusions(),
            unrelated: slips::unrelated(model, &BTreeMap::new()),
            function_words: function_words.collect(),
        }
    }

    /// Confuses other pairs of unrelated words, and more often. The tagger has learned the usual pairs, while it knows
    /// no user's sets, so the judge would trust it too much with those.
    pub fn use_new_pairs(&mut self) {
        const MORE_OFTEN: f32 = 10.0;
        self.unrelated = slips::unrelated(self.model, &self.unrelated);
        let all = self.shares.iter_mut().flatten();
        all.filter(|(slip, _)| *slip == Slip::Unrelated)
            .for_each(|(_, share)| *share *= MORE_OFTEN);
    }

    /// Puts no synonym in place of a word.
    pub fn keep_synonyms(&mut self) {
        self.shares.iter_mut().for_each(|own| own.retain(|&(slip, _)| slip != Slip::Unrelated));
    }

    /// The confusion sets that a user would need to have all of this injector's slips proposed.
    pub fn own_sets(&self) -> Vec<[&'a str; 2]> {
        let pairs = self.unrelated.iter().filter(|(word, partner)| word < partner);
        pairs.map(|(&word, &partner)| [word, partner].map(|it| self.model.key(it))).collect()
    }

    /// The text with errors. Some documents come back paragraph by paragraph, so that the judge also learns what to
    /// do where there is no rest of the document to go by.
    pub fn damage(&mut self, text: &Text) -> Vec<Text> {
        let is_general = text.set == Set::General;
        if !is_general
            && (self.random.below(3) > 0 || !matches!(&*text.format, "markdown" | "rst" | "html"))
        {
            return vec![self.damage_as(text, Writer::CAREFUL)];
        }
        let document = text.parse();
        let paragraphs =
            document.sentences.chunk_by(|first, second| first.block == second.block).map(|block| {
                let tokens = &document.tokens
                    [block[0].tokens.start as usize..block[block.len() - 1].tokens.end as usize];
                let paragraph = Text {
                    format: "markdown".into(),
                    text: as_markdown(&document, tokens, block[0].role),
                    source: text.source.clone(),
                    set: text.set,
                    ..Text::default()
                };
                let is_learner = is_general && self.random.below(2) == 0;
                self.damage_as(
                    &paragraph,
                    if is_learner { Writer::LEARNER } else { Writer::CAREFUL },
                )
            });
        paragraphs.collect()
    }

    /// The whole text, with this writer's errors.
    pub fn damage_as(&mut self, text: &Text, writer: Writer) -> Text {
        let document = text.parse();
        let mut damaged = Text {
            text: String::new(),
            source: text.source.clone(),
            format: text.format.clone(),
            set: text.set,
            ..Text::default()
        };
        let mut copied = 0;
        // Someone who cannot spell a word, or confuses two, gets it wrong every time.
        let mut habits: Vec<(&str, String)> = Vec::new();
        for sentence in &document.sentences {
            let tokens = document.tokens_of(sentence);
            let keys: Vec<_> = tokens.iter().map(|token| document.key(token)).collect();
            let mut damages = self.damage_sentence(&keys, tokens, writer, &mut habits);
            damages.sort_by_key(|(places, _)| places.start);
            for (places, new) in damages {
                let (first, last) = (&tokens[places.start], &tokens[places.end - 1]);
                let span = first.span.start as usize..last.span.end as usize;
                let new = with_capitals(&new, places.start == 0 && first.case == Case::Title);
                damaged.text += &text.text[copied..span.start];
                let start = damaged.text.len();
                damaged.text += &new;
                damaged.edits.push(Correction {
                    start,
                    end: damaged.text.len(),
                    to: text.text[span.clone()].to_owned(),
                    kind: String::new(),
                });
                copied = span.end;
            }
        }
        damaged.text += &text.text[copied..];
        damaged
    }

    fn damage_sentence<'k>(
        &mut self,
        keys: &[&'k str],
        tokens: &[Token],
        writer: Writer,
        habits: &mut Vec<(&'k str, String)>,
    ) -> Vec<Damage> {
        let is_plain = |place: usize, first: usize| {
            let (token, key) = (&tokens[place], keys[place]);
            let has_plain_case = token.case == Case::Lower
                || token.case == Case::Title && (place == 0 || is_pronoun_i(key));
            (token.kind == TokenKind::Word || key == "," && place > first)
                && key.is_ascii()
                && has_plain_case
                && (place == first || !token.markup_before && (token.space_before || key == ","))
        };
        let habit = |place: usize| {
            habits
                .iter()
                .find(|(key, _)| *key == keys[place] && is_plain(place, place))
                .map(|(_, wrong)| (place..place + 1, wrong.clone()))
        };
        let mut damages: Vec<Damage> = (0..keys.len()).filter_map(habit).collect();
        let ids: Vec<_> = keys.iter().map(|key| self.model.id(key)).collect();
        let fits = |damages: &[Damage], (places, new): &Damage| {
            damages.iter().all(|(other, _)| other.end <= places.start || places.end <= other.start)
                && new.is_ascii()
                && places.clone().all(|place| place < keys.len() && is_plain(place, places.start))
        };
        let sentence = grammar::Sentence { model: self.model, keys, ids: &ids };
        let mut offers = Vec::new();
        (0..keys.len()).for_each(|place| sentence.offer(place, &mut offers));
        for (places, new, chance) in offers {
            let damage = (places, new);
            if self.random.unit() < chance * writer.grammar && fits(&damages, &damage) {
                damages.push(damage);
            }
        }

        // Each token has the same chance, so that the number of errors tells nothing of the next one.
        let count = keys.iter().filter(|_| self.random.below(writer.spacing) == 0).count();
        let (most, writer) = (damages.len() + count, usize::from(writer.is_learner));
        let mut waiting = std::mem::take(&mut self.waiting[writer]);
        for _ in 0..count + count.min(1) * BACKLOG.saturating_sub(waiting.len()).min(2) {
            let slip = self.random.weighted(&self.shares[writer]);
            waiting.push_back(*slip.unwrap_or(&Slip::Misspelling));
        }
        waiting.retain(|&slip| {
            if damages.len() >= most {
                return true;
            }
            let offset = self.random.below(keys.len());
            let found =
                (0..keys.len()).map(|place| (place + offset) % keys.len()).find_map(|place| {
                    self.make(slip, keys, &ids, place).filter(|damage| fits(&damages, damage))
                });
            if let Some((places, new)) = &found
                && match slip {
                    Slip::Misspelling => {
                        ids[places.start].0 > 5 * SMALL && self.random.below(12) == 0
                    }
                    Slip::Confused => {
                        places.len() == 1
                            && ids[places.start].0 > SMALL / 8
                            && self.random.below(4) == 0
                    }
                    _ => false,
                }
            {
                habits.push((keys[places.start], new.clone()));
            }
            found.map(|damage| damages.push(damage)).is_none()
        });
        waiting.drain(..waiting.len().saturating_sub(BACKLOG));
        self.waiting[writer] = waiting;
        damages
    }

    /// The slip at this place, if it can be made there.
    fn make(&mut self, slip: Slip, keys: &[&str], ids: &[WordId], place: usize) -> Option<Damage> {
        let (model, key, id) = (self.model, keys[place], ids[place]);
        let is_known = |word| model.entry(word).is_known();
        let known = |text: String| (is_known(model.id(&text)) && text != key).then_some(text);
        let is = |wanted: Option<WordId>| {
            wanted.map_or_else(|| is_function_word(model, id), |wanted| wanted == id)
        };
        let one = |text: &str| (place..place + 1, text.to_owned());
        let two = |text: String| (place..place + 2, text);
        let next = keys.get(place + 1).copied();
        if !is_known(id) {
            return None;
        }
        match slip {
            Slip::Misspelling if key.len() > 2 + self.random.below(7) => Some(self.mistype(key))
                .filter(|text| !is_known(model.id(text)))
                .map(|text| one(&text)),
            Slip::Missing(word) if is(word) => match (
                next.filter(|next| next.starts_with(char::is_alphabetic)),
                place.checked_sub(1),
            ) {
                (Some(next), _) => Some(two(next.to_owned())),
                (None, before) => before.map(|before| (before..place + 1, keys[before].to_owned())),
            },
            Slip::Doubled(word) if is(word) || word.is_none() && self.random.below(3) == 0 => {
                // A sentence that was begun twice has the capital twice.
                let again = with_capitals(key, place == 0 && self.random.below(2) == 0);
                Some(one(&format!("{key} {again}")))
            }
            Slip::DoubledPair if is(None) => {
                next.map(|next| two(format!("{key} {next} {key} {next}")))
            }
            Slip::Extra(word) if place > 0 => {
                // A stray word is what is left of another wording, so it suits one of its neighbours.
                let extra = word.or_else(|| self.random.weighted(&self.function_words).copied())?;
                let fit = |first, second| model.bigram(first, second) - model.frequency(second);
                let suits =
                    fit(ids[place - 1], extra).max(fit(extra, id)) > self.random.unit() - 0.1;
                (suits && extra != id && extra != ids[place - 1])
                    .then(|| one(&format!("{} {key}", model.key(extra))))
            }
            Slip::Pair(meant, written) if id == meant => Some(one(model.key(written))),
            Slip::Form(meant, written) if model.entry(id).tags & meant != 0 && !is(None) => {
                self.relative(id, Relation::Forms, written).map(one)
            }
            Slip::Related(by) => self.relative(id, by.relation(), u32::MAX).map(one),
            Slip::Function if is(None) => {
                let other = *self.random.weighted(&self.function_words)?;
                (other != id && model.entry(other).tags & model.entry(id).tags & FUNCTION_TAGS != 0)
                    .then(|| one(model.key(other)))
            }
            Slip::Letter => (0..3)
                .find_map(|_| {
                    known(self.mistype(key))
                        .filter(|text| model.id(text).0 < 3000 + self.random.below(60_000) as u32)
                })
                .map(|text| one(&text)),
            Slip::Confused => {
                let pair = self.confusions.get(format!("{key} {}", next?).as_str());
                let written = pair.or_else(|| self.confusions.get(key))?;
                // Without this, the commonest words would get nearly all of these slips.
                let is_drawn = pair.is_some()
                    || self.random.unit() < 10f32.powf(-0.6 * (model.frequency(id) + 3.5));
                let written = written.get(self.random.below(written.len())).filter(|_| is_drawn)?;
                Some(if pair.is_some() { two((*written).to_owned()) } else { one(written) })
            }
            Slip::Unrelated => self.unrelated.get(&id).map(|&other| one(model.key(other))),
            Slip::Split => {
                let (first, second) = key.split_at_checked(2 + self.random.below(key.len()))?;
                [first, second]
                    .iter()
                    .all(|part| {
                        part.len() > 1
                            && (1..8000).contains(&model.id(part).0)
                            && model.entry(model.id(part)).rarity > 0
                    })
                    .then(|| one(&format!("{first} {second}")))
            }
            Slip::Joined => known(format!("{key}{}", next?)).map(two),
            Slip::Apostrophe if key.contains('\'') => {
                known(key.replace('\'', "")).map(|text| one(&text))
            }
            Slip::Apostrophe if self.random.below(12) == 0 => {
                known(format!("{}'s", key.strip_suffix('s')?)).map(|text| one(&text))
            }
            Slip::Swapped if place > 0 => next
                .filter(|&next| next != key && next != ",")
                .map(|next| two(format!("{next} {key}"))),
            Slip::MissingComma if next == Some(",") => Some(two(key.to_owned())),
            Slip::ExtraComma if next.is_some_and(|next| next.starts_with(char::is_alphabetic)) => {
                Some(one(&format!("{key},")))
            }
            _ => None,
        }
    }

    /// A related word with one of these tags. Common words come to hand more readily.
    fn relative(&mut self, word: WordId, relation: Relation, tags: u32) -> Option<&'a str> {
        let mut relatives = Vec::new();
        self.model.related(word, relation, |other, tag| {
            if (tag & tags != 0 || tags == u32::MAX) && other != UNKNOWN {
                relatives.push((
                    other,
                    10f32
                        .powf(0.5 * (self.model.frequency(other) - self.model.frequency(word)))
                        .min(1.0),
                ));
            }
        });
        let chance: f32 = relatives.iter().map(|(_, weight)| weight).sum();
        self.random
            .weighted(&relatives)
            .filter(|_| self.random.unit() < 2.0 * chance)
            .map(|&other| self.model.key(other))
    }

    /// One slip of the fingers or of spelling, and now and then two.
    fn mistype(&mut self, word: &str) -> String {
        const ROWS: &[u8] = b"qwertyuiopasdfghjklzxcvbnm";
        const VOWELS: &[u8] = b"aeiou";
        let mut letters = word.as_bytes().to_vec();
        for _ in 0..1 + usize::from(word.len() > 6 && self.random.below(8) == 0) {
            // The first letter is seldom wrong.
            let place =
                self.random.below(letters.len()).max(self.random.below(2)).min(letters.len() - 1);
            let letter = letters[place];
            let beside = ROWS.iter().position(|&key| key == letter).map_or(b'e', |key| {
                ROWS[(key + [1, 25, 9, 17][self.random.below(4)]) % ROWS.len()]
            });
            let vowel = VOWELS[self.random.below(VOWELS.len())];
            match self.random.below(20) {
                0..7 if letters.len() > 2 => drop(letters.remove(place)),
                7..10 if place > 0 => letters.swap(place - 1, place),
                10..12 => letters.insert(place, letter),
                12..14 => letters.insert(place + 1, b"etsnridaol"[self.random.below(10)]),
                14 => letters.insert(place, beside),
                15..19 if VOWELS.contains(&letter) => letters[place] = vowel,
                _ => letters[place] = beside,
            }
        }
        String::from_utf8_lossy(&letters).into_owned()
    }
}

fn with_capitals(keys: &str, opens_sentence: bool) -> String {
    let words = keys.split(' ').enumerate().map(|(place, key)| match key.split_at_checked(1) {
        Some((first, rest)) if is_pronoun_i(key) || place == 0 && opens_sentence => {
            first.to_uppercase() + rest
        }
        _ => key.to_owned(),
    });
    words.collect::<Vec<_>>().join(" ")
}

/// A paragraph on its own, with its placeholders and its role.
fn as_markdown(document: &Document, tokens: &[Token], role: gramd_prose::Role) -> String {
    let mut text = String::from(match role {
        gramd_prose::Role::Heading => "# ",
        gramd_prose::Role::ListItem | gramd_prose::Role::Cell => "- ",
        _ => "",
    });
    for (place, token) in tokens.iter().enumerate() {
        let quote = if token.kind == TokenKind::Code { "`" } else { "" };
        text.extend([
            if token.space_before && place > 0 { " " } else { "" },
            quote,
            &document.text(token).replace(['`', '\n'], " "),
            quote,
        ]);
    }
    text
}
