//! A memory-mapped index of 1- to 5-grams with their counts and Kneser-Ney probabilities.
//!
//! [`Counts`] holds counted n-grams while an index is made, and [`Index`] reads the finished file.
//! Words are opaque keys: this crate knows no tokenizer. All logarithms are to base 10.

mod counts;
mod error;
mod file;
mod gram;
mod pack;
mod read;
mod scratch;
mod write;

pub use counts::Counts;
pub use error::{Error, Fault, Result};
pub use gram::{Gram, MAX_ORDER, RESERVED_WORDS, WordId};
pub use read::{Index, Info, Matches, State, Step};
pub use write::Options;
