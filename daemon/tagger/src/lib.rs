//! The edit tagger: a small transformer that reads a sentence once, and says for each word and each gap what should
//! change. It follows GECToR (Omelianchuk et al. 2020), on the encoder all-MiniLM-L6-v2.
//!
//! `model/steps/tagger` trains it.

mod align;
mod correctness;
mod input;
mod kernels;
mod linear;
mod network;
mod tagged;
mod tags;

pub use crate::align::{Change, align};
pub use crate::input::{Input, Pieces, Word};
pub use crate::network::{LONGEST_WINDOW, Tagger};
pub use crate::tagged::{Hint, Tagged};
pub use crate::tags::{GapTag, WordTag};

#[derive(Debug, thiserror::Error)]
#[error("the tagger's weights do not fit this build of gramd")]
pub struct Damaged;
