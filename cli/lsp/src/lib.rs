//! `gramd lsp`: the Language Server Protocol, as a front on the daemon.
//!
//! One thread owns all state and acts on [`Event`]s. Reading from the editor, watching files and
//! waiting for the daemon happen on others, so typing is never held up.

mod actions;
mod diagnostics;
mod document;
mod editor;
mod git;
mod hover;
mod messages;
mod profile;
mod reading;
mod rephrase;
mod server;
mod text;
mod transport;
mod uri;
mod watch;
mod work_tree;
mod worker;

use std::sync::mpsc;

use anyhow::{Result, bail};
use gramd_config::Paths;
use gramd_protocol::{CheckResult, Settings};
use lsp_server::{ErrorCode, Message, RequestId};

use crate::editor::{Editor, Refusal};
use crate::rephrase::Phrasing;
use crate::server::Server;

pub struct Options {
    pub paths: Paths,
    pub adjust: Adjust,
    /// False if a flag switches the project's own words off, whatever the settings say.
    pub project_words: bool,
}

/// Lays the command's flags over the settings of a document.
pub type Adjust = Box<dyn Fn(&mut Settings) -> Result<()>>;

enum Event {
    Message(Message),
    /// The editor sent something that is no message, for the reason given.
    Unreadable(String),
    /// The editor's stream has ended.
    Closed(std::io::Result<()>),
    SettingsChanged,
    Checked {
        uri: String,
        revision: u64,
        outcome: gramd_client::Result<CheckResult>,
        /// Why the check went without the project's own words.
        warning: Option<String>,
    },
    Rephrased {
        request: RequestId,
        phrasings: Vec<Phrasing>,
        failures: Vec<String>,
    },
}

/// Serves one editor on standard input and output. True if it shut the server down in order.
pub fn run(options: Options) -> Result<bool> {
    let (sender, events) = mpsc::channel();
    transport::listen(sender.clone());
    for event in &events {
        match event {
            Event::Message(Message::Request(request)) if request.method == "initialize" => {
                let editor = Editor::greet(request.id, &request.params)?;
                return Server::new(editor, options, sender).run(&events);
            }
            Event::Message(Message::Request(request)) => {
                let refusal =
                    Refusal::new(ErrorCode::ServerNotInitialized, "initialize comes first");
                Editor::answer(request.id, Err(refusal))?;
            }
            Event::Message(Message::Notification(it)) if it.method == "exit" => break,
            Event::Unreadable(reason) => transport::refuse(&reason)?,
            Event::Closed(Err(error)) => bail!("cannot read from the editor: {error}"),
            Event::Closed(Ok(())) => break,
            _ => {}
        }
    }
    Ok(false)
}
