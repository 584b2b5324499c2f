//! gramd's settings: types, defaults and discovery.

pub mod paths;

pub use paths::{PathError, Paths};

mod allowed;
mod error;
mod file;
mod handling;
mod import;
mod listed;
mod node;
mod patterns;
mod resolver;
mod rules;
mod section;
mod styles;
mod text;
mod tool;
mod words;

pub use error::{Error, Result};
pub use file::FILE_NAME;
pub use handling::{Handling, Severity};
pub use import::OTHER_TOOLS_FILES;
pub use listed::Listed;
pub use resolver::Resolver;
pub use styles::{STYLE_PLUGIN, settings_for_style};
pub use words::{Scope, lock_folder};

/// A commented settings file that changes nothing.
pub const TEMPLATE: &str = include_str!("template.toml");
