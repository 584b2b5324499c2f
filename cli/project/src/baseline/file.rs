//! The baseline as it is stored. docs/baseline.md defines the format.

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::Entry;

const MAX_BYTES: usize = 256 << 20;
const VERSION: u32 = 1;
const HEADER: &str = "# gramd baseline, version ";
const EXPLANATION: &str = "# Findings at these places are accepted. \
    `gramd check --update-baseline` and `gramd ignore` write this file.";

#[derive(Default)]
pub struct Stored {
    /// Each with its line.
    pub entries: BTreeMap<Entry, usize>,
    /// The first line with a mark of a merge conflict. Both sides' entries are read.
    pub conflict: Option<usize>,
    /// None if there is no file yet.
    bytes: Option<Vec<u8>>,
    comments: Vec<String>,
    has_returns: bool,
}

impl Stored {
    pub fn read(path: &Path) -> Result<Self> {
        let name = path.display();
        let bytes = match gramd_files::read_regular(path, MAX_BYTES) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Self::default()),
            other => other.with_context(|| name.to_string())?,
        };
        let content = gramd_files::decode(bytes.clone());
        let text = content.with_context(|| format!("{name}: not a text file"))?.text;
        let has_returns = text.contains("\r\n");
        let text = text.replace("\r\n", "\n");
        let lines = || (1..).zip(text.split(['\n', '\r']).map(str::trim));

        let versions = lines().filter_map(|(_, line)| line.strip_prefix(HEADER)?.parse().ok());
        match versions.max() {
            Some(VERSION) => {}
            Some(other) => bail!(
                "{name}: its format has version {other}, and this gramd reads version {VERSION}; \
                 upgrade gramd"
            ),
            None => ensure!(text.trim().is_empty(), "{name}:1: expected `{HEADER}{VERSION}`"),
        }
        let mut stored = Self { bytes: Some(bytes), has_returns, ..Self::default() };
        for (number, line) in lines().filter(|(_, line)| !line.is_empty()) {
            if ["<<<<<<<", "|||||||", "=======", ">>>>>>>"].iter().any(|it| line.starts_with(it)) {
                stored.conflict.get_or_insert(number);
            } else if !line.starts_with('#') {
                let entry = Entry::parse(line).with_context(|| format!("{name}:{number}"))?;
                stored.entries.entry(entry).or_insert(number);
            } else if !line.starts_with(HEADER) && line != EXPLANATION {
                stored.comments.push(line.to_owned());
            }
        }
        Ok(stored)
    }

    /// Writes nothing if the file is as it should be, or would only be made to be empty.
    pub fn write(&self, path: &Path) -> Result<()> {
        let mut lines = vec![format!("{HEADER}{VERSION}"), EXPLANATION.to_owned()];
        lines.extend(self.comments.iter().cloned());
        let mut last_path = None;
        for entry in self.entries.keys() {
            // Git sees a conflict between changes to lines that touch.
            if last_path.replace(&entry.path) != Some(&entry.path) {
                lines.push(String::new());
            }
            lines.push(entry.to_string());
        }
        let ending = if self.has_returns { "\r\n" } else { "\n" };
        let text = lines.join(ending) + ending;
        if self.bytes.as_ref().map_or(self.entries.is_empty(), |old| old == text.as_bytes()) {
            return Ok(());
        }
        gramd_files::replace(path, self.bytes.as_deref(), text.as_bytes())
            .with_context(|| format!("cannot write {}", path.display()))
    }
}
