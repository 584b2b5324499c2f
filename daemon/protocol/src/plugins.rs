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

/// Where a plugin came from.
#[derive(Clone, Copy, Debug, Default, Deserialize, Eq, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Origin {
    #[default]
    Bundled,
    Installed,
}

/// A plugin that the daemon knows of, working or not.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
pub struct PluginStatus {
    #[serde(flatten)]
    pub info: PluginInfo,
    pub origin: Origin,
    /// The library's file.
    pub path: String,
    /// False if it is set aside.
    pub active: bool,
    /// Why it is set aside, or why an older file is still in use.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub problem: Option<String>,
}

/// The answer to `plugins`.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
pub struct PluginList {
    pub plugins: Vec<PluginStatus>,
}
