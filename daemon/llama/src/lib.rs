//! Runs a small causal language model of the Llama family, such as SmolLM2, on rten's kernels.
//!
//! [`LanguageModel::load`] reads a folder as the model's publisher lays it out. A [`Tree`] then scores any number of
//! texts, and reads what they have in common only once.

mod config;
mod layer;
mod linear;
mod network;
mod pieces;
mod tensors;
mod tree;

use std::path::{Path, PathBuf};

use crate::config::Config;
use crate::network::Network;
use crate::pieces::Pieces;
use crate::tensors::Tensors;
pub use crate::tree::{Node, Start, TooLong, Tree};

/// The files of a model's folder: its shape, its tokenizer and its weights.
pub const FILES: [&str; 3] = ["config.json", "tokenizer.json", "model.safetensors"];

#[derive(Clone, Debug, thiserror::Error)]
#[error("cannot use the language model's file {}: {cause}", path.display())]
pub struct Error {
    path: PathBuf,
    cause: String,
}

/// What is wrong with one of the files.
type Cause = Box<dyn std::error::Error + Send + Sync>;

fn in_file<T>(path: &Path, read: impl FnOnce() -> Result<T, Cause>) -> Result<T, Error> {
    // Opening a named pipe would wait for ever.
    let checked =
        || if path.metadata()?.is_file() { read() } else { Err("it is not a file".into()) };
    checked().map_err(|cause| Error { path: path.to_owned(), cause: cause.to_string() })
}

pub struct LanguageModel {
    network: Network,
    pieces: Pieces,
}

impl LanguageModel {
    /// Reads the weights and rounds them. It gives rayon's other threads no work, so the caller may hold a lock.
    pub fn load(folder: &Path) -> Result<Self, Error> {
        let [shape, tokenizer, weights] = FILES.map(|name| folder.join(name));
        let config = in_file(&shape, || Config::read(&shape))?;
        let (network, pieces) = std::thread::scope(|scope| {
            let pieces = || in_file(&tokenizer, || Pieces::read(&tokenizer, config.vocab_size));
            let pieces = scope.spawn(pieces);
            let network =
                in_file(&weights, || Network::new(&config, &mut Tensors::open(&weights)?));
            (network, pieces.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        });
        Ok(Self { network: network?, pieces: pieces? })
    }
}
