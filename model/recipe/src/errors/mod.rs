//! Puts errors into correct text, for the tagger and the judge to learn from.

mod grammar;
mod inject;
mod slips;

pub use self::inject::{Injector, Writer};
pub use self::slips::{FUNCTION_TAGS, shares};
