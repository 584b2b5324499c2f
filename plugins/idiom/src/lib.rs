//! `gramd idiom`: from key words, or a nearly right phrase, to what people write.
//!
//! It follows Qian and Qiu, "Automatic Correction of Idiomatic Usage in English Using Web Search",
//! with the n-grams and the language model in place of the search engine.

mod candidates;
mod coefficients;
mod distance;
mod evidence;
mod particles;
mod rank;
mod reading;
mod similarity;

use gramd_plugin::{Command, Model, Query, Refusal, Results, Row, WordId};

use evidence::Evidence;
use particles::Particles;
use rank::{Method, Ranked};
use reading::Reader;

const MAX_TOKENS: usize = 16;
const NOTHING_FITS: &str = "Nothing fits well: these words may not belong together.";

struct Idiom;

impl Command for Idiom {
    const NAME: &str = "idiom";

    fn run(&self, query: &Query, results: &mut Results) -> Result<(), Refusal> {
        let model = query.model();
        let method = Method::from_name(query.settings().option("method"))?;
        let explains = query.settings().flag("explain") == Some(true);
        let phrase = read(model, query.input())?;
        let particles = Particles::of(model);
        let reader = (method == Method::Smoothed).then(|| Reader::new(query, &phrase)).flatten();
        let candidates = match &reader {
            Some(reader) => reader.candidates(&particles),
            None => candidates::find(model, &particles, &phrase, candidates::BEAM),
        };
        let ranking = rank::rank(model, &particles, &phrase, candidates, method, reader.as_ref());
        let (against_all, none) = ranking.nothing;
        if none > 0.5 {
            results.note(NOTHING_FITS);
        }
        if explains {
            explain(&against_all, none, reader.is_some(), results.add("").number("share", none));
        }
        for ranked in ranking.ranked.iter().take(query.top()) {
            let mut row = write(model, &phrase, ranked, results);
            if explains {
                explain(&ranked.candidate.evidence, ranked.share, reader.is_some(), &mut row);
            }
        }
        Ok(())
    }
}

/// What stands between two spaces. It is varied only if it is a single token.
struct Word<'a> {
    text: &'a str,
    tokens: Vec<WordId>,
}

impl Word<'_> {
    fn id(&self) -> Option<WordId> {
        match self.tokens[..] {
            [only] if only != WordId::UNKNOWN => Some(only),
            _ => None,
        }
    }
}

fn read<'a>(model: Model, input: &'a str) -> Result<Vec<Word<'a>>, Refusal> {
    let words = input.split_whitespace().map(|text| Word { text, tokens: model.tokenize(text) });
    let phrase: Vec<Word> = words.filter(|word| !word.tokens.is_empty()).collect();
    match phrase.iter().map(|word| word.tokens.len()).sum() {
        0 => Err(Refusal::new("there is no phrase; give some words, such as: hop car")),
        1..=MAX_TOKENS => Ok(phrase),
        tokens => Err(Refusal::new(format!(
            "the phrase has {tokens} words and marks, and the limit is {MAX_TOKENS}; \
             give only the doubtful part, or use `gramd check`"
        ))),
    }
}

fn write<'r>(model: Model, phrase: &[Word], ranked: &Ranked, results: &'r mut Results) -> Row<'r> {
    let mut text = String::new();
    let mut changes = Vec::new();
    for &piece in &ranked.candidate.pieces {
        if !text.is_empty() {
            text.push(' ');
        }
        let start = text.len();
        match piece {
            candidates::Piece::Kept(place) => text.push_str(phrase[place].text),
            candidates::Piece::New(word) => {
                text.push_str(model.spelling(word));
                changes.push(start..text.len());
            }
        }
    }
    let mut row = results.add(&text);
    row.number("share", ranked.share);
    match ranked.count {
        0 => row.flag("estimated", true),
        count => row.integer("count", count),
    };
    for change in changes {
        row.highlight(change);
    }
    row
}

/// Adds the amount of each sign, and as `rest` all else in the log10 of the share.
fn explain(evidence: &Evidence, share: f64, has_model: bool, row: &mut Row) {
    let prefix = if has_model { "Lm" } else { "" };
    for (sign, _, amount) in evidence.parts(has_model) {
        row.number(&format!("evidence.{prefix}{sign:?}"), amount.into());
    }
    row.number("rest", share.max(f64::MIN_POSITIVE).log10() - f64::from(evidence.total(has_model)));
}

gramd_plugin::plugin! { name: "idiom", commands: [Idiom] }
