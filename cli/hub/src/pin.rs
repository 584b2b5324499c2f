//! Exactly which files make the model.

use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use ring::digest::{self, SHA256};

pub struct Pin<'a> {
    pub repository: &'a str,
    pub revision: &'a str,
    pub licence: &'a str,
    pub files: &'a [PinnedFile<'a>],
}

pub struct PinnedFile<'a> {
    pub name: &'a str,
    pub size: u64,
    pub sha256: &'a str,
}

pub const SMOLLM2: Pin = Pin {
    repository: "HuggingFaceTB/SmolLM2-135M",
    revision: "93efa2f097d58c2a74874c7e644dbc9b0cee75a2",
    licence: "Apache-2.0",
    files: &[
        PinnedFile {
            name: "config.json",
            size: 704,
            sha256: "1d556eab73b69c7f11f64c557a2f9c6f440bd4c6b89bb2584a6b498c92603843",
        },
        PinnedFile {
            name: "tokenizer.json",
            size: 2_104_556,
            sha256: "9ca9acddb6525a194ec8ac7a87f24fbba7232a9a15ffa1af0c1224fcd888e47c",
        },
        PinnedFile {
            name: "model.safetensors",
            size: 269_060_552,
            sha256: "80521b40281d6ce74e35c9282c22539e75aa0ac8578892b2a59955ef78d55da1",
        },
    ],
};

impl Pin<'_> {
    pub fn size(&self) -> u64 {
        self.files.iter().map(|file| file.size).sum()
    }
}

impl PinnedFile<'_> {
    /// Copies the bytes, and fails unless they are this file's. `progress` is told how many have come.
    pub(crate) fn copy(
        &self,
        from: impl Read,
        mut to: impl Write,
        progress: &dyn Fn(u64),
    ) -> Result<()> {
        let (size, mut from) = (self.size, from.take(self.size + 1));
        let (mut digest, mut done) = (digest::Context::new(&SHA256), 0);
        let mut buffer = vec![0; 1 << 18];
        loop {
            let cut = || format!("it was cut off after {done} of {size} bytes");
            let bytes = from.read(&mut buffer).map(|length| &buffer[..length]).with_context(cut)?;
            if bytes.is_empty() {
                ensure!(done >= size, cut());
                break;
            }
            to.write_all(bytes).context("cannot save it")?;
            digest.update(bytes);
            done += bytes.len() as u64;
            progress(done);
        }
        let found: String = digest.finish().as_ref().iter().map(|it| format!("{it:02x}")).collect();
        ensure!(
            found == self.sha256,
            "its SHA-256 checksum is {found}, and must be {}",
            self.sha256
        );
        Ok(())
    }

    pub(crate) fn copy_from(
        &self,
        path: &Path,
        to: impl Write,
        progress: &dyn Fn(u64),
    ) -> Result<()> {
        self.copy(File::open(path)?, to, progress)
    }
}
