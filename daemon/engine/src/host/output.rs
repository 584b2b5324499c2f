//! What checks and commands say, as host functions.

use std::ops::Range;

use gramd_lookup::WordId;
use gramd_plugin::abi;
use gramd_protocol::{InputError, Row, RuleSeverity};
use gramd_tagger::Hint;
use serde_json::Value;

use super::model::word_ids;
use super::{Call, Fault, Output, Passage, TextFinding, grown, serve, sized, text};

/// The size of an edit in the ABI's first release.
const FIRST_EDIT_SIZE: usize = std::mem::offset_of!(abi::Edit, likelihood) + size_of::<f32>();

/// The longest text in an edit, in bytes, and the most words in a replacement.
const MAX_EDIT_LENGTH: usize = 4096;

/// The kinds of edit for which the ABI implies `EDIT_SPELLING`.
const SPELLING_KINDS: [&str; 3] = ["spelling", "dialect", "unknown"];

/// An edit whose span and text are sound.
pub(crate) struct Proposal<'a> {
    pub sentence: usize,
    pub tokens: Range<usize>,
    pub flags: u32,
    pub text: &'a str,
    pub words: &'a [WordId],
    pub kind: &'a str,
    pub message: &'a str,
    pub likelihood: f32,
    pub severity: u32,
    pub link: &'a str,
}

/// What a plugin says of a finding's weight, and of where it is explained.
#[derive(Clone, Default)]
pub(crate) struct Label {
    pub severity: Option<RuleSeverity>,
    pub link: Option<Box<str>>,
}

impl Label {
    /// Clients make the link clickable, so any but a web address is dropped.
    pub fn new(severity: u32, link: &str) -> Self {
        let is_address = ["https://", "http://"].iter().any(|scheme| link.starts_with(scheme))
            && !link.contains(|letter: char| letter.is_whitespace() || letter.is_control());
        let severity = match severity {
            abi::SEVERITY_SUGGESTION => Some(RuleSeverity::Suggestion),
            abi::SEVERITY_WARNING => Some(RuleSeverity::Warning),
            abi::SEVERITY_ERROR => Some(RuleSeverity::Error),
            _ => None,
        };
        Self { severity, link: is_address.then(|| link.into()) }
    }
}

/// Receives what a check says. Sentences are numbered as in its passage.
pub(crate) trait Listener {
    fn propose(&mut self, proposal: &Proposal);
    fn report(&mut self, proposal: &Proposal, confidence: f32);
    fn ignore(&mut self, sentence: usize, tokens: Range<usize>);
    fn mark_language(&mut self, sentence: usize, language: &str);
    /// The tagger's edits of a sentence. They stay where they are until the check returns.
    fn hints(&self, sentence: usize) -> &[Hint];
    /// Only a passage with blocks can have such findings.
    fn report_text(&mut self, _block: u32, _finding: TextFinding) -> Result<(), Fault> {
        Ok(())
    }
}

pub(super) const NOT_A_CHECK: &str = "it called a function that is for checks of a passage";

/// # Safety
/// As for [`text`].
#[inline]
pub(super) unsafe fn short_text<'a>(raw: abi::Str) -> Result<&'a str, Fault> {
    if raw.len > MAX_EDIT_LENGTH {
        return Err(format!("it passed a text longer than the limit of {MAX_EDIT_LENGTH}"));
    }
    // SAFETY: the caller vouches for it.
    unsafe { text(raw) }
}

#[inline]
pub(super) fn in_check(
    call: *mut abi::Call,
    work: impl FnOnce(&Call, &Passage, &mut dyn Listener) -> Result<(), Fault>,
) {
    serve(call, (), |call| match &mut *call.output.borrow_mut() {
        Output::Check { passage, listener } => work(call, passage, *listener),
        _ => Err(NOT_A_CHECK.into()),
    });
}

/// # Safety
/// `edit` and what it points to must be valid during `'a`.
#[inline]
unsafe fn proposal<'a>(
    call: &Call,
    passage: &Passage,
    edit: *const abi::Edit,
) -> Result<Proposal<'a>, Fault> {
    // SAFETY: the caller vouches for all of it.
    let (edit, text, words, kind, message, link) = unsafe {
        let edit = grown(edit, FIRST_EDIT_SIZE, "edit")?;
        (
            edit,
            text(edit.text)?,
            word_ids(edit.words, edit.word_count)?,
            text(edit.kind)?,
            text(edit.message)?,
            short_text(edit.link)?,
        )
    };
    let tokens = passage.span(edit.sentence, edit.first, edit.count)?;
    if text.len().max(words.len()).max(kind.len()).max(message.len()) > MAX_EDIT_LENGTH {
        return Err(format!(
            "it passed an edit with a part longer than the limit of {MAX_EDIT_LENGTH}"
        ));
    }
    if let Some(word) = words.iter().find(|word| word.0 >= call.context.vocabulary_size) {
        return Err(format!("it passed the word id {}, which no word has", word.0));
    }
    let implied = if SPELLING_KINDS.contains(&kind) { abi::EDIT_SPELLING } else { 0 };
    let (sentence, flags) = (edit.sentence as usize, edit.flags | implied);
    let abi::Edit { likelihood, severity, .. } = edit;
    Ok(Proposal { sentence, tokens, flags, text, words, kind, message, likelihood, severity, link })
}

pub(super) unsafe extern "C" fn propose(call: *mut abi::Call, edit: *const abi::Edit) {
    in_check(call, |call, passage, listener| {
        // SAFETY: the plugin lends its arguments until this function returns.
        unsafe { proposal(call, passage, edit) }.map(|edit| listener.propose(&edit))
    });
}

pub(super) unsafe extern "C" fn report(
    call: *mut abi::Call,
    edit: *const abi::Edit,
    confidence: f32,
) {
    in_check(call, |call, passage, listener| {
        if !(0.0..=1.0).contains(&confidence) {
            return Err(format!(
                "it reported a confidence of {confidence}, which is not from 0 to 1"
            ));
        }
        // SAFETY: the plugin lends its arguments until this function returns.
        unsafe { proposal(call, passage, edit) }.map(|edit| listener.report(&edit, confidence))
    });
}

pub(super) unsafe extern "C" fn ignore(
    call: *mut abi::Call,
    sentence: u32,
    first: u32,
    count: u32,
) {
    in_check(call, |_, passage, listener| {
        passage
            .span(sentence, first, count)
            .map(|tokens| listener.ignore(sentence as usize, tokens))
    });
}

pub(super) unsafe extern "C" fn mark_language(
    call: *mut abi::Call,
    sentence: u32,
    language: abi::Str,
) {
    in_check(call, |_, passage, listener| {
        passage.span(sentence, 0, 0)?;
        // SAFETY: the plugin lends its arguments until this function returns.
        let language = unsafe { text(language) }?;
        if !(2..=3).contains(&language.len())
            || !language.bytes().all(|letter| letter.is_ascii_lowercase())
        {
            return Err("it marked a language with something other than an ISO 639 code".into());
        }
        listener.mark_language(sentence as usize, language);
        Ok(())
    });
}

pub(super) unsafe extern "C" fn hint(
    call: *mut abi::Call,
    sentence: u32,
    index: usize,
    room: *mut abi::Hint,
) -> bool {
    let mut is_filled = false;
    in_check(call, |_, passage, listener| {
        passage.span(sentence, 0, 0)?;
        // SAFETY: the plugin lends a hint whose size it has set.
        let size = unsafe { sized(room, size_of::<abi::Hint>(), "hint") }?.size;
        if let Some(Hint { tokens, words, .. }) = listener.hints(sentence as usize).get(index) {
            let (first, count) = (tokens.start as u32, tokens.len() as u32);
            let (words, word_count) = (words.as_ptr().cast(), words.len());
            // SAFETY: `sized` found room for a whole hint.
            unsafe { room.write(abi::Hint { size, first, count, words, word_count }) };
            is_filled = true;
        }
        Ok(())
    });
    is_filled
}

const NOT_A_COMMAND: &str = "a check called a function that is for commands";

pub(super) unsafe extern "C" fn result(call: *mut abi::Call, result: abi::Str) {
    serve(call, (), |call| {
        let Output::Command { answer, top, is_full, .. } = &mut *call.output.borrow_mut() else {
            return Err(NOT_A_COMMAND.into());
        };
        // SAFETY: the plugin lends its arguments until this function returns.
        let text = unsafe { text(result) }?;
        *is_full = answer.results.len() >= *top;
        if !*is_full {
            answer.results.push(Row { text: text.to_owned(), ..Row::default() });
        }
        Ok(())
    });
}

/// Works on the latest result, unless it was one too many.
fn on_row(call: *mut abi::Call, work: impl FnOnce(&mut Row) -> Result<(), Fault>) {
    serve(call, (), |call| match &mut *call.output.borrow_mut() {
        Output::Command { is_full: true, .. } => Ok(()),
        Output::Command { answer, .. } => {
            work(answer.results.last_mut().ok_or("it added to a result before there was one")?)
        }
        _ => Err(NOT_A_COMMAND.into()),
    });
}

/// # Safety
/// `name` must be valid for its length.
unsafe fn set_field(
    call: *mut abi::Call,
    name: abi::Str,
    value: impl FnOnce() -> Result<Value, Fault>,
) {
    // SAFETY: the caller vouches for it.
    on_row(call, |row| match unsafe { text(name) }? {
        name @ ("text" | "highlights") => {
            Err(format!("it gave a result a field called {name:?}, a name that is taken"))
        }
        name => value().map(|value| drop(row.fields.insert(name.to_owned(), value))),
    });
}

pub(super) unsafe extern "C" fn result_integer(call: *mut abi::Call, name: abi::Str, value: u64) {
    // SAFETY: the plugin lends its arguments until this function returns.
    unsafe { set_field(call, name, || Ok(value.into())) }
}

pub(super) unsafe extern "C" fn result_number(call: *mut abi::Call, name: abi::Str, value: f64) {
    // SAFETY: the plugin lends its arguments until this function returns.
    unsafe { set_field(call, name, || Ok(value.into())) }
}

pub(super) unsafe extern "C" fn result_flag(call: *mut abi::Call, name: abi::Str, value: bool) {
    // SAFETY: the plugin lends its arguments until this function returns.
    unsafe { set_field(call, name, || Ok(value.into())) }
}

pub(super) unsafe extern "C" fn result_text(call: *mut abi::Call, name: abi::Str, value: abi::Str) {
    // SAFETY: the plugin lends its arguments until this function returns.
    unsafe { set_field(call, name, || text(value).map(Value::from)) }
}

pub(super) unsafe extern "C" fn result_highlight(call: *mut abi::Call, start: usize, end: usize) {
    on_row(call, |row| {
        row.text
            .get(start..end)
            .ok_or_else(|| format!("it highlighted a bad span, {start}..{end}"))?;
        row.highlights.push((start, end));
        Ok(())
    });
}

pub(super) unsafe extern "C" fn note(call: *mut abi::Call, note: abi::Str) {
    serve(call, (), |call| {
        let Output::Command { answer, .. } = &mut *call.output.borrow_mut() else {
            return Err(NOT_A_COMMAND.into());
        };
        // SAFETY: the plugin lends its arguments until this function returns.
        answer.note = Some(unsafe { short_text(note) }?.to_owned());
        Ok(())
    });
}

pub(super) unsafe extern "C" fn refuse(
    call: *mut abi::Call,
    message: abi::Str,
    start: usize,
    end: usize,
) {
    serve(call, (), |call| {
        let Output::Command { answer, .. } = &mut *call.output.borrow_mut() else {
            return Err(NOT_A_COMMAND.into());
        };
        answer
            .input
            .get(start..end)
            .ok_or_else(|| format!("it refused a bad span, {start}..{end}"))?;
        answer.results.clear();
        answer.error =
            // SAFETY: the plugin lends its arguments until this function returns.
            Some(InputError { message: unsafe { text(message) }?.to_owned(), start, end });
        Ok(())
    });
}

pub(super) unsafe extern "C" fn fail(call: *mut abi::Call, message: abi::Str) {
    // SAFETY: the plugin lends its arguments until this function returns.
    serve(call, (), |_| Err(unsafe { text(message) }?.to_owned()));
}
