//! Writes sections to a temporary file that takes the index's name only once it is whole.

use std::fs::Permissions;
use std::io::{Seek, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use rayon::prelude::*;
use tempfile::NamedTempFile;
use xxhash_rust::xxh3::{Xxh3, xxh3_64};

use crate::counts::{BLOCK, blocks};
use crate::file::{HEADER_LEN, Header, Section, VERSION, pack_rows};
use crate::scratch::Scratch;
use crate::{Error, Result};

const FAILURE: &str = "write the index";

pub(super) struct Sink<'a> {
    path: &'a Path,
    scratch: &'a Scratch,
    file: NamedTempFile,
    len: u64,
    checksum: Xxh3,
    directory: Vec<u8>,
}

/// The folder that `path` is in.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

impl<'a> Sink<'a> {
    pub fn create(path: &'a Path, scratch: &'a Scratch) -> Result<Self> {
        let mut file = tempfile::Builder::new()
            .prefix(".gramd-index-")
            .permissions(Permissions::from_mode(0o644))
            .tempfile_in(folder_of(path))
            .map_err(Error::io(FAILURE, path))?;
        file.as_file_mut().write_all(&[0; HEADER_LEN]).map_err(Error::io(FAILURE, path))?;
        let len = HEADER_LEN as u64;
        Ok(Self { path, scratch, file, len, checksum: Xxh3::new(), directory: Vec::new() })
    }

    pub fn bytes(&mut self, section: Section, bytes: &[u8]) -> Result<()> {
        let offset = self.len;
        bytes.chunks(1 << 22).try_for_each(|chunk| self.append(chunk))?;
        Section { offset, len: self.len - offset, ..section }.encode(&mut self.directory);
        Ok(())
    }

    pub fn table<const N: usize>(
        &mut self,
        section: Section,
        widths: [u8; N],
        rows: usize,
        row: impl Fn(usize) -> [u64; N] + Sync,
    ) -> Result<()> {
        let offset = self.len;
        let blocks: Vec<_> = blocks(rows).collect();
        let mut ready = Vec::new();
        // One batch is written while the next is packed.
        for batch in blocks.chunks((1 << 19) / BLOCK) {
            let pack = |block: &std::ops::Range<usize>| pack_rows(widths, block.clone().map(&row));
            let pack_all = || batch.par_iter().map(pack).collect::<Vec<_>>().concat();
            let (written, packed) = rayon::join(|| self.append(&ready), pack_all);
            written?;
            ready = packed;
        }
        self.append(&ready)?;
        let widths = std::array::from_fn(|i| widths.get(i).copied().unwrap_or(0));
        Section { widths, offset, len: self.len - offset, rows: rows as u64, ..section }
            .encode(&mut self.directory);
        Ok(())
    }

    fn append(&mut self, bytes: &[u8]) -> Result<()> {
        self.checksum.update(bytes);
        self.len += bytes.len() as u64;
        self.file.as_file_mut().write_all(bytes).map_err(Error::io(FAILURE, self.path))?;
        self.scratch.trim();
        Ok(())
    }

    pub fn finish(mut self, order: usize, tokens: u64) -> Result<()> {
        let (directory, directory_offset) = (std::mem::take(&mut self.directory), self.len);
        self.append(&directory)?;
        let header = Header {
            version: VERSION,
            order: order as u32,
            file_len: self.len,
            tokens,
            directory_offset,
            directory_checksum: xxh3_64(&directory),
            body_checksum: self.checksum.digest(),
        };
        let (file, failure) = (self.file.as_file_mut(), Error::io(FAILURE, self.path));
        file.rewind().and_then(|()| file.write_all(&header.encode())).map_err(&failure)?;
        file.sync_data().map_err(&failure)?;
        self.file.persist(self.path).map_err(|error| failure(error.error))?;
        Ok(())
    }
}
