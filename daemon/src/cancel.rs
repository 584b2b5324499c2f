//! Stops the work on a request whose answer nobody wants any more.
//!
//! The engine tells its [`Watch`] of every call into a plugin, which is every few hundred tokens on
//! each thread. Once a request is cancelled, the watch unwinds from there. So even one huge document
//! stops promptly, and the engine needs no test of its own in each loop.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use gramd_engine::{Plugins, Watch};
use gramd_protocol::rpc::{Code, Failure};

/// One request's flag. Its clones share it.
#[derive(Clone, Default)]
pub(crate) struct Cancellation(Arc<AtomicBool>);

/// The payload of the unwinding.
struct Cancelled;

impl Cancellation {
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    /// Does `work` with plugins that end it at their first call after [`Self::cancel`].
    pub fn run<T>(
        &self,
        plugins: &Plugins,
        work: impl FnOnce(&Plugins) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let watch = CancellingWatch { cancellation: self.clone(), inner: plugins.watch.clone() };
        let plugins = Plugins { watch: Some(Arc::new(watch)), ..plugins.clone() };
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            self.unwind_if_cancelled();
            work(&plugins)
        }));
        outcome.unwrap_or_else(|payload| match payload.is::<Cancelled>() {
            true => Err(Failure::new(Code::FAILED, "the request was cancelled")),
            false => resume_unwind(payload),
        })
    }

    fn unwind_if_cancelled(&self) {
        if self.0.load(Relaxed) {
            // Unlike a panic, this prints nothing.
            resume_unwind(Box::new(Cancelled));
        }
    }
}

struct CancellingWatch {
    cancellation: Cancellation,
    inner: Option<Arc<dyn Watch>>,
}

impl Watch for CancellingWatch {
    fn enter(&self, plugin: &str) {
        // The plugin has not been called yet, so the unwinding crosses none of its frames.
        self.cancellation.unwind_if_cancelled();
        self.inner.iter().for_each(|inner| inner.enter(plugin));
    }

    fn leave(&self) {
        self.inner.iter().for_each(|inner| inner.leave());
    }

    fn excuse(&self, work: &mut dyn FnMut()) {
        match &self.inner {
            Some(inner) => inner.excuse(work),
            None => work(),
        }
    }

    fn stop_if_cancelled(&self) {
        self.cancellation.unwind_if_cancelled();
    }
}
