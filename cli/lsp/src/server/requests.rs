//! Answers the editor's requests.
//!
//! One about a document waits until that document's findings are current, so that "fix all" just
//! after a keystroke fixes the text as it now stands.

use std::io;
use std::sync::Arc;

use anyhow::Context;
use lsp_server::{ErrorCode, Request, RequestId};
use lsp_types::MessageType;
use serde_json::{Value, from_value, json};

use super::Server;
use crate::actions::Actions;
use crate::editor::{Editor, Refusal};
use crate::messages::{ActionParams, CommandParams, HoverParams};
use crate::profile::Profile;
use crate::rephrase::{self, Phrasing, Selection};
use crate::{Event, hover};

/// A request that has no answer yet.
pub struct Pending {
    id: RequestId,
    question: Question,
    /// Held while phrasings are being looked for. Dropping it calls off a search not yet begun.
    search: Option<Arc<()>>,
    phrasings: Vec<Phrasing>,
}

enum Question {
    Hover(HoverParams),
    Actions(ActionParams),
}

impl Question {
    fn uri(&self) -> &str {
        match self {
            Question::Hover(params) => &params.text_document.uri,
            Question::Actions(params) => &params.text_document.uri,
        }
    }
}

impl Server {
    pub(super) fn requested(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        let refuse =
            |code, message: &str| Editor::answer(id.clone(), Err(Refusal::new(code, message)));
        let question = match method.as_str() {
            _ if self.shut_down => {
                return refuse(ErrorCode::InvalidRequest, "the server is shut down");
            }
            "initialize" => return refuse(ErrorCode::InvalidRequest, "already initialized"),
            "shutdown" => {
                self.shut_down = true;
                self.drop_pending(|_| true, ErrorCode::RequestCanceled, "the server is shut down")?;
                return Editor::answer(id, Ok(Value::Null));
            }
            "workspace/executeCommand" => {
                return match from_value(params) {
                    Ok(command) => self.execute(id, command),
                    Err(error) => Editor::answer(id, Err(error.into())),
                };
            }
            "textDocument/hover" => from_value(params).map(Question::Hover),
            "textDocument/codeAction" => from_value(params).map(Question::Actions),
            _ => return refuse(ErrorCode::MethodNotFound, &format!("unknown method {method}")),
        };
        match question {
            Ok(question) => {
                let search = self.start_search(&id, &question);
                self.pending.push(Pending { id, question, search, phrasings: Vec::new() });
                // At once if it can be, since an edit may be next in the queue.
                self.answer_ready()
            }
            Err(error) => Editor::answer(id, Err(error.into())),
        }
    }

    fn execute(&mut self, id: RequestId, command: CommandParams) -> io::Result<()> {
        let saved = match command {
            CommandParams::AddWord([addition]) => self.profiles.add_word(&addition),
            CommandParams::AddToBaseline([place]) => (self.documents.get(&place.uri))
                .context("the file is not open")
                .and_then(|document| self.profiles.add_to_baseline(document, &place)),
            CommandParams::Ignore([ignore]) => {
                if let Some(document) = self.documents.get_mut(&ignore.uri) {
                    document.ignored.insert(ignore.finding);
                }
                self.outdate(&ignore.uri);
                return Editor::answer(id, Ok(Value::Null));
            }
        };
        if let Err(error) = saved {
            let error = format!("{error:#}");
            // Several editors show nothing when a command fails.
            Editor::show(MessageType::ERROR, &error)?;
            return Editor::answer(id, Err(Refusal::new(ErrorCode::RequestFailed, error)));
        }
        self.refresh()?;
        Editor::answer(id, Ok(Value::Null))
    }

    fn start_search(&self, id: &RequestId, question: &Question) -> Option<Arc<()>> {
        let Question::Actions(params) = question else { return None };
        let document = self.documents.get(question.uri())?;
        if !Actions::new(&self.editor, document, params).wants_phrasings() {
            return None;
        }
        let Profile { format, settings, .. } = self.profiles.of(document).ok()?;
        let text = &document.text;
        let selection = Selection::of(text.as_str(), format.ok()?, text.span(params.range))?;
        let search = Arc::new(());
        let (wanted, request) = (Arc::downgrade(&search), id.clone());
        self.rephraser.run(move |daemon| {
            wanted.upgrade()?;
            let (phrasings, failures) = match daemon.client() {
                Ok(client) => rephrase::find(client, settings, &selection),
                Err(error) => (Vec::new(), vec![error.to_string()]),
            };
            Some(Event::Rephrased { request, phrasings, failures })
        });
        Some(search)
    }

    pub(super) fn rephrased(&mut self, id: &RequestId, phrasings: Vec<Phrasing>) -> io::Result<()> {
        if let Some(pending) = self.pending.iter_mut().find(|pending| pending.id == *id) {
            (pending.search, pending.phrasings) = (None, phrasings);
        }
        self.answer_ready()
    }

    pub(super) fn answer_ready(&mut self) -> io::Result<()> {
        let Server { pending, documents, editor, .. } = self;
        let ready = pending.extract_if(.., |pending| {
            let document = documents.get(pending.question.uri());
            pending.search.is_none() && document.is_none_or(|it| it.findings.is_some())
        });
        for Pending { id, question, phrasings, .. } in ready {
            let result = match (&question, documents.get(question.uri())) {
                (_, None) => Value::Null,
                (Question::Hover(params), Some(document)) => {
                    json!(hover::at(document, params.position, editor.reads_markdown))
                }
                (Question::Actions(params), Some(document)) => {
                    let actions = Actions::new(editor, document, params);
                    let rewrites = phrasings.into_iter().filter_map(|it| actions.rewrite(it));
                    actions.fixes().into_iter().chain(rewrites).collect()
                }
            };
            Editor::answer(id, Ok(result))?;
        }
        Ok(())
    }

    pub(super) fn cancel(&mut self, id: &RequestId) -> io::Result<()> {
        self.drop_pending(|pending| pending.id == *id, ErrorCode::RequestCanceled, "cancelled")
    }

    /// Gives up the requests about a text that is no more.
    pub(super) fn abandon(&mut self, uri: &str) -> io::Result<()> {
        let concerned = |pending: &Pending| pending.question.uri() == uri;
        self.drop_pending(concerned, ErrorCode::ContentModified, "the document has changed")
    }

    fn drop_pending(
        &mut self,
        which: impl Fn(&Pending) -> bool,
        code: ErrorCode,
        message: &str,
    ) -> io::Result<()> {
        let mut dropped = self.pending.extract_if(.., |pending| which(pending));
        dropped.try_for_each(|it| Editor::answer(it.id, Err(Refusal::new(code, message))))
    }
}
