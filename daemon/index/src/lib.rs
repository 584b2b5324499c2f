//! A memory-mapped index of n-gram counts and probabilities.
