//! The network's sizes, as in `model/steps/tagger/network.py`.

pub(crate) const WIDTH: usize = HEADS * HEAD;
pub(crate) const HEADS: usize = 12;
pub(crate) const HEAD: usize = 32;
pub(crate) const INNER: usize = 1536;
pub(crate) const LAYERS: usize = 6;
pub(crate) const PLACES: usize = 64;

/// A matrix is stored in tiles of this many outputs, the last of which is padded with zeros.
pub(crate) const TILE: usize = 64;

/// Four neighbouring weights of each output of a tile. A tile is one such step after another.
pub(crate) type Step = [[i8; 4]; TILE];

/// How many of the first layers have an exit, where the reading of a window can stop.
pub const EXITS: usize = 3;

/// The most words that are read at once. The start mark takes one more position.
pub const LONGEST_WINDOW: usize = PLACES - 1;
