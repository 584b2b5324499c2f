//! These weights are estimates. The recipe's step `rankings` fits them on held-out text, and replaces this file.

pub const BLEND: f32 = 0.63;
pub const CLASSES: f32 = 0.26;
pub const GENERAL: f32 = 0.11;
pub const GRAMMAR: f32 = 0.4;
pub const TAGGER: f32 = 0.0;
pub const SEARCH_BLEND: f32 = 0.63;
pub const SEARCH_GENERAL: f32 = 0.11;
pub const SEARCH_CLASSES: f32 = 0.26;
