//! The tagger, on all cores and with a memory of the windows that it read last.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use gramd_tagger::{Input, Tagged, Tagger, Window};
use rayon::prelude::*;

/// Enough for the paragraph that someone is typing in. Each takes about 20 kB.
const RECENT_WINDOWS: usize = 128;

/// The most windows that one thread reads together. Fewer are shared among the threads all the same.
const TOGETHER: usize = 6;

/// The latest is last.
type Recent = VecDeque<(Vec<Input>, Arc<Tagged>)>;

pub(crate) struct Reader {
    pub tagger: Tagger,
    recent: Mutex<Recent>,
}

impl Reader {
    pub fn new(tagger: Tagger) -> Self {
        Self { tagger, recent: Mutex::default() }
    }

    /// None for a window that stops at an exit, whether or not it is remembered.
    pub fn read<W: Window + Send>(
        &self,
        windows: Vec<W>,
        may_remember: bool,
    ) -> Vec<Option<Arc<Tagged>>> {
        let mut all = vec![None; windows.len()];
        let (mut new, mut slots) = (Vec::new(), Vec::new());
        for (mut window, slot) in windows.into_iter().zip(&mut all) {
            if let Some(tagged) = may_remember.then(|| self.recall(window.inputs())).flatten() {
                let mut exits = tagged.guesses.iter().enumerate();
                *slot = exits.all(|(exit, it)| window.goes_on(exit, it)).then_some(tagged);
            } else {
                new.push(window);
                slots.push(slot);
            }
        }
        let together = new.len().div_ceil(rayon::current_num_threads()).clamp(1, TOGETHER);
        let read: Vec<_> =
            new.par_chunks_mut(together).flat_map_iter(|it| self.tagger.read(it)).collect();
        for ((window, slot), tagged) in new.iter().zip(slots).zip(read) {
            *slot = tagged.map(Arc::new);
            if let Some(tagged) = slot.as_ref().filter(|_| may_remember) {
                let mut recent = self.recent();
                recent.push_back((window.inputs().to_vec(), Arc::clone(tagged)));
                if recent.len() > RECENT_WINDOWS {
                    recent.pop_front();
                }
            }
        }
        all
    }

    fn recall(&self, inputs: &[Input]) -> Option<Arc<Tagged>> {
        let mut recent = self.recent();
        let place = recent.iter().rposition(|(own, _)| own == inputs)?;
        let entry = recent.remove(place)?;
        Some(Arc::clone(&recent.push_back_mut(entry).1))
    }

    fn recent(&self) -> MutexGuard<'_, Recent> {
        self.recent.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
