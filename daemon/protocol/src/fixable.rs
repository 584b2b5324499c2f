//! Whether a finding is applied without asking. The daemon decides, so that all clients agree.

use serde::{Deserialize, Serialize};

use crate::Finding;

#[derive(Clone, Copy, Debug, Deserialize, Eq, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum WhyNotFixable {
    NoReplacement,
    /// The confidence is under [`CONFIDENT`](crate::CONFIDENT).
    Uncertain,
    /// Its check or rule only offers the replacement.
    Manual,
    Quotation,
    ExpectedOutput,
    Anchor,
    Name,
    MaybeCode,
    Columns,
    Structure,
    Overlap,
    /// Only a client that has the file can tell this.
    Encoding,
    /// A reason from a later release.
    #[serde(other)]
    Other,
}

impl WhyNotFixable {
    /// A sentence for the writer. None for what the finding itself shows.
    pub fn explain(self) -> Option<&'static str> {
        Some(match self {
            Self::NoReplacement | Self::Uncertain | Self::Manual => return None,
            Self::Quotation => "Not fixed automatically: it is in a quotation.",
            Self::ExpectedOutput => "Not fixed automatically: a test may expect this very text.",
            Self::Anchor => "Not fixed automatically: links to this heading would break.",
            Self::Name => "Not fixed automatically: a link or a lookup may go by these words.",
            Self::MaybeCode => "Not fixed automatically: this may be code or data.",
            Self::Columns => "Not fixed automatically: a table or an underline would not line up.",
            Self::Structure => "Not fixed automatically: the markup would read differently.",
            Self::Overlap => "Not fixed automatically: another fix changes the same words.",
            Self::Encoding => "Not fixed automatically: the file's encoding lacks a character.",
            Self::Other => "Not fixed automatically.",
        })
    }
}

impl Finding {
    /// The replacement to apply without asking, if there is one.
    pub fn fix(&self) -> Option<&str> {
        self.replacements.first().filter(|_| self.fixable).map(String::as_str)
    }

    /// Leaves a fix to the writer. An earlier reason stays.
    pub fn forbid_fix(&mut self, why: WhyNotFixable) {
        self.fixable = false;
        self.why_not_fixable.get_or_insert(why);
    }

    /// Why a confident finding is left to the writer, as a sentence.
    pub fn fix_note(&self) -> Option<&'static str> {
        self.why_not_fixable?.explain()
    }
}
