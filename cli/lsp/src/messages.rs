//! The parameters that the server reads.
//!
//! Those of `lsp_types` refuse a URI with a bracket or a space in it, which some editors send. Here
//! a URI is a string, and goes back to the editor exactly as it came.

use lsp_server::RequestId;
use lsp_types::{Position, Range, TextDocumentContentChangeEvent};
use serde::{Deserialize, Serialize};

/// The kinds of code action.
pub const QUICK_FIX: &str = "quickfix";
pub const FIX_ALL: &str = "source.fixAll.gramd";
pub const REWRITE: &str = "refactor.rewrite";
pub const ACTION_KINDS: [&str; 3] = [QUICK_FIX, FIX_ALL, REWRITE];

pub const ADD_WORD: &str = "gramd.addWord";
pub const IGNORE: &str = "gramd.ignore";
pub const ADD_TO_BASELINE: &str = "gramd.addToBaseline";

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct TextDocument {
    pub uri: String,
    pub version: Option<i32>,
    pub language_id: Option<String>,
    pub text: Option<String>,
}

/// Of `didOpen`, `didChange` and `didClose`.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct SyncParams {
    pub text_document: TextDocument,
    #[serde(default)]
    pub content_changes: Vec<TextDocumentContentChangeEvent>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct HoverParams {
    pub text_document: TextDocument,
    pub position: Position,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ActionParams {
    pub text_document: TextDocument,
    pub range: Range,
    #[serde(default)]
    pub context: ActionContext,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct ActionContext {
    pub diagnostics: Vec<Ranged>,
    pub only: Option<Vec<String>>,
    pub trigger_kind: Option<u8>,
}

#[derive(Deserialize)]
pub struct Ranged {
    pub range: Range,
}

#[derive(Deserialize)]
pub struct CancelParams {
    pub id: RequestId,
}

#[derive(Deserialize)]
#[serde(tag = "command", content = "arguments")]
pub enum CommandParams {
    #[serde(rename = "gramd.addWord")]
    AddWord([AddWord; 1]),
    #[serde(rename = "gramd.ignore")]
    Ignore([Ignore; 1]),
    #[serde(rename = "gramd.addToBaseline")]
    AddToBaseline([AddToBaseline; 1]),
}

#[derive(Deserialize, Serialize)]
pub struct AddWord {
    pub uri: String,
    pub word: String,
    pub scope: WordScope,
}

#[derive(Clone, Copy, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum WordScope {
    Project,
    User,
}

#[derive(Deserialize, Serialize)]
pub struct Ignore {
    pub uri: String,
    /// See [`Document::fingerprint`](crate::document::Document::fingerprint).
    pub finding: String,
}

#[derive(Deserialize, Serialize)]
pub struct AddToBaseline {
    pub uri: String,
    /// The byte offset of the finding, and its text, which shows whether the offset still holds.
    pub start: usize,
    pub written: String,
}
