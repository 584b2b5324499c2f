//! Errors of grammar that need a certain construction, such as a perfect tense or an embedded question.
//!
//! Each rule looks at one place of a correct sentence, and offers the errors that can be made there. The chances are
//! estimates, set so that a rare construction still gives enough examples.

use std::ops::Range;

use gramd_lexicon::*;
use gramd_lookup::{Model, Relation, WordId};

/// `text` in place of these tokens, with its chance at a learner's rate of errors.
pub type Offer = (Range<usize>, String, f32);

const CLOSED: u32 =
    TAG_DETERMINER | TAG_PRONOUN | TAG_PREPOSITION | TAG_CONJUNCTION | TAG_AUXILIARY | TAG_MODAL;

const SUBJECTS: &str = "i you he she it we they";
const BE: &str = "be is are was were been being am isn't aren't wasn't weren't i'm it's you're we're they're he's she's";
const HAVE: &str = "have has had having haven't hasn't hadn't i've you've we've they've";
const MODALS: &str = "can could will would should must might may shall cannot can't couldn't won't wouldn't shouldn't i'll you'll we'll";
const QUESTION_WORDS: &str = "what where when why how who which";
const PREPOSITIONS: &str = "in on at to for of with from by about";
const PERIODS: &str =
    "years months weeks days hours minutes decades centuries year month week hour while time ages";

/// Words that are written for each other, with the chance of that.
#[rustfmt::skip]
const EXCHANGES: [(&str, f32); 34] = [
    ("is are", 0.04), ("was were", 0.05), ("has have", 0.05), ("does do", 0.06), ("doesn't don't", 0.2),
    ("isn't aren't", 0.12), ("wasn't weren't", 0.12), ("hasn't haven't", 0.15), ("am is are", 0.004),
    ("this these", 0.03), ("that those", 0.004), ("much many", 0.12), ("few little", 0.04), ("other another others", 0.04),
    ("its it's", 0.12), ("your you're", 0.05), ("your you", 0.012), ("their there they're", 0.05), ("whose who's", 0.2),
    ("then than", 0.08), ("than that as", 0.003), ("too to", 0.002), ("good well", 0.06), ("lets let's", 0.15),
    ("i me", 0.004), ("he him", 0.01), ("she her", 0.01), ("we us", 0.006), ("they them", 0.01), ("who which", 0.02),
    ("been being", 0.03), ("be been", 0.006), ("not no", 0.012), ("since for during", 0.004),
];

pub struct Sentence<'a> {
    pub model: &'a Model,
    pub keys: &'a [&'a str],
    pub ids: &'a [WordId],
}

fn is_among(key: &str, words: &str) -> bool {
    words.split(' ').any(|word| word == key)
}

impl Sentence<'_> {
    /// Adds the errors that can be made at a place.
    pub fn offer(&self, place: usize, offers: &mut Vec<Offer>) {
        let mut at = Place { sentence: self, place, offers };
        if self.has(place, CLOSED | TAG_CONTRACTION | TAG_ADVERB) || self.is(place, "good little") {
            at.small_word();
            at.question();
        }
        if !self.has(place, CLOSED) || self.has(place, TAG_AUXILIARY) {
            at.verb();
        }
        if !self.has(place, CLOSED) {
            at.noun();
            at.adjective();
        }
    }

    /// Empty outside the sentence.
    fn key(&self, place: usize) -> &str {
        self.keys.get(place).copied().unwrap_or_default()
    }

    fn is(&self, place: usize, words: &str) -> bool {
        is_among(self.key(place), words)
    }

    fn has(&self, place: usize, tags: u32) -> bool {
        self.ids.get(place).is_some_and(|&id| self.model.entry(id).tags & tags != 0)
    }

    /// The word's form with a tag, if that is another word.
    fn relative(&self, place: usize, relation: Relation, tags: u32) -> Option<&str> {
        let mut found = None;
        self.model.related(*self.ids.get(place)?, relation, |word, tag| {
            found = found.or((tag & tags != 0).then_some(word));
        });
        found.map(|word| self.model.key(word))
    }

    fn form(&self, place: usize, tags: u32) -> Option<&str> {
        self.relative(place, Relation::Forms, tags)
    }

    /// The nearest place before this one that holds no adverb. Past the start, it is out of range.
    fn before_adverbs(&self, place: usize) -> usize {
        let is_adverb = |&at: &usize| {
            self.has(at, TAG_ADVERB) && !self.has(at, TAG_NOUN | TAG_PREPOSITION | TAG_CONJUNCTION)
        };
        (0..place).rev().find(|at| !is_adverb(at)).unwrap_or(usize::MAX)
    }

    /// The end of a plain subject that starts here: a pronoun, or a few words up to a noun.
    fn end_of_subject(&self, start: usize, is_end: impl Fn(usize) -> bool) -> Option<usize> {
        if self.is(start, SUBJECTS) {
            return is_end(start + 1).then_some(start + 1);
        }
        let fits = |at: usize| {
            self.has(
                at,
                TAG_NOUN | TAG_NOUN_PLURAL | TAG_ADJECTIVE | TAG_SUPERLATIVE | TAG_PROPER_NOUN,
            ) && !self.has(at, CLOSED)
                || at == start && self.is(at, "the my your his her our their this that these")
        };
        (start..start + 4).take_while(|&at| fits(at)).map(|at| at + 1).find(|&end| {
            self.has(end - 1, TAG_NOUN | TAG_NOUN_PLURAL | TAG_PROPER_NOUN) && is_end(end)
        })
    }
}

struct Place<'a> {
    sentence: &'a Sentence<'a>,
    place: usize,
    offers: &'a mut Vec<Offer>,
}

impl Place<'_> {
    /// Offers text in place of this many tokens.
    fn put(&mut self, count: usize, text: impl Into<String>, chance: f32) {
        self.offers.push((self.place..self.place + count, text.into(), chance));
    }

    fn inflect(&mut self, tags: u32, chance: f32) {
        if let Some(form) = self.sentence.form(self.place, tags) {
            self.put(1, form, chance);
        }
    }

    fn small_word(&mut self) {
        let (s, at) = (self.sentence, self.place);
        let (key, next, before) = (s.key(at), s.key(at + 1), at.wrapping_sub(1));
        let is_joined = s.is(before, "and or") || s.is(at + 1, "and or");
        for (words, chance) in EXCHANGES.into_iter().filter(|(words, _)| is_among(key, words)) {
            let is_pronoun = s.has(at, TAG_PRONOUN) && !s.has(at, TAG_DETERMINER) || key == "her";
            // "Too" and "those" are much rarer than the words that are written for them.
            let chance = match key {
                "too" | "those" | "than" | "am" | "since" | "during" | "you're" => chance.max(0.1),
                _ if is_pronoun && is_joined => 0.25,
                _ => chance,
            };
            for other in words.split(' ').filter(|&other| other != key) {
                self.put(1, other, chance);
            }
        }
        if s.is(at, PREPOSITIONS) && !(key == "to" && s.has(at + 1, TAG_VERB)) {
            // The preposition that a word calls for is the one that learners have to know by heart.
            let left = s.ids.get(before).copied();
            let fit = left.map_or(0.0, |left| s.model.bigram(left, s.ids[at]));
            let chance = if fit > -0.55 && key != "of" { 0.012 } else { 0.003 };
            for other in PREPOSITIONS.split(' ').filter(|&other| other != key) {
                self.put(1, other, chance);
            }
        }
        if key == "for" && (at + 2..at + 5).any(|later| s.is(later, PERIODS)) {
            self.put(1, "since", 0.3);
            self.put(1, "during", 0.05);
        }
        if key == "ago" {
            self.put(1, "before", 0.05);
        }
        if key == "have" && s.is(s.before_adverbs(at), MODALS) && s.has(at + 1, TAG_VERB_PARTICIPLE)
        {
            self.put(1, "of", 0.3);
        }
        if s.is(at, "is are am was were be been") && next.starts_with(char::is_alphabetic) && at > 0
        {
            self.put(2, next, 0.035);
        }
        if let Some((subject, verb)) =
            key.split_once('\'').filter(|_| s.is(at, BE) && at + 1 < s.keys.len())
        {
            let verb =
                [("m", "am"), ("re", "are"), ("s", "is")].into_iter().find(|it| it.0 == verb);
            if let Some((_, verb)) = verb {
                self.put(1, subject, 0.06);
                self.put(1, format!("{key} {verb}"), 0.04);
            }
        }
        if s.is(at, "a an")
            && s.is(s.before_adverbs(at), &format!("{BE} {HAVE}"))
            && s.has(at + 1, !CLOSED)
        {
            self.put(2, next, 0.08);
        }
        if key == "the"
            && (s.is(at + 1, "same first last next only") || s.has(at + 1, TAG_SUPERLATIVE))
        {
            self.put(2, next, 0.08);
        }
        if key == "my" && s.is(at + 2, "and") && s.is(at + 3, "i") {
            self.put(4, format!("me and my {next}"), 0.5);
        }
        if s.is(at, "don't doesn't didn't") && s.has(at + 1, TAG_VERB) {
            self.put(1, if key == "doesn't" { "isn't" } else { "not" }, 0.03);
        }
    }

    fn question(&mut self) {
        let (s, at) = (self.sentence, self.place);
        if !s.is(at, QUESTION_WORDS) {
            return;
        }
        let has_head = s.is(at + 1, "much many long old often far time") && s.is(at, "how what");
        let start = at + 1 + usize::from(has_head);
        let is_auxiliary = |at| s.is(at, "is are was were am can could will would should has have");
        let joined = |places: Range<usize>| s.keys[places].join(" ");
        if at == 0 && s.is(start + 1, SUBJECTS) && s.keys.last() == Some(&"?") {
            let (verb, subject) = (s.key(start), s.key(start + 1));
            if is_auxiliary(start) {
                self.offers.push((start..start + 2, format!("{subject} {verb}"), 0.12));
            } else if s.is(start, "do does did") {
                self.offers.push((start..start + 2, subject.to_owned(), 0.12));
            }
        }
        let is_embedded = s
            .has(at.wrapping_sub(1), TAG_VERB | TAG_VERB_S | TAG_VERB_PAST | TAG_VERB_ING)
            && !s.is(at, "which when")
            || s.is(at.wrapping_sub(1), "me us you him her them sure idea out know");
        if !is_embedded {
            return;
        }
        if let Some(end) = s.end_of_subject(start, is_auxiliary) {
            self.offers.push((
                start..end + 1,
                format!("{} {}", s.key(end), joined(start..end)),
                0.3,
            ));
        } else if let Some(end) = s.end_of_subject(start, |at| {
            s.has(at, TAG_VERB | TAG_VERB_S | TAG_VERB_PAST) && !s.has(at, CLOSED)
        }) {
            let plain = s.form(end, TAG_VERB).filter(|_| !s.has(end, TAG_VERB));
            let support = match plain {
                Some(_) if s.has(end, TAG_VERB_S) => "does",
                Some(_) => "did",
                None => "do",
            };
            let text = format!("{support} {} {}", joined(start..end), plain.unwrap_or(s.key(end)));
            self.offers.push((start..end + 1, text, 0.2));
        }
    }

    fn verb(&mut self) {
        let (s, at) = (self.sentence, self.place);
        let (key, before) = (s.key(at), s.before_adverbs(at));
        // In a question, the subject stands between the auxiliary and the verb.
        let governor = if s.is(before, SUBJECTS) { before.wrapping_sub(1) } else { before };
        if s.has(at, TAG_VERB_PARTICIPLE) && (s.is(governor, HAVE) || s.is(governor, BE)) {
            self.inflect(TAG_VERB, 0.07);
            self.inflect(TAG_VERB_ING, 0.015);
            if !s.has(at, TAG_VERB_PAST) && key != "been" {
                self.inflect(TAG_VERB_PAST, if s.is(governor, HAVE) { 0.3 } else { 0.1 });
            }
        } else if s.has(at, TAG_VERB) && s.is(governor, "do does did don't doesn't didn't") {
            self.inflect(
                TAG_VERB_PAST,
                if s.key(governor).starts_with("did") { 0.25 } else { 0.01 },
            );
            self.inflect(TAG_VERB_S, if s.key(governor).starts_with("does") { 0.2 } else { 0.01 });
        } else if s.has(at, TAG_VERB) && s.is(governor, MODALS) {
            for (tags, chance) in
                [(TAG_VERB_S, 0.025), (TAG_VERB_PAST, 0.025), (TAG_VERB_ING, 0.01)]
            {
                self.inflect(tags, chance);
            }
            self.put(1, format!("to {key}"), 0.012);
        } else if s.has(at, TAG_VERB) && s.is(before, "to") {
            for (tags, chance) in
                [(TAG_VERB_S, 0.012), (TAG_VERB_PAST, 0.02), (TAG_VERB_ING, 0.015)]
            {
                self.inflect(tags, chance);
            }
            if let Some(gerund) =
                s.form(at, TAG_VERB_ING).filter(|_| before + 1 == at && before > 0)
            {
                self.offers.push((before..at + 1, gerund.to_owned(), 0.03));
                self.offers.push((before..at + 1, format!("for {key}"), 0.006));
            }
        } else if s.has(at, TAG_VERB_ING) {
            self.gerund(before);
        } else if s.is(before, "i you he she it we they who which that people")
            || s.has(before, TAG_NOUN | TAG_NOUN_PLURAL | TAG_PROPER_NOUN)
                && !s.has(at, TAG_NOUN | TAG_NOUN_PLURAL)
            || s.has(before, TAG_NOUN | TAG_NOUN_PLURAL) && s.is(at + 1, "the a an its their your")
        {
            self.finite_verb(before);
        }
        if s.has(at, TAG_VERB_PAST | TAG_VERB_PARTICIPLE)
            && !key.ends_with("ed")
            && !s.has(at, CLOSED | TAG_NOUN)
        {
            let plain = s.form(at, TAG_VERB).unwrap_or(key);
            self.put(1, format!("{}ed", plain.strip_suffix('e').unwrap_or(plain)), 0.03);
        }
    }

    fn gerund(&mut self, before: usize) {
        let s = self.sentence;
        let Some(plain) = s.form(self.place, TAG_VERB) else { return };
        if s.is(before, BE) {
            self.put(1, plain, 0.05);
        } else if s.is(before, "to") {
            self.put(1, plain, 0.35);
        } else if s.has(before, TAG_PREPOSITION) {
            self.put(1, plain, 0.06);
            self.put(1, format!("to {plain}"), 0.02);
        } else if s.has(before, TAG_VERB | TAG_VERB_S | TAG_VERB_PAST) {
            self.put(1, format!("to {plain}"), if s.has(before, TAG_NOUN) { 0.03 } else { 0.25 });
        }
    }

    /// A verb that follows its subject.
    fn finite_verb(&mut self, subject: usize) {
        let (s, at) = (self.sentence, self.place);
        if s.has(at, TAG_AUXILIARY) {
            return;
        }
        let key = s.key(at);
        let is_plural = s.is(subject, "you we they") || s.has(subject, TAG_NOUN_PLURAL);
        if s.has(at, TAG_VERB_S) {
            self.inflect(TAG_VERB, 0.1);
            self.put(1, format!("is {key}"), 0.02);
        } else if s.has(at, TAG_VERB) {
            self.inflect(TAG_VERB_S, 0.06);
            self.put(1, format!("{} {key}", if s.is(subject, "i") { "am" } else { "are" }), 0.025);
        } else if s.has(at, TAG_VERB_PAST) {
            let is_dated = s.keys.iter().any(|key| is_among(key, "ago yesterday last"));
            let is_plain = is_plural || s.is(subject, "i");
            let participle =
                s.form(at, TAG_VERB_PARTICIPLE).filter(|_| !s.has(at, TAG_VERB_PARTICIPLE));
            if let Some(participle) = participle {
                self.put(1, participle, 0.04);
            }
            if is_dated {
                self.inflect(if is_plain { TAG_VERB } else { TAG_VERB_S }, 0.2);
                let have = if is_plain { "have" } else { "has" };
                self.put(1, format!("{have} {}", participle.unwrap_or(key)), 0.2);
            }
            self.put(1, format!("{} {key}", if is_plural { "were" } else { "was" }), 0.01);
        }
    }

    fn noun(&mut self) {
        let (s, at) = (self.sentence, self.place);
        if s.has(at + 1, TAG_NOUN | TAG_NOUN_PLURAL) && !s.has(at + 1, CLOSED) || s.is(at + 1, "-")
        {
            return;
        }
        let key = s.key(at);
        let is_modifier =
            |&at: &usize| s.has(at, TAG_ADJECTIVE | TAG_NOUN) && !s.has(at, CLOSED | TAG_NUMERAL);
        let determiner = (0..at).rev().find(|at| !is_modifier(at)).unwrap_or(usize::MAX);
        if s.has(at, TAG_NOUN_PLURAL) {
            let is_counted = s.is(determiner, "these those many several few both various <num>")
                || s.has(determiner, TAG_NUMERAL)
                || s.keys[..at].windows(2).rev().take(4).any(|pair| pair == ["one", "of"]);
            if is_counted {
                self.inflect(TAG_NOUN, 0.13);
            }
            if let Some(singular) =
                s.form(at, TAG_NOUN).filter(|_| !key.ends_with('s') || key.ends_with("ves"))
            {
                self.put(1, format!("{singular}s"), 0.05);
                self.put(1, format!("{}s", key.trim_end_matches('s')), 0.03);
            }
        } else if s.has(at, TAG_NOUN) && s.is(determiner, "a an each every one another this") {
            self.inflect(TAG_NOUN_PLURAL, 0.03);
        } else if s.has(at, TAG_NOUN) && !s.has(at, !TAG_NOUN) && self.is_mass_noun() {
            self.put(1, format!("{key}s"), 0.06);
            let article = if key.starts_with(['a', 'e', 'i', 'o']) { "an" } else { "a" };
            if s.is(at.wrapping_sub(1), "some") {
                self.offers.push((at - 1..at + 1, format!("{article} {key}"), 0.25));
            } else if s.is(at.wrapping_sub(1), "much") {
                self.offers.push((at - 1..at + 1, format!("many {key}s"), 0.25));
            } else if determiner.wrapping_add(1) == at && !s.has(determiner, TAG_DETERMINER) {
                self.put(1, format!("{article} {key}"), 0.05);
            }
        }
    }

    /// Whether the noun has no plural, or hardly ever takes it.
    fn is_mass_noun(&self) -> bool {
        let (s, model) = (self.sentence, self.sentence.model);
        let frequency = model.general_frequency(s.ids[self.place]);
        frequency > -5.5
            && !s.key(self.place).ends_with('s')
            && s.form(self.place, TAG_NOUN_PLURAL)
                .is_none_or(|plural| model.general_frequency(model.id(plural)) < frequency - 1.8)
    }

    fn adjective(&mut self) {
        let (s, at) = (self.sentence, self.place);
        let key = s.key(at);
        for (tags, word) in [(TAG_COMPARATIVE, "more"), (TAG_SUPERLATIVE, "most")] {
            if s.has(at, tags) && !s.has(at, TAG_NOUN) || key == "better" && word == "more" {
                self.put(1, format!("{word} {key}"), 0.12);
                if let Some(plain) = s.form(at, TAG_ADJECTIVE) {
                    self.put(1, format!("{word} {plain}"), 0.05);
                    self.put(1, plain, if s.is(at + 1, "than") { 0.06 } else { 0.0 });
                }
            }
        }
        if key.ends_with("ly") && s.has(at, TAG_ADVERB) {
            if let Some(adjective) = s.relative(at, Relation::Derived, TAG_ADJECTIVE) {
                self.put(1, adjective, 0.09);
            }
        } else if let Some(adverb) = s.relative(at, Relation::Derived, TAG_ADVERB) {
            self.put(1, adverb, 0.012);
        }
    }
}
