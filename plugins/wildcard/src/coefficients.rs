//! The recipe's step `rankings` fits these weights on held-out text, and writes this file.

#![allow(clippy::approx_constant, reason = "a fitted weight may be any number")]

pub const ANALOGY: f32 = 0.59;
pub const BLEND: f32 = 1.58;
pub const CLASSES: f32 = -0.38;
pub const GENERAL: f32 = 0.01;
pub const PREPOSITION: f32 = 0.52;
pub const LM_BLEND: f32 = 0.6;
pub const LM_GENERAL: f32 = 0.0;
pub const LM_PREPOSITION: f32 = 0.38;
pub const LM_SCORE: f32 = 0.57;
pub const LM_STRENGTH: f32 = 20.0;
