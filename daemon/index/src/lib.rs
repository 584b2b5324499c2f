//! A memory-mapped index of 1- to 5-grams with their counts and Kneser-Ney probabilities.
//!
//! A [`Builder`] turns text or count files into [`Counts`]. From those comes the file that an [`Index`]
//! reads. Words are opaque keys: this crate knows no tokenizer. All logarithms are to base 10.

mod build;
mod counts;
mod error;
mod file;
mod gram;
mod pack;
mod read;
mod scratch;
mod smoothing;
mod write;

pub use build::{Blocks, Builder, CountFile, CountFormat, Plan, decompressed};
pub use counts::Counts;
pub use error::{Error, Fault, Result};
pub use gram::{Gram, MAX_ORDER, RESERVED_WORDS, WordId};
pub use read::{Index, Info, Matches, SearchLists, State, Step, is_in_mapped_index};
pub use smoothing::{Scorer, Smoothing, WordScore};
pub use write::{Options, check_destination};
