//! These weights are estimates. The recipe's step `rankings` fits them on held-out text, and replaces this file.

pub const BLEND: f32 = 1.07;
pub const COUNT: f32 = 0.36;
pub const DELETED: f32 = -2.3;
pub const GENERAL: f32 = 0.14;
pub const GERUND: f32 = -2.0;
pub const INSERTED: f32 = -0.11;
pub const INSERTED_ARTICLE: f32 = 0.41;
pub const REPLACED: f32 = -1.57;
pub const TAGGER: f32 = 0.0;
pub const UNCHANGED: f32 = -0.87;
pub const UNSEEN_PAIR: f32 = -0.38;
pub const UNSEEN_TRIPLE: f32 = 0.26;
