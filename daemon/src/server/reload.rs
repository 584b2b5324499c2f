//! Notices changed plugins, indexes and user settings.
//!
//! Each request also compares the files' stamps, as an event may come after it. Watching does the
//! work before anyone waits for it, logs a broken file at once, and lets go of deleted indexes.

use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

use notify::Event;

use super::state::Server;
use crate::faults;

/// Lets a writer finish before its file is read.
const SETTLE: Duration = Duration::from_millis(200);

/// Starts to watch, on a thread of its own.
pub(super) fn watch(server: &Arc<Server>) {
    let server = server.clone();
    thread::spawn(move || {
        faults::adopt_thread();
        let (sender, changes) = mpsc::sync_channel(1);
        let watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
            if !event.is_ok_and(|event| event.kind.is_access()) {
                let _ = sender.try_send(());
            }
        });
        match watcher {
            Ok(watcher) => server.watches.start(watcher),
            Err(error) => return tracing::warn!("changes will show on the next request: {error}"),
        }
        for folder in [&server.setup.paths.plugins, &server.setup.paths.config] {
            let _ = std::fs::create_dir_all(folder);
            server.watches.add(folder);
        }
        tracing::info!("watching for changes");
        for () in changes {
            thread::sleep(SETTLE);
            // Errors are logged as they arise, and reported to the next request.
            let _ = server.user_settings.current();
            if let Some(checker) = server.checker() {
                checker.refresh();
            }
        }
    });
}
