//! What the daemon refuses outright. See also [`MAX_DOCUMENT_BYTES`].

use crate::rpc::{Code, Failure};
use crate::{CheckParams, MAX_DOCUMENT_BYTES, QueryParams};

/// The longest request line. The longest document fits even if every byte is escaped.
pub const MAX_REQUEST_BYTES: usize = 256 << 20;
/// The deepest nesting of arrays and objects in a request.
pub const MAX_NESTING: usize = 64;
/// The most documents or query inputs in a request.
pub const MAX_BATCH: usize = 100_000;
/// The longest input of a query, in bytes.
pub const MAX_INPUT_BYTES: usize = 1 << 20;
/// The most connections at a time.
pub const MAX_CONNECTIONS: usize = 512;

impl Failure {
    /// The refusal of `what` for exceeding the limit called `name`.
    pub fn limit(name: &str, most: usize, what: &str) -> Failure {
        let amount = match most % (1 << 20) {
            0 => format!("{} MiB", most >> 20),
            _ => most.to_string(),
        };
        Failure {
            code: Code::LIMIT,
            message: format!("{what} exceeds the {name} limit of {amount}"),
            data: Some(serde_json::json!({ "limit": name, "most": most })),
        }
    }
}

fn within(amount: usize, name: &str, most: usize, what: &str) -> Result<(), Failure> {
    if amount > most { Err(Failure::limit(name, most, what)) } else { Ok(()) }
}

impl CheckParams {
    pub fn within_limits(&self) -> Result<(), Failure> {
        within(self.documents.len(), "batch size", MAX_BATCH, "the number of documents")?;
        let longest = self.documents.iter().map(|document| document.text.len()).max();
        within(longest.unwrap_or(0), "document size", MAX_DOCUMENT_BYTES, "a document")
    }
}

impl QueryParams {
    pub fn within_limits(&self) -> Result<(), Failure> {
        within(self.inputs.len(), "batch size", MAX_BATCH, "the number of inputs")?;
        let longest = self.inputs.iter().map(String::len).max();
        within(longest.unwrap_or(0), "input size", MAX_INPUT_BYTES, "an input")
    }
}
