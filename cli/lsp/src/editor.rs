//! What the editor at the other end can do, and how to tell it things.

use std::io;
use std::path::PathBuf;

use lsp_server::{ErrorCode, Notification, RequestId, Response};
use lsp_types::{Diagnostic, MessageType, TextDocumentSyncKind, TextEdit};
use serde_json::{Value, json};

use crate::messages::{ACTION_KINDS, ADD_TO_BASELINE, ADD_WORD, IGNORE};
use crate::text::{Encoding, LoneCr, Text};
use crate::transport;
use crate::uri::path_of;

pub struct Editor {
    encoding: Encoding,
    /// What it calls itself.
    name: String,
    /// Its own word on whether a lone carriage return ends a line.
    cr_ends_line: Option<bool>,
    pub reads_markdown: bool,
    /// It refuses an edit that was made for an older text.
    versions_edits: bool,
    /// The folder whose settings hold for buffers that are not files.
    pub root: PathBuf,
}

/// Why a request has no result.
pub struct Refusal {
    code: ErrorCode,
    message: String,
}

impl Refusal {
    pub fn new(code: ErrorCode, message: impl ToString) -> Refusal {
        Refusal { code, message: message.to_string() }
    }
}

impl From<serde_json::Error> for Refusal {
    fn from(error: serde_json::Error) -> Refusal {
        Refusal::new(ErrorCode::InvalidParams, error)
    }
}

impl Editor {
    /// Answers `initialize`. Capabilities are read one by one, so an odd one elsewhere does no harm.
    pub fn greet(id: RequestId, params: &Value) -> io::Result<Editor> {
        let can = &params["capabilities"];
        let names = |list: &'_ Value| -> Vec<String> {
            serde_json::from_value(list.clone()).unwrap_or_default()
        };
        let encodings = names(&can["general"]["positionEncodings"]);
        let hover_formats = names(&can["textDocument"]["hover"]["contentFormat"]);
        let roots = [&params["workspaceFolders"][0]["uri"], &params["rootUri"]];
        let editor = Editor {
            encoding: encodings
                .iter()
                .find_map(|it| Encoding::from_name(it))
                .unwrap_or(Encoding::Utf16),
            name: params["clientInfo"]["name"].as_str().unwrap_or_default().to_owned(),
            cr_ends_line: params["initializationOptions"]["crEndsLine"].as_bool(),
            reads_markdown: hover_formats.iter().any(|it| it == "markdown"),
            versions_edits: can["workspace"]["workspaceEdit"]["documentChanges"] == true,
            root: roots.iter().find_map(|uri| path_of(uri.as_str()?)).unwrap_or_else(|| ".".into()),
        };
        let result = json!({
            "serverInfo": { "name": "gramd", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": editor.encoding.name(),
                "textDocumentSync": { "openClose": true, "change": TextDocumentSyncKind::INCREMENTAL },
                "hoverProvider": true,
                "codeActionProvider": { "codeActionKinds": ACTION_KINDS },
                "executeCommandProvider": { "commands": [ADD_WORD, IGNORE, ADD_TO_BASELINE] },
            },
        });
        Editor::answer(id, Ok(result))?;
        Ok(editor)
    }

    /// The text of a document that is being opened, with places counted as this editor counts them.
    pub fn text(&self, content: String) -> Text {
        let lone_cr = match (self.cr_ends_line, self.name.as_str()) {
            (Some(true), _) => LoneCr::EndsLine,
            (Some(false), _) | (None, "Eglot") => LoneCr::InLine,
            // With `fileformat=mac`, it does end its lines with CR, and then sends no LF at all.
            (None, "Neovim") if content.contains('\n') => LoneCr::InLine,
            (None, _) => LoneCr::Unknown,
        };
        Text::new(content, self.encoding, lone_cr)
    }

    pub fn answer(id: RequestId, outcome: Result<Value, Refusal>) -> io::Result<()> {
        transport::send(match outcome {
            Ok(result) => Response { id, response_result: Ok(result) },
            Err(Refusal { code, message }) => Response::new_err(id, code as i32, message),
        })
    }

    pub fn publish(uri: &str, version: Option<i32>, diagnostics: &[Diagnostic]) -> io::Result<()> {
        let mut params = json!({ "uri": uri, "diagnostics": diagnostics });
        if let Some(version) = version {
            params["version"] = version.into();
        }
        notify("textDocument/publishDiagnostics", params)
    }

    pub fn show(kind: MessageType, message: &str) -> io::Result<()> {
        notify(
            "window/showMessage",
            json!({ "type": kind, "message": format!("gramd: {message}") }),
        )
    }

    pub fn log(message: &str) -> io::Result<()> {
        notify("window/logMessage", json!({ "type": MessageType::WARNING, "message": message }))
    }

    pub fn workspace_edit(&self, uri: &str, version: Option<i32>, edits: &[TextEdit]) -> Value {
        if self.versions_edits {
            let target = json!({ "uri": uri, "version": version });
            json!({ "documentChanges": [{ "textDocument": target, "edits": edits }] })
        } else {
            json!({ "changes": { uri: edits } })
        }
    }
}

fn notify(method: &str, params: Value) -> io::Result<()> {
    transport::send(Notification { method: method.into(), params })
}
