//! The weights for sets with cues are estimates. The recipe's step `rankings` fitted the last three on held-out text.
//! It fits all of them, and replaces this file.

pub const CUED_BLEND: f32 = 0.3;
pub const CUED_GENERAL: f32 = 0.12;
pub const CUED_GRAMMAR: f32 = 0.25;
pub const CUES: f32 = 0.46;
pub const BLEND: f32 = 0.67;
pub const GENERAL: f32 = 0.07;
pub const GRAMMAR: f32 = 0.2;
