//! The model's own tokenizer. A piece is a word with the space before it, or a part of one.

use std::path::Path;

use tokenizers::{DecodeOptions, EncodeOptions, Tokenizer};

use crate::Cause;

pub(crate) struct Pieces {
    tokenizer: Tokenizer,
    /// The pieces that are a space and then letters, each with those letters.
    pub words: Vec<(u32, Box<str>)>,
}

impl Pieces {
    /// `count` is the number of pieces that the network knows.
    pub fn read(path: &Path, count: usize) -> Result<Self, Cause> {
        let tokenizer = tokenizers::from_file(path)?;
        let mut words = Vec::new();
        for (_, id) in tokenizer.get_vocab(true) {
            if id as usize >= count {
                return Err(format!("it has more than the model's {count} pieces").into());
            }
            let text = tokenizer.decode(&[id], &DecodeOptions::default())?;
            let is_word = |word: &&str| !word.is_empty() && word.chars().all(char::is_alphabetic);
            words.extend(text.strip_prefix(' ').filter(is_word).map(|word| (id, word.into())));
        }
        words.sort();
        Ok(Self { tokenizer, words })
    }

    /// The name of a special piece, such as `<|endoftext|>`, is read as any other text.
    pub fn of(&self, text: &str) -> Vec<u32> {
        let mut options = EncodeOptions::no_specials();
        options.encode_special_tokens = true;
        let encoded = self.tokenizer.encode(text, &options).wait();
        encoded.expect("byte pairs cover any text")[0].ids().to_vec()
    }
}
