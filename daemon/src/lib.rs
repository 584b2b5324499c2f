//! gramd's server and its life cycle.
//!
//! A [`Checker`] is the engine with the plugins in force, and is all that `--no-daemon` needs.
//! [`serve`] puts one behind a socket.

mod cancel;
mod checker;
mod faults;
mod model_folders;
mod plugins;
mod process;
mod server;
mod stamp;

use std::path::PathBuf;
use std::time::Duration;

pub use checker::Checker;
use gramd_config::Paths;
pub use plugins::{Bundled, installed_libraries, probe, try_in_child};
pub use server::{Mode, ServeError, ServeOptions, serve};

/// What a [`Checker`] is made from.
#[derive(Clone, Debug)]
pub struct Setup {
    pub paths: Paths,
    /// The `gramd` executable, which tries out new plugins.
    pub program: PathBuf,
    pub bundled: &'static [Bundled],
    /// How long one call into an installed plugin may take.
    pub plugin_timeout: Duration,
}
