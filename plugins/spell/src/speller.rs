//! Corrections of one word: other words, or two where a space is missing.

use gramd_plugin::{LogProb, Model, Relation, Tags, WordFlags, WordId, WordInfo};

use crate::channel;
use crate::dictionary::{Dictionary, Word};
use crate::letters::Letters;
use crate::search::{PRIOR_WEIGHT, Search};

/// The chance of leaving out, adding or misplacing a space.
pub const WRONG_SPACE: LogProb = -4.3;
/// A word is familiar if it is at most this rare by the dictionary, or has this share of all words (log10).
const MOST_RARITY: u32 = 70;
pub const COMMON: LogProb = -6.0;
/// The share that a technical term needs. One manual can give an identifier the lower one.
const COMMON_TERM: LogProb = -5.8;
/// The chance of inflecting an irregular word by the rule.
const REGULARIZED: LogProb = -3.3;
/// What it adds to a correction's score that a public list has it.
const LISTED: LogProb = 1.5;
/// Parts of one or two letters must be this common, or nearly every string would split.
const SHORT_PART: LogProb = -3.3;

#[derive(Clone)]
pub struct Correction {
    /// One word, two words, or two with a hyphen between them.
    pub words: Vec<WordId>,
    /// Whether `'s` follows.
    pub possessive: bool,
    pub is_listed: bool,
    pub likelihood: LogProb,
    pub score: LogProb,
}

#[derive(Clone, Copy)]
pub struct Speller<'a> {
    pub model: Model<'a>,
    pub dictionary: Dictionary<'a>,
}

impl<'a> Speller<'a> {
    pub fn open(model: Model<'a>) -> Result<Speller<'a>, &'static str> {
        let build = || {
            Dictionary::build(model.vocabulary().filter_map(|id| suggestible(model, id)).collect())
        };
        let dictionary =
            Dictionary::open(model.cached("words", build)).ok_or(crate::DAMAGED_TABLE)?;
        Ok(Speller { model, dictionary })
    }

    /// The corrections of a key, best first.
    pub fn correct(&self, key: &str, lower_case: bool, search: &Search) -> Vec<Correction> {
        let mut found = self.words_near(key, lower_case, search);
        if let Some(stem) = key.strip_suffix("'s") {
            let of_stem = self.words_near(stem, lower_case, search).into_iter();
            found.retain(|correction| !self.model.key(correction.words[0]).ends_with("'s"));
            found.extend(
                of_stem
                    .filter(|correction| self.can_own(correction.words[0]))
                    .map(|correction| Correction { possessive: true, ..correction }),
            );
        }
        if let Some(irregular) = self.irregular_form(key, search) {
            found.retain(|correction| correction.words != irregular.words);
            found.push(irregular);
        }
        found.extend(self.split(key, search));
        found.sort_by(|a, b| b.score.total_cmp(&a.score));
        found.truncate(search.most);
        let least = found.first().map_or(0.0, |best| best.score - search.margin);
        found.retain(|correction| correction.score >= least);
        found
    }

    /// A correction as text, with the capitals that its words always have.
    pub fn text(&self, correction: &Correction) -> String {
        let words: Vec<&str> =
            correction.words.iter().map(|&word| self.model.spelling(word)).collect();
        words.join(if words.len() == 2 { " " } else { "" })
            + if correction.possessive { "'s" } else { "" }
    }

    /// The id of a key, if it is a word that may stand on either side of a mended space.
    pub fn part(&self, key: &str) -> Option<WordId> {
        let id = self.model.id(key)?;
        let info = self.model.info(id);
        let least = match key.chars().count() {
            1 if !matches!(key, "a" | "i") && self.model.language() == "en" => return None,
            1 | 2 => SHORT_PART,
            length => -2.5 - length.min(5) as f32,
        };
        (may_suggest(&info) && info.frequency.max(info.general_frequency) >= least).then_some(id)
    }

    fn words_near(&self, key: &str, lower_case: bool, search: &Search) -> Vec<Correction> {
        let Some(letters) = Letters::new(key) else { return Vec::new() };
        // A few more than wanted, as being listed can lift one.
        let wider = Search { most: search.most.saturating_add(2), ..*search };
        let english = self.model.language() == "en";
        let corrections =
            wider.run(&self.dictionary, &letters, lower_case).into_iter().map(|found| {
                let is_listed = english && channel::is_listed(key, self.model.key(found.id));
                let score = found.score + if is_listed { LISTED } else { 0.0 };
                Correction {
                    words: vec![found.id],
                    possessive: false,
                    is_listed,
                    likelihood: found.likelihood,
                    score,
                }
            });
        corrections.collect()
    }

    fn can_own(&self, word: WordId) -> bool {
        let tags = self.model.info(word).tags;
        tags == Tags::default() || tags.any(Tags::NOUN | Tags::PROPER_NOUN | Tags::PRONOUN)
    }

    /// The right form of a word that was inflected by a rule that it does not follow: `teached`, `childs`.
    fn irregular_form(&self, key: &str, search: &Search) -> Option<Correction> {
        let endings = [
            ("ed", Tags::VERB, Tags::VERB_PAST),
            ("d", Tags::VERB, Tags::VERB_PAST),
            ("s", Tags::NOUN, Tags::NOUN_PLURAL),
        ];
        let forms =
            endings.into_iter().filter(|&(ending, ..)| ending != "d" || key.ends_with("ed"));
        let forms = forms.filter_map(|(ending, lemma_tag, tag)| {
            let lemma = self.model.id(key.strip_suffix(ending)?)?;
            let info = self.model.info(lemma);
            let itself = info.tags.any(tag).then_some(lemma);
            let other = self.model.related(lemma, Relation::Forms).find(|(_, tags)| tags.any(tag));
            other.map(|(form, _)| form).or(itself).filter(|_| info.tags.any(lemma_tag))
        });
        // A regular form that is misspelled, such as `stoped`, is the channel's business.
        let irregular = |&form: &WordId| {
            !["ed", "s"].iter().any(|ending| self.model.key(form).ends_with(ending))
        };
        let (prior, form) = forms
            .filter(irregular)
            .map(|form| (PRIOR_WEIGHT * self.frequency(form, search), form))
            .max_by(|a, b| a.0.total_cmp(&b.0))?;
        let is_listed = channel::is_listed(key, self.model.key(form));
        let score = prior + REGULARIZED + if is_listed { LISTED } else { 0.0 };
        Some(Correction {
            words: vec![form],
            possessive: false,
            is_listed,
            likelihood: REGULARIZED,
            score,
        })
    }

    fn frequency(&self, word: WordId, search: &Search) -> LogProb {
        let info = self.model.info(word);
        if search.everyday { info.general_frequency } else { info.frequency }
    }

    /// The likeliest way to read the key as two words.
    fn split(&self, key: &str, search: &Search) -> Option<Correction> {
        Letters::new(key)?;
        let model = self.model;
        let halves = key.char_indices().skip(1).filter_map(|(at, _)| {
            let (left, right) = key.split_at(at);
            let (left, right) = (self.part(left)?, self.part(right)?);
            Some((
                PRIOR_WEIGHT * (self.frequency(left, search) + model.bigram(left, right)),
                left,
                right,
            ))
        });
        let (prior, left, right) = halves.max_by(|a, b| a.0.total_cmp(&b.0))?;
        let hyphenated = model.id("-").map(|hyphen| vec![left, hyphen, right]);
        let words = hyphenated.filter(|words| model.count(words) > model.count(&[left, right]));
        Some(Correction {
            words: words.unwrap_or_else(|| vec![left, right]),
            possessive: false,
            is_listed: false,
            likelihood: WRONG_SPACE,
            score: prior + WRONG_SPACE,
        })
    }

    /// Whether readers know its words. The lexicon also has obscure words, and identifiers that a few manuals use in prose.
    pub fn is_familiar(&self, correction: &Correction) -> bool {
        let is_familiar = |info: WordInfo| {
            let lists =
                WordFlags::DICTIONARY | WordFlags::TERM | WordFlags::NAME | WordFlags::ABBREVIATION;
            let is_term = info.flags.any(WordFlags::TERM) && !info.flags.any(WordFlags::DICTIONARY);
            // The rest are punctuation, and the words of the user's own indexes.
            !info.flags.any(lists)
                || (1..=MOST_RARITY).contains(&info.rarity) && info.flags.any(WordFlags::DICTIONARY)
                || info.frequency.max(info.general_frequency)
                    >= if is_term { COMMON_TERM } else { COMMON }
        };
        correction.is_listed
            || correction.words.iter().all(|&word| is_familiar(self.model.info(word)))
    }
}

pub fn may_suggest(info: &WordInfo) -> bool {
    info.flags.any(WordFlags::KNOWN)
        && !info.flags.any(WordFlags::OFFENSIVE | WordFlags::MISSPELLING)
}

/// The dictionary's entry for a word, unless it is never to be suggested.
pub fn suggestible(model: Model, id: WordId) -> Option<Word<Letters>> {
    known(model, id).filter(|_| may_suggest(&model.info(id)))
}

/// The same for any correctly spelled word.
pub fn known(model: Model, id: WordId) -> Option<Word<Letters>> {
    let info = model.info(id);
    let letters = Letters::new(model.key(id)).filter(|_| info.flags.any(WordFlags::KNOWN))?;
    let mix = |share: f32| {
        (share * 10_f32.powf(info.general_frequency) + (1.0 - share) * 10_f32.powf(info.frequency))
            .log10()
    };
    let is_name = info.flags.any(WordFlags::NAME | WordFlags::ABBREVIATION)
        && !info.flags.any(WordFlags::DICTIONARY);
    Some(Word { id, letters, written: mix(0.3), everyday: mix(0.95), is_name })
}
