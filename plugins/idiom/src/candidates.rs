//! Finds the phrases that keep the query's key words, with other particles and inflections.

use std::collections::HashSet;

use gramd_plugin::{Model, Relation, Scorer, State, Tags, WordId};

use crate::Word;
use crate::evidence::{Evidence, Sign};
use crate::particles::Particles;

/// How many beginnings are kept after each word, and how many of them may have a particle added.
pub const BEAM: usize = 96;
const INSERTION_BEAM: usize = 16;
const MOST_INSERTED: usize = 2;

#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub enum Piece {
    /// The query's word at this place.
    Kept(usize),
    New(WordId),
}

impl Piece {
    pub fn tokens<'a>(&'a self, phrase: &'a [Word]) -> &'a [WordId] {
        match self {
            Piece::Kept(place) => &phrase[*place].tokens,
            Piece::New(word) => std::slice::from_ref(word),
        }
    }
}

#[derive(Clone)]
pub struct Candidate {
    pub pieces: Vec<Piece>,
    pub tokens: Vec<WordId>,
    pub evidence: Evidence,
    state: State,
}

struct Search<'a> {
    model: Model<'a>,
    scorer: Scorer<'a>,
    particles: &'a Particles,
    phrase: &'a [Word<'a>],
}

/// About `wanted` of the likeliest variants of the phrase, which is itself always among them.
pub fn find(model: Model, particles: &Particles, phrase: &[Word], wanted: usize) -> Vec<Candidate> {
    let scorer = model.scorer();
    let search = Search { model, scorer, particles, phrase };
    let mut unchanged = search.empty();
    let mut beam = vec![unchanged.clone()];
    for place in 0..phrase.len() {
        let sign = if place == 0 { Sign::Extended } else { Sign::Inserted };
        let width = if place + 1 == phrase.len() { wanted } else { BEAM };
        beam = best(search.take_word(&beam, &search.insertions(&beam, sign), place), width);
        unchanged = search.extend(&unchanged, Piece::Kept(place), None);
    }
    beam.extend(search.insertions(&beam, Sign::Extended));
    // Replacing an outer word and deleting its neighbour can also cut the phrase short.
    let whole = &unchanged.tokens;
    beam.retain(|Candidate { tokens, .. }| {
        tokens.len() >= whole.len() || whole.windows(tokens.len()).all(|part| part != tokens)
    });
    beam = best(beam, wanted);
    if beam.iter().all(|candidate| candidate.tokens != unchanged.tokens) {
        beam.push(unchanged);
    }
    beam
}

/// The best few, each by the likeliest edits that lead to it.
fn best(mut candidates: Vec<Candidate>, most: usize) -> Vec<Candidate> {
    candidates.sort_by(|a, b| b.evidence.score.total_cmp(&a.evidence.score));
    let mut seen = HashSet::new();
    candidates.into_iter().filter(|one| seen.insert(one.tokens.clone())).take(most).collect()
}

/// The phrase with another word in the place of one of its key words.
pub fn reworded(
    model: Model,
    particles: &Particles,
    phrase: &[Word],
    place: usize,
    word: WordId,
) -> Candidate {
    let search = Search { model, scorer: model.scorer(), particles, phrase };
    (0..phrase.len()).fold(search.empty(), |start, at| match at == place {
        true => search.extend(&start, Piece::New(word), Some(Sign::Reworded)),
        false => search.extend(&start, Piece::Kept(at), None),
    })
}

impl Search<'_> {
    fn empty(&self) -> Candidate {
        let (pieces, tokens, evidence) = Default::default();
        Candidate { pieces, tokens, evidence, state: self.scorer.empty() }
    }

    /// The best beginnings with one particle more, and with two.
    fn insertions(&self, beam: &[Candidate], sign: Sign) -> Vec<Candidate> {
        let mut all = Vec::new();
        let mut shorter = beam.to_vec();
        for _ in 0..MOST_INSERTED {
            let mut longer = Vec::new();
            for candidate in shorter.iter().take(INSERTION_BEAM) {
                for &particle in &self.particles.all {
                    let is_article = self.particles.is_article(particle);
                    let mut next = self.extend(candidate, Piece::New(particle), Some(sign));
                    next.evidence.add(Sign::InsertedArticle, f32::from(u8::from(is_article)));
                    longer.push(next);
                }
            }
            shorter = best(longer, BEAM);
            all.extend_from_slice(&shorter);
        }
        all
    }

    /// All that can become of the query's word at this place.
    fn take_word(
        &self,
        beam: &[Candidate],
        inserted: &[Candidate],
        place: usize,
    ) -> Vec<Candidate> {
        let both = || beam.iter().chain(inserted);
        let mut next: Vec<_> =
            both().map(|start| self.extend(start, Piece::Kept(place), None)).collect();
        let Some(word) = self.phrase[place].id() else { return next };
        if !self.particles.has(word) {
            let before = place.checked_sub(1).and_then(|before| self.phrase[before].id());
            let follows_particle = before.is_some_and(|before| self.particles.has(before));
            for (other, sign) in self.key_word_variants(word, follows_particle) {
                next.extend(both().map(|start| self.extend(start, Piece::New(other), Some(sign))));
            }
            return next;
        }
        // Replacing after inserting would give nothing that inserting after replacing does not.
        let is_article = self.particles.is_article(word);
        for start in beam.iter().take(INSERTION_BEAM) {
            for &other in self.particles.all.iter().filter(|&&other| other != word) {
                let sign = match (is_article, self.particles.is_article(other)) {
                    (true, true) => Sign::ReplacedArticle,
                    (false, false) => Sign::Replaced,
                    _ => Sign::ReplacedAcross,
                };
                next.push(self.extend(start, Piece::New(other), Some(sign)));
            }
        }
        // A phrase without its first or last word is always commoner, and says nothing new.
        if place > 0 && place + 1 < self.phrase.len() {
            next.extend(beam.iter().cloned().map(|mut start| {
                start.evidence.add(Sign::Deleted, 1.0);
                start
            }));
        }
        next
    }

    /// The word's other inflections, and for a light verb the others in the same inflection.
    fn key_word_variants(&self, word: WordId, follows_particle: bool) -> Vec<(WordId, Sign)> {
        let forms = |word| self.model.related(word, Relation::Forms);
        let own = self.model.info(word).tags;
        let is_gerund_of = |a: Tags, b: Tags| a.any(Tags::VERB_ING) && b.any(Tags::VERB);
        let sign =
            |tags| match follows_particle && (is_gerund_of(tags, own) || is_gerund_of(own, tags)) {
                true => Sign::Gerund,
                false => Sign::Inflected,
            };
        let mut variants: Vec<_> = forms(word).map(|(form, tags)| (form, sign(tags))).collect();
        let light = &self.particles.light_verbs;
        if light.contains(&word) {
            variants.extend(light.iter().map(|&verb| (verb, Sign::OtherVerb)));
        } else if variants.iter().any(|(form, _)| light.contains(form)) {
            let verbal = Tags::VERB_S | Tags::VERB_PAST | Tags::VERB_PARTICIPLE | Tags::VERB_ING;
            let inflection = own & verbal;
            let alike =
                light.iter().flat_map(|&verb| forms(verb)).filter(|(_, tags)| tags.any(inflection));
            variants.extend(alike.map(|(form, _)| (form, Sign::OtherVerb)));
        }
        variants.retain(|&(other, _)| other != word);
        variants.sort_by_key(|&(other, _)| other);
        variants.dedup();
        variants
    }

    fn extend(&self, start: &Candidate, piece: Piece, edit: Option<Sign>) -> Candidate {
        let mut next = start.clone();
        next.pieces.push(piece);
        if let Some(edit) = edit {
            next.evidence.add(edit, 1.0);
        }
        if edit == Some(Sign::Gerund) && matches!(start.pieces.last(), Some(Piece::New(_))) {
            next.evidence.add(Sign::Construction, 1.0);
        }
        for &token in piece.tokens(self.phrase) {
            let step = self.scorer.advance(&mut next.state, token);
            next.evidence.add_step(&step, next.tokens.len());
            next.tokens.push(token);
        }
        next
    }
}
