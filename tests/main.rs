//! End-to-end tests: the real binary, daemon, socket, plugins and git. One module a topic.

mod support;

mod cli;
mod daemon;
mod dialects;
mod explanations;
mod first_search;
mod formats;
mod grammar;
mod index;
mod language_model;
mod languages;
mod long_documents;
mod lsp;
mod phrase_tools;
mod phrases;
mod planted;
mod plugin_authors;
mod plugin_blocks;
mod plugin_faults;
mod project_words;
mod protocol;
mod reload;
mod score;
mod search;
mod serve;
mod soak;
mod spelling;
mod storage_faults;
mod style;
mod trust;
