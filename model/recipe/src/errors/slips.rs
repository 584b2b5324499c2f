//! The kinds of slip that real commits correct, and each one's share.

use std::collections::{BTreeMap, BTreeSet};

use gramd_confusion_shared::sets;
use gramd_lexicon::{
    TAG_AUXILIARY, TAG_CONJUNCTION, TAG_DETERMINER, TAG_MODAL, TAG_PREPOSITION, TAG_PRONOUN,
};
use gramd_lookup::{Model, Relation, UNKNOWN, WordId};

use crate::texts::{Correction, Text};

/// Words up to this id are frequent enough to be told apart in slips.
pub const SMALL: u32 = 400;

pub const FUNCTION_TAGS: u32 =
    TAG_DETERMINER | TAG_PRONOUN | TAG_PREPOSITION | TAG_CONJUNCTION | TAG_AUXILIARY | TAG_MODAL;

pub fn is_function_word(model: &Model, word: WordId) -> bool {
    word.0 < SMALL && model.entry(word).tags & FUNCTION_TAGS != 0
}

#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub enum Slip {
    Misspelling,
    /// This word, or any function word, is left out, added or written twice.
    Missing(Option<WordId>),
    Extra(Option<WordId>),
    Doubled(Option<WordId>),
    DoubledPair,
    /// The first word was meant, and the second written.
    Pair(WordId, WordId),
    /// A form with the first tag was meant, and one with the second written.
    Form(u32, u32),
    Related(RelatedBy),
    /// Another function word of the same part of speech.
    Function,
    /// A real word one letter away.
    Letter,
    /// Another member of one of the common confusion sets.
    Confused,
    /// The other word of a pair that only a user's own confusion set would have.
    Unrelated,
    Split,
    Joined,
    Apostrophe,
    Swapped,
    MissingComma,
    ExtraComma,
}

#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub enum RelatedBy {
    Form,
    Root,
    Sound,
}

impl RelatedBy {
    pub fn relation(self) -> Relation {
        match self {
            Self::Form => Relation::Forms,
            Self::Root => Relation::Derived,
            Self::Sound => Relation::Homophones,
        }
    }
}

/// What people write for each word or phrase that they mean, from the confusion plugin's common sets.
pub fn confusions() -> BTreeMap<&'static str, Vec<&'static str>> {
    let sets = sets::bundled().expect("the plugin's tests read its sets");
    let mut confusions = BTreeMap::<_, Vec<_>>::new();
    for set in sets.iter().take_while(|set| set.likelihood > sets::SPECULATIVE) {
        for &meant in &set.meant {
            confusions
                .entry(meant)
                .or_default()
                .extend(set.written.iter().filter(|&&it| it != meant));
        }
    }
    confusions
}

/// Pairs of common words that mean much the same and do not look alike, each word with its partner. They stand for the
/// sets and rules that users write, of which gramd knows nothing.
/// None of them is a pair of `avoided`.
pub fn unrelated(model: &Model, avoided: &BTreeMap<WordId, WordId>) -> BTreeMap<WordId, WordId> {
    let common = SMALL / 2..10 * SMALL;
    let mut partners = BTreeMap::new();
    for word in common.clone().map(WordId) {
        let synonyms = (0..).map_while(|index| model.synonym(word, index)).map(|key| model.id(key));
        let mut free = synonyms.filter(|other| {
            common.contains(&other.0)
                && !partners.contains_key(other)
                && avoided.get(&word) != Some(other)
        });
        let partner =
            free.find(|&other| strsim::damerau_levenshtein(model.key(word), model.key(other)) > 2);
        if let Some(partner) = partner.filter(|_| !partners.contains_key(&word)) {
            partners.extend([(word, partner), (partner, word)]);
        }
    }
    partners
}

/// Slips with their weights.
pub type Shares = Vec<(Slip, f32)>;

/// What second-language writers get wrong, which commits rarely show. These weights are estimates.
pub fn learners(model: &Model) -> Shares {
    let word = |key| Some(model.id(key));
    vec![
        (Slip::Misspelling, 22.0),
        (Slip::Related(RelatedBy::Form), 24.0),
        (Slip::Related(RelatedBy::Root), 5.0),
        (Slip::Related(RelatedBy::Sound), 2.0),
        (Slip::Missing(word("the")), 6.0),
        (Slip::Missing(word("a")), 5.0),
        (Slip::Missing(None), 6.0),
        (Slip::Extra(word("the")), 5.0),
        (Slip::Extra(None), 6.0),
        (Slip::Function, 10.0),
        (Slip::Letter, 3.0),
        (Slip::Confused, 4.0),
        (Slip::MissingComma, 12.0),
        (Slip::ExtraComma, 2.0),
        (Slip::Apostrophe, 1.5),
        (Slip::Swapped, 1.5),
        (Slip::Split, 2.0),
        (Slip::Joined, 2.0),
        (Slip::Unrelated, 3.0),
    ]
}

/// A slip of particular words counts as such only if two projects have it. Otherwise it adds to its general kind.
pub fn shares(model: &Model, texts: &[Text]) -> Shares {
    let slips: Vec<_> = texts
        .iter()
        .flat_map(|text| {
            text.edits
                .iter()
                .filter_map(move |edit| Some((classify(model, text, edit)?, &text.source)))
        })
        .collect();
    let mut sources = BTreeMap::<Slip, BTreeSet<&String>>::new();
    for ((particular, _), source) in &slips {
        sources.entry(*particular).or_default().insert(source);
    }
    // Kinds that the sets lack by the way that they were selected.
    let mut shares = BTreeMap::from([
        (Slip::Swapped, 15.0),
        (Slip::Confused, 70.0),
        (Slip::DoubledPair, 10.0),
        (Slip::Unrelated, 70.0),
        (Slip::Split, 40.0),
        (Slip::Joined, 60.0),
        (Slip::MissingComma, 40.0),
        (Slip::ExtraComma, 10.0),
        (Slip::Related(RelatedBy::Sound), 30.0),
    ]);
    for ((particular, general), _) in &slips {
        *shares
            .entry(if sources[particular].len() > 1 { *particular } else { *general })
            .or_default() += 1.0;
    }
    // Misspellings are half of all, and far easier to learn.
    shares.entry(Slip::Misspelling).and_modify(|share| *share /= 3.0);
    shares.into_iter().collect()
}

/// The particular slip, and its general kind. None for a change of wording.
fn classify(model: &Model, text: &Text, edit: &Correction) -> Option<(Slip, Slip)> {
    let keys = |text: &str| {
        text.split_whitespace().map(|word| gramd_prose::key(word).into_owned()).collect::<Vec<_>>()
    };
    let (written, meant) = (keys(&text.text[edit.start..edit.end]), keys(&edit.to));
    let only = |slip| Some((slip, slip));
    match (&written[..], &meant[..]) {
        _ if edit.kind == "nonword" => only(Slip::Misspelling),
        ([], [meant]) => Some((Slip::Missing(Some(model.id(meant))), Slip::Missing(None))),
        ([written], []) => {
            let neighbours = [
                keys(&text.text[..edit.start]).pop(),
                keys(&text.text[edit.end..]).into_iter().next(),
            ];
            let slip = if neighbours.contains(&Some(written.clone())) {
                Slip::Doubled
            } else {
                Slip::Extra
            };
            Some((slip(Some(model.id(written))), slip(None)))
        }
        ([first, second], [meant]) if format!("{first}{second}") == *meant => only(Slip::Split),
        ([written], [first, second]) if format!("{first}{second}") == *written => {
            only(Slip::Joined)
        }
        ([written], [meant]) => substitution(model, written, meant),
        _ => None,
    }
}

fn substitution(model: &Model, written: &str, meant: &str) -> Option<(Slip, Slip)> {
    let (written_id, meant_id) = (model.id(written), model.id(meant));
    let tag_as = |from, to, relation| {
        let mut found = None;
        model.related(from, relation, |word, tag| found = found.or((word == to).then_some(tag)));
        found
    };
    let is_small = written_id.0.max(meant_id.0) < SMALL && written_id != UNKNOWN;
    let form = tag_as(written_id, meant_id, Relation::Forms)
        .zip(tag_as(meant_id, written_id, Relation::Forms))
        .map(|(meant, written)| Slip::Form(meant, written));
    let general = if form.is_some() {
        Slip::Related(RelatedBy::Form)
    } else if written.replace('\'', "") == meant.replace('\'', "") {
        Slip::Apostrophe
    } else if tag_as(meant_id, written_id, Relation::Derived).is_some() {
        Slip::Related(RelatedBy::Root)
    } else if strsim::damerau_levenshtein(written, meant) == 1 {
        Slip::Letter
    } else if is_small {
        Slip::Function
    } else {
        return None;
    };
    let is_function_word = is_function_word(model, meant_id)
        || model.entry(meant_id).tags & gramd_lexicon::TAG_CONTRACTION != 0;
    Some((
        if is_function_word { Slip::Pair(meant_id, written_id) } else { form.unwrap_or(general) },
        general,
    ))
}
