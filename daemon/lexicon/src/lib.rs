//! What a dictionary knows of each English word: its classes, inflections, relatives and synonyms.
//!
//! The model's recipe writes a text file. [`compile`] turns it, once, into arrays indexed by word id, and
//! [`Lexicon`] reads those in place.

mod bits;
mod compile;
mod layout;
mod read;
mod source;

pub use bits::*;
pub use compile::compile;
pub use read::{Entry, Lexicon};
pub use source::words;

/// Why a lexicon cannot be compiled or opened.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("line {line} of the lexicon: {problem}")]
    Syntax { line: usize, problem: &'static str },
    #[error("the lexicon has more words or text than its format can address")]
    TooLarge,
    #[error("this is not a compiled lexicon of this version of gramd")]
    Foreign,
    #[error("the compiled lexicon is cut short")]
    Truncated,
}

pub type Result<T, E = Error> = std::result::Result<T, E>;
