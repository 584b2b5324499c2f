//! What the tagger can say of a word, and of the gap before it. A tag gives the kind of edit. A second output of the
//! network names the new word.

use gramd_lexicon::*;
use gramd_lookup::{Model, Relation};
use gramd_prose::TokenKind;
use serde::Serialize;

use crate::errors::FUNCTION_TAGS;
use crate::words::Word;

#[derive(Clone, Copy, Debug, Eq, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Tag {
    Delete,
    /// It is no word.
    Respell,
    /// It stands for a function word or a mark.
    Small,
    /// It stands for a word that looks or sounds much like it.
    Similar,
    /// It stands for any other word.
    Other,
    // Another inflection.
    WithS,
    WithIng,
    Plain,
    Participle,
    Past,
    Comparative,
    Superlative,
    // Another word of the same root.
    Adverb,
    Adjective,
    Noun,
    Verb,
    /// It and the next word are one, without any mark between them.
    Join,
    Split,
    /// It changes places with the next word.
    Swap,
    /// It belongs in the gap that is tagged [`Tag::Moved`].
    Move,
    AddApostrophe,
    DropApostrophe,
    Capital,
    Lower,
    Upper,
    // The rest are of gaps.
    Insert,
    Comma,
    Hyphen,
    /// Any other mark is missing.
    Mark,
    Moved,
    AddSpace,
    DropSpace,
}

/// Each with the lexicon's tags of the words that it gives. A word takes the first that fits.
const FORMS: [(Tag, u32); 7] = [
    (Tag::WithS, TAG_NOUN_PLURAL | TAG_VERB_S),
    (Tag::WithIng, TAG_VERB_ING),
    (Tag::Plain, TAG_NOUN | TAG_VERB | TAG_ADJECTIVE | TAG_ADVERB),
    (Tag::Participle, TAG_VERB_PARTICIPLE),
    (Tag::Past, TAG_VERB_PAST),
    (Tag::Comparative, TAG_COMPARATIVE),
    (Tag::Superlative, TAG_SUPERLATIVE),
];
const CLASSES: [(Tag, u32); 4] = [
    (Tag::Adverb, TAG_ADVERB),
    (Tag::Adjective, TAG_ADJECTIVE),
    (Tag::Noun, TAG_NOUN),
    (Tag::Verb, TAG_VERB),
];

/// Whether it is a function word, a contraction or a mark.
pub fn is_small(model: &Model, word: &Word) -> bool {
    const RAREST: f32 = -4.6;
    let id = model.id(&word.key);
    word.kind == TokenKind::Punctuation
        || word.key == "not"
        || model.entry(id).tags & TAG_CONTRACTION != 0
        || model.entry(id).tags & FUNCTION_TAGS != 0 && model.frequency(id) > RAREST
}

impl Tag {
    pub fn is_of_gap(self) -> bool {
        self as u8 >= Self::Insert as u8
    }

    pub fn of_insertion(new: &Word) -> Self {
        match &*new.key {
            "," => Self::Comma,
            "-" => Self::Hyphen,
            _ if new.kind == TokenKind::Punctuation => Self::Mark,
            _ => Self::Insert,
        }
    }

    pub fn of_replacement(model: &Model, old: &Word, new: &Word) -> Self {
        let (old_id, new_id) = (model.id(&old.key), model.id(&new.key));
        let tags_as = |relation| {
            let mut tags = None;
            model.related(old_id, relation, |other, tag| {
                if other == new_id {
                    *tags.get_or_insert(0) |= tag;
                }
            });
            tags
        };
        let among = |relation, choices: &[(Tag, u32)]| {
            let tags = tags_as(relation)?;
            choices.iter().find(|(_, wanted)| wanted & tags != 0).map(|&(tag, _)| tag)
        };
        let is_known = model.entry(old_id).is_known() || old.kind != TokenKind::Word;
        if old.key.replace('\'', "") == new.key.replace('\'', "") {
            if new.key.contains('\'') { Self::AddApostrophe } else { Self::DropApostrophe }
        } else if !is_known && !old.key.ends_with("'s") {
            Self::Respell
        } else if is_small(model, new) {
            Self::Small
        } else if let Some(tag) =
            among(Relation::Forms, &FORMS).or_else(|| among(Relation::Derived, &CLASSES))
        {
            tag
        } else if strsim::damerau_levenshtein(&old.key, &new.key) <= 2
            || tags_as(Relation::Homophones).is_some()
        {
            Self::Similar
        } else {
            Self::Other
        }
    }

    /// For the same word with other capitals.
    pub fn of_capitals(new: &str) -> Self {
        if !new.contains(char::is_uppercase) {
            Self::Lower
        } else if new.contains(char::is_lowercase) || new.chars().count() == 1 {
            Self::Capital
        } else {
            Self::Upper
        }
    }
}
