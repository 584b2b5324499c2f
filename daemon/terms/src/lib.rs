//! How often a project uses each word, in its prose, its identifiers and its files' names.
//!
//! The client counts a project's files with [`Counts`] and stores the result. The daemon reads it as a [`Table`].
//! Words are held as hashes, so a table has none of the project's text.

mod table;
mod words;

pub use crate::table::{Counts, Table};
pub use crate::words::{Term, terms};
