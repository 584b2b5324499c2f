//! Reports the rarer form where a document writes one word in two ways.

use std::collections::HashMap;
use std::ops::Range;

use gramd_plugin::{
    Case, Dialect, Edit, Failure, Level, Passage, PassageCheck, Sentence, Setup, Stage, Token,
};

use crate::variants::Variants;

/// Both forms are right, so the choice is left to the writer.
const CONFIDENCE: f32 = 0.8;

/// With a hyphen after their first part, these are other words.
const CHANGED_BY_HYPHEN: [&str; 21] = [
    "recollect",
    "recount",
    "recover",
    "recreat",
    "redress",
    "reform",
    "relay",
    "release",
    "remark",
    "repress",
    "reserv",
    "resent",
    "resign",
    "resolv",
    "resort",
    "restor",
    "retreat",
    "return",
    "unioniz",
    "unionis",
    "coop",
];

pub struct Consistency;

/// What is written in two ways.
#[derive(Clone, Eq, Hash, PartialEq)]
enum Subject {
    /// The start of the American spelling, which a word's inflections share.
    Spelling(&'static str),
    /// The word without its hyphen and its plural.
    Hyphen(String),
}

struct Use {
    sentence: usize,
    tokens: Range<usize>,
    written: String,
    /// Whether it has the American spelling, or no hyphen.
    is_first_form: bool,
    /// This very word in the other form. Empty where that takes the place of the hyphen from another use.
    other: String,
}

impl PassageCheck for Consistency {
    const NAME: &str = "consistency";
    const STAGE: Stage = Stage::Document;

    fn prepare(&self, setup: &Setup) -> Result<bool, Failure> {
        Ok(setup.settings().level() == Level::Picky)
    }

    fn check_passage(&self, passage: &Passage) -> Result<(), Failure> {
        let own = passage.blocks().filter(|block| !block.is_foreign() && !block.is_in_quotation());
        let mut sentences: Vec<_> = own.flat_map(|block| block.sentences()).collect();
        let mut uses = HashMap::<_, Vec<_>>::new();
        for (number, (sentence, _)) in sentences.iter().enumerate() {
            find_hyphenated(sentence, number, &mut uses);
        }
        for (number, (sentence, _)) in sentences.iter().enumerate() {
            find_words(sentence, number, &mut uses);
        }
        for uses in uses.values_mut() {
            uses.sort_by_key(|it| (it.sentence, it.tokens.start));
            // With as many of each, the form that comes first sets the style.
            let (usual, rare): (Vec<_>, Vec<_>) =
                uses.iter().partition(|it| it.is_first_form == uses[0].is_first_form);
            let (usual, rare) =
                if rare.len() > usual.len() { (rare, usual) } else { (usual, rare) };
            for odd in rare {
                let replacement = match usual[0].written.find('-') {
                    Some(at) if odd.other.is_empty() && odd.written.is_char_boundary(at) => {
                        [&odd.written[..at], &odd.written[at..]].join("-")
                    }
                    _ => odd.other.clone(),
                };
                let message = format!(
                    "This document has both “{}” and “{}”. Keep to one form.",
                    usual[0].written, odd.written
                );
                let edit = Edit::splice(odd.tokens.clone(), &replacement).message(&message);
                if !replacement.is_empty() {
                    sentences[odd.sentence].1.report(edit.manual(), CONFIDENCE);
                }
            }
        }
        Ok(())
    }
}

type Uses = HashMap<Subject, Vec<Use>>;

/// A capital within a sentence marks a name, whose spelling is its owner's.
fn is_ordinary(word: Token) -> bool {
    word.is_word() && !word.is_accepted() && (word.case() == Case::Lower || word.index() == 0)
}

fn without_plural(key: &str) -> Subject {
    Subject::Hyphen(key.strip_suffix('s').filter(|it| !it.ends_with('s')).unwrap_or(key).to_owned())
}

/// Compounds of just two words. In `up-to-date` or `time-out-based`, the hyphens go together.
fn find_hyphenated(sentence: &Sentence, number: usize, uses: &mut Uses) {
    let is_joint = |token: &Token| token.key() == "-" && !token.has_space_before();
    for hyphen in sentence.tokens().filter(is_joint) {
        let Some((left, right)) = sentence.before(hyphen).zip(sentence.after(hyphen)) else {
            continue;
        };
        let goes_on = [sentence.before(left), sentence.after(right)].iter().flatten().any(is_joint);
        let joined = [left.key(), right.key()].concat();
        if is_ordinary(left)
            && is_ordinary(right)
            && !(goes_on
                || right.has_space_before()
                || hyphen.has_markup_before()
                || right.has_markup_before())
            && !CHANGED_BY_HYPHEN
                .iter()
                .any(|start| joined.starts_with(start) && joined.len() <= start.len() + 3)
        {
            let (tokens, written) =
                (left.index()..right.index() + 1, [left.key(), right.key()].join("-"));
            let subject = without_plural(&joined);
            let found =
                Use { sentence: number, tokens, written, is_first_form: false, other: joined };
            uses.entry(subject).or_default().push(found);
        }
    }
}

/// The words that have another spelling, and those that are hyphenated elsewhere.
fn find_words(sentence: &Sentence, number: usize, uses: &mut Uses) {
    let dialect = sentence.settings().dialect();
    for word in sentence.words().filter(|&word| is_ordinary(word)) {
        let (key, at) = (word.key(), word.index());
        let found = |is_first_form, other: &str| Use {
            sentence: number,
            tokens: at..at + 1,
            written: key.to_owned(),
            is_first_form,
            other: other.to_owned(),
        };
        if let Some(hyphenated) = uses.get_mut(&without_plural(key)) {
            hyphenated.push(found(true, ""));
        }
        let Some([american, other]) = Variants::of(key).and_then(Variants::pair) else { continue };
        let shared = american
            .bytes()
            .zip(other.bytes())
            .take_while(|(first, second)| first == second)
            .count();
        // A dialect settles all else.
        let is_ise = american.get(..=shared).is_some_and(|start| start.ends_with("iz"));
        if dialect == Dialect::Any || dialect == Dialect::Gb && is_ise {
            let is_american = key.as_bytes().get(shared) == american.as_bytes().get(shared);
            let subject = Subject::Spelling(&american[..shared.max(4).min(american.len())]);
            uses.entry(subject)
                .or_default()
                .push(found(is_american, if is_american { other } else { american }));
        }
    }
}
