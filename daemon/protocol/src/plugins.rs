//! What the daemon says of its plugins.

use serde::{Deserialize, Serialize};

/// What a loaded plugin registered.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
pub struct PluginInfo {
    pub name: String,
    pub version: String,
    pub checks: Vec<String>,
    pub commands: Vec<String>,
}

/// A plugin that was set aside, and why.
#[derive(Clone, Debug, Default, Deserialize, Eq, Ord, PartialEq, PartialOrd, Serialize)]
pub struct Problem {
    pub plugin: String,
    pub message: String,
}
