//! The default model as it ships. `README.md` says how it is made.
//!
//! It has a crate of its own so that its bytes are compiled only when they change.

use gramd_lookup::Packed;

/// The n-grams, word classes and lexicon.
pub static MODEL: Packed = Packed {
    id: include_str!("../packed/id"),
    words: include_bytes!("../packed/words.pack"),
    general: include_bytes!("../packed/general.pack"),
    tags: include_bytes!("../packed/tags.pack"),
    clusters: include_bytes!("../packed/clusters.pack"),
    classes: include_bytes!("../packed/classes.zst"),
    lexicon: include_bytes!("../packed/lexicon.zst"),
};

/// The judge's weights, which were trained on that model.
pub static JUDGE: &[u8] = include_bytes!("../packed/judge.bin");

/// The weights of the judge's cloze network.
pub static CLOZE: &[u8] = include_bytes!("../packed/cloze.bin");

/// The tagger's vocabulary and weights.
pub static TAGGER: &[u8] = include_bytes!("../packed/tagger.bin");

/// Words that are spelled right, but too rare for the lexicon.
pub static RARE_WORDS: &[u8] = include_bytes!("../packed/rare-words.fst");

/// The model of the parts of speech. It needs none of the others.
pub static PARTS_OF_SPEECH: &[u8] = include_bytes!("../packed/pos.bin");
