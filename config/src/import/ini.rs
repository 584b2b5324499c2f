//! Parses INI files, on which Python and Vale disagree.

use std::path::Path;

use super::syntax::invalid;
use crate::Result;

#[derive(Clone, Copy, PartialEq)]
pub enum Flavour {
    /// A line that is indented further than its key continues the value.
    Python,
    /// Indentation means nothing. A backslash continues a line, and a comment may follow a value.
    Vale,
}

/// The section that holds the keys before the first heading.
pub const DEFAULT: &str = "DEFAULT";

/// The sections, in the order in which each is first named.
pub struct Ini(pub Vec<Section>);

pub struct Section {
    pub name: String,
    /// In the file's order. A key may occur several times.
    pub entries: Vec<(String, String)>,
}

impl Section {
    pub fn values<'a>(&'a self, key: &'a str) -> impl Iterator<Item = &'a str> {
        self.entries.iter().filter(move |(name, _)| name == key).map(|(_, value)| value.as_str())
    }
}

impl Ini {
    pub fn parse(path: &Path, text: &str, flavour: Flavour) -> Result<Self> {
        let mut sections = vec![Section { name: DEFAULT.into(), entries: Vec::new() }];
        let mut places = std::collections::HashMap::from([(DEFAULT, 0)]);
        let (mut current, mut key_indent) = (0, None);
        let mut lines = text.lines().zip(1..);
        while let Some((whole, number)) = lines.next() {
            let (line, indent) = (whole.trim(), whole.len() - whole.trim_start().len());
            if line.is_empty() || line.starts_with(['#', ';']) {
                continue;
            }
            if flavour == Flavour::Python
                && key_indent.is_some_and(|key_indent| indent > key_indent)
                && let Some((_, value)) = sections[current].entries.last_mut()
            {
                value.extend([if value.is_empty() { "" } else { "\n" }, line]);
            } else if let Some(heading) = line.strip_prefix('[') {
                let (name, _) =
                    heading.rsplit_once(']').ok_or_else(|| invalid(path, number, "INI"))?;
                current = *places.entry(name).or_insert(sections.len());
                if current == sections.len() {
                    sections.push(Section { name: name.into(), entries: Vec::new() });
                }
                key_indent = None;
            } else {
                let (key, value) = line.split_once(['=', ':']).unwrap_or((line, ""));
                let mut value = value.to_owned();
                if flavour == Flavour::Vale {
                    while value.ends_with('\\') {
                        value.pop();
                        value += lines.next().map_or("", |(next, _)| next.trim());
                    }
                    value = bare(&value).to_owned();
                }
                sections[current].entries.push((key.trim().into(), value.trim().into()));
                key_indent = Some(indent);
            }
        }
        Ok(Self(sections))
    }

    pub fn section(&self, name: &str) -> Option<&Section> {
        self.0.iter().find(|section| section.name == name)
    }

    /// Each value that a key has in a section.
    pub fn values<'a>(&'a self, section: &str, key: &'a str) -> impl Iterator<Item = &'a str> {
        self.section(section).into_iter().flat_map(move |section| section.values(key))
    }
}

/// A value of Vale without its comment and its quotes.
fn bare(value: &str) -> &str {
    let inside = |quote| Some(value.trim().strip_prefix(quote)?.rsplit_once(quote)?.0);
    if let Some(quoted) = ["\"\"\"", "`"].into_iter().find_map(inside) {
        return quoted;
    }
    let end = [" #", " ;"].into_iter().filter_map(|mark| value.find(mark)).min();
    let value = value[..end.unwrap_or(value.len())].trim();
    let inside =
        |quote| value.strip_prefix(quote)?.strip_suffix(quote).filter(|it| !it.contains(quote));
    ['"', '\''].into_iter().find_map(inside).unwrap_or(value)
}
