//! Expands the packed model into a folder, once, however many processes want it at the same time.

use std::fs::DirBuilder;
use std::os::unix::fs::DirBuilderExt;
use std::path::Path;
use std::sync::Mutex;

use gramd_index::{Counts, Options};
use rayon::prelude::*;

use crate::english::{CLASSES, GENERAL, LEXICON, TAGS, WORDS};
use crate::folder::lock_for_writing;
use crate::{English, Error, Mapped, Result};

/// The share of an index's work that is unpacking, before it is written.
const UNPACKING: f32 = 0.5;

/// The model as it ships: counts and word lists, from which all else is worked out.
#[derive(Clone, Copy)]
pub struct Packed {
    /// A hash of the rest, in hexadecimal.
    pub id: &'static str,
    /// Packed counts. `general` has the vocabulary of `words`.
    pub words: &'static [u8],
    pub general: &'static [u8],
    pub tags: &'static [u8],
    pub clusters: &'static [u8],
    /// Each word's [`Classes`](crate::Classes), under zstd.
    pub classes: &'static [u8],
    /// The lexicon's source text, under zstd.
    pub lexicon: &'static [u8],
}

/// Opens the model in `folder`, first writing it there if it is missing or damaged. `progress` is told of 0 to 1.
pub fn expand(packed: &Packed, folder: &Path, progress: &(dyn Fn(f32) + Sync)) -> Result<English> {
    let open = || English::open(folder, packed.clusters);
    if let Ok(english) = open() {
        return Ok(english);
    }
    DirBuilder::new()
        .recursive(true)
        .mode(0o700)
        .create(folder)
        .map_err(Error::io("create", folder))?;
    let _lock = lock_for_writing(folder)?;
    open().or_else(|_| {
        progress(0.0);
        write(packed, folder, progress)?;
        progress(1.0);
        open()
    })
}

/// Each file appears by rename, so a model that opens is whole.
fn write(packed: &Packed, folder: &Path, progress: &(dyn Fn(f32) + Sync)) -> Result<()> {
    let vocabulary = Counts::unpack_vocabulary(packed.words)?;
    let indexes = [(WORDS, packed.words), (GENERAL, packed.general), (TAGS, packed.tags)];
    let total: usize = indexes.iter().map(|(_, pack)| pack.len()).sum();
    let done = Mutex::new([0.0; 3]);
    let write_index = |number: usize| {
        let (name, pack) = indexes[number];
        let report = |share: f32| {
            if let Ok(mut done) = done.lock() {
                done[number] = share * pack.len() as f32 / total as f32;
                progress(done.iter().sum());
            }
        };
        let counts = if [WORDS, GENERAL].contains(&name) {
            Counts::unpack_with_vocabulary(pack, vocabulary.clone())
        } else {
            Counts::unpack(pack)
        }?;
        let path = folder.join(name);
        let report = |share| report(UNPACKING + (1.0 - UNPACKING) * share);
        // Phrases are counted only in the index of words. The first search makes its posting lists.
        Ok(if name == WORDS {
            counts.write(&path, Options { search: false }, &report)
        } else {
            counts.write_for_scoring(&path, &report)
        }?)
    };
    // Each index has steps that one thread does alone, and the other indexes keep the rest busy then.
    let (tables, indexes) = rayon::join(
        || write_tables(packed, &vocabulary, folder),
        || (0..indexes.len()).into_par_iter().with_max_len(1).try_for_each(write_index),
    );
    tables.and(indexes)
}

fn write_tables(packed: &Packed, vocabulary: &[String], folder: &Path) -> Result<()> {
    let inflate =
        |bytes, name| zstd::decode_all(bytes).map_err(Error::io("unpack", folder.join(name)));
    let store = |name, bytes: &[u8]| {
        Mapped::store(&folder.join(name), bytes).map_err(Error::io("write", folder.join(name)))
    };
    store(CLASSES, &inflate(packed.classes, CLASSES)?)?;
    let ids: std::collections::HashMap<&str, u32> =
        vocabulary.iter().map(String::as_str).zip(0..).collect();
    let source = inflate(packed.lexicon, LEXICON)?;
    store(
        LEXICON,
        &gramd_lexicon::compile(
            &String::from_utf8_lossy(&source),
            |key| ids.get(key).copied(),
            vocabulary.len(),
        )?,
    )
}
