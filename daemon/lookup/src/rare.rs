//! Words that are spelled right, but too rare to have an id. They are accepted, and never suggested.

use crate::Result;

/// A set of keys. One that begins with [`RareWords::NAME`] is a name, and passes only with a capital.
pub struct RareWords(fst::Set<&'static [u8]>);

impl RareWords {
    pub const NAME: char = '^';

    pub fn new(bytes: &'static [u8]) -> Result<Self> {
        Ok(Self(fst::Set::new(bytes)?))
    }

    /// A word covers its possessive.
    pub fn contains(&self, key: &str, has_capital: bool) -> bool {
        let key = key.strip_suffix("'s").unwrap_or(key);
        self.0.contains(key) || has_capital && self.0.contains(format!("{}{key}", Self::NAME))
    }
}
