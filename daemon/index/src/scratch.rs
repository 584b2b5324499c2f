//! Big working arrays, which live in memory or, under a budget, in nameless temporary files.

use std::fs::File;
use std::io::{self, Write};
use std::ops::{Deref, DerefMut};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use bytemuck::Pod;
use memmap2::{MmapMut, MmapRaw, UncheckedAdvice};
use rayon::prelude::*;

use crate::{Error, Result};

/// Arrays smaller than this are not worth a mapping of their own.
const SMALL: usize = 1 << 20;

const PAGE: usize = 4 << 10;
pub(crate) const LARGE_PAGE: usize = 2 << 20;

/// If trims are fewer calls apart than this, a pass needs all the pages at once. Trimming then
/// rests for a while, or the pass would do nothing but fault them back in.
const THRASHING: isize = 32;
const REST: isize = 256;

/// Where working arrays go. The default is memory, without limit.
#[derive(Clone, Default)]
pub(crate) struct Scratch(Option<Arc<Disk>>);

struct Disk {
    folder: PathBuf,
    budget: usize,
    /// Large arrays in memory, and those in files.
    anonymous: Mutex<Vec<Weak<MmapRaw>>>,
    files: Mutex<Vec<Weak<MmapRaw>>>,
    /// Calls of `trim` since it last acted. It rests while this is negative.
    calls: Mutex<isize>,
}

fn live(maps: &Mutex<Vec<Weak<MmapRaw>>>) -> MutexGuard<'_, Vec<Weak<MmapRaw>>> {
    let mut maps = maps.lock().unwrap_or_else(PoisonError::into_inner);
    maps.retain(|map| map.strong_count() > 0);
    maps
}

impl Disk {
    fn failure(&self) -> impl Fn(io::Error) -> Error {
        Error::io("write temporary files in", &self.folder)
    }

    fn file(&self) -> Result<File> {
        tempfile::tempfile_in(&self.folder).map_err(self.failure())
    }

    fn map(&self, file: &File) -> Result<Arc<MmapRaw>> {
        let map = Arc::new(MmapRaw::map_raw(file).map_err(self.failure())?);
        live(&self.files).push(Arc::downgrade(&map));
        Ok(map)
    }

    fn zeroed(&self, size: usize) -> Result<Arc<MmapRaw>> {
        let mut maps = live(&self.anonymous);
        let in_memory: usize = maps.iter().filter_map(Weak::upgrade).map(|map| map.len()).sum();
        if in_memory + size <= self.budget / 4 {
            return anonymous(size).inspect(|map| maps.push(Arc::downgrade(map)));
        }
        drop(maps);
        // Written out, not sparse, so that a full disk is an error here and not a signal later.
        let (mut file, zeros) = (self.file()?, vec![0; SMALL]);
        for start in (0..size).step_by(SMALL) {
            file.write_all(&zeros[..SMALL.min(size - start)]).map_err(self.failure())?;
        }
        self.map(&file)
    }
}

fn anonymous(size: usize) -> Result<Arc<MmapRaw>> {
    let map = MmapMut::map_anon(size)
        .map_err(|cause| Error::Invalid(format!("cannot get {size} bytes of memory: {cause}")))?;
    // Only a hint: these arrays are read at random, and large pages make that far quicker.
    #[cfg(target_os = "linux")]
    let _ = map.advise(memmap2::Advice::HugePage);
    Ok(Arc::new(map.into()))
}

impl Scratch {
    /// Keeps the process within about `budget` bytes by putting arrays in `folder`.
    pub fn on_disk(folder: &Path, budget: usize) -> Result<Self> {
        let disk = Disk {
            folder: folder.to_owned(),
            budget,
            anonymous: Mutex::default(),
            files: Mutex::default(),
            calls: Mutex::new(THRASHING),
        };
        // Better to learn now than after an hour's reading.
        disk.file()?;
        Ok(Self(Some(Arc::new(disk))))
    }

    pub fn is_limited(&self) -> bool {
        self.0.is_some()
    }

    /// How many bytes may be sorted at once.
    pub fn sort_room(&self) -> usize {
        self.0.as_ref().map_or(usize::MAX, |disk| disk.budget / 3)
    }

    pub fn zeroed<T: Pod>(&self, len: usize) -> Result<Column<T>> {
        let size = len * size_of::<T>();
        if size < SMALL {
            return Ok(vec![T::zeroed(); len].into());
        }
        let map = self.0.as_ref().map_or_else(|| anonymous(size), |disk| disk.zeroed(size))?;
        Ok(Column(Storage::Mapped(map)))
    }

    /// Zeros that one thread will then fill. The system is slow to provide a page, above all in a
    /// virtual machine, so all cores ask for them first.
    pub fn zeroed_ahead<T: Pod>(&self, len: usize) -> Result<Column<T>> {
        let mut column = self.zeroed(len)?;
        if !self.is_limited() {
            let pages = bytemuck::cast_slice_mut::<T, u8>(&mut column).par_chunks_mut(LARGE_PAGE);
            pages.for_each(|page| page.iter_mut().step_by(PAGE).for_each(|byte| *byte = 0));
        }
        Ok(column)
    }

    pub fn pile<T>(&self) -> Pile<T> {
        // A trie has fifteen of them.
        let room = self.0.as_ref().map_or(usize::MAX, |disk| disk.budget / 64) / size_of::<T>();
        Pile { scratch: self.clone(), buffer: Vec::new(), room, file: None, written: 0 }
    }

    /// Hands the pages of the arrays in files back to the system if the process nears its budget.
    /// Long passes call this every few thousand rows.
    pub fn trim(&self) {
        let Some(disk) = &self.0 else { return };
        let Ok(mut calls) = disk.calls.try_lock() else { return };
        *calls += 1;
        // The files always get a third of the budget, however much else there is.
        let is_over =
            |[all, files]: [usize; 2]| all > disk.budget / 8 * 5 && files > disk.budget / 3;
        if *calls > 0 && resident_bytes().is_some_and(is_over) {
            self.release();
            *calls = if *calls < THRASHING { -REST } else { 0 };
        }
    }

    /// Hands those pages back in any case, before work that takes in many at once.
    pub fn release(&self) {
        let Some(disk) = &self.0 else { return };
        for map in live(&disk.files).iter().filter_map(Weak::upgrade) {
            // SAFETY: these are shared mappings of files, so their contents outlive the advice.
            #[allow(unsafe_code)]
            let _ = unsafe { map.unchecked_advise(UncheckedAdvice::DontNeed) };
        }
    }
}

/// How much of the process is in memory, and how much of that is mapped from files.
fn resident_bytes() -> Option<[usize; 2]> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let bytes = |name| {
        let kibibytes = status.split_once(name)?.1.split_whitespace().next()?;
        Some(kibibytes.parse::<usize>().ok()? << 10)
    };
    let all = bytes("VmRSS:")?;
    Some([all, all.saturating_sub(bytes("RssAnon:")?)])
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
    /// The length at which the buffer goes to the file.
    room: usize,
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
        if self.buffer.len() >= self.room { self.spill() } else { Ok(()) }
    }

    pub fn extend(&mut self, items: &[T]) -> Result<()> {
        self.buffer.extend_from_slice(items);
        if self.buffer.len() >= self.room { self.spill() } else { Ok(()) }
    }

    #[cold]
    fn spill(&mut self) -> Result<()> {
        let Some(disk) = &self.scratch.0 else { return Ok(()) };
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(disk.file()?),
        };
        file.write_all(bytemuck::cast_slice(&self.buffer)).map_err(disk.failure())?;
        self.written += self.buffer.len();
        self.room = self.room.min(SMALL / 4 / size_of::<T>());
        self.buffer.clear();
        self.buffer.shrink_to(self.room * 16);
        self.scratch.trim();
        Ok(())
    }

    pub fn finish(mut self) -> Result<Column<T>> {
        if self.file.is_some() {
            self.spill()?;
        }
        match (&self.scratch.0, &self.file) {
            (Some(disk), Some(file)) => Ok(Column(Storage::Mapped(disk.map(file)?))),
            _ => Ok(self.buffer.into()),
        }
    }
}
