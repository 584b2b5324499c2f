//! The messages on gramd's socket. `docs/protocol.md` is their specification.
//!
//! Fields are only ever added, and each new one has a default.

mod check;
mod fixable;
mod life;
mod limits;
mod plugins;
mod query;
pub mod rpc;
mod score;
mod settings;

pub use check::*;
pub use fixable::*;
pub use life::*;
pub use limits::*;
pub use plugins::*;
pub use query::*;
pub use score::*;
pub use settings::*;
