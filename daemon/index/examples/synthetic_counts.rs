//! Prints a count file of made-up n-grams for benchmarks: `synthetic_counts LINES`.
//!
//! It is as awkward as published ones: unsorted, with repeats, with counts beyond 32 bits, and with
//! one n-gram in fifty left out, so that some lack their prefix or suffix.

use std::collections::VecDeque;
use std::error::Error;
use std::io::{BufWriter, Write};

use xxhash_rust::xxh3::xxh3_64;

const VOCABULARY: f64 = 1e6;

fn main() -> Result<(), Box<dyn Error>> {
    let mut left: u64 = std::env::args().nth(1).ok_or("usage: LINES")?.parse()?;
    let mut output = BufWriter::with_capacity(1 << 16, std::io::stdout().lock());
    let mut draws = 0u64;
    let mut uniform = || {
        draws += 1;
        ((xxh3_64(&draws.to_le_bytes()) >> 11) + 1) as f64 / (1u64 << 53) as f64
    };
    let (mut window, mut phrase) = (VecDeque::new(), String::new());
    while left > 0 {
        // Zipf's law, for words and for counts.
        window.push_front(format!("w{:x}", VOCABULARY.powf(uniform()) as u32));
        window.truncate(5);
        phrase.clear();
        for word in &window {
            phrase += word;
            if left > 0 && uniform() > 0.02 {
                writeln!(output, "{phrase}\t{}", (40.0 / uniform()).min(1e12) as u64)?;
                left -= 1;
            }
            phrase.push(' ');
        }
    }
    Ok(output.flush()?)
}
