//! End-to-end tests: the real binary, daemon, socket, plugins and git. One module a topic.

mod support;

mod daemon;
mod languages;
mod plugin_authors;
mod plugin_faults;
mod protocol;
mod reload;
mod soak;
mod storage_faults;
mod trust;
