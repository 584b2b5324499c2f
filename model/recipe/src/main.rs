//! Builds gramd's default model.

fn main() {}
