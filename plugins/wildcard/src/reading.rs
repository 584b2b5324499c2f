//! Search with the language model, which proposes words of its own and then ranks all the phrases.
//!
//! It counts as a small corpus: its shares of `LM_STRENGTH` occurrences are added to the index's counts. So it decides
//! among rare phrases and estimates, and has next to no say among common ones.

use std::collections::HashSet;

use gramd_plugin::{
    Draft, Hypothesis, LanguageModel, LogProb, Model, WordFlags, WordId, capitalized,
};

use crate::coefficients::{LM_SCORE, LM_STRENGTH};
use crate::estimated::{self, MARGIN, open_places};
use crate::evidence::{Evidence, total};
use crate::phrase::Phrase;
use crate::plan::{Filler, Plan, Slot};
use crate::search::{Found, shares};
use crate::vocabulary::Words;

/// How many of the n-grams' estimates the model chooses among.
const CANDIDATES: usize = 100;
/// How many templates it fills, how many words it tries at a place in all, and after how many beginnings at most.
const MOST_TEMPLATES: usize = 3;
const TRIES: usize = 48;
const BEGINNINGS: usize = 3;
/// At the last open place it tries more, since none has to be read before the n-grams have judged it by what follows.
const LAST_TRIES: usize = 256;
/// How many of its words it goes through to find those that fit an in-word pattern.
const PATTERN_WORDS: usize = 5000;
/// About how many words it reads to rank the phrases, and the most phrases that it must read to their end.
const BUDGET: usize = 36;
const MOST_WANTED: usize = 100;

/// The counted phrases and the likeliest others, best first.
pub fn rank(
    model: LanguageModel,
    words: Words,
    plan: &Plan,
    counted: Vec<(Phrase, u64)>,
    wanted: usize,
) -> Vec<Found> {
    let reader = Reader { model, words };
    let all_counts: f64 = counted.iter().map(|&(_, count)| count as f64).sum();
    let mut seen: HashSet<_> = counted.iter().map(|(phrase, _)| phrase.text.clone()).collect();
    let templates = estimated::promising(words.model, plan);
    let estimates = estimated::likeliest(words, &templates, CANDIDATES, LogProb::MAX, seen.clone());
    seen.extend(estimates.iter().map(|one| one.phrase.text.clone()));
    let open = templates.iter().filter(|template| open_places(template) > 0).take(MOST_TEMPLATES);
    let proposed = open.flat_map(|template| reader.fill(template));
    let proposed = proposed.filter(|phrase| seen.insert(phrase.text.clone()));

    // Each with whether it is a result however unlikely it is.
    let mut all: Vec<(Phrase, u64, bool)> = (counted.into_iter())
        .map(|(phrase, count)| (phrase, count, true))
        .chain(estimates.into_iter().map(|one| (one.phrase, 0, one.is_asked_for)))
        .collect();
    all.extend(proposed.map(|phrase| (phrase, 0, false)));
    // A phrase that the list of counted ones had no room for is no estimate.
    all.retain(|(phrase, count, _)| *count > 0 || !is_counted(words.model, phrase));

    let (drafts, evidence): (Vec<_>, Vec<_>) = all.iter().map(|it| reader.draft(&it.0)).unzip();
    let scores = model.score_best(&drafts, BUDGET, wanted.min(MOST_WANTED));
    let parts = |(score, evidence): (Option<_>, &Evidence)| Some(evidence.parts_with(score?));
    let parts: Vec<_> = scores.into_iter().zip(&evidence).map(parts).collect();
    let chances = shares(parts.iter().map(|it| it.map_or(LogProb::MIN, |it| total(&it))).collect());
    let floor = chances.iter().copied().fold(0.0, f64::max) / 10_f64.powf(MARGIN.into());

    let strength = f64::from(LM_STRENGTH);
    let mut found = Vec::new();
    for (((phrase, count, stays), parts), chance) in all.into_iter().zip(parts).zip(chances) {
        if stays || chance >= floor {
            let share = (count as f64 + strength * chance) / (all_counts + strength);
            let evidence = parts.into_iter().flatten().map(|(name, _, amount)| (name, amount));
            found.push(Found { phrase, count, share, evidence: evidence.collect() });
        }
    }
    found.sort_by(|a, b| b.share.total_cmp(&a.share));
    found
}

fn is_counted(ngrams: Model, phrase: &Phrase) -> bool {
    let ids: Vec<_> = phrase.tokens.iter().map(|token| token.id).collect();
    !ids.contains(&WordId::UNKNOWN) && ngrams.count(&ids) > 0
}

struct Reader<'a> {
    model: LanguageModel<'a>,
    words: Words<'a>,
}

impl Reader<'_> {
    /// The template with the model's likeliest words in its open places, each chosen by the words before it alone.
    fn fill(&self, template: &[Slot]) -> Vec<Phrase> {
        let phrase = |ids: &Vec<WordId>| Phrase::new(self.words.model, template, ids);
        let mut paths = vec![Vec::new()];
        for (place, slot) in template.iter().enumerate() {
            if let Some(word) = slot.word() {
                paths.iter_mut().for_each(|ids| ids.push(word.id));
                continue;
            }
            let ends: Vec<_> = paths.iter().map(|ids| self.whole(&phrase(ids))).collect();
            let scores = if ends.len() > 1 { self.model.scores(&ends) } else { vec![0.0] };
            let mut ranked: Vec<_> = paths.iter().zip(ends).zip(scores).collect();
            ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
            ranked.truncate(BEGINNINGS);
            let is_last = open_places(&template[place..]) == 1;
            let tries = if is_last { LAST_TRIES } else { TRIES } / ranked.len().max(1);
            let longer = ranked.into_iter().flat_map(|((ids, end), _)| {
                let next = self.next_words(end, &slot.filler, tries).into_iter();
                next.map(|id| [&ids[..], &[id]].concat())
            });
            paths = longer.collect();
        }
        paths.iter().map(phrase).collect()
    }

    fn next_words(&self, before: Hypothesis, filler: &Filler, most: usize) -> Vec<WordId> {
        let ngrams = self.words.model;
        let asked = if matches!(filler, Filler::Pattern(_)) { PATTERN_WORDS } else { 2 * most };
        let mut seen = HashSet::new();
        // Some of the model's words are only the start of one.
        let is_whole = |&id: &WordId| {
            let flags = ngrams.info(id).flags;
            flags.any(WordFlags::DICTIONARY) && !flags.any(WordFlags::OFFENSIVE)
        };
        let ids = self.model.next_words(before, asked).into_iter().filter_map(|it| ngrams.id(it));
        ids.filter(|&id| self.words.fits(filler, id) && is_whole(&id) && seen.insert(id))
            .take(most)
            .collect()
    }

    fn whole(&self, phrase: &Phrase) -> Hypothesis {
        let Draft { start, words, .. } = self.draft(phrase).0;
        words.iter().fold(start, |text, (word, _)| self.model.extend(text, word))
    }

    /// The phrase as the model should read it, and what the n-grams say for it.
    fn draft(&self, phrase: &Phrase) -> (Draft, Evidence) {
        let (ngrams, scorer) = (self.words.model, self.words.model.scorer());
        let (mut state, mut evidence) = (scorer.empty(), Evidence::default());
        let (mut start, mut words) = (self.model.phrase, Vec::new());
        for token in &phrase.tokens {
            let guess = evidence.advance(scorer, &mut state, token.id);
            let before = &phrase.text[..token.bytes.start];
            let space = if before.is_empty() || before.ends_with(' ') { " " } else { "" };
            let text = match &phrase.text[token.bytes.clone()] {
                "<s>" => {
                    start = self.model.sentence;
                    continue;
                }
                "</s>" => "\n".to_owned(),
                "<num>" => format!("{space}2"),
                "<code>" | "<url>" => format!("{space}X"),
                key => format!("{space}{}", ngrams.with_usual_capitals(key)),
            };
            let is_first = start == self.model.sentence && words.is_empty();
            words.push((if is_first { capitalized(&text) } else { text }, guess));
        }
        let chosen = phrase.tokens.iter().filter(|token| token.is_chosen);
        evidence.add_choices(ngrams, chosen.map(|token| token.id));
        (Draft { start, words, bonus: total(&evidence.parts_with(0.0)) / LM_SCORE }, evidence)
    }
}
