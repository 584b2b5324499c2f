//! The rule behind an edit, in a short sentence.
//!
//! It follows from the words and the lexicon, so it does not matter who proposed the edit. Each
//! sentence is true of English even where the finding is a false alarm.

use gramd_lookup::lexicon::*;
use gramd_lookup::{END, Model, Relation};

use super::word::Word;
use super::{contrasts, inflection};
use crate::check::analysis::Suggestion;
use crate::check::paragraph::Piece;

const NOUN: u32 = TAG_NOUN | TAG_NOUN_PLURAL;
const CLOSED: u32 = TAG_DETERMINER | TAG_PRONOUN | TAG_PREPOSITION | TAG_CONJUNCTION | TAG_MODAL;

const ARTICLES: &str = "a an the";
const BE: &str = "be am is are was were been being isn't aren't wasn't weren't";
const HAVE: &str = "have has had having haven't hasn't hadn't i've you've we've they've";
const DO: &str = "do does did don't doesn't didn't";
const SUBJECTS: &str = "i you he she it we they";
const PARTICLES: &str = "up out in on off back down over";
const PASSIVE: &str = "The passive is a form of “be” with a past participle.";

struct Edit<'a> {
    /// The nearest first.
    before: Vec<Word<'a>>,
    old: Vec<Word<'a>>,
    new: Vec<Word<'a>>,
    after: Vec<Word<'a>>,
    /// Asked only whether a word that can be both is a noun or a verb.
    kind: &'a str,
}

pub(super) fn explain(model: &Model, pieces: &[Piece], suggestion: &Suggestion) -> Option<String> {
    if model.english_parts().is_none() || suggestion.words.iter().any(|&word| word <= END) {
        return None;
    }
    let words = pieces.iter().map(|piece| Word { model, key: piece.key });
    let tokens = &suggestion.tokens;
    let mut edit = Edit {
        before: words.clone().take(tokens.start).rev().collect(),
        old: words.clone().take(tokens.end).skip(tokens.start).collect(),
        new: suggestion.words.iter().map(|&it| Word { model, key: model.key(it) }).collect(),
        after: words.skip(tokens.end).collect(),
        kind: &suggestion.kind,
    };
    let [old, new] =
        [&edit.old, &edit.new].map(|it| Vec::from_iter(it.iter().map(|word| word.key)).join(" "));
    contrasts::explain(&old, &new).or_else(|| {
        edit.narrow();
        edit.rule()
    })
}

impl<'a> Edit<'a> {
    /// Leaves out the words that the edit only repeats.
    fn narrow(&mut self) {
        let same = |old: Option<&Word>, new: Option<&Word>| {
            old.zip(new).is_some_and(|(a, b)| a.key == b.key)
        };
        while same(self.old.first(), self.new.first()) {
            self.new.remove(0);
            self.before.insert(0, self.old.remove(0));
        }
        while same(self.old.last(), self.new.last()) {
            self.new.pop();
            self.after.splice(..0, self.old.pop());
        }
    }

    fn rule(&self) -> Option<String> {
        let is_form = |old: Word, new, tag| old.tags_of(new, Relation::Forms) & tag != 0;
        let sentence = match (&self.old[..], &self.new[..]) {
            (&[old], &[new]) => return self.replacement(old, new),
            (&[], &[new]) => self.missing(new)?,
            (&[old], &[]) => self.extra(old)?,
            (&[to, verb], &[new]) if to.key == "to" && is_form(verb, new, TAG_VERB_ING) => {
                "Some words take the “-ing” form of a verb, and not “to”."
            }
            (&[old], &[to, verb]) if to.key == "to" && is_form(verb, old, TAG_VERB_ING) => {
                "Some words take “to” and a verb, and not its “-ing” form."
            }
            (&[have, _], &[new]) if have.is_in(HAVE) && new.is(TAG_VERB_PAST) => self.past()?,
            (&[more, _], &[new])
                if more.is_in("more most") && new.is(TAG_COMPARATIVE | TAG_SUPERLATIVE) =>
            {
                "A short adjective takes “-er” and “-est”, and not “more” and “most”."
            }
            (&[whole], &[verb, particle]) | (&[verb, particle], &[whole])
                if whole.key == [verb.key, particle.key].concat()
                    && whole.is(NOUN)
                    && verb.is(TAG_VERB)
                    && particle.is_in(PARTICLES) =>
            {
                "The verb is two words, and the noun is one."
            }
            (old, new) if has_case_change(old, new) => {
                "A pronoun beside “and” has the form that it would have alone."
            }
            _ => return None,
        };
        Some(sentence.to_owned())
    }

    fn replacement(&self, old: Word, new: Word) -> Option<String> {
        if old.key.replace('\'', "") == new.key.replace('\'', "") {
            return apostrophe(old, new).map(str::to_owned);
        }
        if !old.is_known() {
            return inflection::explain(old.key, new);
        }
        if (old.key, new.key) == ("of", "have") {
            return Some("The short form “’ve” sounds like “of”, but stands for “have”.".into());
        }
        let tags = old.tags_of(new, Relation::Forms);
        (contrasts::explain(old.key, new.key))
            .or_else(|| self.governed(old, tags))
            .or_else(|| self.agreement(old, new, tags))
            .or_else(|| self.noun_number(tags))
            .or_else(|| self.past().filter(|_| tags & TAG_VERB_PAST != 0).map(str::to_owned))
            .or_else(|| word_class(old, new))
    }

    /// The word that may decide a verb's form: the one before it, past adverbs and the subject of a question.
    fn governor(&self) -> Option<Word<'a>> {
        let is_passed = |word: &Word| word.tags() == TAG_ADVERB || word.is_in("not also just");
        let mut words = self.before.iter().copied().filter(|word| !is_passed(word));
        let first = words.next()?;
        let is_auxiliary = |it: &Word| it.is(TAG_MODAL) || it.is_in(DO) || it.is_in(HAVE);
        if first.is_in(SUBJECTS) { words.next().filter(is_auxiliary) } else { Some(first) }
    }

    /// `tags` are those that the new word has as a form of the old.
    fn governed(&self, old: Word, tags: u32) -> Option<String> {
        let governor = self.governor().filter(|_| self.kind != "noun-number")?;
        let (key, becomes) = (governor.key, |tag| tags & tag != 0 && !old.is(tag));
        Some(if becomes(TAG_VERB) && (governor.is(TAG_MODAL) || governor.is_in(DO)) {
            format!("After “{key}”, a verb has its plain form.")
        } else if becomes(TAG_VERB) && key == "to" {
            "An infinitive is “to” with the plain form of a verb.".into()
        } else if becomes(TAG_VERB_PARTICIPLE) && governor.is_in(HAVE) {
            format!("“{key}” makes a perfect tense with a past participle.")
        } else if becomes(TAG_VERB_PARTICIPLE) && governor.is_in(BE) {
            PASSIVE.into()
        } else if becomes(TAG_VERB_ING) && governor.is_in(BE) {
            "A continuous tense is a form of “be” with the “-ing” form.".into()
        } else if becomes(TAG_VERB_ING) && governor.is(TAG_PREPOSITION) {
            format!("Where “{key}” is a preposition, a verb after it ends in “-ing”.")
        } else {
            return None;
        })
    }

    fn agreement(&self, old: Word, new: Word, tags: u32) -> Option<String> {
        const PAIRS: [(&str, &str); 8] = [
            ("is", "are am"),
            ("was", "were"),
            ("has", "have"),
            ("does", "do"),
            ("isn't", "aren't"),
            ("wasn't", "weren't"),
            ("hasn't", "haven't"),
            ("doesn't", "don't"),
        ];
        let is_pair =
            |one: Word, many: Word| PAIRS.iter().any(|it| one.key == it.0 && many.is_in(it.1));
        let is_verb = !old.is_in(BE) && (tags & NOUN == 0 || self.kind == "agreement");
        let subjects = if is_pair(new, old) || is_verb && tags & TAG_VERB_S != 0 && old.is(TAG_VERB)
        {
            "one person or thing"
        } else if new.key == "am" && old.is_in("is are") {
            "“I”"
        } else if is_pair(old, new) || is_verb && tags & TAG_VERB != 0 && old.is(TAG_VERB_S) {
            if new.is_in(BE) { "a plural or “you”" } else { "a plural, “I” or “you”" }
        } else {
            return None;
        };
        Some(format!("A verb agrees with its subject, and “{}” goes with {subjects}.", new.key))
    }

    fn noun_number(&self, tags: u32) -> Option<String> {
        let is_plural = match tags & NOUN {
            TAG_NOUN => false,
            TAG_NOUN_PLURAL => true,
            _ => return None,
        };
        let is_modifier = |it: &Word| {
            it.is(NOUN | TAG_ADJECTIVE | TAG_VERB_PARTICIPLE)
                && !it.is(CLOSED | TAG_NUMERAL | TAG_AUXILIARY)
        };
        let lead =
            &self.before[self.before.iter().take(3).take_while(|it| is_modifier(it)).count()..];
        let is_one_of = lead.windows(2).take(2).any(|it| it[0].key == "of" && it[1].key == "one");
        let number = if is_plural { "plural" } else { "singular" };
        let counts = |it: &&Word| match it.is_in("a an one each every this another") {
            true => !is_plural,
            false => {
                is_plural && (it.is_in("these those many several few both") || it.is(TAG_NUMERAL))
            }
        };
        if is_plural && is_one_of {
            Some("“one of” takes a plural noun.".into())
        } else if let Some(determiner) = lead.first().filter(counts) {
            Some(format!("“{}” takes a {number} noun.", determiner.key))
        } else {
            let verbs = if is_plural { "are were have do" } else { "is was has does" };
            let verb = self.after.first().filter(|it| it.is_in(verbs))?;
            Some(format!("“{}” goes with a {number} subject.", verb.key))
        }
    }

    fn past(&self) -> Option<&'static str> {
        let words: Vec<_> = self.before.iter().rev().chain(&self.after).collect();
        let is_last = |it: &[&Word]| it[0].key == "last" && it[1].is_in("night week month year");
        let names_time =
            words.iter().any(|it| it.is_in("yesterday ago")) || words.windows(2).any(is_last);
        names_time.then_some("What happened at a time that is over takes the simple past.")
    }

    fn missing(&self, new: Word) -> Option<&'static str> {
        let (before, next) = (self.before.first(), self.after.first()?);
        if new.is_in(BE) && next.is(TAG_VERB_PARTICIPLE) {
            Some(PASSIVE)
        } else if new.is_in(BE) && before.is_some_and(|it| it.is_in(SUBJECTS)) {
            Some("A clause needs a verb.")
        } else if new.is_in("a an") && next.is(TAG_NOUN | TAG_ADJECTIVE) && !next.is(CLOSED) {
            Some("A countable noun in the singular needs an article, or a word such as “this”.")
        } else {
            None
        }
    }

    fn extra(&self, old: Word) -> Option<&'static str> {
        let next = self.after.first()?;
        if old.is_in(ARTICLES)
            && next.key != old.key
            && next.is_in("a an the this these those my your its our their")
        {
            Some("An article does not go with another word such as “the”, “this” or “my”.")
        } else if old.is_in("a an") && next.tags() & (NOUN | TAG_ADJECTIVE) == TAG_NOUN_PLURAL {
            Some("“a” and “an” go with a singular noun.")
        } else if old.is_in(BE)
            && next.is(TAG_VERB | TAG_VERB_S)
            && !next.is(NOUN | TAG_ADJECTIVE | CLOSED)
        {
            Some("A verb in the simple present needs no form of “be”.")
        } else if old.is_in(HAVE) && next.is(TAG_VERB_PAST) {
            self.past()
        } else if old.key == "to"
            && self.governor().is_some_and(|it| it.is(TAG_MODAL) && it.key != "ought")
        {
            Some("A verb follows “can”, “must” and the like without “to”.")
        } else {
            None
        }
    }
}

fn has_case_change(old: &[Word], new: &[Word]) -> bool {
    let has = |words: &[Word], list| words.iter().any(|word| word.is_in(list));
    let (subjects, objects) = ("i he she we they", "me him her us them");
    has(old, "and")
        && (has(old, objects) && !has(new, objects) && has(new, subjects)
            || has(old, subjects) && !has(new, subjects) && has(new, objects))
}

/// The two differ only in their apostrophes.
fn apostrophe(old: Word, new: Word) -> Option<&'static str> {
    let owner = new.key.strip_suffix("'s").or(new.key.strip_suffix('\''));
    let owner = owner.map(|key| Word { key, ..new });
    if !new.key.contains('\'') {
        new.is(TAG_NOUN_PLURAL).then_some("A plain plural has no apostrophe.")
    } else if owner.is_some_and(|it| !it.is(CLOSED) && !it.is_in("let there here what")) {
        Some(match old.key.contains('\'') {
            true => "One owner takes “’s”, and a plural in “s” takes only the apostrophe.",
            false => "A noun takes an apostrophe to show whose something is.",
        })
    } else {
        Some("A contraction has an apostrophe where letters are left out.")
    }
}

fn word_class(old: Word, new: Word) -> Option<String> {
    let name = |of: Word, word| match of.tags_of(word, Relation::Derived) {
        TAG_NOUN => Some("noun"),
        TAG_VERB => Some("verb"),
        TAG_ADJECTIVE => Some("adjective"),
        TAG_ADVERB => Some("adverb"),
        _ => None,
    };
    let (meant, written) = name(old, new).zip(name(new, old)).filter(|(a, b)| a != b)?;
    Some(format!("“{}” is the {meant}, and “{}” is the {written}.", new.key, old.key))
}
