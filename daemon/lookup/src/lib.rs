//! The language model as the judge and the plugins see it: a main index, its layers, and (for English) the lexicon,
//! everyday usage and word classes, all under one set of word ids.

mod blend;
mod deferred;
mod english;
mod expand;
mod folder;
mod mapped;
mod matches;
mod model;
mod rare;
mod seal;
mod vocabulary;

use std::path::PathBuf;

pub use blend::{Blend, BlendState};
pub use deferred::{Unavailable, is_expanding};
pub use english::{ClassModel, Classes, English, General};
pub use expand::{Packed, expand};
pub use gramd_index::{Gram, Index, State, WordId};
pub use gramd_lexicon as lexicon;
pub use mapped::Mapped;
pub use model::{MAX_LAYERS, Model, Relation, WordState};
pub use rare::RareWords;
pub use seal::Seal;

/// Any word that the model lacks.
pub const UNKNOWN: WordId = WordId::UNKNOWN;
/// The place before a sentence.
pub const START: WordId = WordId::START;
/// The place after a sentence.
pub const END: WordId = WordId::END;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("cannot {action} {}: {source}", path.display())]
    Io { action: &'static str, path: PathBuf, source: std::io::Error },
    #[error(transparent)]
    Index(#[from] gramd_index::Error),
    #[error(transparent)]
    Lexicon(#[from] gramd_lexicon::Error),
    #[error("the list of rare words is damaged: {0}")]
    RareWords(#[from] fst::Error),
    #[error(
        "{0} layers are configured, and the limit is {MAX_LAYERS}; build one index from their texts together"
    )]
    TooManyLayers(usize),
}

impl Error {
    fn io(action: &'static str, path: impl Into<PathBuf>) -> impl FnOnce(std::io::Error) -> Self {
        move |source| Self::Io { action, path: path.into(), source }
    }
}

pub type Result<T, E = Error> = std::result::Result<T, E>;
