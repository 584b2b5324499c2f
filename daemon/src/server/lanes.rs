//! Several thread pools, so that neither a huge batch nor the language model stands between an editor and its answer.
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
    /// These two may wait for the language model, which a check never does.
    Query,
    BulkQuery,
}

const NAMES: [&str; 4] = ["quick", "bulk", "query", "queries"];

pub(super) struct Lanes {
    quick: ThreadPool,
    /// The other lanes' pools are started on first use: most daemons never need them.
    others: [OnceLock<Option<ThreadPool>>; NAMES.len() - 1],
    /// For each lane, bounds the requests whose working memory is alive at once.
    turns: [Semaphore; NAMES.len()],
}

impl Lanes {
    pub fn new(threads: usize) -> Result<Lanes, ThreadPoolBuildError> {
        let quick = pool(NAMES[Lane::Quick as usize], threads)?;
        let turns = NAMES.map(|_| Semaphore::new(quick.current_num_threads() + 1));
        Ok(Lanes { quick, others: Default::default(), turns })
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
        let start = || pool(NAMES[lane as usize], self.threads()).ok();
        let other = (lane as usize).checked_sub(1);
        let pool = other.and_then(|other| self.others[other].get_or_init(start).as_ref());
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
