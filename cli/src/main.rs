//! A grammar checker for commits and editors that catches real-word errors.

fn main() {}
