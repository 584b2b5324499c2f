//! The first four weights are estimates. The recipe's step `rankings` fitted the others on held-out text.
//! It fits all of them, and replaces this file.

pub const CUED_BLEND: f32 = 0.3;
pub const CUED_GENERAL: f32 = 0.12;
pub const CUED_GRAMMAR: f32 = 0.25;
pub const CUES: f32 = 0.46;
pub const BLEND: f32 = 0.67;
pub const GENERAL: f32 = 0.07;
pub const GRAMMAR: f32 = 0.2;
pub const LM_CUED_BLEND: f32 = -0.13;
pub const LM_CUED_SCORE: f32 = 1.55;
pub const LM_CUES: f32 = 0.45;
pub const LM_BLEND: f32 = 0.36;
pub const LM_SCORE: f32 = 0.83;
