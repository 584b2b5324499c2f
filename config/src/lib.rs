//! gramd's settings: types, defaults and discovery.

pub mod paths;

pub use paths::{PathError, Paths};

mod error;
mod file;
mod node;
mod reach;
mod resolver;
mod rules;
mod section;
mod words;

pub use error::{Error, Result};
pub use file::FILE_NAME;
pub use resolver::Resolver;
pub use words::Scope;

/// A commented settings file that changes nothing.
pub const TEMPLATE: &str = include_str!("template.toml");
