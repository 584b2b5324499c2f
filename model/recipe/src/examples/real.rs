//! Sentences before and after real corrections, without the changes that are matters of taste.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use anyhow::Result;
use gramd_lexicon::{WORD_GB, WORD_US};
use gramd_lookup::Model;
use gramd_prose::{Format, TokenKind};
use serde::Deserialize;

use super::align::{Change, changes, hunks};
use super::label::Pair;
use super::tags::{Tag, is_small};
use crate::models::read;
use crate::texts::Text;
use crate::words::{self, Word, render};

/// How often one project may give the same change. A name or a house style would otherwise outweigh the rest.
const MOST_REPEATS: usize = 10;
const MOST_CHANGES: usize = 4;

/// A paragraph before and after a commit.
#[derive(Deserialize)]
pub struct Revision {
    source: String,
    format: String,
    before: String,
    after: String,
}

impl Revision {
    /// Those that the step `corrections` mined.
    pub fn read(files: &[PathBuf]) -> Result<Vec<Self>> {
        let mut revisions = Vec::new();
        for file in files {
            for line in read(file)?.lines() {
                revisions.push(serde_json::from_str(line)?);
            }
        }
        Ok(revisions)
    }

    pub fn of(text: &Text) -> Self {
        let Text { source, format, text: before, .. } = text.clone();
        Self { source, format, before, after: text.corrected().text }
    }
}

/// Each corrected sentence once.
pub fn pairs(model: &Model, revisions: &[Revision]) -> Vec<Pair> {
    let (mut pairs, mut seen) = (Vec::new(), HashSet::new());
    let mut repeats = HashMap::<_, usize>::new();
    for revision in revisions {
        for (old, new) in sentences(revision) {
            let changes = changes(model, &old, &new);
            let Some(first) = changes.first().filter(|_| is_plain(model, &old, &new, &changes))
            else {
                continue;
            };
            let word = old.get(first.place).map(|word| word.key.clone());
            let count = repeats.entry((&revision.source, word, first.word.clone())).or_default();
            if *count < MOST_REPEATS && seen.insert(render(&old)) {
                *count += 1;
                pairs.push(Pair { wrong: render(&old), right: render(&new) });
            }
        }
    }
    pairs
}

/// Each sentence of the old paragraph that changed, with the words that took its place.
fn sentences(revision: &Revision) -> Vec<(Vec<Word>, Vec<Word>)> {
    let format = Format::from_name(&revision.format).unwrap_or(Format::Text);
    let [before, after] =
        [&revision.before, &revision.after].map(|text| gramd_prose::parse(text, format));
    let [old, new] = [&before, &after].map(|document| words::of(document, &document.tokens));
    let hunks = hunks(&old, &new);
    let new_place = |place: usize| {
        let mut earlier = hunks.iter().filter(|it| it.old.start < place || place == old.len());
        let Some(last) = earlier.next_back() else { return Some(place) };
        Some(last.new.end + place.checked_sub(last.old.end)?)
    };
    let pairs = before.sentences.iter().filter_map(|sentence| {
        let (start, end) = (sentence.tokens.start as usize, sentence.tokens.end as usize);
        let (old, new) = (&old[start..end], new.get(new_place(start)?..new_place(end)?)?);
        (old != new).then(|| (old.to_vec(), new.to_vec()))
    });
    pairs.collect()
}

/// Whether it is an English sentence with a few changes, each of which mends an error.
fn is_plain(model: &Model, old: &[Word], new: &[Word], changes: &[Change]) -> bool {
    let entry = |key: &str| model.entry(model.id(key));
    let is_prose_mark = |word: &Word| ",.-;:?!'\"()/—".contains(&word.key);
    let known = new.iter().filter(|it| it.kind == TokenKind::Word && entry(&it.key).is_known());
    let is_prose = known.count() * 5 >= (new.len() * 3).max(15)
        && old.iter().all(|word| word.kind != TokenKind::Punctuation || is_prose_mark(word));

    let is_small_hunk = |was: &[Word], is: &[Word]| {
        let has_apostrophe = |words: &[Word]| words.iter().any(|it| it.key.contains('\''));
        let is_contracted = was.len() != is.len() && has_apostrophe(was) != has_apostrophe(is);
        let is_editable = |it: &Word| it.kind == TokenKind::Word || ",-;'".contains(&it.key);
        (was.len().max(is.len()) <= 2 || was.len() + is.len() == 4 || was.len() == is.len())
            && !(is_contracted
                && was.len() + is.len() == 3
                && was.iter().chain(is).all(|it| it.key != "'"))
            && was.iter().chain(is).all(is_editable)
    };
    let is_title = old.iter().filter(|it| it.text.starts_with(char::is_uppercase)).count() * 2
        > old.len()
        || old.last().is_none_or(|last| last.key != ".");
    let mends = |change: &Change| {
        let (place, key) = (change.place, change.word.as_deref().unwrap_or_default());
        let is_dialect = entry(key).flags & (WORD_US | WORD_GB) != 0
            && old.get(place).is_some_and(|it| entry(&it.key).flags & (WORD_US | WORD_GB) != 0);
        match change.tag {
            Tag::Other => false,
            Tag::Respell | Tag::Similar => entry(key).is_known() && !is_dialect,
            Tag::Small => {
                is_small(model, &old[place]) || strsim::levenshtein(&old[place].key, key) < 3
            }
            Tag::Insert => new.iter().any(|word| word.key == key && is_small(model, word)),
            Tag::Delete => {
                let mut near =
                    (place.saturating_sub(2)..old.len().min(place + 3)).filter(|&at| at != place);
                is_small(model, &old[place]) || near.any(|at| old[at].key == old[place].key)
            }
            Tag::Capital | Tag::Lower | Tag::Upper => !is_title && place > 0,
            Tag::AddSpace | Tag::DropSpace => {
                !old[place - 1..=place].iter().any(|it| "—/".contains(&it.key))
            }
            _ => true,
        }
    };
    is_prose
        && changes.len() <= MOST_CHANGES.min(1 + old.len() / 6)
        && changes.iter().all(mends)
        && hunks(old, new).into_iter().all(|it| is_small_hunk(&old[it.old], &new[it.new]))
}
