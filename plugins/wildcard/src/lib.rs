//! Phrase search in Netspeak's query language, and the rules that users write in it.
//!
//! A query is parsed (`syntax`, `glob`) and expanded into templates of fixed length (`plan`). `search` fills them
//! from the counts (`counted`) and then by the n-grams (`estimated`) and the language model (`reading`); `rules`
//! matches them in documents.

mod analogy;
mod coefficients;
mod counted;
mod estimated;
mod evidence;
pub mod glob;
mod phrase;
pub mod plan;
mod reading;
pub mod rules;
mod search;
pub mod syntax;
mod trigrams;
mod vocabulary;

gramd_plugin::plugin! { name: "wildcard", checks: [rules::Rules], commands: [search::Search] }
gramd_plugin::about! { phrases_option: "rules" }
