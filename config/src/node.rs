//! Typed access to TOML values, with errors that carry the key and its line.

use std::path::Path;

use serde_json::Value;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::{Error, Result};

/// A parsed file.
pub struct Tree<'a> {
    path: &'a Path,
    text: &'a str,
    root: Spanned<DeValue<'a>>,
}

impl<'a> Tree<'a> {
    pub fn parse(path: &'a Path, text: &'a str) -> Result<Self> {
        let table = DeTable::parse(text).map_err(|error| {
            Error::at(path, text, error.span().map_or(0, |span| span.start), error.message())
        })?;
        let root = Spanned::new(table.span(), DeValue::Table(table.into_inner()));
        Ok(Self { path, text, root })
    }

    pub fn root(&self) -> Node<'_> {
        Node { tree: self, key: "", offset: 0, value: self.root.get_ref() }
    }
}

/// A value under its key. The items of a list share the list's key.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    tree: &'a Tree<'a>,
    pub key: &'a str,
    pub offset: usize,
    value: &'a DeValue<'a>,
}

impl<'a> Node<'a> {
    pub fn error(self, message: impl ToString) -> Error {
        Error::at(self.tree.path, self.tree.text, self.offset, message)
    }

    pub fn expected(self, what: &str) -> Error {
        self.error(format!("`{}` takes {what}", self.key))
    }

    pub fn is_table(self) -> bool {
        self.value.is_table()
    }

    pub fn string(self) -> Result<&'a str> {
        self.value.as_str().ok_or_else(|| self.expected("text in quotes"))
    }

    pub fn boolean(self) -> Result<bool> {
        self.value.as_bool().ok_or_else(|| self.expected("true or false"))
    }

    /// The value that goes with this string.
    pub fn one_of<T: Copy>(self, choices: &[(&str, T)]) -> Result<T> {
        let found = choices.iter().find(|(name, _)| Some(*name) == self.value.as_str());
        found.map(|&(_, value)| value).ok_or_else(|| {
            let names: Vec<_> = choices.iter().map(|(name, _)| format!("\"{name}\"")).collect();
            self.expected(&names.join(" or "))
        })
    }

    pub fn items(self) -> Result<impl Iterator<Item = Node<'a>>> {
        let items = self.value.as_array().ok_or_else(|| self.expected("a list in [brackets]"))?;
        Ok(items.iter().map(move |item| Node {
            offset: item.span().start,
            value: item.get_ref(),
            ..self
        }))
    }

    /// A table's entries, in the file's order.
    pub fn entries(self) -> Result<Vec<Node<'a>>> {
        let table = self.value.as_table().ok_or_else(|| self.expected("a table"))?;
        let mut entries: Vec<_> = table
            .iter()
            .map(|(key, value)| Node {
                tree: self.tree,
                key: key.get_ref(),
                offset: key.span().start,
                value: value.get_ref(),
            })
            .collect();
        entries.sort_by_key(|entry| entry.offset);
        Ok(entries)
    }

    /// A table that may have only the given keys.
    pub fn fields(self, keys: &[&str]) -> Result<Fields<'a>> {
        let entries = self.entries()?;
        let Some(unknown) = entries.iter().find(|entry| !keys.contains(&entry.key)) else {
            return Ok(Fields(entries));
        };
        let likeness = |key: &str| strsim::jaro_winkler(key, &unknown.key.to_lowercase());
        let nearest = keys.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
        let hint = nearest.map(|key| format!("; the nearest valid key is `{key}`"));
        Err(unknown.error(format!("unknown key `{}`{}", unknown.key, hint.unwrap_or_default())))
    }

    pub fn json(self) -> Result<Value> {
        let out_of_range = || self.expected("a finite number of at most 64 bits");
        Ok(match self.value {
            DeValue::String(text) => text.as_ref().into(),
            DeValue::Boolean(flag) => (*flag).into(),
            DeValue::Datetime(time) => time.to_string().into(),
            DeValue::Integer(number) => i64::from_str_radix(number.as_str(), number.radix())
                .map_err(|_| out_of_range())?
                .into(),
            DeValue::Float(number) => (number.as_str().parse().ok())
                .and_then(serde_json::Number::from_f64)
                .ok_or_else(out_of_range)?
                .into(),
            DeValue::Array(_) => self.items()?.map(Node::json).collect::<Result<_>>()?,
            DeValue::Table(_) => (self.entries()?.into_iter())
                .map(|entry| Ok((entry.key, entry.json()?)))
                .collect::<Result<_>>()?,
        })
    }
}

/// The entries of a table whose keys are all known.
pub struct Fields<'a>(Vec<Node<'a>>);

impl<'a> Fields<'a> {
    pub fn get(&self, key: &str) -> Option<Node<'a>> {
        self.0.iter().copied().find(|entry| entry.key == key)
    }

    /// Reads a value that may be absent.
    pub fn read<T>(&self, key: &str, read: impl Fn(Node<'a>) -> Result<T>) -> Result<Option<T>> {
        self.get(key).map(read).transpose()
    }

    /// Reads each item of a list that may be absent.
    pub fn list<T>(&self, key: &str, read: impl FnMut(Node<'a>) -> Result<T>) -> Result<Vec<T>> {
        self.get(key).map_or(Ok(Vec::new()), |list| list.items()?.map(read).collect())
    }

    /// Reads each entry of a table that may be absent.
    pub fn table<T>(
        &self,
        key: &str,
        read: impl Fn(Node<'a>) -> Result<T>,
    ) -> Result<Vec<(String, T)>> {
        let entries = self.read(key, Node::entries)?.unwrap_or_default();
        entries.into_iter().map(|entry| Ok((entry.key.to_owned(), read(entry)?))).collect()
    }
}
