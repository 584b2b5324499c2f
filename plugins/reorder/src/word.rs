//! The unit that `gramd reorder` moves.

use gramd_plugin::WordId;

/// What stands between two spaces of the input. It moves as one, like "well-known" or "ready?".
pub struct Word<'a> {
    pub text: &'a str,
    pub tokens: Vec<WordId>,
}
