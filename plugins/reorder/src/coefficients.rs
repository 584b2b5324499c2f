//! The weights for use without the language model are estimates. The recipe's step `rankings` fitted the others on
//! held-out text. It fits all of them, and replaces this file.

pub const BLEND: f32 = 0.63;
pub const CLASSES: f32 = 0.26;
pub const GENERAL: f32 = 0.11;
pub const GRAMMAR: f32 = 0.4;
pub const SEARCH_BLEND: f32 = 0.63;
pub const SEARCH_GENERAL: f32 = 0.11;
pub const SEARCH_CLASSES: f32 = 0.26;
pub const LM_NGRAMS: f32 = 0.34;
pub const LM_SCORE: f32 = 0.66;
