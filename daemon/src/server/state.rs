//! What all connections share.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use gramd_protocol::rpc::Failure;
use gramd_protocol::{Hello, PROTOCOL_VERSION, Status};
use tokio::sync::{Notify, watch};

use super::lanes::{Lane, Lanes};
use super::settings::UserSettings;
use super::watches::Watches;
use super::{ServeError, ServeOptions};
use crate::faults::Faults;
use crate::{Checker, Setup, process};

#[derive(Clone)]
pub(super) enum Readiness {
    Closed,
    /// With the fraction done, if the model is being expanded.
    Opening(Option<f32>),
    Ready(Arc<Checker>),
    /// The next request tries again: the disk may have room by then.
    Failed(Failure),
}

/// Counts the holders of its tickets.
#[derive(Default)]
pub(super) struct Tally(Arc<watch::Sender<usize>>);

pub(super) struct Ticket(Arc<watch::Sender<usize>>);

impl Tally {
    pub fn ticket(&self) -> Ticket {
        self.0.send_modify(|count| *count += 1);
        Ticket(self.0.clone())
    }

    pub fn count(&self) -> usize {
        *self.0.borrow()
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        self.0.send_modify(|count| *count -= 1);
    }
}

pub(super) struct Server {
    pub setup: Setup,
    pub lanes: Lanes,
    pub user_settings: UserSettings,
    pub watches: Watches,
    pub connections: Tally,
    pub sessions: Tally,
    /// Requests that are being answered.
    pub active: Tally,
    pub stop: Notify,
    build: String,
    socket: String,
    faults: Faults,
    readiness: watch::Sender<Readiness>,
    started: Instant,
    last_busy: Mutex<Instant>,
    requests: AtomicU64,
    has_worked: AtomicBool,
    draining: AtomicBool,
}

impl Server {
    pub fn start(
        setup: Setup,
        options: &ServeOptions,
        faults: Faults,
        socket: String,
    ) -> Result<Arc<Server>, ServeError> {
        Ok(Arc::new(Server {
            user_settings: UserSettings::new(&setup.paths),
            setup,
            lanes: Lanes::new(options.threads)?,
            watches: Watches::default(),
            connections: Tally::default(),
            sessions: Tally::default(),
            active: Tally::default(),
            stop: Notify::new(),
            build: options.build.clone(),
            socket,
            faults,
            readiness: watch::Sender::new(Readiness::Closed),
            started: Instant::now(),
            last_busy: Mutex::new(Instant::now()),
            requests: AtomicU64::new(0),
            has_worked: AtomicBool::new(false),
            draining: AtomicBool::new(false),
        }))
    }

    /// Begins to open the model and the plugins, unless that is done or under way.
    pub fn open(self: &Arc<Self>) -> watch::Receiver<Readiness> {
        if matches!(*self.readiness.borrow(), Readiness::Closed | Readiness::Failed(_)) {
            self.readiness.send_replace(Readiness::Opening(None));
            tokio::spawn(self.clone().finish_opening(self.active.ticket()));
        }
        self.readiness.subscribe()
    }

    async fn finish_opening(self: Arc<Self>, _busy: Ticket) {
        let server = self.clone();
        let open = move || {
            let report = |done| drop(server.readiness.send_replace(Readiness::Opening(Some(done))));
            Checker::open_after(&server.setup, &server.faults, &report)
        };
        self.readiness.send_replace(match self.lanes.run(Lane::Quick, open).await {
            Ok(checker) => {
                tracing::info!("ready after {} ms", self.started.elapsed().as_millis());
                Readiness::Ready(Arc::new(checker))
            }
            Err(failure) => {
                tracing::error!("{failure}");
                Readiness::Failed(failure)
            }
        });
        self.note_work();
    }

    /// The checker, if it is open.
    pub fn checker(&self) -> Option<Arc<Checker>> {
        match &*self.readiness.borrow() {
            Readiness::Ready(checker) => Some(checker.clone()),
            _ => None,
        }
    }

    pub fn hello(&self) -> Hello {
        Hello {
            protocol: PROTOCOL_VERSION,
            version: env!("CARGO_PKG_VERSION").into(),
            build: self.build.clone(),
            model: gramd_engine::Engine::model_id().into(),
            pid: std::process::id(),
            ready: self.checker().is_some(),
        }
    }

    pub fn status(&self) -> Status {
        Status {
            hello: self.hello(),
            socket: self.socket.clone(),
            log: self.setup.paths.log.display().to_string(),
            uptime_seconds: self.started.elapsed().as_secs(),
            requests: self.requests.load(Relaxed),
            connections: self.connections.count(),
            threads: self.lanes.threads(),
        }
    }

    pub fn count_request(&self) {
        self.requests.fetch_add(1, Relaxed);
        self.note_work();
    }

    fn note_work(&self) {
        self.has_worked.store(true, Relaxed);
        *self.last_busy.lock().unwrap_or_else(PoisonError::into_inner) = Instant::now();
    }

    /// The time since the last check, query or session. Asking for the status does not count.
    pub fn idle_time(&self) -> Duration {
        let mut last_busy = self.last_busy.lock().unwrap_or_else(PoisonError::into_inner);
        if self.active.count() + self.sessions.count() > 0 {
            *last_busy = Instant::now();
        }
        last_busy.elapsed()
    }

    /// Returns memory to the system, once after each spell of work.
    pub fn tidy(&self) {
        if self.active.count() == 0 && self.has_worked.swap(false, Relaxed) {
            process::release_memory();
        }
    }

    pub fn is_worn(&self) -> bool {
        self.checker().is_some_and(|checker| checker.is_worn())
    }

    pub fn is_draining(&self) -> bool {
        self.draining.load(Relaxed)
    }

    /// Takes no more requests, and waits for those under way.
    pub async fn drain(&self) {
        self.draining.store(true, Relaxed);
        let _ = self.active.0.subscribe().wait_for(|&count| count == 0).await;
    }
}
