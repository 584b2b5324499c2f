//! What the command line and the language server both ask about a project, so that they agree.
//!
//! To decide how a file is read:
//!
//! 1. [`gramd_config::Resolver::is_excluded`] tells whether the settings exclude it.
//! 2. [`gramd_config::Resolver::handling_for`] gives its mapped format and the confidence that blocks.
//! 3. [`git::Attributes::of`] asks git whether it is generated or vendored.
//! 4. [`format_of_found`] gives its format, or the reason to skip it.
//!
//! A commit message goes through [`git::MessageRules`], and is then read as
//! [`gramd_prose::Format::CommitVerbatim`].
//!
//! [`terms::Tables`] gives the table of the project's own words that goes with a check, and
//! [`baseline::Baselines`] hides the findings that the project has accepted.

pub mod baseline;
mod format;
pub mod git;
pub mod terms;
pub mod words;

pub use format::{Skip, format_of_found, format_of_named, may_be_code, or_opaque};
