//! The check on documents.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use gramd_plugin::{
    Case, Dialect, Edit, Edits, Failure, Level, Passage, PassageCheck, Relation, Sentence, Stage,
    Token, WordFlags, WordId,
};

use crate::dictionary::Breadth;
use crate::search::Search;
use crate::slips::Slips;
use crate::speller::{COMMON, Correction, Speller, WRONG_SPACE, may_suggest};
use crate::variants::Variants;

const SEARCH: Search =
    Search { breadth: Breadth::Usual, everyday: false, most: 5, margin: 3.5, floor: -14.0 };

const UNKNOWN_WORD_CONFIDENCE: f32 = 0.3;
const DIALECT_CONFIDENCE: f32 = 0.95;
const MOST_REMEMBERED: usize = 4096;

/// Corrections by the model's identity, the key, and whether it was in lower case.
type Memory = HashMap<(u64, String, bool), Rc<[Correction]>>;

thread_local! {
    /// A document repeats its names and jargon.
    static REMEMBERED: RefCell<Memory> = RefCell::default();
}

pub struct SpellCheck;

impl PassageCheck for SpellCheck {
    const NAME: &str = "spell";
    const STAGE: Stage = Stage::AnyProse;

    fn check_passage(&self, passage: &Passage) -> Result<(), Failure> {
        let speller = Speller::open(passage.model())?;
        let slips = Slips::open(&speller)?;
        let (level, dialect) = (passage.settings().level(), passage.settings().dialect());
        for (sentence, mut edits) in passage.sentences() {
            for word in sentence.words().filter(|word| !word.is_accepted()) {
                if !word.is_known() {
                    propose_corrections(&speller, word, &mut edits);
                    propose_spaces(&speller, &sentence, word, &mut edits);
                    // This gives way to any correction that the judge accepts.
                    if level == Level::Picky {
                        report_unknown(word, &mut edits);
                    }
                    continue;
                }
                if !word.is_attested() {
                    for (meant, likelihood) in slips.of(word.id()) {
                        edits.propose(
                            Edit::replace_word(word, &meant).kind("slip").likelihood(likelihood),
                        );
                    }
                }
                report_dialect(&speller, dialect, word, &mut edits);
            }
        }
        Ok(())
    }
}

fn corrections(speller: &Speller, word: Token) -> Rc<[Correction]> {
    let lower_case = word.case() == Case::Lower;
    REMEMBERED.with_borrow_mut(|remembered| {
        if remembered.len() >= MOST_REMEMBERED {
            remembered.clear();
        }
        let entry = remembered.entry((speller.model.identity(), word.key().to_owned(), lower_case));
        Rc::clone(entry.or_insert_with(|| {
            let found = speller.correct(word.key(), lower_case, &SEARCH).into_iter();
            found.filter(|it| speller.is_familiar(it)).collect()
        }))
    })
}

fn propose_corrections(speller: &Speller, word: Token, edits: &mut Edits) {
    for correction in corrections(speller, word).iter() {
        let text;
        let edit = if correction.possessive {
            let apostrophe = if word.text().contains('’') { "’" } else { "'" };
            text = speller.text(correction).replace('\'', apostrophe);
            Edit::replace(word, &text)
        } else if let [term] = correction.words[..]
            && word.case() == Case::Lower
            && speller.model.info(term).flags.any(WordFlags::TERM)
        {
            // Many write "kubernetes" in lower case on purpose, and only the spelling is in question.
            Edit::replace(word, speller.model.key(term))
        } else {
            Edit::splice_words(word.index()..word.index() + 1, &correction.words)
        };
        let kind = if correction.words.len() > 1 { "split" } else { "spelling" };
        let edit = edit.kind(kind).likelihood(correction.likelihood);
        edits.propose(match correction.words[..] {
            _ if correction.is_listed => edit.listed(),
            [meant] if is_coined(speller, word.key(), speller.model.key(meant)) => edit.picky(),
            _ => edit,
        });
    }
}

/// Whether a word is a common one with a suffix, and the correction is of another stem: `stringly` for `strongly`.
fn is_coined(speller: &Speller, key: &str, correction: &str) -> bool {
    let is_common = |stem: &str| {
        let info = speller.model.id(stem).map(|id| speller.model.info(id));
        info.is_some_and(|info| info.flags.any(WordFlags::DICTIONARY) && info.frequency >= COMMON)
    };
    let suffixes = ["ly", "ness", "less", "able", "ish", "like", "wise", "ful", "ify", "ize"];
    let mut stems = suffixes.into_iter().filter_map(|suffix| key.strip_suffix(suffix));
    // A slip in a derived word mostly lies where the stem and the suffix meet.
    stems.any(|stem| {
        stem.len() >= 4
            && is_common(stem)
            && !correction.starts_with(&stem[..stem.floor_char_boundary(stem.len() - 1)])
    })
}

/// Proposes removing or moving the space on either side of an unknown word.
fn propose_spaces(speller: &Speller, sentence: &Sentence, word: Token, edits: &mut Edits) {
    // An unknown word before this one has seen to the space between them.
    let before =
        sentence.before(word).filter(|before| before.is_known()).map(|before| (before, word));
    let after = sentence.after(word).map(|after| (word, after));

    for (left, right) in before.into_iter().chain(after) {
        let plain = |token: Token| token.is_word() && !token.is_accepted();
        if !plain(left) || !plain(right) || right.has_markup_before() {
            continue;
        }
        let mut propose = |words: &[WordId], kind| {
            edits.propose(
                Edit::splice_words(left.index()..right.index() + 1, words)
                    .kind(kind)
                    .likelihood(WRONG_SPACE),
            );
        };
        let whole = [left.key(), right.key()].concat();
        if let Some(id) =
            speller.model.id(&whole).filter(|&id| may_suggest(&speller.model.info(id)))
        {
            propose(&[id], "join");
        }
        let earlier = left.key().char_indices().next_back().map(|(at, _)| at);
        let later = right.key().chars().next().map(|first| left.key().len() + first.len_utf8());
        for (first, second) in earlier.into_iter().chain(later).map(|at| whole.split_at(at)) {
            if let Some(words) =
                speller.part(first).and_then(|first| Some([first, speller.part(second)?]))
            {
                propose(&words, "split");
            }
        }
    }
}

fn report_unknown(word: Token, edits: &mut Edits) {
    let message = format!("“{}” is not a known word.", word.text());
    let remark = Edit::remark(word.index()..word.index() + 1).kind("unknown").message(&message);
    edits.report(remark.about_spelling().picky(), UNKNOWN_WORD_CONFIDENCE);
}

fn report_dialect(speller: &Speller, dialect: Dialect, word: Token, edits: &mut Edits) {
    // A capital within a sentence marks a name, whose spelling is its owner's: the Labour Party.
    if dialect == Dialect::Any || word.case() != Case::Lower && word.index() > 0 {
        return;
    }
    let from_table = || Variants::of(word.key())?.correction(word.key(), dialect);
    let (variant, message) = match dialect {
        Dialect::Us => (
            other_variant(speller, word, WordFlags::GB),
            "This is the British spelling, and the dialect is set to American.",
        ),
        Dialect::Gb => (
            other_variant(speller, word, WordFlags::US),
            "This is the American spelling, and the dialect is set to British.",
        ),
        Dialect::Ca => {
            (from_table(), "The dialect is set to Canadian, which spells this another way.")
        }
        Dialect::Au => {
            (from_table(), "The dialect is set to Australian, which spells this another way.")
        }
        _ => return,
    };
    if let Some(variant) = variant {
        let edit = Edit::replace(word, variant).kind("dialect").message(message);
        edits.report(edit.about_spelling(), DIALECT_CONFIDENCE);
    }
}

/// The commonest other spelling of a word, if it has the unwanted flag.
fn other_variant<'a>(speller: &Speller<'a>, word: Token, unwanted: WordFlags) -> Option<&'a str> {
    if !word.word_flags().any(unwanted) {
        return None;
    }
    let model = speller.model;
    let variants = model.related(word.id(), Relation::Variants).map(|(id, _)| (id, model.info(id)));
    let wanted = variants.filter(|(_, info)| !info.flags.any(unwanted));
    let (id, _) =
        wanted.max_by(|(_, a), (_, b)| a.general_frequency.total_cmp(&b.general_frequency))?;
    Some(model.spelling(id))
}
