//! Phrases that fit a query and that the n-grams find likely, though nobody counted them.
//!
//! A beam fills each template from left to right. The words tried at a place are those counted beside its
//! neighbours, so an estimate always rests on shorter phrases that people wrote.

use std::collections::HashSet;
use std::ops::ControlFlow::{Break, Continue};

use gramd_plugin::{LogProb, Model, Scorer, State, Tags, WordFlags, WordId};

use crate::analogy;
use crate::evidence::Evidence;
use crate::phrase::Phrase;
use crate::plan::{Filler, MOST_TOKENS, Plan, SizeLimits, Slot};
use crate::trigrams::Candidates;
use crate::vocabulary::Words;

const LIMITS: SizeLimits = SizeLimits { gap: 2, tokens: 2 * MOST_TOKENS };
/// How many templates are scored in full: those with no open place, and those with some.
const MOST_CLOSED: usize = 48;
const MOST_OPEN: usize = 8;
/// About how many words are tried in all, and the bounds for one place after one beginning.
const TRIES: usize = 256;
const FEWEST_TRIES: usize = 4;
const MOST_TRIES: usize = 48;
/// Where there is time, the prepositions among this many of the commonest words are tried too.
const COMMONEST: usize = 250;
/// How many given words after an open place have a say in what stays on the beam.
const LOOKAHEAD: usize = 2;
/// Estimates this much less likely than the best are noise.
pub const MARGIN: LogProb = 3.0;
/// The typical score of a word that is still to be chosen.
const OPEN_PLACE: LogProb = -1.5;
/// The words of context to the left and right that candidates are drawn from, most telling first.
const WINDOWS: [(usize, usize); 5] = [(1, 1), (2, 0), (0, 2), (1, 0), (0, 1)];

pub struct Estimate {
    pub phrase: Phrase,
    pub evidence: Evidence,
    /// The user asked about each of a set's alternatives, so even an unlikely one is an answer.
    pub is_asked_for: bool,
}

/// At most `wanted` phrases whose text is not in `seen`, likeliest first. Those further than `margin` below
/// the best are left out.
pub fn likeliest(
    words: Words,
    templates: &[Vec<Slot>],
    wanted: usize,
    margin: LogProb,
    mut seen: HashSet<String>,
) -> Vec<Estimate> {
    let open_places: usize = templates.iter().map(|template| open_places(template)).sum();
    let beam = Beam { words, scorer: words.model.scorer(), tries: TRIES / open_places.max(1) };
    let mut filled = Vec::new();
    for template in templates {
        for mut path in beam.fill(template) {
            let chosen = template.iter().zip(&path.ids).filter(|(slot, _)| slot.choice.is_some());
            path.evidence.add_choices(words.model, chosen.map(|(_, &id)| id));
            filled.push((template, path.evidence.total(), path));
        }
    }
    filled.sort_by(|a, b| b.1.total_cmp(&a.1));
    let floor = filled.first().map_or(0.0, |(_, best, _)| best - margin);
    let estimate = |(template, score, path): (&Vec<Slot>, LogProb, Path)| {
        let is_asked_for = self::open_places(template) == 0;
        let phrase = || Phrase::new(words.model, template, &path.ids);
        (score >= floor || is_asked_for).then(|| Estimate {
            phrase: phrase(),
            evidence: path.evidence,
            is_asked_for,
        })
    };
    let estimates = filled.into_iter().filter_map(estimate);
    estimates.filter(|one| seen.insert(one.phrase.text.clone())).take(wanted).collect()
}

pub fn open_places(template: &[Slot]) -> usize {
    template.iter().filter(|slot| slot.word().is_none()).count()
}

/// The templates worth the full models' time, by their bigrams.
pub fn promising(model: Model, plan: &Plan) -> Vec<Vec<Slot>> {
    let (mut closed, mut open, mut variants) = (Vec::new(), Vec::new(), 0);
    plan.each_template(LIMITS, |template| {
        variants += 1;
        // An unknown word is tolerable as context, but is no answer.
        let is_literal = template.iter().all(|slot| slot.choice.is_none());
        let is_unfounded =
            |slot: &Slot| slot.id() == WordId::UNKNOWN && (is_literal || slot.choice.is_some());
        if template.is_empty() || template.iter().any(is_unfounded) {
            return;
        }
        let (kept, most) = match open_places(template) {
            0 => (&mut closed, MOST_CLOSED),
            _ => (&mut open, MOST_OPEN),
        };
        keep(kept, most, rough_score(model, template), template);
    });
    // A query with nothing to choose asks only for its count.
    if variants == 1 {
        closed.clear();
    }
    closed.into_iter().chain(open).map(|(_, template)| template).collect()
}

/// Adds a template to a list of the best, which is in order.
fn keep(kept: &mut Vec<(LogProb, Vec<Slot>)>, most: usize, score: LogProb, template: &[Slot]) {
    let place = kept.partition_point(|(other, _)| *other >= score);
    let is_same =
        |other: &[Slot]| other.iter().map(|s| &s.filler).eq(template.iter().map(|s| &s.filler));
    if place < most && !kept.iter().any(|(_, other)| is_same(other)) {
        kept.insert(place, (score, template.to_vec()));
        kept.truncate(most);
    }
}

fn rough_score(model: Model, template: &[Slot]) -> LogProb {
    let mut previous = WordId::ANY;
    let score = |slot: &Slot| match (std::mem::replace(&mut previous, slot.id()), slot.id()) {
        (_, WordId::START) => 0.0,
        (_, WordId::ANY) => OPEN_PLACE,
        (WordId::ANY, word) => model.info(word).frequency,
        (first, second) => model.bigram(first, second),
    };
    template.iter().map(score).sum()
}

/// The beginning of a phrase.
#[derive(Clone)]
struct Path {
    ids: Vec<WordId>,
    state: State,
    score: LogProb,
    evidence: Evidence,
}

struct Beam<'a> {
    words: Words<'a>,
    scorer: Scorer<'a>,
    /// For each open place.
    tries: usize,
}

impl Beam<'_> {
    fn fill(&self, template: &[Slot]) -> Vec<Path> {
        let pattern: Vec<_> = template.iter().map(Slot::id).collect();
        let mut paths = vec![Path {
            ids: Vec::new(),
            state: self.scorer.empty(),
            score: 0.0,
            evidence: Evidence::default(),
        }];
        while let Some(place) =
            paths.first().map(|path| path.ids.len()).filter(|&n| n < pattern.len())
        {
            if pattern[place] != WordId::ANY {
                paths.iter_mut().for_each(|path| self.extend(path, pattern[place]));
                continue;
            }
            paths.truncate(self.tries.isqrt().max(2));
            let tries = (self.tries / paths.len()).clamp(FEWEST_TRIES, MOST_TRIES);
            let (filler, after) = (&template[place].filler, &pattern[place + 1..]);
            let ahead = after.iter().take(LOOKAHEAD).take_while(|&&id| id != WordId::ANY);
            let members = self.commonest_members(filler, tries);
            let mut longer = Vec::new();
            for path in &paths {
                let favoured = analogy::favoured(self.words.model, &path.ids, after);
                for id in self.candidates(&path.ids, filler, after, &members, tries) {
                    let mut path = path.clone();
                    let bonuses = favoured.iter().filter(|&&(word, _)| word == id);
                    let bonus = bonuses.map(|&(_, bonus)| bonus).sum::<LogProb>();
                    path.score += bonus;
                    path.evidence.analogy += bonus;
                    self.extend(&mut path, id);
                    ahead.clone().for_each(|&id| self.extend(&mut path, id));
                    longer.push(path);
                }
            }
            longer.sort_by(|a, b| b.score.total_cmp(&a.score));
            paths = longer;
        }
        paths
    }

    fn extend(&self, path: &mut Path, id: WordId) {
        path.score += path.evidence.advance(self.scorer, &mut path.state, id);
        path.ids.push(id);
    }

    /// A pattern's words may be too rare to turn up beside the neighbours.
    fn commonest_members(&self, filler: &Filler, most: usize) -> Vec<WordId> {
        let Filler::Pattern(glob) = filler else { return Vec::new() };
        let ids = Candidates::of(glob, self.words.model).ids();
        ids.filter(|&id| self.words.fits(filler, id)).take(most).collect()
    }

    /// The words most worth trying between `before` and `after`.
    fn candidates(
        &self,
        before: &[WordId],
        filler: &Filler,
        after: &[WordId],
        members: &[WordId],
        most: usize,
    ) -> Vec<WordId> {
        let model = self.words.model;
        let mut ids = members.to_vec();
        let mut draw = |left: usize, right: usize| {
            if left <= before.len() && right <= after.len() {
                let window =
                    [&before[before.len() - left..], &[WordId::ANY], &after[..right]].concat();
                self.draw(&window, left, filler, most, &mut ids);
            }
        };
        for (left, right) in WINDOWS {
            draw(left, right);
        }
        if before.is_empty() && after.starts_with(&[WordId::ANY; 2]) {
            draw(0, after.len().min(model.order().saturating_sub(1)));
        }
        ids.sort_unstable();
        ids.dedup();

        let is_given = |id: &&WordId| ![WordId::ANY, WordId::UNKNOWN].contains(id);
        let (left, right) = (before.last().filter(is_given), after.first().filter(is_given));
        let rank = |id: WordId| {
            let pairs = [left.map(|&left| [left, id]), right.map(|&right| [id, right])];
            let pairs = pairs.iter().flatten();
            let counted = pairs.clone().filter(|pair| model.count(*pair) > 0).count();
            let prior = if left.is_none() { model.info(id).frequency } else { 0.0 };
            (counted, prior + pairs.map(|&[a, b]| model.bigram(a, b)).sum::<LogProb>(), id)
        };
        let mut ranked: Vec<_> = ids.into_iter().map(rank).collect();
        // Words that were counted beside both neighbours shut out those that were not.
        let best = ranked.iter().map(|&(counted, ..)| counted).max();
        ranked.retain(|&(counted, ..)| Some(counted) == best || !members.is_empty());
        ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
        let is_polite = |&id: &WordId| !model.info(id).flags.any(WordFlags::OFFENSIVE);
        let mut ids: Vec<_> =
            ranked.into_iter().map(|(.., id)| id).filter(is_polite).take(most).collect();
        // The right preposition may have been counted beside only one of the neighbours.
        if *filler == Filler::Any && most == MOST_TRIES {
            let is_preposition = |&id: &WordId| model.info(id).tags.any(Tags::PREPOSITION);
            let prepositions = model.vocabulary().take(COMMONEST).filter(is_preposition);
            let new: Vec<_> =
                prepositions.filter(|id| !ids.contains(id) && rank(*id).0 > 0).collect();
            ids.extend(new);
        }
        ids
    }

    /// Adds the words at one place of the window's commonest phrases.
    fn draw(
        &self,
        window: &[WordId],
        place: usize,
        filler: &Filler,
        most: usize,
        ids: &mut Vec<WordId>,
    ) {
        if window.contains(&WordId::UNKNOWN) {
            return;
        }
        let (enough, mut patience) = (ids.len() + most, 4 * most);
        self.words.model.matches(window, |phrase, _| {
            ids.extend(Some(phrase[place]).filter(|&id| self.words.fits(filler, id)));
            patience -= 1;
            if ids.len() < enough && patience > 0 { Continue(()) } else { Break(()) }
        });
    }
}
