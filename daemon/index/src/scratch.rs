//! Big working arrays, which live in memory or, under a budget, in nameless temporary files.

use std::fs::File;
use std::io::{self, Read, Write};
use std::ops::{Deref, DerefMut};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError, Weak};

use bytemuck::Pod;
use memmap2::{MmapMut, MmapRaw, UncheckedAdvice};

use crate::{Error, Result};

/// Arrays smaller than this are not worth a mapping of their own.
const SMALL: usize = 1 << 20;

/// Where working arrays go. The default is memory, without limit.
#[derive(Clone, Default)]
pub(crate) struct Scratch(Option<Arc<Disk>>);

struct Disk {
    folder: PathBuf,
    resident_limit: usize,
    maps: Mutex<Vec<Weak<MmapRaw>>>,
}

impl Disk {
    fn failure(&self) -> impl Fn(io::Error) -> Error {
        Error::io("write temporary files in", &self.folder)
    }

    fn map<T>(&self, file: &File) -> Result<Column<T>> {
        let map = Arc::new(MmapRaw::map_raw(file).map_err(self.failure())?);
        self.maps.lock().unwrap_or_else(PoisonError::into_inner).push(Arc::downgrade(&map));
        Ok(Column(Storage::Mapped(map)))
    }
}

impl Scratch {
    /// Keeps arrays in `folder`, and about `resident_limit` bytes of the process in memory.
    #[allow(dead_code)]
    pub fn on_disk(folder: &Path, resident_limit: usize) -> Self {
        let folder = folder.to_owned();
        Self(Some(Arc::new(Disk { folder, resident_limit, maps: Mutex::default() })))
    }

    pub fn zeroed<T: Pod>(&self, len: usize) -> Result<Column<T>> {
        let size = len * size_of::<T>();
        if size < SMALL {
            return Ok(vec![T::zeroed(); len].into());
        }
        let Some(disk) = &self.0 else {
            let map = MmapMut::map_anon(size).map_err(|cause| {
                Error::Invalid(format!("cannot get {size} bytes of memory: {cause}"))
            })?;
            // Only a hint: these arrays are read at random, and large pages make that far quicker.
            #[cfg(target_os = "linux")]
            let _ = map.advise(memmap2::Advice::HugePage);
            return Ok(Column(Storage::Mapped(Arc::new(map.into()))));
        };
        // Written out, not sparse, so that a full disk is an error here and not a signal later.
        let file = tempfile::tempfile_in(&disk.folder).map_err(disk.failure())?;
        let mut output = io::BufWriter::with_capacity(SMALL / 4, &file);
        io::copy(&mut io::repeat(0).take(size as u64), &mut output).map_err(disk.failure())?;
        output.flush().map_err(disk.failure())?;
        disk.map(&file)
    }

    pub fn pile<T>(&self) -> Pile<T> {
        Pile { scratch: self.clone(), buffer: Vec::new(), file: None, written: 0 }
    }

    /// Hands the arrays' pages back to the system if the process has outgrown its limit.
    /// Long passes call this every few thousand rows.
    pub fn trim(&self) {
        let Some(disk) = &self.0 else { return };
        if resident_bytes().is_none_or(|bytes| bytes < disk.resident_limit) {
            return;
        }
        let mut maps = disk.maps.lock().unwrap_or_else(PoisonError::into_inner);
        maps.retain(|map| {
            let Some(map) = map.upgrade() else { return false };
            // SAFETY: these are shared mappings of files, so their contents outlive the advice.
            #[allow(unsafe_code)]
            let _ = unsafe { map.unchecked_advise(UncheckedAdvice::DontNeed) };
            true
        });
    }
}

fn resident_bytes() -> Option<usize> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.split_once("VmRSS:")?.1.split_whitespace().next()?;
    Some(kibibytes.parse::<usize>().ok()? << 10)
}

/// An array of fixed length.
pub(crate) struct Column<T>(Storage<T>);

enum Storage<T> {
    Heap(Vec<T>),
    Mapped(Arc<MmapRaw>),
}

impl<T> Default for Column<T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<T> From<Vec<T>> for Column<T> {
    fn from(items: Vec<T>) -> Self {
        Self(Storage::Heap(items))
    }
}

#[allow(unsafe_code)]
impl<T: Pod> Deref for Column<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match &self.0 {
            Storage::Heap(items) => items,
            // SAFETY: the mapping is page-aligned, any bytes are a valid `T`, and nothing but this
            // column reaches them: the mapping is anonymous or of a file without a name.
            Storage::Mapped(map) => unsafe {
                std::slice::from_raw_parts(map.as_ptr().cast(), map.len() / size_of::<T>())
            },
        }
    }
}

#[allow(unsafe_code)]
impl<T: Pod> DerefMut for Column<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        match &mut self.0 {
            Storage::Heap(items) => items,
            // SAFETY: as for `deref`; the mapping is writable and the column is borrowed uniquely.
            Storage::Mapped(map) => unsafe {
                std::slice::from_raw_parts_mut(map.as_mut_ptr().cast(), map.len() / size_of::<T>())
            },
        }
    }
}

/// A column that is still growing.
pub(crate) struct Pile<T> {
    scratch: Scratch,
    buffer: Vec<T>,
    file: Option<File>,
    written: usize,
}

impl<T: Pod> Pile<T> {
    #[inline]
    pub fn len(&self) -> usize {
        self.written + self.buffer.len()
    }

    #[inline]
    pub fn push(&mut self, item: T) -> Result<()> {
        self.buffer.push(item);
        if self.scratch.0.is_some() && size_of_val(&self.buffer[..]) >= SMALL / 4 {
            self.spill()?;
        }
        Ok(())
    }

    #[cold]
    fn spill(&mut self) -> Result<()> {
        let Some(disk) = &self.scratch.0 else { return Ok(()) };
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(tempfile::tempfile_in(&disk.folder).map_err(disk.failure())?),
        };
        file.write_all(bytemuck::cast_slice(&self.buffer)).map_err(disk.failure())?;
        self.written += self.buffer.len();
        self.buffer.clear();
        self.scratch.trim();
        Ok(())
    }

    pub fn finish(mut self) -> Result<Column<T>> {
        if self.file.is_some() {
            self.spill()?;
        }
        match (&self.scratch.0, &self.file) {
            (Some(disk), Some(file)) => disk.map(file),
            _ => Ok(self.buffer.into()),
        }
    }
}
