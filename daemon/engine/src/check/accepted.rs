//! The user's word list.

use foldhash::HashSet;

/// Accepted words, in any letter case, with their plurals and possessives.
pub(super) struct Accepted(HashSet<String>);

impl Accepted {
    /// An entry of several parts, such as "Zorvik-Quux", accepts each.
    pub fn new(words: &[String]) -> Self {
        let parts = words.iter().flat_map(|word| {
            word.split(|letter: char| letter.is_whitespace() || "-/".contains(letter))
        });
        Self(
            parts
                .map(|part| gramd_prose::key(part).into_owned())
                .filter(|key| !key.is_empty())
                .collect(),
        )
    }

    #[inline]
    pub fn contains(&self, key: &str) -> bool {
        if self.0.is_empty() {
            return false;
        }
        let key = key.strip_suffix("'s").unwrap_or(key);
        self.0.contains(key)
            || ["s", "es"]
                .iter()
                .any(|ending| key.strip_suffix(ending).is_some_and(|stem| self.0.contains(stem)))
            || key.strip_suffix("ies").is_some_and(|stem| self.0.contains(&format!("{stem}y")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_covers_its_plural_and_possessive() {
        let accepted = Accepted::new(&["Zorvik".into(), "quux-Blorpy".into()]);
        for key in ["zorvik", "zorviks", "zorvik's", "quuxes", "blorpies"] {
            assert!(accepted.contains(key), "{key}");
        }
        assert!(!accepted.contains("zorvi") && !accepted.contains("s"));
    }
}
