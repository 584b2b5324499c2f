//! Times parsing the Markdown files given, beside pulldown-cmark's own pass over them.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use gramd_prose::{Format, parse};

const ROUNDS: usize = 20;

fn main() -> Result<(), Box<dyn Error>> {
    let texts: Vec<_> =
        std::env::args_os().skip(1).map(std::fs::read_to_string).collect::<Result<_, _>>()?;
    let words: usize = texts.iter().map(|text| text.split_whitespace().count()).sum();
    if words == 0 {
        return Err("name some Markdown files to time".into());
    }
    let microseconds_a_word = |work: fn(&str) -> usize| {
        let round = || {
            let start = Instant::now();
            black_box(texts.iter().map(|text| work(text)).sum::<usize>());
            start.elapsed().as_secs_f64() * 1e6 / words as f64
        };
        std::iter::repeat_with(round).take(ROUNDS).fold(f64::INFINITY, f64::min)
    };
    let ours = microseconds_a_word(|text| parse(text, Format::Markdown).tokens.len());
    let bare = microseconds_a_word(|text| pulldown_cmark::Parser::new(text).count());
    println!("{words} words: {ours:.3} µs a word, {:.1} times pulldown-cmark alone", ours / bare);
    Ok(())
}
