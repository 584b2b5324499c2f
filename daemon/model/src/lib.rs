//! The language model: indexes, word classes and the lexicon as one.
