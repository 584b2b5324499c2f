//! Checks, and how a library registers its checks and commands with the host.

use std::ffi::c_void;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::OnceLock;

use crate::call::{Call, host};
use crate::{Command, Edits, Passage, Query, Results, Sentence, Setup, abi};

/// When a check runs, and on which sentences.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[non_exhaustive]
#[repr(u32)]
pub enum Stage {
    /// On English sentences.
    Prose = abi::STAGE_PROSE,
    /// Also on sentences in any language for which the user has an index.
    AnyProse = abi::STAGE_ANY_PROSE,
    /// First, on all sentences, to mark those that are not English.
    Language = abi::STAGE_LANGUAGE,
    /// On whole [blocks](Passage::blocks) in any language, as they are written. Such a check can only report.
    Block = abi::STAGE_BLOCK,
    /// The same, but last, and with all blocks of a document at once. See [`abi::STAGE_DOCUMENT`].
    Document = abi::STAGE_DOCUMENT,
}

/// Something that runs on each sentence, on several threads at once.
pub trait Check: Sync + 'static {
    const NAME: &str;
    const STAGE: Stage = Stage::Prose;

    fn check(&self, sentence: &Sentence, edits: &mut Edits);
}

/// Why a check could not run, such as a mistake in its options. The user is told, and the result is incomplete.
pub type Failure = Box<dyn std::error::Error>;

/// A check that has something to set up before it reads sentences, or that needs whole paragraphs or documents.
///
/// Except at [`Stage::Document`], what it says of one paragraph must not depend on the others, as the host remembers
/// it by paragraph.
pub trait PassageCheck: Sync + 'static {
    const NAME: &str;
    const STAGE: Stage = Stage::Prose;

    /// Runs at the start of each request. False means that the check has nothing to do under these settings.
    fn prepare(&self, _setup: &Setup) -> Result<bool, Failure> {
        Ok(true)
    }

    fn check_passage(&self, passage: &Passage) -> Result<(), Failure>;
}

impl<C: Check> PassageCheck for C {
    const NAME: &str = C::NAME;
    const STAGE: Stage = C::STAGE;

    fn check_passage(&self, passage: &Passage) -> Result<(), Failure> {
        passage.sentences().for_each(|(sentence, mut edits)| self.check(&sentence, &mut edits));
        Ok(())
    }
}

/// Exports a plugin: `plugin! { name: "mine", checks: [A, B], commands: [C] }`. Either list may be left out.
#[macro_export]
macro_rules! plugin {
    (name: $name:expr $(, checks: [$($check:expr),* $(,)?])? $(, commands: [$($command:expr),* $(,)?])? $(,)?) => {
        /// The library's entry point.
        ///
        /// # Safety
        /// `host` must point to a host's table that lives as long as the process.
        #[allow(unsafe_code)]
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn gramd_plugin_entry(host: *const $crate::abi::Host) -> *const $crate::abi::Plugin {
            let register = |_registry: &mut $crate::Registry| {
                $($(_registry.check($check);)*)?
                $($(_registry.command($command);)*)?
            };
            // SAFETY: the caller vouches for `host`.
            unsafe { $crate::Registry::enter(host, $name, env!("CARGO_PKG_VERSION"), register) }
        }
    };
}

/// What [`plugin!`] fills in.
#[doc(hidden)]
pub struct Registry {
    host: &'static abi::Host,
    checks: Vec<*const abi::Check>,
    commands: Vec<*const abi::Command>,
}

/// A check or command, with the host that it answers to.
struct Bound<T> {
    host: &'static abi::Host,
    item: T,
}

struct Registered(*const abi::Plugin);
// SAFETY: the plugin is leaked and never changed, and its checks and commands are `Sync`.
unsafe impl Send for Registered {}
// SAFETY: as above.
unsafe impl Sync for Registered {}

impl Registry {
    /// Registers once, however often it is called. Null if the host is too old or `register` panics.
    ///
    /// # Safety
    /// `host` must point to a host's table that lives as long as the process.
    pub unsafe fn enter(
        host: *const abi::Host,
        name: &'static str,
        version: &'static str,
        register: fn(&mut Self),
    ) -> *const abi::Plugin {
        static PLUGIN: OnceLock<Registered> = OnceLock::new();
        // SAFETY: every version of the table begins with its size.
        if unsafe { host.cast::<usize>().read() } < size_of::<abi::Host>() {
            return std::ptr::null();
        }
        // SAFETY: the table is large enough, and the caller vouches for its life.
        let host = unsafe { &*host };
        let build = || {
            let mut registry = Self { host, checks: Vec::new(), commands: Vec::new() };
            register(&mut registry);
            Registered(leak(abi::Plugin {
                size: size_of::<abi::Plugin>(),
                abi_version: abi::ABI_VERSION,
                name: name.into(),
                version: version.into(),
                check_count: registry.checks.len(),
                checks: registry.checks.leak().as_ptr(),
                command_count: registry.commands.len(),
                commands: registry.commands.leak().as_ptr(),
            }))
        };
        catch_unwind(|| PLUGIN.get_or_init(build).0).unwrap_or(std::ptr::null())
    }

    pub fn check<C: PassageCheck>(&mut self, item: C) {
        self.checks.push(leak(abi::Check {
            size: size_of::<abi::Check>(),
            name: C::NAME.into(),
            stage: C::STAGE as u32,
            data: leak(Bound { host: self.host, item }).cast(),
            run: Some(run_check::<C>),
            prepare: Some(prepare_check::<C>),
        }));
    }

    pub fn command<C: Command>(&mut self, item: C) {
        self.commands.push(leak(abi::Command {
            size: size_of::<abi::Command>(),
            name: C::NAME.into(),
            data: leak(Bound { host: self.host, item }).cast(),
            run: Some(run_command::<C>),
        }));
    }
}

fn leak<T>(value: T) -> *const T {
    Box::into_raw(Box::new(value))
}

unsafe extern "C" fn run_check<C: PassageCheck>(
    data: *const c_void,
    raw: *mut abi::Call,
    passage: *const abi::Passage,
) -> i32 {
    // SAFETY: `data` is what `Registry::check` leaked for this function, and the passage is valid for the call.
    let (bound, passage) = unsafe { (&*data.cast::<Bound<C>>(), &*passage) };
    let call = Call { host: bound.host, raw };
    guard(call, || bound.item.check_passage(&Passage { call, raw: passage }))
}

unsafe extern "C" fn prepare_check<C: PassageCheck>(
    data: *const c_void,
    raw: *mut abi::Call,
) -> bool {
    // SAFETY: `data` is what `Registry::check` leaked for this function.
    let bound = unsafe { &*data.cast::<Bound<C>>() };
    let call = Call { host: bound.host, raw };
    let mut is_needed = false;
    guard(call, || bound.item.prepare(&Setup(call)).map(|answer| is_needed = answer));
    is_needed
}

unsafe extern "C" fn run_command<C: Command>(
    data: *const c_void,
    raw: *mut abi::Call,
    input: abi::Str,
    top: usize,
) -> i32 {
    // SAFETY: `data` is what `Registry::command` leaked for this function.
    let bound = unsafe { &*data.cast::<Bound<C>>() };
    let call = Call { host: bound.host, raw };
    let input = call.text(input).unwrap_or_default();
    guard(call, || {
        if let Err(refusal) = bound.item.run(&Query { call, input, top }, &mut Results(call)) {
            let place = refusal.place().unwrap_or(0..input.len());
            host!(call, refuse, refusal.message().into(), place.start, place.end);
        }
        Ok(())
    })
}

/// Turns a failure or a panic into a status. A panic must end here: the host has another copy of the runtime.
fn guard(call: Call, work: impl FnOnce() -> Result<(), Failure>) -> i32 {
    let message = match catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(())) => return abi::STATUS_OK,
        Ok(Err(failure)) => failure.to_string(),
        Err(panic) => {
            let text = panic
                .downcast_ref::<String>()
                .map(String::as_str)
                .or(panic.downcast_ref::<&str>().copied());
            format!("it panicked: {}", text.unwrap_or("no message"))
        }
    };
    host!(call, fail, message.as_str().into());
    abi::STATUS_FAILED
}
