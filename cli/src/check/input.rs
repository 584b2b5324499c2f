//! Reads one thing to check, from the disk or from git.

use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use gramd_config::Resolver;
use gramd_files::Decoded;
use gramd_prose::Format;
use gramd_protocol::{MAX_DOCUMENT_BYTES, Settings};

use super::changed::ChangedLines;
use crate::git::Blobs;

pub struct Input {
    /// As findings name it.
    pub path: PathBuf,
    /// The path whose settings hold, if it is another.
    pub settings_of: Option<PathBuf>,
    /// `None` if the name does not tell.
    pub format: Option<Format>,
    pub origin: Origin,
    /// Earlier versions in git. Only lines that none of them has are reported on.
    pub before: Vec<String>,
}

pub enum Origin {
    File,
    /// A blob in git's index.
    Staged(String),
    /// Content that is already here, such as standard input's.
    Given(Vec<u8>),
}

/// An input that is ready to be checked.
pub struct Source {
    pub path: PathBuf,
    pub origin: Origin,
    pub format: Format,
    pub content: Decoded,
    pub settings: Arc<Settings>,
    pub changed: Option<ChangedLines>,
}

pub enum Loaded {
    Source(Source),
    /// With its path, if that promised text.
    Binary(Option<PathBuf>),
    UnknownFormat(PathBuf),
    UnknownEncoding(PathBuf),
    Failed(String),
}

impl Input {
    pub fn new(path: PathBuf, format: Option<Format>, origin: Origin) -> Self {
        Self { path, settings_of: None, format, origin, before: Vec::new() }
    }

    pub fn load(self, resolver: &Resolver, blobs: Option<&mut Blobs>) -> Loaded {
        let settings = match resolver.settings_for(self.settings_of.as_ref().unwrap_or(&self.path))
        {
            Ok(settings) => settings,
            Err(error) => return Loaded::Failed(error.to_string()),
        };
        let path = self.path.clone();
        self.read(settings, blobs)
            .unwrap_or_else(|error| Loaded::Failed(format!("{}: {error:#}", path.display())))
    }

    fn read(self, settings: Arc<Settings>, mut blobs: Option<&mut Blobs>) -> Result<Loaded> {
        let Self { path, format, origin, before, .. } = self;
        let mut blob =
            |id| blobs.as_mut().context("no repository")?.read(id, MAX_DOCUMENT_BYTES + 1);
        let bytes = match &origin {
            Origin::File => read_file(&path)?,
            Origin::Staged(id) => blob(id)?,
            Origin::Given(bytes) => bytes.clone(),
        };
        let stored_len = bytes.len();
        let Some(content) = gramd_files::decode(bytes) else {
            return Ok(Loaded::Binary(format.map(|_| path)));
        };
        let Some(format) = format.or_else(|| guess_format(&path, &content.text)) else {
            return Ok(Loaded::UnknownFormat(path));
        };
        if content.is_garbled {
            return Ok(Loaded::UnknownEncoding(path));
        }
        ensure!(
            stored_len.max(content.text.len()) <= MAX_DOCUMENT_BYTES,
            "over the document size limit of {} MiB; split it, or list it under `exclude`",
            MAX_DOCUMENT_BYTES >> 20
        );
        let mut earlier = Vec::new();
        for id in &before {
            earlier.extend(gramd_files::decode(blob(id)?).map(|version| version.text));
        }
        let changed = (!earlier.is_empty()).then(|| ChangedLines::new(&earlier, &content.text));
        Ok(Loaded::Source(Source { path, origin, format, content, settings, changed }))
    }
}

/// Reads one byte past the limit at most: enough to tell a huge binary file from a huge text.
/// A named pipe is read like a file, as `gramd check <(command)` needs.
fn read_file(path: &Path) -> std::io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let most = MAX_DOCUMENT_BYTES as u64 + 1;
    let mut bytes = Vec::new();
    let expected = file.metadata()?.len().min(most) as usize + 1;
    bytes.try_reserve_exact(expected).map_err(|_| ErrorKind::OutOfMemory)?;
    file.take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// A named file without an extension is plain text, unless it is a script.
fn guess_format(path: &Path, text: &str) -> Option<Format> {
    if let Some(command) = text.lines().next().and_then(|line| line.strip_prefix("#!")) {
        let names = command.split(['/', ' ']);
        let unversioned =
            |name| str::trim_end_matches(name, |c: char| c == '.' || c.is_ascii_digit());
        return names.rev().map(unversioned).find_map(Format::from_name);
    }
    let is_dotfile = path.file_name()?.as_encoded_bytes().starts_with(b".");
    (path.extension().is_none() && !is_dotfile).then_some(Format::Text)
}
