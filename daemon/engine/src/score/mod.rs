//! Answers the `score` query: how probable each input is by the language model or by the main index.

mod by_model;

use std::borrow::Cow;
use std::collections::BTreeMap;

use gramd_index::{Index, RESERVED_WORDS, Scorer, Smoothing, WordId};
use gramd_prose::{Document, Format, Token, TokenKind};
use gramd_protocol::{Answer, QueryParams, QueryResult, Score, Settings, WordScore};
use serde_json::Value;

use crate::{Engine, Error, Plugins, Result};

pub(crate) const NAME: &str = "score";

/// With any of these options, the index gives the scores even if there is a language model.
const INDEX_OPTIONS: [&str; 5] = ["smoothing", "order", "lambda", "weights", "discount"];
const DEFAULT_LAMBDA: f64 = 0.01;
const DEFAULT_DISCOUNT: f64 = 0.75;

pub(crate) fn answer(
    engine: &Engine,
    plugins: &Plugins,
    params: &QueryParams,
) -> Result<QueryResult> {
    let options = Options(&params.options);
    let format = options.format()?;
    let per_word = options.get("words", "true or false", Value::as_bool)?.unwrap_or(false);
    let is_about_index = params.settings.index.is_some()
        || INDEX_OPTIONS.iter().any(|&name| params.options.contains_key(name));
    if let Some(format) = format.filter(|_| !is_about_index) {
        let access = engine.language_models.access(&params.settings);
        if let Some(model) = access.model() {
            let job = by_model::Job { model, format, per_word, watch: plugins.watch.as_deref() };
            return Ok(QueryResult { answers: job.answers(&params.inputs), ..Default::default() });
        }
        access.check()?;
    }

    let settings = Settings { index: params.settings.index.clone(), ..Settings::default() };
    let model = engine.models.english(&settings)?;
    let order = options.get("order", "a whole number", Value::as_u64)?.map(|order| order as usize);
    let scorer = Scorer::new(model.main(), options.smoothing()?, order);
    let mut job = Job {
        index: model.main(),
        scorer: scorer.map_err(|error| Error::BadOption(error.to_string()))?,
        format,
        per_word,
    };
    let answer = |input: &String| {
        let results = job.text(input).into_row(input).into_iter().collect();
        Answer { input: input.clone(), results, ..Answer::default() }
    };
    Ok(QueryResult { answers: params.inputs.iter().map(answer).collect(), ..Default::default() })
}

struct Options<'a>(&'a BTreeMap<String, Value>);

impl<'a> Options<'a> {
    fn get<T>(
        &self,
        name: &str,
        kind: &str,
        read: impl Fn(&'a Value) -> Option<T>,
    ) -> Result<Option<T>> {
        let refusal = || Error::BadOption(format!("the option {name} must be {kind}"));
        self.0.get(name).map(|value| read(value).ok_or_else(refusal)).transpose()
    }

    /// `None` stands for text that is already in tokens.
    fn format(&self) -> Result<Option<Format>> {
        match self.get("format", "a name", Value::as_str)?.unwrap_or("text") {
            "tokens" => Ok(None),
            name => {
                Format::from_name(name).map(Some).ok_or_else(|| Error::UnknownFormat(name.into()))
            }
        }
    }

    fn smoothing(&self) -> Result<Smoothing> {
        let [kneser_ney, add_lambda, interpolation, absolute, katz] = Score::SMOOTHINGS;
        let name = self.get("smoothing", "a name", Value::as_str)?.unwrap_or(kneser_ney);
        for (option, owner) in
            [("lambda", add_lambda), ("weights", interpolation), ("discount", absolute)]
        {
            if self.0.contains_key(option) && name != owner {
                return Err(Error::BadOption(format!(
                    "the option {option} is for the smoothing {owner}, not {name}"
                )));
            }
        }
        let number = |name| self.get(name, "a number", Value::as_f64);
        let numbers = |list: &Value| list.as_array()?.iter().map(Value::as_f64).collect();
        let smoothings = [
            (kneser_ney, Smoothing::KneserNey),
            (add_lambda, Smoothing::AddLambda(number("lambda")?.unwrap_or(DEFAULT_LAMBDA))),
            (
                interpolation,
                Smoothing::Interpolation(
                    self.get("weights", "a list of numbers", numbers)?.unwrap_or_default(),
                ),
            ),
            (
                absolute,
                Smoothing::AbsoluteDiscounting(number("discount")?.unwrap_or(DEFAULT_DISCOUNT)),
            ),
            (katz, Smoothing::Katz),
        ];
        let found = smoothings.into_iter().find(|(known, _)| *known == name);
        found.map(|(_, smoothing)| smoothing).ok_or_else(|| {
            Error::BadOption(format!("the smoothings are {}", Score::SMOOTHINGS.join(", ")))
        })
    }
}

struct Job<'a> {
    index: &'a Index,
    scorer: Scorer<'a>,
    format: Option<Format>,
    per_word: bool,
}

impl Job<'_> {
    fn text(&mut self, text: &str) -> Score {
        let mut total = Score::default();
        let Some(format) = self.format else {
            text.lines().for_each(|line| self.sentence(line.split_ascii_whitespace(), &mut total));
            return total;
        };
        let document = gramd_prose::parse(text, format);
        for sentence in &document.sentences {
            let tokens = document.tokens_of(sentence).iter();
            let keys: Vec<_> = tokens.map(|token| self.key(&document, token)).collect();
            self.sentence(keys.iter().map(|key| &**key), &mut total);
        }
        total
    }

    /// A token's usual key, unless that is a placeholder and the index counts the token as written,
    /// as one built from published counts does with `1999`.
    fn key<'d>(&self, document: &'d Document, token: &Token) -> Cow<'d, str> {
        let usual = document.key(token);
        let may_be_as_written = match token.kind {
            TokenKind::Number | TokenKind::Url => true,
            // Code can look like any word.
            TokenKind::Code => self.index.id(usual).is_none(),
            _ => false,
        };
        let written = may_be_as_written.then(|| gramd_prose::key(document.text(token)));
        let is_counted =
            |key: &Cow<str>| !RESERVED_WORDS.contains(&&**key) && self.index.id(key).is_some();
        written.filter(is_counted).unwrap_or(Cow::Borrowed(usual))
    }

    fn sentence<'k>(&mut self, keys: impl Iterator<Item = &'k str>, total: &mut Score) {
        let [_, start, end] = RESERVED_WORDS;
        let keys: Vec<_> = keys.filter(|&key| key != start && key != end).collect();
        if keys.is_empty() {
            return;
        }
        let ids: Vec<_> =
            keys.iter().map(|key| self.index.id(key).unwrap_or(WordId::UNKNOWN)).collect();
        for (at, score) in self.scorer.sentence(&ids).into_iter().enumerate() {
            let unknown = ids.get(at) == Some(&WordId::UNKNOWN);
            total.log10_probability += score.log_prob;
            total.tokens += 1;
            total.unknown += usize::from(unknown);
            if self.per_word {
                let token = (*keys.get(at).unwrap_or(&end)).to_owned();
                total.words.push(WordScore {
                    token,
                    log10_probability: score.log_prob,
                    order: score.order,
                    unknown,
                });
            }
        }
    }
}
