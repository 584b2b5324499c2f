//! Reads text files as people save them, and replaces them without risk.

mod code_page;
mod decode;
mod read;
mod replace;

pub use decode::{Decoded, Encoding, StoredOffsets, decode, is_binary};
pub use read::{read_limited, read_regular};
pub use replace::replace;
