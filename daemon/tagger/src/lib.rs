//! The edit tagger: a small transformer that reads a sentence once, and says for each word and each gap what should
//! change. It follows GECToR (Omelianchuk et al. 2020), on the encoder all-MiniLM-L6-v2.
//!
//! `model/steps/tagger` trains it.

mod align;
mod attention;
mod correctness;
mod exit;
mod input;
mod kernels;
mod layer;
mod linear;
mod network;
mod product;
mod read;
mod shape;
mod tagged;
mod tags;
#[cfg(target_arch = "x86_64")]
mod vnni;

pub use crate::align::{Change, align};
pub use crate::exit::Guesses;
pub use crate::input::{Input, Pieces, Word};
pub use crate::kernels::vectorized;
pub use crate::network::Tagger;
pub use crate::read::Window;
pub use crate::shape::{EXITS, LONGEST_WINDOW};
pub use crate::tagged::{Hint, Tagged};
pub use crate::tags::{GapTag, WordTag};

#[derive(Debug, thiserror::Error)]
#[error("the tagger's weights do not fit this build of gramd")]
pub struct Damaged;
