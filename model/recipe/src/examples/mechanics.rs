//! Errors of capitals, punctuation, spacing and compounds. The chances are estimates, at a learner's rate of errors.

use gramd_lexicon::*;
use gramd_lookup::Model;
use gramd_prose::{TokenKind, is_pronoun_i};

use crate::random::Random;
use crate::words::{Word, capitalized, parse, render};

const PARTICLES: &str = "up out in off on down back over";
const SHORT_PARTS: &str = "in up on my no re un to be";

/// Who writes.
#[derive(Clone, Copy)]
pub struct Habits {
    /// The factor on all chances.
    pub rate: f32,
    /// Whether a sentence may lose its capital or its full stop, as terse technical text does without being wrong.
    pub is_learner: bool,
    /// The chance that a word is mistyped, for a sentence with many misspellings.
    pub haste: f32,
}

/// Text in place of this many words and of the space before them, and its chance.
type Offer = (usize, String, f32);

pub fn damage(model: &Model, text: &str, habits: Habits, random: &mut Random) -> String {
    let words = parse(text);
    let capitals = words.iter().filter(|it| it.text.starts_with(char::is_uppercase)).count();
    let is_title = capitals > 2 && capitals * 5 > words.len() * 2;
    let (mut damaged, mut at) = (String::new(), 0);
    while at < words.len() {
        let mut place = Place { model, words: &words, at, habits, offers: Vec::new() };
        match words[at].kind {
            TokenKind::Punctuation => place.mark(),
            TokenKind::Word if words[at].text.is_ascii() => {
                if !is_title {
                    place.capitals();
                }
                place.apostrophe();
                place.compound();
                place.comma();
                place.mistype(random);
            }
            _ => {}
        }
        let kept = (1, place.spaced(&words[at].text), 1.0);
        let mut offers = place.offers.into_iter();
        let (count, text, _) = offers.find(|it| random.unit() < it.2 * habits.rate).unwrap_or(kept);
        damaged += &text;
        at += count;
    }
    damaged.trim().into()
}

struct Place<'a> {
    model: &'a Model,
    words: &'a [Word],
    at: usize,
    habits: Habits,
    offers: Vec<Offer>,
}

impl<'a> Place<'a> {
    fn word(&self, offset: isize) -> Option<&'a Word> {
        self.words.get(self.at.checked_add_signed(offset)?)
    }

    /// Empty outside the sentence.
    fn text(&self, offset: isize) -> &'a str {
        self.word(offset).map_or("", |word| &word.text)
    }

    fn is(&self, offset: isize, keys: &str) -> bool {
        self.word(offset).is_some_and(|word| keys.split(' ').any(|key| key == word.key))
    }

    fn has(&self, offset: isize, tags: u32) -> bool {
        self.word(offset)
            .is_some_and(|it| self.model.entry(self.model.id(&it.key)).tags & tags != 0)
    }

    /// Whether it is a word with a space before it, or else one without.
    fn is_word(&self, offset: isize, is_spaced: bool) -> bool {
        self.word(offset)
            .is_some_and(|it| it.kind == TokenKind::Word && it.space_before == is_spaced)
    }

    fn spaced(&self, text: &str) -> String {
        [if self.words[self.at].space_before { " " } else { "" }, text].concat()
    }

    /// Offers text in place of this many words, after the space that they have.
    fn put(&mut self, count: usize, text: impl AsRef<str>, chance: f32) {
        self.offers.push((count, self.spaced(text.as_ref()), chance));
    }

    fn capitals(&mut self) {
        let (text, key) = (self.text(0), &self.words[self.at].key);
        let is_capitalized =
            |word: &Word| word.text != word.key && word.text == capitalized(&word.key);
        let opens = self.at == 0 || self.is(-1, ". ? ! : \"");
        if text == key {
            let chance = if self.has(0, TAG_NOUN | TAG_NOUN_PLURAL) { 0.003 } else { 0.001 };
            self.put(1, capitalized(key), if self.is(-1, ",") { 0.015 } else { chance });
        } else if is_pronoun_i(key) {
            self.put(1, key, 0.08);
        } else if !is_capitalized(&self.words[self.at]) {
            self.put(1, key, 0.02);
            self.put(1, capitalized(key), 0.015);
        } else {
            if opens {
                self.put(1, key, if self.habits.is_learner { 0.025 } else { 0.0 });
            } else {
                let is_name = self.model.spelling(self.model.id(key)) != key;
                let is_common = self.model.general_frequency(self.model.id(key)) > -5.0;
                let run = self.words[self.at..].iter().take_while(|it| is_capitalized(it)).count();
                let run = &self.words[self.at..][..run];
                self.put(run.len(), render(run).to_lowercase(), 0.015);
                self.put(1, key, if is_name && is_common { 0.12 } else { 0.02 });
            }
            if let Some((first, rest)) = key.split_at_checked(2).filter(|_| key.len() > 2) {
                self.put(1, first.to_uppercase() + rest, 0.003);
            }
        }
    }

    fn apostrophe(&mut self) {
        let text = self.text(0);
        match text.split_once('\'') {
            Some((owner, "s")) if !self.has(0, TAG_CONTRACTION) => {
                self.put(1, format!("{owner}s"), 0.14);
                self.put(1, format!("{owner}s'"), 0.03);
                self.put(1, owner, 0.06);
            }
            Some((first, rest)) => {
                self.put(1, format!("{first}{rest}"), 0.05);
                self.put(1, format!("{first};{rest}"), 0.008);
                self.put(1, format!("{first}{rest}'"), 0.004);
                if let Some(verb) = first.strip_suffix('n') {
                    self.put(1, format!("{verb}'n{rest}"), 0.01);
                }
            }
            None => {
                let Some(stem) = text.strip_suffix('s') else { return };
                let is_quoted = self.words.iter().filter(|it| it.key == "'").count() > 1;
                if self.is(1, "'") && self.is_word(2, true) && !is_quoted {
                    self.put(2, text, 0.3);
                    self.put(2, format!("{stem}'s"), 0.15);
                } else if self.has(0, TAG_NOUN_PLURAL | TAG_VERB_S) && !self.has(0, TAG_AUXILIARY) {
                    self.put(1, format!("{stem}'s"), 0.004);
                }
            }
        }
    }

    fn compound(&mut self) {
        let (text, next) = (self.text(0), self.text(1));
        let is_part = |part: &str| {
            let id = self.model.id(&part.to_lowercase());
            let is_word = self.model.entry(id).flags & WORD_DICTIONARY != 0;
            SHORT_PARTS.split(' ').any(|short| short == part)
                || part.len() > 2 && is_word && self.model.general_frequency(id) > -4.7
        };
        let mut splits = (2..text.len().saturating_sub(1)).map(|at| text.split_at(at));
        if let Some((first, second)) = splits.rfind(|&(a, b)| is_part(a) && is_part(b) && b != "re")
        {
            let chance = if first.len().min(second.len()) > 3 { 0.05 } else { 0.006 };
            self.put(1, format!("{first} {second}"), chance);
            self.put(1, format!("{first}-{second}"), chance / 5.0);
        }
        if !self.is_word(1, true) || next != next.to_lowercase() {
            return;
        }
        let is_phrasal =
            self.has(0, TAG_VERB) && self.is(1, PARTICLES) && self.is(-1, "to can will you");
        let is_adverb = text.ends_with("ly") && self.has(1, TAG_ADJECTIVE | TAG_VERB_PARTICIPLE);
        let is_modifier =
            self.has(0, TAG_ADJECTIVE | TAG_NUMERAL) && self.has(1, TAG_NOUN | TAG_NOUN_PLURAL);
        let chance = if is_phrasal || is_adverb {
            0.03
        } else if is_modifier {
            0.003
        } else {
            0.0004
        };
        self.put(2, format!("{text}-{next}"), chance);
        self.put(2, format!("{text}{next}"), if is_phrasal { 0.03 } else { 0.0007 });
    }

    /// A needless comma after the word.
    fn comma(&mut self) {
        let is_subject = self.at > 1
            && self.has(0, TAG_NOUN | TAG_NOUN_PLURAL)
            && self.has(1, TAG_AUXILIARY | TAG_MODAL);
        let chance = if is_subject || self.is(1, "that because whether what") {
            0.025
        } else if self.is(0, "although but because and that") || self.is(1, "and than if who to") {
            0.005
        } else {
            0.0006
        };
        if self.is_word(1, true) {
            self.put(1, format!("{},", self.text(0)), chance);
        }
    }

    fn mistype(&mut self, random: &mut Random) {
        let mut letters = Vec::from_iter(self.text(0).chars());
        let is_name = letters.len() > 5 && letters[0].is_uppercase();
        if letters.len() > 2 && self.has(0, u32::MAX) && (is_name || self.habits.haste > 0.0) {
            let place = 1 + random.below(letters.len() - 2);
            match random.below(4) {
                0 => drop(letters.remove(place)),
                1 => letters.insert(place, letters[place]),
                _ => letters.swap(place, place + 1),
            }
            self.put(1, String::from_iter(letters), self.habits.haste.max(0.008));
        }
    }

    fn mark(&mut self) {
        let (mark, next) = (self.text(0), self.text(1));
        let ends = self.at + 1 == self.words.len();
        let learner = if self.habits.is_learner { 1.0 } else { 0.0 };
        match mark {
            "," if self.is_word(1, true) => {
                let follows_opening =
                    self.at < 9 && !self.words[..self.at].iter().any(|it| it.key == ",");
                // The last comma of a list is a matter of house style.
                let is_serial = self.is(1, "and or") && (self.is(-2, ",") || self.is(-3, ","));
                self.put(
                    1,
                    "",
                    if is_serial {
                        0.0
                    } else if follows_opening {
                        0.2
                    } else {
                        0.08
                    },
                );
                self.put(1, ";", 0.004);
                self.put(1, ",,", 0.003);
            }
            ";" => self.put(1, ",", 0.25),
            ":" if !ends => [";", ",", ""].iter().for_each(|other| self.put(1, other, 0.03)),
            "?" => self.put(1, ".", 0.12),
            "." if ends => {
                self.put(1, "", 0.025 * learner);
                self.put(1, "..", 0.003);
            }
            // After a short or capitalized word, the stop may be that of an abbreviation.
            "." if self.is_word(1, true)
                && self.word(-1).is_some_and(|it| it.key.len() > 1 && it.text == it.key) =>
            {
                let next = if is_pronoun_i(&next.to_lowercase()) {
                    next.into()
                } else {
                    next.to_lowercase()
                };
                self.put(2, format!(", {next}"), 0.5);
                self.put(2, format!(" {next}"), 0.15);
            }
            "-" if self.is_word(1, false) && !self.words[self.at].space_before => {
                self.put(1, " ", 0.16);
                self.put(1, "", 0.01);
            }
            "(" if self.is_word(1, false) && self.is_word(-1, true) => {
                self.offers.push((1, "(".into(), 0.06));
                self.put(1, "( ", 0.02);
            }
            _ => {}
        }
        if self.is(0, ", . : ; ? ! )") && self.is_word(-1, true) {
            self.put(1, format!(" {mark}"), 0.012);
            if self.is_word(1, true) {
                self.put(2, format!("{mark}{next}"), 0.025);
                self.put(2, format!(" {mark}{next}"), 0.005);
            }
        }
    }
}
