//! A thread that waits for the daemon, so that the server need not.

use std::sync::mpsc::{self, Sender};

use gramd_client::{Client, Options, Result};
use gramd_config::Paths;
use gramd_project::terms::Tables;

use crate::Event;

type Job = Box<dyn FnOnce(&mut Daemon) -> Option<Event> + Send>;

/// Runs jobs in order, on a connection of its own.
pub struct Worker(Sender<Job>);

/// A connection that is made when first needed. From then on it mends itself.
pub struct Daemon {
    options: Options,
    client: Option<Client>,
    /// Finding a table may run git, which the server must not wait for either.
    pub tables: Tables,
}

impl Daemon {
    pub fn client(&mut self) -> Result<&mut Client> {
        let client =
            self.client.take().map_or_else(|| Client::connect(self.options.clone()), Ok)?;
        Ok(self.client.insert(client))
    }
}

impl Worker {
    pub fn start(paths: Paths, events: Sender<Event>) -> Worker {
        let (sender, jobs) = mpsc::channel::<Job>();
        let tables = Tables::new(paths.clone());
        let options =
            Options { quiet: true, session: true, paths: Some(paths), ..Default::default() };
        let mut daemon = Daemon { options, client: None, tables };
        std::thread::spawn(move || {
            jobs.iter().filter_map(|job| job(&mut daemon)).all(|event| events.send(event).is_ok())
        });
        Worker(sender)
    }

    pub fn run(&self, job: impl FnOnce(&mut Daemon) -> Option<Event> + Send + 'static) {
        // The thread only stops once the server has.
        let _ = self.0.send(Box::new(job));
    }
}
