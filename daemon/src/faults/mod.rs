//! Crashes and hangs in plugins, which no `catch_unwind` can handle.
//!
//! The process cannot be trusted after either. So it writes down which library it was calling, and
//! exits. The client asks again, and the next process reads the journal and leaves that library out.

mod signals;
mod watch;

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Write};
use std::sync::{Once, OnceLock};
use std::time::Duration;

pub(crate) use watch::{Suspects, adopt_thread, watching};

use crate::process;

static JOURNAL: OnceLock<File> = OnceLock::new();

/// A library that may be blamed.
#[derive(Debug)]
pub(crate) struct Suspect {
    pub name: String,
    pub hash: String,
    /// How long one call may take.
    pub limit: Duration,
    pub installed: bool,
}

/// What a library did to an earlier process.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub name: String,
    pub action: String,
}

/// The faults on record, by the library's hash.
#[derive(Clone, Debug, Default)]
pub(crate) struct Faults(HashMap<String, Fault>);

impl Faults {
    /// Reads lines of hash, name and action, separated by tabs.
    pub fn parse(journal: &str) -> Faults {
        let entry = |line: &str| {
            let mut fields = line.splitn(3, '\t').map(str::to_owned);
            Some((fields.next()?, Fault { name: fields.next()?, action: fields.next()? }))
        };
        Faults(journal.lines().filter_map(entry).collect())
    }

    pub fn of(&self, hash: &str) -> Option<&Fault> {
        self.0.get(hash)
    }
}

/// Says where to record a fault, for the next process to read.
pub(crate) fn keep_journal(file: File) {
    let _ = JOURNAL.set(file);
}

/// Starts watching for crashes and hangs.
pub(crate) fn arm() {
    static ARMED: Once = Once::new();
    ARMED.call_once(|| {
        signals::install();
        watch::start_watchdog();
    });
}

/// Records a fault and exits. It runs in signal handlers, so it neither allocates nor locks.
pub(crate) fn exit_after_fault(culprit: Option<&Suspect>, action: &str) -> ! {
    let stderr = rustix::stdio::stderr();
    match (culprit, JOURNAL.get()) {
        (Some(Suspect { name, hash, .. }), Some(journal)) => {
            say(journal, &[hash, "\t", name, "\t", action, "\n"]);
        }
        (Some(Suspect { name, .. }), None) => {
            say(stderr, &["gramd: the check is incomplete: the plugin ", name, " ", action, "\n"]);
        }
        (None, _) => say(stderr, &["gramd: the checking process ", action, "\n"]),
    }
    process::exit(2)
}

/// Writes in one piece, since several threads may crash at once.
fn say(file: impl std::os::fd::AsFd, parts: &[&str]) {
    let mut line = io::Cursor::new([0; 512]);
    for part in parts {
        let _ = line.write_all(part.as_bytes());
    }
    let _ = rustix::io::write(file, &line.get_ref()[..line.position() as usize]);
}
