//! `gramd idiom`: from key words, or a nearly right phrase, to what people write.
//!
//! It follows Qian and Qiu, "Automatic Correction of Idiomatic Usage in English Using Web Search",
//! with the language model in place of the search engine.

mod candidates;
mod coefficients;
mod distance;
mod evidence;
mod particles;
mod rank;
mod similarity;

use gramd_plugin::{Command, Model, Query, Refusal, Results, Row, WordId};

use evidence::Sign;
use particles::Particles;
use rank::{Method, Ranked};

const MAX_TOKENS: usize = 16;

struct Idiom;

impl Command for Idiom {
    const NAME: &str = "idiom";

    fn run(&self, query: &Query, results: &mut Results) -> Result<(), Refusal> {
        let model = query.model();
        let method = Method::from_name(query.settings().option("method"))?;
        let explains = query.settings().flag("explain") == Some(true);
        let phrase = read(model, query.input())?;
        let particles = Particles::of(model);
        let candidates = candidates::find(model, &particles, &phrase);
        let ranking = rank::rank(model, &particles, &phrase, candidates, method, explains);
        for ranked in ranking.iter().take(query.top()) {
            let mut row = write(model, &phrase, ranked, results);
            if explains {
                explain(ranked, &mut row);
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
    row.number("share", (ranked.share * 1e4).round() / 1e4);
    match ranked.count {
        0 => row.flag("estimated", true),
        count => row.integer("count", count),
    };
    for change in changes {
        row.highlight(change);
    }
    row
}

/// Adds the amount of each sign whose weight is fitted, and as `rest` all else in the log10 of the share.
fn explain(ranked: &Ranked, row: &mut Row) {
    let mut rest = ranked.share.max(f64::MIN_POSITIVE).log10();
    for sign in Sign::FITTED {
        let amount = ranked.candidate.evidence.amount(sign);
        row.number(&format!("evidence.{sign:?}"), amount.into());
        rest -= f64::from(sign.weight() * amount);
    }
    row.number("rest", rest);
}

gramd_plugin::plugin! { name: "idiom", commands: [Idiom] }
