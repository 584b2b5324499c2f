//! The commonest counted phrases that fit a query: exactly those, or a refusal.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};
use std::ops::ControlFlow::{Break, Continue};
use std::rc::Rc;
use std::sync::Arc;

use gramd_plugin::{Refusal, WordId};

use crate::glob::Glob;
use crate::phrase::Phrase;
use crate::plan::{Filler, Plan, SizeLimits, Slot};
use crate::trigrams::Candidates;
use crate::vocabulary::Words;

/// The work allowed for one query, in phrases or words looked at, and more for each result that it asks for.
const WORK: usize = 1_000_000;
const WORK_PER_RESULT: usize = 50;
/// What it costs to start on a pattern of the index, and on one for which it may have to intersect lists.
const WORK_PER_LOOKUP: usize = 4;
const WORK_PER_INTERSECTION: usize = 64;

/// At most `wanted` phrases with their counts, commonest first.
pub fn commonest(words: Words, plan: &Plan, wanted: usize) -> Result<Vec<(Phrase, u64)>, Refusal> {
    let work = WORK.saturating_add(wanted.saturating_mul(WORK_PER_RESULT));
    let best = Best { wanted, phrases: BTreeMap::new() };
    let mut search = Search { words, best, work, members: HashMap::new() };
    let order = words.model.order();
    plan.each_template(SizeLimits { gap: order, tokens: order }, |template| {
        let mut pattern: Vec<_> = template.iter().map(Slot::id).collect();
        if !pattern.is_empty() && !pattern.contains(&WordId::UNKNOWN) {
            search.fill(&template.into(), &mut pattern);
        }
    });
    if search.work == 0 {
        return Err(Refusal::new(
            "the query's patterns fit too many words to search them all; spell out more of one",
        ));
    }
    let phrases = search.best.phrases.into_iter();
    Ok(phrases
        .map(|((Reverse(count), ids), template)| (Phrase::new(words.model, &template, &ids), count))
        .collect())
}

fn open_places(pattern: &[WordId]) -> usize {
    pattern.iter().filter(|&&id| id == WordId::ANY).count()
}

/// How many phrases can be read in the time that it takes to try this many words at one of the pattern's places.
fn patience(pattern: &[WordId], words: usize) -> usize {
    // With a given word and another open place, each try intersects lists, which is far slower than a lookup.
    if (2..pattern.len()).contains(&open_places(pattern)) {
        words.saturating_mul(16)
    } else {
        words / 8
    }
}

/// A phrase under its count, so that the commonest sorts first.
type Rank = (Reverse<u64>, Vec<WordId>);

/// The best phrases so far, each once, with the first template that gave it.
struct Best {
    wanted: usize,
    phrases: BTreeMap<Rank, Rc<[Slot]>>,
}

impl Best {
    /// The count that a phrase must exceed to get in.
    fn bar(&self) -> u64 {
        match self.phrases.last_key_value() {
            Some(((Reverse(count), _), _)) if self.phrases.len() == self.wanted => *count,
            _ => 0,
        }
    }

    fn add(&mut self, template: &Rc<[Slot]>, ids: &[WordId], count: u64) {
        self.phrases.entry((Reverse(count), ids.to_vec())).or_insert_with(|| template.clone());
        if self.phrases.len() > self.wanted {
            self.phrases.pop_last();
        }
    }
}

struct Search<'a> {
    words: Words<'a>,
    best: Best,
    /// What is left. At 0 the search has given up.
    work: usize,
    members: HashMap<*const Glob, Members<'a>>,
}

/// The words of an in-word pattern, which are picked from the candidates only if they are needed.
struct Members<'a> {
    candidates: Candidates<'a>,
    sifted: Option<Rc<[WordId]>>,
}

impl Members<'_> {
    fn most(&self) -> usize {
        self.sifted.as_ref().map_or(self.candidates.len(), |ids| ids.len())
    }
}

impl<'a> Search<'a> {
    /// Offers every phrase of the template that fits the index's pattern and can still get among the best.
    ///
    /// An in-word pattern that many words fit soon turns up among the commonest phrases, so those are read first.
    /// If that takes about as long as asking for each of its words would, it does that instead.
    fn fill(&mut self, template: &Rc<[Slot]>, pattern: &mut [WordId]) {
        let open = open_places(pattern);
        let intersects = open > 0 && pattern.len() - open > 1;
        if !self.spend(if intersects { WORK_PER_INTERSECTION } else { WORK_PER_LOOKUP }) {
            return;
        }
        let narrowest = (0..pattern.len())
            .filter(|&place| pattern[place] == WordId::ANY)
            .filter_map(|place| match &template[place].filler {
                Filler::Pattern(glob) => Some((self.members(glob).most(), place, glob)),
                _ => None,
            })
            .min_by_key(|&(most, ..)| most);
        let patience = narrowest.map_or(usize::MAX, |(most, ..)| patience(pattern, most));
        if !self.read(template, pattern, patience)
            && let Some((_, place, glob)) = narrowest
        {
            for &id in self.sifted(glob).iter() {
                if self.work == 0 {
                    break;
                }
                pattern[place] = id;
                self.fill(template, pattern);
            }
            pattern[place] = WordId::ANY;
        }
    }

    /// Reads phrases by falling count until none can get in. False if it ran out of patience or work first.
    fn read(&mut self, template: &Rc<[Slot]>, pattern: &[WordId], mut patience: usize) -> bool {
        let words = self.words;
        if !pattern.contains(&WordId::ANY) {
            let count = words.model.count(pattern);
            if count > self.best.bar() {
                self.best.add(template, pattern, count);
            }
            return true;
        }
        let (mut bar, mut is_complete) = (self.best.bar(), true);
        words.model.matches(pattern, |ids, count| {
            if count <= bar {
                return Break(());
            }
            if patience == 0 || !self.spend(1) {
                is_complete = false;
                return Break(());
            }
            patience -= 1;
            let mut open = (0..ids.len()).filter(|&place| pattern[place] == WordId::ANY);
            if open.all(|place| words.fits(&template[place].filler, ids[place])) {
                self.best.add(template, ids, count);
                bar = self.best.bar();
            }
            Continue(())
        });
        is_complete
    }

    fn members(&mut self, glob: &Arc<Glob>) -> &mut Members<'a> {
        let unsifted =
            || Members { candidates: Candidates::of(glob, self.words.model), sifted: None };
        self.members.entry(Arc::as_ptr(glob)).or_insert_with(unsifted)
    }

    fn sifted(&mut self, glob: &Arc<Glob>) -> Rc<[WordId]> {
        let members = self.members(glob);
        if let Some(ids) = &members.sifted {
            return ids.clone();
        }
        let (candidates, filler) = (members.candidates, Filler::Pattern(glob.clone()));
        if !self.spend(candidates.len()) {
            return Rc::default();
        }
        let ids: Rc<[_]> = candidates.ids().filter(|&id| self.words.fits(&filler, id)).collect();
        self.members(glob).sifted = Some(ids.clone());
        ids
    }

    fn spend(&mut self, work: usize) -> bool {
        self.work = self.work.saturating_sub(work);
        self.work > 0
    }
}
