//! The network's shape, from `config.json`.

use std::path::Path;

use serde::Deserialize;
use serde_json::Value;

use crate::Cause;
use crate::linear::BLOCK;

/// No size of a real model comes near this, and products of two such sizes cannot overflow.
const LARGEST: usize = 1 << 20;

#[derive(Clone, Copy, Deserialize)]
pub(crate) struct Config {
    pub hidden_size: usize,
    pub intermediate_size: usize,
    pub num_hidden_layers: usize,
    pub num_attention_heads: usize,
    pub num_key_value_heads: usize,
    pub vocab_size: usize,
    pub bos_token_id: u32,
    pub rms_norm_eps: f32,
    pub rope_theta: f32,
}

impl Config {
    pub fn read(path: &Path) -> Result<Self, Cause> {
        let json: Value = serde_json::from_slice(&std::fs::read(path)?)?;
        let family = [
            ("model_type", Value::from("llama")),
            ("hidden_act", "silu".into()),
            ("tie_word_embeddings", true.into()),
        ];
        let unknown = |key: &str| {
            let value = &json[key];
            Err(format!("it has {key} = {value}, and gramd runs only models like SmolLM2").into())
        };
        if let Some((key, _)) = family.iter().find(|(key, value)| json[key] != *value) {
            return unknown(key);
        }
        let is_on = |key: &&str| !matches!(json[key], Value::Null | Value::Bool(false));
        let extras = ["attention_bias", "mlp_bias", "rope_interleaved", "rope_scaling"];
        if let Some(key) = extras.into_iter().find(is_on) {
            return unknown(key);
        }
        let config: Self = serde_json::from_value(json)?;
        if config.is_sound() { Ok(config) } else { Err("its sizes do not fit together".into()) }
    }

    fn is_sound(&self) -> bool {
        let (heads, groups) = (self.num_attention_heads, self.num_key_value_heads);
        let widths = [self.hidden_size, self.intermediate_size];
        let counts = [heads, groups, self.num_hidden_layers, self.vocab_size];
        widths.iter().chain(&counts).all(|size| (1..=LARGEST).contains(size))
            && widths.iter().all(|width| width.is_multiple_of(BLOCK))
            && self.hidden_size.is_multiple_of(heads * 16)
            && heads.is_multiple_of(groups)
            && (self.bos_token_id as usize) < self.vocab_size
            && self.rms_norm_eps > 0.0
            && self.rope_theta >= 1.0
    }

    pub fn head_size(&self) -> usize {
        self.hidden_size / self.num_attention_heads
    }

    /// The length of one piece's keys in one layer, and of its values.
    pub fn key_size(&self) -> usize {
        self.head_size() * self.num_key_value_heads
    }
}
