//! gramd's settings: types, defaults and discovery.

pub mod paths;

pub use paths::{PathError, Paths};
