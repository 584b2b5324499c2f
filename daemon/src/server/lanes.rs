//! Two thread pools, so that a huge batch never stands between an editor and its answer.
//!
//! Rayon finishes the work that it has split before it takes on more. With a pool for each kind of
//! request, the operating system shares the cores between them instead.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::OnceLock;

use gramd_protocol::rpc::{Code, Failure};
use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};
use tokio::sync::{Semaphore, oneshot};

use crate::faults;

/// As much as a C plugin may expect from a main thread.
const STACK_BYTES: usize = 8 << 20;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Lane {
    Quick,
    Bulk,
}

pub(super) struct Lanes {
    quick: ThreadPool,
    /// Started on first use: most daemons never need it.
    bulk: OnceLock<Option<ThreadPool>>,
    /// For each lane, bounds the requests whose working memory is alive at once.
    turns: [Semaphore; 2],
}

impl Lanes {
    pub fn new(threads: usize) -> Result<Lanes, ThreadPoolBuildError> {
        let quick = pool("quick", threads)?;
        let turns = [(); 2].map(|()| Semaphore::new(quick.current_num_threads() + 1));
        Ok(Lanes { quick, bulk: OnceLock::new(), turns })
    }

    pub fn threads(&self) -> usize {
        self.quick.current_num_threads()
    }

    /// Does the work in its turn. A panic fails this request alone.
    pub async fn run<T: Send + 'static>(
        &self,
        lane: Lane,
        work: impl FnOnce() -> Result<T, Failure> + Send + 'static,
    ) -> Result<T, Failure> {
        let _turn = self.turns[lane as usize].acquire().await;
        let pool = match lane {
            Lane::Quick => None,
            Lane::Bulk => self.bulk.get_or_init(|| pool("bulk", self.threads()).ok()).as_ref(),
        };
        let (sender, receiver) = oneshot::channel();
        pool.unwrap_or(&self.quick).spawn(move || {
            if let Ok(outcome) = catch_unwind(AssertUnwindSafe(work)) {
                let _ = sender.send(outcome);
            }
        });
        let bug = "gramd panicked, which is a bug; `gramd doctor` says where the log is";
        receiver.await.unwrap_or_else(|_| Err(Failure::new(Code::INTERNAL, bug)))
    }
}

fn pool(name: &'static str, threads: usize) -> Result<ThreadPool, ThreadPoolBuildError> {
    ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(STACK_BYTES)
        .thread_name(move |number| format!("{name}-{number}"))
        .start_handler(|_| faults::adopt_thread())
        .build()
}
