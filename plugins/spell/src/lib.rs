//! Spelling: corrections for unknown words, and for real words that are slips for others.
//!
//! Candidates come from an index of deletions and sounds, and are ranked by a noisy channel that was learned from
//! real misspellings. In a document the host's judge then weighs them in context.

mod channel;
mod check;
mod command;
mod consistency;
mod dictionary;
mod letters;
mod search;
mod slips;
mod sound;
mod speller;
mod table;
mod variants;

const DAMAGED_TABLE: &str =
    "the cached table of words is damaged; delete gramd's cache folder to have it made again";

gramd_plugin::plugin! { name: "spell", checks: [check::SpellCheck, consistency::Consistency], commands: [command::SpellCommand] }
gramd_plugin::about! { kinds: "dialect file-name identifier join slip spelling split unknown" }
