//! Features of an edit that need no n-grams: how the words look, and what kind of sentence they are in.

use gramd_model::lexicon::{
    TAG_AUXILIARY, TAG_MODAL, TAG_NOUN, TAG_NOUN_PLURAL, TAG_VERB, TAG_VERB_S,
};
use gramd_model::lexicon::{WORD_DICTIONARY, WORD_MISSPELLING, WORD_NAME, WORD_TERM};
use gramd_model::{Model, UNKNOWN};
use gramd_prose::TokenKind;

use crate::Feature::*;
use crate::{Edit, Features, Reading, Token};

/// What writers add to a word to coin another.
const PREFIXES: [&str; 22] = [
    "un", "re", "de", "pre", "non", "sub", "mis", "over", "under", "multi", "auto", "inter", "co",
    "meta", "super", "post", "in", "anti", "semi", "micro", "mono", "bi",
];
const SUFFIXES: [&str; 27] = [
    "s",
    "'s",
    "es",
    "ed",
    "ing",
    "er",
    "ers",
    "or",
    "ors",
    "able",
    "ability",
    "ly",
    "ness",
    "less",
    "ful",
    "ish",
    "ify",
    "ification",
    "ize",
    "ized",
    "izing",
    "ization",
    "ation",
    "ity",
    "like",
    "wise",
    "y",
];

/// Stands for the frequency of a part that does not exist.
const ABSENT: f32 = -12.0;

/// No distance within a sentence counts as further than this.
const FAR: usize = 12;

pub(crate) fn describe(reading: &Reading, edit: Edit, f: &mut Features) {
    describe_words(reading, edit, f);
    describe_neighbours(reading, edit, f);
    describe_sentence(reading, edit, f);
}

fn describe_words(reading: &Reading, edit: Edit, f: &mut Features) {
    let model = reading.model;
    let tokens = &reading.tokens[edit.first..edit.first + edit.count];
    // The least common word of each side is the one that tells most.
    if let Some(old) = tokens.iter().max_by_key(|token| (token.is_unknown, token.id.0)) {
        let flags = old.entry.flags;
        f[OldGeneralFrequency] =
            if old.id == UNKNOWN { ABSENT } else { model.general_frequency(old.id) };
        f[OldRarity] = old.entry.rarity.into();
        f[OldIsTerm] = (flags & WORD_TERM != 0).into();
        f[OldIsName] = (flags & WORD_NAME != 0).into();
        f[OldIsListedMisspelling] = (flags & WORD_MISSPELLING != 0).into();
        f[IsMarkedUp] = old.is_marked_up.into();
        if old.is_unknown {
            (f[OldAffixed], f[OldCompound]) = (affixed(model, old.key), compound(model, old.key));
            f[OldVowelShare] = old.key.bytes().filter(|letter| b"aeiouy".contains(letter)).count()
                as f32
                / old.key.len() as f32;
        }
    }
    if let Some(&new) = edit.words.iter().max_by_key(|word| word.0) {
        f[NewFrequency] = model.frequency(new);
        f[NewGeneralFrequency] = model.general_frequency(new);
        f[NewRarity] = model.entry(new).rarity.into();
        f[NewIsName] = (model.spelling(new) != model.key(new)).into();
    }

    let old: Vec<u8> = tokens.iter().flat_map(|token| token.key.bytes()).collect();
    let new: Vec<u8> = edit.words.iter().flat_map(|&word| model.key(word).bytes()).collect();
    f[OldLength] = old.len() as f32;
    f[LengthChange] = new.len() as f32 - old.len() as f32;
    let prefix = old.iter().zip(&new).take_while(|(old, new)| old == new).count();
    let (old, new) = (&old[prefix..], &new[prefix..]);
    let suffix = old.iter().rev().zip(new.iter().rev()).take_while(|(old, new)| old == new).count();
    (f[SharedPrefix], f[SharedSuffix]) = (prefix as f32, suffix as f32);
    f[Distance] = (old.len().max(new.len()) - suffix) as f32;
}

fn describe_neighbours(reading: &Reading, edit: Edit, f: &mut Features) {
    let end = edit.first + edit.count;
    let (before, after) = (&reading.tokens[..edit.first], &reading.tokens[end..]);
    let (left, right) = (before.last(), after.first());
    let case = |token: Option<&Token>| {
        token
            .filter(|token| token.kind == TokenKind::Word)
            .map_or(-1.0, |token| token.case as u8 as f32)
    };
    let count = |test: fn(&Token) -> bool| {
        [left, right].into_iter().flatten().filter(|token| test(token)).count() as f32
    };
    f[RightClass] = reading.class(end, 0);
    f[FarLeftClass] = reading.class(edit.first, -2);
    f[FarRightClass] = reading.class(end, 1);
    f[OldCase] = case(reading.tokens[edit.first..end].first());
    (f[LeftCase], f[RightCase]) = (case(left), case(right));
    f[IsHyphenated] = count(|token| matches!(token.key, "-" | "/"));
    f[UnknownNeighbours] = count(|token| token.is_unknown);
    f[IsQuoted] = (before.iter().filter(|token| token.key == "\"").count() % 2) as f32
        + count(|token| matches!(token.key, "\"" | "'"));

    let distance = |tokens: &mut dyn Iterator<Item = &Token>, test: fn(&Token) -> bool| {
        tokens.take(FAR).position(test).unwrap_or(FAR) as f32
    };
    let is_mark = |token: &Token| token.kind == TokenKind::Punctuation && token.key != "-";
    f[ToLastVerb] = distance(&mut before.iter().rev(), is_finite_verb);
    f[ToNextVerb] = distance(&mut after.iter(), is_finite_verb);
    f[ToLastMark] = distance(&mut before.iter().rev(), is_mark);
    f[ToNextMark] = distance(&mut after.iter(), is_mark);
    (f[FromStart], f[ToEnd]) = (before.len().min(FAR) as f32, after.len().min(FAR) as f32);
}

fn describe_sentence(reading: &Reading, edit: Edit, f: &mut Features) {
    let (tokens, own) = (&reading.tokens, edit.first..edit.first + edit.count);
    f[RoleClass] = reading.role as u8 as f32;
    f[HasFullStop] =
        tokens.iter().rev().take(2).any(|token| matches!(token.key, "." | "?" | "!" | ":")).into();
    let others = || (0..tokens.len()).filter(|place| !own.contains(place) && *place != own.end);
    // The added weight draws a short sentence's figures towards zero.
    let weight = others().count() as f32 + 2.0;
    f[UnknownShare] = others().filter(|&place| tokens[place].is_unknown).count() as f32 / weight;
    f[MeanFit] = others().map(|place| reading.fit(place).sum()).sum::<f32>() / weight;
}

/// Whether the token can hardly be anything but a verb with a subject.
fn is_finite_verb(token: &Token) -> bool {
    let tags = token.entry.tags;
    tags & (TAG_AUXILIARY | TAG_MODAL) != 0
        || tags & (TAG_VERB | TAG_VERB_S) != 0 && tags & (TAG_NOUN | TAG_NOUN_PLURAL) == 0
}

/// The frequency of a part of a coinage, if it is a word.
fn part(model: &Model, key: &str) -> f32 {
    let id = model.id(key);
    if key.len() >= 3 && model.entry(id).flags & (WORD_DICTIONARY | WORD_TERM) != 0 {
        model.frequency(id)
    } else {
        ABSENT
    }
}

fn affixed(model: &Model, key: &str) -> f32 {
    let stems = PREFIXES.iter().filter_map(|prefix| key.strip_prefix(prefix));
    let suffixed = |word: &str| {
        let stems = SUFFIXES.iter().filter_map(|suffix| word.strip_suffix(suffix));
        stems
            .map(|stem| part(model, stem).max(part(model, &format!("{stem}e"))))
            .fold(ABSENT, f32::max)
    };
    stems.map(|stem| part(model, stem)).fold(suffixed(key), f32::max)
}

fn compound(model: &Model, key: &str) -> f32 {
    let halves = (3..key.len().saturating_sub(2)).filter_map(|place| key.split_at_checked(place));
    halves.map(|(first, second)| part(model, first).min(part(model, second))).fold(ABSENT, f32::max)
}
