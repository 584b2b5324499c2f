//! Findings on the text of blocks, as host functions.

use std::ops::Range;

use gramd_plugin::abi;

use super::output::{Label, in_check, short_text};
use super::{sized, slice};

/// The most replacements that a plugin may pass for one finding.
const MAX_REPLACEMENTS: usize = 256;

/// A finding whose range and texts are sound.
pub(crate) struct TextFinding {
    pub range: Range<usize>,
    /// `EDIT_*` bits.
    pub flags: u32,
    pub replacements: Vec<String>,
    pub kind: String,
    pub message: String,
    pub label: Label,
}

pub(super) unsafe extern "C" fn report_text(call: *mut abi::Call, finding: *const abi::Finding) {
    in_check(call, |_, passage, listener| {
        // SAFETY: the plugin lends the finding, and all that it points to, until this function returns.
        unsafe {
            let raw = sized(finding, size_of::<abi::Finding>(), "finding")?;
            passage.locate(raw.block, raw.start..raw.end)?;
            let owned = |text: &abi::Str| short_text(*text).map(str::to_owned);
            let replacements = slice(raw.replacements, raw.replacement_count, MAX_REPLACEMENTS)?;
            let finding = TextFinding {
                range: raw.start..raw.end,
                flags: raw.flags,
                replacements: replacements.iter().map(owned).collect::<Result<_, _>>()?,
                kind: owned(&raw.kind)?,
                message: owned(&raw.message)?,
                label: Label::new(raw.severity, short_text(raw.link)?),
            };
            listener.report_text(raw.block, finding)
        }
    });
}

pub(super) unsafe extern "C" fn locate(
    call: *mut abi::Call,
    block: u32,
    start: usize,
    end: usize,
) -> abi::Span {
    let mut span = 0..0;
    in_check(call, |_, passage, _| passage.locate(block, start..end).map(|found| span = found));
    abi::Span { start: span.start, end: span.end }
}
