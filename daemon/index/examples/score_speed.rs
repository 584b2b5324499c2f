//! Times `Index::advance` on one thread: `score_speed INDEX TOKENS`.
//!
//! `TOKENS` has a sentence a line. As in KenLM's benchmark, words become ids and the model is in
//! memory before the clock starts. Prints the tokens, their total score, and the processor
//! seconds taken.

use std::error::Error;

use gramd_index::{Index, WordId};

fn processor_seconds() -> Result<f64, Box<dyn Error>> {
    // The figure is brought up to date when the thread yields.
    std::thread::yield_now();
    let figures = std::fs::read_to_string("/proc/thread-self/schedstat")?;
    Ok(figures.split(' ').next().unwrap_or_default().parse::<f64>()? / 1e9)
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [index, tokens] = &arguments[..] else { return Err("usage: INDEX TOKENS".into()) };
    let index = Index::open(index.as_ref())?;
    let mut words = Vec::new();
    for line in std::fs::read_to_string(tokens)?.lines() {
        words.extend(line.split_whitespace().map(|word| index.id(word).unwrap_or(WordId::UNKNOWN)));
        words.push(WordId::END);
    }
    index.verify()?;

    let (clock, start) = (processor_seconds()?, index.start());
    let (mut state, mut total) = (start, 0.0);
    for &word in &words {
        let step = index.advance(&state, word);
        total += f64::from(step.log_prob);
        state = if word == WordId::END { start } else { step.state };
    }
    println!("{} {total} {}", words.len(), processor_seconds()? - clock);
    Ok(())
}
