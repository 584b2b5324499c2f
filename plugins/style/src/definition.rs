//! A rule as its file gives it. Like Vale, this takes one value for a list of one, and keys in any letter case.

use serde_json::Value;

/// Why a rule cannot run.
pub type Result<T> = std::result::Result<T, String>;

/// A table whose scalars are all strings.
#[derive(Clone, Copy)]
pub struct Definition<'a>(pub &'a Value);

impl<'a> Definition<'a> {
    fn get(self, key: &str) -> Option<&'a Value> {
        let (_, value) =
            self.0.as_object()?.iter().find(|(name, _)| name.eq_ignore_ascii_case(key))?;
        Some(value).filter(|value| !value.is_null() && *value != "" && *value != "~")
    }

    pub fn text(self, key: &str) -> Option<&'a str> {
        self.get(key)?.as_str()
    }

    pub fn required(self, key: &str) -> Result<&'a str> {
        self.text(key).ok_or_else(|| format!("it has no `{key}`"))
    }

    /// Without any of these keys, the rule could never report anything.
    pub fn needs_one_of(self, keys: &[&str]) -> Result<()> {
        let found = keys.iter().find_map(|key| self.get(key));
        found.map(drop).ok_or_else(|| format!("it has no `{}`", keys.join("` or `")))
    }

    pub fn flag(self, key: &str) -> Option<bool> {
        let is = |value: &str| {
            ["true", "yes", "on", "1"].iter().any(|yes| value.eq_ignore_ascii_case(yes))
        };
        self.text(key).map(is)
    }

    pub fn is(self, key: &str) -> bool {
        self.flag(key) == Some(true)
    }

    pub fn number<T: std::str::FromStr>(self, key: &str) -> Result<Option<T>> {
        let parse =
            |text: &str| text.parse().map_err(|_| format!("its `{key}` is not a valid number"));
        self.text(key).map(parse).transpose()
    }

    pub fn table(self, key: &str) -> Option<Self> {
        self.get(key).map(Self)
    }

    pub fn items(self, key: &str) -> impl Iterator<Item = Self> + use<'a> {
        let all =
            |value: &'a Value| value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
        self.get(key).into_iter().flat_map(all).map(Self)
    }

    pub fn texts(self, key: &str) -> Vec<&'a str> {
        self.items(key).filter_map(|item| item.0.as_str()).collect()
    }

    /// The entries of a table, or of a list of tables.
    pub fn pairs(self, key: &str) -> Result<Vec<(&'a str, &'a str)>> {
        self.needs_one_of(&[key])?;
        let tables: Option<Vec<_>> = self.items(key).map(|item| item.0.as_object()).collect();
        let pairs = tables.and_then(|tables| {
            let entries = tables.into_iter().flatten();
            entries.map(|(key, value)| Some((key.as_str(), value.as_str()?))).collect()
        });
        pairs.ok_or_else(|| format!("each entry of its `{key}` must be a pattern and one text"))
    }
}
