//! The host's side of a call into a plugin. Nothing that a plugin passes is trusted further than its pointers.

#![allow(unsafe_code, reason = "this is the host's side of the C ABI")]

mod hypotheses;
mod model;
mod notices;
mod options;
mod output;
mod parts_of_speech;
mod passage;
mod text_findings;

use std::cell::{OnceCell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;

use gramd_judge::Judge;
use gramd_lookup::{Model, Unavailable};
use gramd_plugin::abi;
use gramd_protocol::{Answer, Dialect, InputError, Level, Settings};

use self::hypotheses::Reading;
pub(crate) use self::notices::Notices;
pub(crate) use self::options::Options;
pub(crate) use self::output::{Label, Listener, Proposal};
pub(crate) use self::passage::{Blocks, Passage, RawSource, block, token};
pub(crate) use self::text_findings::TextFinding;
use crate::language_model::Access;
use crate::plugin::{Check, Command};
use crate::tables::{Table, Tables};
use crate::{Plugin, Watch};

/// The longest text that a plugin may pass.
const MAX_TEXT_BYTES: usize = 4 << 20;

/// Why a plugin is set aside.
pub(crate) type Fault = String;

pub(crate) static TABLE: abi::Host = abi::Host {
    size: size_of::<abi::Host>(),
    abi_version: abi::ABI_VERSION,
    context: options::context,
    option: options::option,
    option_count: options::option_count,
    word_id: model::word_id,
    word_key: model::word_key,
    word_spelling: model::word_spelling,
    word_info: model::word_info,
    related: model::related,
    synonym: model::synonym,
    tokenize: model::tokenize,
    count: model::count,
    matches: model::matches,
    bigram: model::bigram,
    reset: model::reset,
    advance: model::advance,
    table: model::table,
    write: model::write,
    propose: output::propose,
    report: output::report,
    ignore: output::ignore,
    mark_language: output::mark_language,
    result: output::result,
    result_integer: output::result_integer,
    result_number: output::result_number,
    result_flag: output::result_flag,
    result_text: output::result_text,
    result_highlight: output::result_highlight,
    refuse: output::refuse,
    fail: output::fail,
    grammaticality: model::grammaticality,
    hint: output::hint,
    correctness: model::correctness,
    report_text: text_findings::report_text,
    locate: text_findings::locate,
    declare_kind: notices::declare_kind,
    wants_kind: notices::wants_kind,
    warn: notices::warn,
    part_of_speech: parts_of_speech::part_of_speech,
    hypothesis_start: hypotheses::start,
    hypothesis_extend: hypotheses::extend,
    hypothesis_scores: hypotheses::scores,
    hypothesis_words: hypotheses::words,
    note: output::note,
};

/// What one plugin sees of one request.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    pub plugin: &'a Plugin,
    pub options: &'a Options,
    pub notices: &'a Notices,
    pub settings: &'a Settings,
    pub model: &'a Model,
    pub judge: &'a Judge,
    pub tables: &'a Tables,
    pub watch: Option<&'a dyn Watch>,
}

enum Output<'a> {
    Preparation,
    Check { passage: &'a Passage<'a>, listener: &'a mut dyn Listener },
    Command { answer: &'a mut Answer, top: usize, is_full: bool, reading: Reading<'a> },
}

/// What an `abi::Call` points to. It is only ever shared, as plugins may call the host from within callbacks.
struct Call<'a> {
    scope: Scope<'a>,
    context: abi::Context,
    output: RefCell<Output<'a>>,
    /// Keeps the tables that the plugin asked for mapped until the call ends.
    tables: RefCell<Vec<Arc<Table>>>,
    /// By the sentence's place in the passage, for those that the plugin has asked about.
    parts_of_speech: RefCell<foldhash::HashMap<u32, Vec<abi::PartOfSpeech>>>,
    fault: RefCell<Option<Fault>>,
    /// A part of the model that the call needed and could not get. The plugin is not to blame.
    unavailable: OnceCell<Unavailable>,
}

impl Call<'_> {
    /// Does work with a part of the model that is expanded on first use. Without it, the request fails.
    fn needing_part<T>(&self, work: impl FnOnce() -> Result<T, Unavailable>) -> Result<T, Fault> {
        // One attempt is enough for a call whose answer will not be used.
        let outcome = self.unavailable.get().cloned().map_or_else(work, Err);
        outcome.map_err(|error| self.unavailable.get_or_init(|| error).to_string())
    }
}

/// Does a request's work, which ends early if a plugin needs a part of the model that is unavailable.
pub(crate) fn run_request<T>(work: impl FnOnce() -> crate::Result<T>) -> crate::Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        match payload.downcast::<Unavailable>() {
            Ok(error) => Err((*error).into()),
            Err(other) => resume_unwind(other),
        }
    })
}

impl<'a> Scope<'a> {
    /// Lets a check get ready for a request. False if it has nothing to do.
    pub fn prepare(self, check: &Check) -> Result<bool, Fault> {
        let Some(prepare) = check.prepare else { return Ok(true) };
        let mut is_needed = false;
        self.call(Output::Preparation, |call| {
            // SAFETY: the function and its data belong together.
            is_needed = unsafe { prepare(check.data.0, call) };
            abi::STATUS_OK
        })?;
        Ok(is_needed)
    }

    /// Runs a check. After a fault, the listener may have heard a part of what the check had to say.
    pub fn check(
        self,
        check: &Check,
        passage: &'a Passage<'a>,
        listener: &'a mut dyn Listener,
    ) -> Result<(), Fault> {
        // SAFETY: the function and its data belong together, and the passage outlives the call.
        self.call(Output::Check { passage, listener }, |call| unsafe {
            (check.run)(check.data.0, call, &passage.raw())
        })
    }

    pub fn command(
        self,
        command: &Command,
        input: &str,
        top: usize,
        access: &Access,
    ) -> Result<Answer, Fault> {
        let mut answer = Answer { input: input.to_owned(), ..Answer::default() };
        let mut refusal = None;
        let reading = Reading::new(access, &mut refusal);
        let output = Output::Command { answer: &mut answer, top, is_full: false, reading };
        // SAFETY: the function and its data belong together, and the input outlives the call.
        self.call(output, |call| unsafe {
            (command.run)(command.data.0, call, input.into(), top)
        })?;
        let Some(refusal) = refusal else { return Ok(answer) };
        let error = InputError { message: refusal.to_string(), start: 0, end: input.len() };
        Ok(Answer { input: answer.input, error: Some(error), ..Answer::default() })
    }

    fn call(
        self,
        output: Output<'a>,
        run: impl FnOnce(*mut abi::Call) -> i32,
    ) -> Result<(), Fault> {
        let call = Call {
            scope: self,
            context: self.context(),
            output: output.into(),
            tables: RefCell::default(),
            parts_of_speech: RefCell::default(),
            fault: None.into(),
            unavailable: OnceCell::new(),
        };
        self.watch.inspect(|watch| watch.enter(&self.plugin.info().name));
        let status = run((&raw const call).cast_mut().cast());
        self.watch.inspect(|watch| watch.leave());
        if let Some(error) = call.unavailable.into_inner() {
            // To `run_request`, as a cancellation does. The plugin has returned, so none of its frames is crossed.
            resume_unwind(Box::new(error));
        }
        match call.fault.into_inner() {
            Some(fault) => Err(fault),
            None if status == abi::STATUS_OK => Ok(()),
            None => Err(format!("it failed with status {status}")),
        }
    }

    fn context(self) -> abi::Context {
        abi::Context {
            size: size_of::<abi::Context>(),
            language: self.model.language().into(),
            model_id: self.model.identity(),
            total_tokens: self.model.total_tokens(),
            vocabulary_size: self.model.vocabulary_len() as u32,
            order: self.model.main().order() as u32,
            level: match self.settings.level {
                Level::Default => abi::LEVEL_DEFAULT,
                Level::Picky => abi::LEVEL_PICKY,
            },
            dialect: match self.settings.dialect {
                Dialect::Any => abi::DIALECT_ANY,
                Dialect::Us => abi::DIALECT_US,
                Dialect::Gb => abi::DIALECT_GB,
                Dialect::Ca => abi::DIALECT_CA,
                Dialect::Au => abi::DIALECT_AU,
            },
            options_id: self.options.identity(),
            request_id: self.notices.request,
        }
    }
}

/// The body of each host function. A fault or a panic is recorded, and the plugin gets `fallback`.
///
/// `raw` must be the handle of a call under way on this thread, which the ABI requires of plugins.
#[inline]
fn serve<T>(raw: *mut abi::Call, fallback: T, work: impl FnOnce(&Call) -> Result<T, Fault>) -> T {
    // SAFETY: `Scope::call` made the handle from a `Call` that lives until the plugin returns.
    let Some(call) = (unsafe { raw.cast::<Call>().as_ref() }) else { return fallback };
    let outcome = catch_unwind(AssertUnwindSafe(|| work(call)));
    outcome.unwrap_or_else(|_| Err("the host failed while serving it".into())).unwrap_or_else(
        |fault| {
            call.fault.borrow_mut().get_or_insert(fault);
            fallback
        },
    )
}

/// A plugin's array of at most `most` items.
///
/// # Safety
/// `items` must be null, or valid for `length` items during `'a`.
#[inline]
pub(crate) unsafe fn slice<'a, T>(
    items: *const T,
    length: usize,
    most: usize,
) -> Result<&'a [T], Fault> {
    if length == 0 {
        Ok(&[])
    } else if items.is_null() || !items.is_aligned() {
        Err("it passed a null or misaligned pointer".into())
    } else if length > most {
        Err(format!("it passed a length of {length} where the limit is {most}"))
    } else {
        // SAFETY: the caller vouches for the pointer, which is neither null nor misaligned.
        Ok(unsafe { std::slice::from_raw_parts(items, length) })
    }
}

/// A plugin's text; empty if it passed none.
///
/// # Safety
/// `text` must be null, or valid for its length during `'a`.
#[inline]
pub(crate) unsafe fn text<'a>(text: abi::Str) -> Result<&'a str, Fault> {
    // SAFETY: the caller vouches for it.
    let bytes = unsafe { slice(text.ptr, text.len, MAX_TEXT_BYTES) }?;
    std::str::from_utf8(bytes).map_err(|_| "it passed text that is not valid UTF-8".into())
}

/// A plugin's struct that begins with its size, which must be at least `least`.
///
/// # Safety
/// `raw` must be null, or valid for the size that it states during `'a`. `least` must cover all of `T`.
#[inline]
pub(crate) unsafe fn sized<'a, T>(raw: *const T, least: usize, what: &str) -> Result<&'a T, Fault> {
    // SAFETY: the caller vouches for the first field.
    let size = unsafe { slice(raw.cast::<usize>(), 1, 1) }?[0];
    if size < least {
        return Err(format!(
            "its {what} struct gives a size of {size} bytes, and the least is {least}"
        ));
    }
    // SAFETY: the struct is large enough.
    Ok(unsafe { &*raw })
}

/// A copy of a plugin's struct that has grown since the ABI's first release, where it had `first_size` bytes. The
/// fields that the plugin does not know are zero.
///
/// # Safety
/// As for [`sized`]. All zeros must be a valid `T`.
#[inline]
pub(crate) unsafe fn grown<T>(raw: *const T, first_size: usize, what: &str) -> Result<T, Fault> {
    // SAFETY: the caller vouches for the struct, and no more than its stated size is read.
    unsafe {
        let size = *sized(raw.cast::<usize>(), first_size, what)?;
        if size >= size_of::<T>() {
            return Ok(raw.read());
        }
        let mut copy: T = std::mem::zeroed();
        std::ptr::copy_nonoverlapping(raw.cast::<u8>(), (&raw mut copy).cast(), size);
        Ok(copy)
    }
}
