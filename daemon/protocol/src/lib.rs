//! The messages on gramd's socket. `docs/protocol.md` is their specification.
//!
//! Fields are only ever added, and each new one has a default.

mod check;
mod plugins;
mod query;
mod settings;

pub use check::*;
pub use plugins::*;
pub use query::*;
pub use settings::*;
