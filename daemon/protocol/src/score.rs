//! The figures in a result of the `score` query.

use std::collections::BTreeMap;
use std::ops::AddAssign;

use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::Row;

#[derive(Clone, Debug, Default, Deserialize, PartialEq)]
pub struct Score {
    pub log10_probability: f64,
    /// How many tokens were scored, the end of each sentence being one for the n-grams.
    pub tokens: usize,
    /// How many of them the index lacks.
    pub unknown: usize,
    /// Whether the neural language model gave these figures.
    #[serde(default)]
    pub language_model: bool,
    /// Only on request.
    #[serde(default)]
    pub words: Vec<WordScore>,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct WordScore {
    pub token: String,
    pub log10_probability: f64,
    /// The length of the longest n-gram found that ends in the token; 0 from the language model.
    pub order: usize,
    pub unknown: bool,
}

impl Score {
    /// The values of the `smoothing` option, the default first.
    pub const SMOOTHINGS: [&str; 5] =
        ["kneser-ney", "add-lambda", "interpolation", "absolute-discounting", "katz"];

    pub fn perplexity(&self) -> f64 {
        10f64.powf(-self.log10_probability / self.tokens as f64)
    }

    /// There is none for a text without tokens.
    pub fn into_row(self, text: &str) -> Option<Row> {
        let mut fields = BTreeMap::from([
            ("log10_probability".into(), self.log10_probability.into()),
            ("perplexity".into(), self.perplexity().into()),
            ("tokens".into(), self.tokens.into()),
            ("unknown".into(), self.unknown.into()),
        ]);
        if self.language_model {
            fields.insert("language_model".into(), true.into());
        }
        if !self.words.is_empty() {
            fields.insert("words".into(), json!(self.words));
        }
        (self.tokens > 0).then(|| Row { text: text.to_owned(), highlights: Vec::new(), fields })
    }
}

impl AddAssign for Score {
    fn add_assign(&mut self, other: Self) {
        self.log10_probability += other.log10_probability;
        self.tokens += other.tokens;
        self.unknown += other.unknown;
        self.words.extend(other.words);
    }
}
