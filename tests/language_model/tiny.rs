//! A made-up model of SmolLM2's family, which is sure that each word of one odd sentence follows the one before.

use std::path::Path;

use safetensors::tensor::TensorView;
use safetensors::{Dtype, serialize};
use serde_json::{Map, json};

use crate::support::Home;

pub const SENTENCE: &str = "elephants purple juggle beneath the soggy reply";
/// Each word of the sentence has one of the dimensions to itself, and all other pieces share the last.
const SIZE: usize = 64;

pub fn write(home: &Home, folder: &Path) {
    let (tokenizer, dimensions) = tokenizer();
    let config = json!({
        "model_type": "llama", "hidden_act": "silu", "tie_word_embeddings": true,
        "hidden_size": SIZE, "intermediate_size": SIZE, "num_hidden_layers": 1,
        "num_attention_heads": 4, "num_key_value_heads": 2, "vocab_size": dimensions.len(),
        "bos_token_id": 0, "rms_norm_eps": 1e-5, "rope_theta": 10000,
    });
    home.write(folder.join("config.json"), config.to_string());
    home.write(folder.join("tokenizer.json"), tokenizer);
    home.write(folder.join("model.safetensors"), weights(&dimensions));
}

/// Byte pairs that join up to the sentence's words. Returns the file, and each piece's dimension.
fn tokenizer() -> (String, Vec<usize>) {
    // Byte-level tokenizers write the bytes that are not printable as the characters from U+0100 on.
    let printable = ('!'..='~').chain('¡'..='¬').chain('®'..='ÿ');
    let bytes = printable.chain('\u{100}'..='\u{143}').map(String::from);
    let mut pieces: Vec<_> = ["<|endoftext|>".to_owned()].into_iter().chain(bytes).collect();
    let (mut merges, mut dimensions) = (Vec::new(), vec![SIZE - 1; pieces.len()]);
    for (place, word) in SENTENCE.split(' ').enumerate() {
        for (length, letter) in word.char_indices() {
            merges.push(format!("Ġ{} {letter}", &word[..length]));
            pieces.push(format!("Ġ{}", &word[..=length]));
            dimensions.push(if length + 1 == word.len() { place } else { SIZE - 1 });
        }
    }
    let vocabulary: Map<_, _> = pieces.into_iter().zip((0..).map(|id| json!(id))).collect();
    let bytes = json!({
        "type": "ByteLevel", "add_prefix_space": false, "trim_offsets": true, "use_regex": true,
    });
    let file = json!({
        "version": "1.0", "pre_tokenizer": bytes, "decoder": bytes,
        "added_tokens": [{
            "id": 0, "content": "<|endoftext|>", "special": true,
            "single_word": false, "lstrip": false, "rstrip": false, "normalized": false,
        }],
        "model": { "type": "BPE", "vocab": vocabulary, "merges": merges },
    });
    (file.to_string(), dimensions)
}

/// The feed-forward layer moves each word to the next one's dimension. Attention adds a little noise.
fn weights(dimensions: &[usize]) -> Vec<u8> {
    let words = SENTENCE.split(' ').count();
    let one_if = |holds: bool| f32::from(u8::from(holds));
    let noise = |row: usize, column: usize| ((row * 31 + column * 17) % 13) as f32 / 100.0 - 0.06;
    let same = |row, column| one_if(row == column);
    let next = |row, column| one_if(row == column + 1 && row < words);
    let embedding = |piece: usize, column| one_if(dimensions[piece] == column);
    type Entry<'a> = &'a dyn Fn(usize, usize) -> f32;
    let tensors: [(&str, &[usize], Entry); 11] = [
        ("embed_tokens", &[dimensions.len(), SIZE], &embedding),
        // Other pieces are all about equally likely, but for the word that is due.
        ("norm", &[SIZE], &|_, column| if column < words { 3.0 } else { 0.01 }),
        ("layers.0.input_layernorm", &[SIZE], &|_, _| 1.0),
        ("layers.0.post_attention_layernorm", &[SIZE], &|_, _| 1.0),
        ("layers.0.self_attn.q_proj", &[SIZE, SIZE], &noise),
        ("layers.0.self_attn.k_proj", &[SIZE / 2, SIZE], &noise),
        ("layers.0.self_attn.v_proj", &[SIZE / 2, SIZE], &noise),
        ("layers.0.self_attn.o_proj", &[SIZE, SIZE], &|row, column| noise(row, column) / 20.0),
        ("layers.0.mlp.gate_proj", &[SIZE, SIZE], &same),
        ("layers.0.mlp.up_proj", &[SIZE, SIZE], &same),
        ("layers.0.mlp.down_proj", &[SIZE, SIZE], &next),
    ];
    let stored = tensors.map(|(name, shape, entry)| {
        let numbers = (0..shape.iter().product()).map(|at: usize| entry(at / SIZE, at % SIZE));
        let halves = numbers.flat_map(|number| ((number.to_bits() >> 16) as u16).to_le_bytes());
        (format!("model.{name}.weight"), shape, Vec::from_iter(halves))
    });
    let views = stored.iter().map(|(name, shape, bytes)| {
        (name, TensorView::new(Dtype::BF16, shape.to_vec(), bytes).unwrap())
    });
    serialize(views, None).unwrap()
}
