//! Finds or starts the gramd daemon, and talks to it.
//!
//! Everything here blocks, and starts no runtime: a client lives for milliseconds.

mod client;
mod connection;
mod control;
mod error;
mod launch;
mod progress;

pub use client::{Client, Options};
pub use control::{status, stop};
pub use error::{Error, Result};
use gramd_protocol::{CheckParams, CheckResult, PluginList, QueryParams, QueryResult};
pub use launch::Program;
pub use progress::ExpansionBar;

/// Whatever checks text: the daemon, or an engine in this process.
pub trait Service: Send {
    /// Show the result's `problems` even if it is complete: they may tell of a refused file.
    fn check(&mut self, params: &CheckParams) -> Result<CheckResult>;
    fn query(&mut self, params: &QueryParams) -> Result<QueryResult>;
    fn plugins(&mut self) -> Result<PluginList>;
}

impl<S: Service + ?Sized> Service for Box<S> {
    fn check(&mut self, params: &CheckParams) -> Result<CheckResult> {
        (**self).check(params)
    }

    fn query(&mut self, params: &QueryParams) -> Result<QueryResult> {
        (**self).query(params)
    }

    fn plugins(&mut self) -> Result<PluginList> {
        (**self).plugins()
    }
}
