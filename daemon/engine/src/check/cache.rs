//! The analyses of paragraphs seen lately, so that an editor's next keystroke costs one paragraph.

use std::sync::{Arc, Mutex};

use foldhash::HashMap;

use super::analysis::Analysis;
use crate::lock;

/// The size of each generation. An entry that is not used for a whole generation is dropped.
const GENERATION_BYTES: usize = 8 << 20;

#[derive(Default)]
pub(crate) struct Cache(Mutex<Generations>);

#[derive(Default)]
struct Generations {
    young: HashMap<u128, Arc<Analysis>>,
    old: HashMap<u128, Arc<Analysis>>,
    young_bytes: usize,
}

impl Cache {
    pub fn clear(&self) {
        *lock(&self.0) = Generations::default();
    }

    pub(super) fn get(&self, key: u128) -> Option<Arc<Analysis>> {
        let mut generations = lock(&self.0);
        generations.young.get(&key).cloned().or_else(|| {
            let analysis = generations.old.remove(&key)?;
            generations.insert(key, Arc::clone(&analysis));
            Some(analysis)
        })
    }

    pub(super) fn insert(&self, key: u128, analysis: Arc<Analysis>) {
        lock(&self.0).insert(key, analysis);
    }
}

impl Generations {
    fn insert(&mut self, key: u128, analysis: Arc<Analysis>) {
        if self.young_bytes > GENERATION_BYTES {
            self.old = std::mem::take(&mut self.young);
            self.young_bytes = 0;
        }
        self.young_bytes += analysis.bytes();
        self.young.insert(key, analysis);
    }
}
