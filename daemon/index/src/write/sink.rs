//! Writes the sections of an index one after another, then its directory and header.

use std::io::{Seek, Write};
use std::path::Path;

use rayon::prelude::*;
use xxhash_rust::xxh3::{Xxh3, xxh3_64};

use super::draft::{Draft, FAILURE};
use crate::counts::{BLOCK, blocks};
use crate::file::{HEADER_LEN, Header, Section, VERSION, pack_rows};
use crate::scratch::{LARGE_PAGE, Scratch};
use crate::{Error, Result};

pub(super) struct Sink<'a> {
    path: &'a Path,
    scratch: &'a Scratch,
    draft: Draft,
    unwritten: Vec<u8>,
    len: u64,
    checksum: Xxh3,
    directory: Vec<u8>,
}

impl<'a> Sink<'a> {
    pub fn create(path: &'a Path, scratch: &'a Scratch) -> Result<Self> {
        Ok(Self {
            path,
            scratch,
            draft: Draft::new(path).map_err(Error::io(FAILURE, path))?,
            unwritten: vec![0; HEADER_LEN],
            len: HEADER_LEN as u64,
            checksum: Xxh3::new(),
            directory: Vec::new(),
        })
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
        self.unwritten.extend_from_slice(bytes);
        // Written in aligned pieces of `LARGE_PAGE` bytes, a file is cached in large pages. Lookups then
        // miss the TLB less, and a new process maps the file with far fewer faults.
        let whole = ..self.unwritten.len() / LARGE_PAGE * LARGE_PAGE;
        self.draft.file.write_all(&self.unwritten[whole]).map_err(Error::io(FAILURE, self.path))?;
        self.unwritten.drain(whole);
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
        let (file, failure) = (&mut self.draft.file, Error::io(FAILURE, self.path));
        file.write_all(&self.unwritten).map_err(&failure)?;
        file.rewind().and_then(|()| file.write_all(&header.encode())).map_err(&failure)?;
        self.draft.publish().map_err(&failure)
    }
}
