//! What the tagger can say of a word, and of the gap between two words.
//!
//! The weights know tags by their numbers, so any change here needs a newly trained tagger.

use gramd_lookup::lexicon::{
    TAG_ADJECTIVE, TAG_ADVERB, TAG_COMPARATIVE, TAG_NOUN, TAG_NOUN_PLURAL, TAG_SUPERLATIVE,
    TAG_VERB, TAG_VERB_ING, TAG_VERB_PARTICIPLE, TAG_VERB_PAST, TAG_VERB_S,
};
use gramd_lookup::{Model, Relation, WordId};

/// The words that have a tag of their own as replacements. The first [`INSERTED`] have one as insertions too.
#[rustfmt::skip]
const WORDS: [&str; 160] = [
    "the", "a", "an", ",", "to", "of", "in", "on", "at", "for", "with", "by", "from", "as", "about", "into",
    "than", "that", "this", "it", "and", "or", "but", "if", "when", "so", "not", "be", "is", "are", "am", "was",
    "were", "been", "being", "have", "has", "had", "do", "does", "did", "will", "can", "would", "should", "you", "we", "they",
    "i", "he", "she", "there", "which", "who", "what", "them", "their", "your", "my", "up", "out", "more", "some", "like",

    "its", "it's", "you're", "they're", "we're", "i'm", "whose", "who's", "let's", "lets", "that's", "there's", "these", "those", "then", "too",
    "two", "no", "now", "note", "one", "once", "off", "our", "his", "her", "him", "me", "us", "whom", "where", "whether",
    "how", "why", "while", "because", "since", "ago", "during", "until", "before", "after", "through", "though", "over", "between", "among", "within",
    "without", "don't", "doesn't", "didn't", "isn't", "aren't", "wasn't", "weren't", "hasn't", "haven't", "can't", "won't", "cannot", "could", "may", "must",
    "much", "many", "few", "fewer", "less", "little", "most", "any", "all", "each", "every", "other", "another", "others", "well", "good",
    "very", "also", "even", "here", "nor", "such", "make", "take", "get", "say", "tell", "know", "use", "new", "themselves", "itself",
];
const INSERTED: usize = 64;

/// Changes of inflection, each with the tags of the forms that it gives. A form takes the first that fits.
const FORMS: [u32; 7] = [
    TAG_NOUN_PLURAL | TAG_VERB_S,
    TAG_VERB_ING,
    TAG_NOUN | TAG_VERB | TAG_ADJECTIVE | TAG_ADVERB,
    TAG_VERB_PARTICIPLE,
    TAG_VERB_PAST,
    TAG_COMPARATIVE,
    TAG_SUPERLATIVE,
];

/// The same for changes to another word of the same root.
const CLASSES: [u32; 4] = [TAG_ADVERB, TAG_ADJECTIVE, TAG_NOUN, TAG_VERB];

/// What is to be done with a word.
#[derive(Clone, Copy, Debug, Default, Eq, PartialEq)]
pub struct WordTag(pub u8);

impl WordTag {
    pub const KEEP: Self = Self(0);
    pub const DELETE: Self = Self(1);
    /// It is misspelled.
    pub const RESPELL: Self = Self(2);
    /// It stands for a real word that looks or sounds much like it.
    pub const SIMILAR: Self = Self(3);
    /// It stands for a word that no other tag names.
    pub const OTHER: Self = Self(4);
    /// It and the next word are one.
    pub const JOIN: Self = Self(5);
    pub const SPLIT: Self = Self(6);
    /// It changes places with the next word.
    pub const SWAP: Self = Self(7);
    /// It belongs later, in the gap that is tagged [`GapTag::MOVED`].
    pub const MOVE: Self = Self(8);
    pub const ADD_APOSTROPHE: Self = Self(9);
    pub const DROP_APOSTROPHE: Self = Self(10);
    const FIRST_FORM: usize = 11;
    const FIRST_CLASS: usize = Self::FIRST_FORM + FORMS.len();
    const FIRST_WORD: usize = Self::FIRST_CLASS + CLASSES.len();
    pub const COUNT: usize = Self::FIRST_WORD + WORDS.len();

    /// The tag of a word that should be another. Both are keys.
    pub fn of_replacement(model: &Model, old: &str, new: &str) -> Self {
        let (old_id, new_id) = (model.id(old), model.id(new));
        let among = |relation, choices: &[u32], first| {
            let tags = tags_as_relative(model, old_id, relation, new_id);
            choices.iter().position(|choice| choice & tags != 0).map(|place| first + place)
        };
        let named = WORDS.iter().position(|&word| word == new).map(|it| Self::FIRST_WORD + it);
        if let Some(number) = named
            .or_else(|| among(Relation::Forms, &FORMS, Self::FIRST_FORM))
            .or_else(|| among(Relation::Derived, &CLASSES, Self::FIRST_CLASS))
        {
            Self(number as u8)
        } else if old.replace('\'', "") == new.replace('\'', "") {
            if new.len() > old.len() { Self::ADD_APOSTROPHE } else { Self::DROP_APOSTROPHE }
        } else if !model.entry(old_id).is_known() {
            Self::RESPELL
        } else if strsim::damerau_levenshtein(old, new) <= 2 || is_homophone(model, old_id, new_id)
        {
            Self::SIMILAR
        } else {
            Self::OTHER
        }
    }

    /// The replacement, if the tag names one.
    pub fn word(self) -> Option<&'static str> {
        WORDS.get(usize::from(self.0).checked_sub(Self::FIRST_WORD)?).copied()
    }

    /// How the replacement is related to the word, if it is found through the lexicon.
    pub fn relation(self) -> Option<Relation> {
        match usize::from(self.0) {
            Self::FIRST_FORM..Self::FIRST_CLASS => Some(Relation::Forms),
            Self::FIRST_CLASS..Self::FIRST_WORD => Some(Relation::Derived),
            _ => (self == Self::SIMILAR).then_some(Relation::Homophones),
        }
    }
}

fn tags_as_relative(model: &Model, word: WordId, relation: Relation, relative: WordId) -> u32 {
    let mut tags = 0;
    model.related(word, relation, |other, tag| tags |= if other == relative { tag } else { 0 });
    tags
}

fn is_homophone(model: &Model, first: WordId, second: WordId) -> bool {
    let mut found = false;
    model.related(first, Relation::Homophones, |other, _| found |= other == second);
    found
}

/// What is missing between two words.
#[derive(Clone, Copy, Debug, Default, Eq, PartialEq)]
pub struct GapTag(pub u8);

impl GapTag {
    pub const NOTHING: Self = Self(0);
    /// A word that no other tag names.
    pub const OTHER: Self = Self(1);
    /// The word that is tagged [`WordTag::MOVE`].
    pub const MOVED: Self = Self(2);
    const FIRST_WORD: usize = 3;
    pub const COUNT: usize = Self::FIRST_WORD + INSERTED;

    pub fn of_insertion(key: &str) -> Self {
        let place = WORDS[..INSERTED].iter().position(|&word| word == key);
        place.map_or(Self::OTHER, |place| Self((Self::FIRST_WORD + place) as u8))
    }

    /// The missing word, if the tag names one.
    pub fn word(self) -> Option<&'static str> {
        WORDS[..INSERTED].get(usize::from(self.0).checked_sub(Self::FIRST_WORD)?).copied()
    }
}
