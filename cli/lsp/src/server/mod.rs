//! The server's state and its loop.

mod checking;
mod requests;

use std::collections::{HashMap, HashSet};
use std::io;
use std::sync::mpsc::{Receiver, Sender};
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use lsp_server::{Message, Notification};
use lsp_types::MessageType;

use self::requests::Pending;
use crate::document::Document;
use crate::editor::Editor;
use crate::messages::{CancelParams, SyncParams};
use crate::profile::Profiles;
use crate::watch::Watch;
use crate::worker::Worker;
use crate::{Event, Options, transport};

/// The time that a changed settings file gets to be written in full.
const SETTLE: Duration = Duration::from_millis(50);

pub struct Server {
    editor: Editor,
    profiles: Profiles,
    watch: notify::Result<Watch>,
    /// By URI.
    documents: HashMap<String, Document>,
    /// The latest that any document was given.
    revision: u64,
    checker: Worker,
    /// One check runs at a time, and the edits made meanwhile become one further check.
    checking: bool,
    /// Apart from the checker, so that a slow search holds up no diagnostic.
    rephraser: Worker,
    pending: Vec<Pending>,
    /// When to read the settings and check everything again.
    refresh_at: Option<Instant>,
    /// The checks in a row for which the daemon could not be reached.
    outages: u32,
    /// The warnings already shown, which would otherwise come on every keystroke.
    warned: HashSet<String>,
    shut_down: bool,
}

impl Server {
    pub fn new(editor: Editor, options: Options, events: Sender<Event>) -> Server {
        Server {
            checker: Worker::start(options.paths.clone(), events.clone()),
            rephraser: Worker::start(options.paths.clone(), events.clone()),
            profiles: Profiles::new(options, editor.root.clone()),
            editor,
            watch: Watch::new(events),
            documents: HashMap::new(),
            revision: 0,
            checking: false,
            pending: Vec::new(),
            refresh_at: None,
            outages: 0,
            warned: HashSet::new(),
            shut_down: false,
        }
    }

    pub fn run(mut self, events: &Receiver<Event>) -> Result<bool> {
        loop {
            let first = match self.refresh_at {
                Some(at) => events.recv_timeout(at.saturating_duration_since(Instant::now())).ok(),
                None => Some(events.recv()?),
            };
            // Taking all that has arrived first means that only the latest text is checked.
            for event in first.into_iter().chain(events.try_iter()) {
                match event {
                    Event::Message(Message::Notification(it)) if it.method == "exit" => {
                        return Ok(self.shut_down);
                    }
                    Event::Closed(Ok(())) => return Ok(self.shut_down),
                    Event::Closed(Err(error)) => bail!("cannot read from the editor: {error}"),
                    Event::Unreadable(reason) => transport::refuse(&reason)?,
                    Event::Message(Message::Notification(it)) => self.notified(it)?,
                    Event::Message(Message::Request(request)) => self.requested(request)?,
                    Event::Message(Message::Response(_)) => {}
                    Event::SettingsChanged => self.refresh_within(SETTLE),
                    Event::Checked { uri, revision, outcome, warning } => {
                        warning.into_iter().try_for_each(|warning| self.warn(warning))?;
                        self.checked(&uri, revision, outcome)?
                    }
                    Event::Rephrased { request, phrasings, failures } => {
                        failures.iter().try_for_each(|failure| Editor::log(failure))?;
                        self.rephrased(&request, phrasings)?;
                    }
                }
            }
            if self.refresh_at.is_some_and(|at| at <= Instant::now()) {
                self.refresh()?;
            }
            self.start_check()?;
            self.answer_ready()?;
        }
    }

    fn notified(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        let handled = match method.as_str() {
            "textDocument/didOpen" => serde_json::from_value(params).map(|it| self.opened(it)),
            "textDocument/didChange" => serde_json::from_value(params).map(|it| self.changed(it)),
            "textDocument/didClose" => serde_json::from_value(params).map(|it| self.closed(it)),
            "$/cancelRequest" => {
                serde_json::from_value(params).map(|CancelParams { id }| self.cancel(&id))
            }
            _ => return Ok(()),
        };
        handled.unwrap_or_else(|error| self.warn(format!("cannot understand {method}: {error}")))
    }

    fn opened(&mut self, params: SyncParams) -> io::Result<()> {
        let mut document = Document::open(params.text_document, &self.editor);
        self.profiles.forget();
        self.profiles.ask_git(&mut document);
        self.profiles.warnings(&document).iter().try_for_each(|warning| Editor::log(warning))?;
        let uri = document.uri.clone();
        self.documents.insert(uri.clone(), document);
        self.outdate(&uri);
        self.abandon(&uri)?;
        self.follow_settings()
    }

    fn changed(&mut self, params: SyncParams) -> io::Result<()> {
        let uri = params.text_document.uri;
        let Some(document) = self.documents.get_mut(&uri) else { return Ok(()) };
        document.version = params.text_document.version;
        for change in params.content_changes {
            document.text.edit(change.range, &change.text);
        }
        self.outdate(&uri);
        self.abandon(&uri)
    }

    fn closed(&mut self, params: SyncParams) -> io::Result<()> {
        let uri = params.text_document.uri;
        self.documents.remove(&uri);
        self.abandon(&uri)?;
        Editor::publish(&uri, None, &[])
    }

    /// Marks a document as in need of a check, and any check of it under way as stale.
    fn outdate(&mut self, uri: &str) {
        if let Some(document) = self.documents.get_mut(uri) {
            self.revision += 1;
            document.revision = self.revision;
            document.findings = None;
        }
    }

    fn refresh_within(&mut self, delay: Duration) {
        let latest = Instant::now() + delay;
        self.refresh_at = Some(self.refresh_at.map_or(latest, |at| at.min(latest)));
    }

    fn refresh(&mut self) -> io::Result<()> {
        self.refresh_at = None;
        self.profiles.forget();
        self.documents.values_mut().for_each(|document| self.profiles.ask_git(document));
        let mut order: Vec<_> =
            self.documents.values().map(|it| (it.revision, it.uri.clone())).collect();
        order.sort();
        order.iter().for_each(|(_, uri)| self.outdate(uri));
        self.follow_settings()
    }

    fn follow_settings(&mut self) -> io::Result<()> {
        self.profiles.forget();
        let sources = self.profiles.sources(self.documents.values());
        let failure = match &mut self.watch {
            Ok(watch) => watch.follow(sources).err().map(|error| error.to_string()),
            Err(error) => Some(error.to_string()),
        };
        // What was read before its watch began may have changed unseen.
        self.profiles.forget();
        match failure {
            Some(error) => {
                self.warn(format!("changed settings hold only once a file is reopened: {error}"))
            }
            None => Ok(()),
        }
    }

    fn warn(&mut self, message: String) -> io::Result<()> {
        if !self.warned.contains(&message) {
            Editor::show(MessageType::WARNING, &message)?;
            self.warned.insert(message);
        }
        Ok(())
    }
}
