//! Keeps a list of the mapped indexes' addresses, for a signal handler to read.
//!
//! Reading from an index that was cut short raises SIGBUS. On macOS, only the address tells that
//! from a bus error of any other cause.

use std::ops::Deref;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;

use memmap2::Mmap;

/// Far more than a process keeps open. Any beyond these work all the same, and are not listed.
static SLOTS: [Slot; 256] = [const { Slot::free() }; 256];

/// Free while `start` is zero, and empty while `end` is.
struct Slot {
    start: AtomicUsize,
    end: AtomicUsize,
}

impl Slot {
    const fn free() -> Slot {
        Slot { start: AtomicUsize::new(0), end: AtomicUsize::new(0) }
    }
}

/// Whether an address lies in a mapped index. It neither allocates nor locks.
pub fn is_in_mapped_index(address: usize) -> bool {
    SLOTS.iter().any(|slot| {
        let start = slot.start.load(SeqCst);
        start != 0 && (start..slot.end.load(SeqCst)).contains(&address)
    })
}

/// A mapped file that is on the list for as long as it lives.
pub(super) struct Mapping {
    map: Mmap,
    slot: Option<&'static Slot>,
}

impl Mapping {
    pub fn new(map: Mmap) -> Mapping {
        let start = map.as_ptr().addr();
        let claim = |slot: &&Slot| slot.start.compare_exchange(0, start, SeqCst, SeqCst).is_ok();
        let slot =
            SLOTS.iter().find(claim).inspect(|slot| slot.end.store(start + map.len(), SeqCst));
        Mapping { map, slot }
    }
}

impl Deref for Mapping {
    type Target = Mmap;

    #[inline(always)]
    fn deref(&self) -> &Mmap {
        &self.map
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        if let Some(slot) = self.slot {
            slot.end.store(0, SeqCst);
            slot.start.store(0, SeqCst);
        }
    }
}

#[cfg(test)]
mod tests {
    use memmap2::MmapMut;

    use super::*;

    #[test]
    fn a_mapping_is_listed_while_it_lives_and_frees_its_slot() {
        for _ in 0..2 * SLOTS.len() {
            let mapping = Mapping::new(MmapMut::map_anon(100).unwrap().make_read_only().unwrap());
            let start = mapping.as_ptr().addr();
            assert_eq!([0, 99, 100].map(|at| is_in_mapped_index(start + at)), [true, true, false]);
            drop(mapping);
            assert!(!is_in_mapped_index(start));
        }
    }
}
