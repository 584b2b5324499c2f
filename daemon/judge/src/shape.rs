//! Features of an edit that need no n-grams: how the words look, and what kind of sentence they are in.

use gramd_lookup::lexicon::{
    TAG_AUXILIARY, TAG_MODAL, TAG_NOUN, TAG_NOUN_PLURAL, TAG_VERB, TAG_VERB_S,
};
use gramd_lookup::lexicon::{WORD_MISSPELLING, WORD_NAME, WORD_TERM};
use gramd_lookup::{Model, Relation, UNKNOWN, WordId};
use gramd_prose::{Role, TokenKind};

use crate::Feature::*;
use crate::coinage::{ABSENT, affixed, compound};
use crate::{Edit, Features, Reading, Token};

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
        f[IsAscii] = old.key.is_ascii().into();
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

    f[LinkClass] = link(model, tokens, edit.words) as u8 as f32;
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
    f[FollowsNumber] = match left {
        Some(number) if number.kind == TokenKind::Number => 1.0 + f32::from(number.text == "1"),
        _ => 0.0,
    };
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
    // Training has no commits, whose subjects are as terse as comments.
    f[RoleClass] =
        if reading.role == Role::Subject { Role::Comment } else { reading.role } as u8 as f32;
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

/// How the words of an edit are related.
enum Link {
    None,
    Forms,
    Derived,
    Homophones,
    /// They differ in spaces, hyphens or apostrophes alone.
    SameLetters,
    Reordered,
}

fn link(model: &Model, old: &[Token], new: &[WordId]) -> Link {
    let is_related = |relation| {
        let mut found = false;
        if let ([old], [new]) = (old, new) {
            model.related(old.id, relation, |word, _| found |= word == *new);
        }
        found
    };
    let old_letters =
        old.iter().flat_map(|token| token.key.bytes()).filter(u8::is_ascii_alphabetic);
    let new_letters =
        new.iter().flat_map(|&word| model.key(word).bytes()).filter(u8::is_ascii_alphabetic);
    if old.is_empty() || new.is_empty() {
        Link::None
    } else if old_letters.eq(new_letters) {
        Link::SameLetters
    } else if old.len() == new.len() && old.iter().all(|token| new.contains(&token.id)) {
        Link::Reordered
    } else if is_related(Relation::Forms) {
        Link::Forms
    } else if is_related(Relation::Derived) {
        Link::Derived
    } else if is_related(Relation::Homophones) {
        Link::Homophones
    } else {
        Link::None
    }
}
