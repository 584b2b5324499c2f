//! The `query` method, which runs a command such as `search` or `spell`.

use std::collections::BTreeMap;
use std::ops::Not;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{Problem, Settings};

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
pub struct QueryParams {
    pub command: String,
    pub inputs: Vec<String>,
    /// The most results for each input; ten if absent.
    #[serde(default)]
    pub top: Option<usize>,
    /// The command's own flags, such as `exact`. They hide the plugin's options of the same name.
    #[serde(default)]
    pub options: BTreeMap<String, Value>,
    #[serde(default)]
    pub settings: Settings,
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
pub struct QueryResult {
    /// One for each input, in the request's order.
    pub answers: Vec<Answer>,
    /// Warnings, such as of a broken new index whose predecessor gave these answers.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub problems: Vec<Problem>,
    /// An answer has only estimates, and the language model that would make better ones has not been downloaded.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub lacks_language_model: bool,
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
pub struct Answer {
    pub input: String,
    /// Best first.
    pub results: Vec<Row>,
    /// What the command says of the results as a whole, such as that none of them is good.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
    /// Why this input was refused.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub error: Option<InputError>,
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
pub struct Row {
    pub text: String,
    /// Byte ranges of `text` that the command filled in or changed.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub highlights: Vec<(usize, usize)>,
    /// The command's own figures, such as `count` and `share`.
    #[serde(flatten)]
    pub fields: BTreeMap<String, Value>,
}

impl Row {
    /// Whether the index never counted it.
    pub fn is_estimated(&self) -> bool {
        self.fields.get("estimated") == Some(&Value::Bool(true))
    }
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
pub struct InputError {
    pub message: String,
    /// Byte offsets of the place in the input; the whole input if the fault has no one place.
    pub start: usize,
    pub end: usize,
}
