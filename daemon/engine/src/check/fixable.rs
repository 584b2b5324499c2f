//! Decides which findings are applied without asking.

use gramd_plugin::abi;
use gramd_prose::{Document, Edit, Format, Protection};
use gramd_protocol::{CONFIDENT, Finding, WhyNotFixable};

/// What a plugin's `EDIT_*` bits say against a fix.
pub(super) fn by_flags(flags: u32) -> Option<WhyNotFixable> {
    (flags & (abi::EDIT_MANUAL | abi::EDIT_NO_REPLACEMENT) == abi::EDIT_MANUAL)
        .then_some(WhyNotFixable::Manual)
}

/// Sorts the findings of one document, or of one part of it, and gives each its verdict.
pub(super) fn decide(document: &Document, text: &str, format: Format, findings: &mut [Finding]) {
    findings.sort_by_key(|finding| finding.start);
    for finding in &mut *findings {
        finding.fixable = finding.why_not_fixable.is_none();
        if finding.replacements.is_empty() {
            finding.forbid_fix(WhyNotFixable::NoReplacement);
        } else if finding.confidence < CONFIDENT {
            finding.forbid_fix(WhyNotFixable::Uncertain);
        }
    }
    let edits = findings
        .iter()
        .filter_map(|it| Some(Edit { span: it.start..it.end, replacement: it.fix()? }));
    let protections = document.guard(text, format, &edits.collect::<Vec<_>>());
    for (finding, protection) in findings.iter_mut().filter(|it| it.fixable).zip(protections) {
        let Some(protection) = protection else { continue };
        finding.forbid_fix(match protection {
            Protection::ExpectedOutput => WhyNotFixable::ExpectedOutput,
            Protection::BlockQuote | Protection::Quotation => WhyNotFixable::Quotation,
            Protection::Anchor => WhyNotFixable::Anchor,
            Protection::Name => WhyNotFixable::Name,
            Protection::MaybeCode => WhyNotFixable::MaybeCode,
            Protection::Columns => WhyNotFixable::Columns,
            Protection::Overlap => WhyNotFixable::Overlap,
            Protection::Structure => WhyNotFixable::Structure,
        });
    }
}
