//! Knows which plugin each thread is in, and for how long.

use std::cell::{Cell, RefCell};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::thread;
use std::time::Duration;

use gramd_engine::Watch;

use super::{Suspect, exit_after_fault};

/// The watchdog counts its rounds and reads no clock, so a suspended machine is no hang.
const ROUND: Duration = Duration::from_millis(500);

/// The calls that one thread is in, innermost last, each with the time that it has taken.
type Calls = Mutex<Vec<(&'static Suspect, Duration)>>;

static THREADS: Mutex<Vec<Weak<Calls>>> = Mutex::new(Vec::new());
/// Answers for a crash on a thread that gramd did not start.
static LAST_INSTALLED: Mutex<Option<&'static Suspect>> = Mutex::new(None);

thread_local! {
    // These two need no set-up and have no destructor, so a signal handler may read them.
    static CURRENT: Cell<Option<&'static Suspect>> = const { Cell::new(None) };
    static OURS: Cell<bool> = const { Cell::new(false) };
    static CALLS: RefCell<Option<Arc<Calls>>> = const { RefCell::new(None) };
}

/// The libraries of one lineup, for the engine to name as it calls them.
pub(crate) struct Suspects(pub Vec<&'static Suspect>);

impl Watch for Suspects {
    fn enter(&self, plugin: &str) {
        let suspect = self.0.iter().find(|suspect| suspect.name == plugin);
        enter(suspect.expect("the engine calls only the lineup's plugins"));
    }

    fn leave(&self) {
        leave();
    }

    fn excuse(&self, work: &mut dyn FnMut()) {
        let mut call = None;
        with_calls(|calls| call = calls.pop());
        work();
        with_calls(|calls| calls.extend(call));
    }
}

/// Runs a library's code other than through the engine.
pub(crate) fn watching<T>(suspect: &'static Suspect, work: impl FnOnce() -> T) -> T {
    enter(suspect);
    let result = work();
    leave();
    result
}

/// Marks this thread as gramd's own: a crash on it outside any call is no plugin's fault.
pub(crate) fn adopt_thread() {
    OURS.set(true);
}

fn enter(suspect: &'static Suspect) {
    if suspect.installed {
        *lock(&LAST_INSTALLED) = Some(suspect);
    }
    with_calls(|calls| calls.push((suspect, Duration::ZERO)));
}

fn leave() {
    with_calls(|calls| calls.truncate(calls.len().saturating_sub(1)));
}

fn with_calls(change: impl FnOnce(&mut Vec<(&'static Suspect, Duration)>)) {
    CALLS.with_borrow_mut(|calls| {
        let mut calls = lock(calls.get_or_insert_with(|| {
            adopt_thread();
            let calls = Arc::default();
            lock(&THREADS).push(Arc::downgrade(&calls));
            calls
        }));
        change(&mut calls);
        CURRENT.set(calls.last().map(|&(suspect, _)| suspect));
    });
}

/// The plugin that this thread is in.
pub(super) fn current() -> Option<&'static Suspect> {
    CURRENT.get()
}

/// The plugin to blame for a crash on this thread.
pub(super) fn culprit() -> Option<&'static Suspect> {
    if OURS.get() { current() } else { *LAST_INSTALLED.try_lock().ok()? }
}

pub(super) fn start_watchdog() {
    thread::spawn(|| {
        adopt_thread();
        loop {
            thread::sleep(ROUND);
            // No thread's call ages meanwhile: it may wait for a table whose builder waits for the model.
            if gramd_engine::is_expanding() {
                continue;
            }
            lock(&THREADS).retain(|calls| calls.upgrade().inspect(|calls| age(calls)).is_some());
        }
    });
}

fn age(calls: &Calls) {
    if let Some((suspect, taken)) = lock(calls).last_mut() {
        if *taken >= suspect.limit {
            exit_after_fault(Some(suspect), &format!("hung for {} s", suspect.limit.as_secs_f32()));
        }
        *taken += ROUND;
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
