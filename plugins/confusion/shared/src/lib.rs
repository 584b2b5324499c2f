//! What the confusion plugin and the model's recipe must agree on: the bundled sets, and the cues of `gramd choose`.

pub mod cues;
pub mod sets;
