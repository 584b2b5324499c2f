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

/// A plugin that was set aside and why, or a warning.
#[derive(Clone, Debug, Default, Deserialize, Eq, Ord, PartialEq, PartialOrd, Serialize)]
pub struct Problem {
    /// Empty if it concerns no plugin.
    pub plugin: String,
    pub message: String,
}

impl Problem {
    /// One that concerns no plugin.
    pub fn general(message: String) -> Problem {
        Problem { plugin: String::new(), message }
    }
}

impl std::fmt::Display for Problem {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self.plugin.as_str() {
            "" => formatter.write_str(&self.message),
            plugin => write!(formatter, "plugin {plugin}: {}", self.message),
        }
    }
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
