//! Prints how many positions a second the tagger reads on one thread. It takes a file like `tests/tagger.jsonl`.

use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};

use gramd_tagger::{Input, Tagger};
use serde::Deserialize;

#[derive(Deserialize)]
struct Window {
    pieces: Vec<[u16; Input::PIECES]>,
    traits: Vec<u64>,
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("name a file of windows")?;
    let mut windows = Vec::<Vec<Input>>::new();
    for line in std::fs::read_to_string(path)?.lines() {
        let Window { pieces, traits } = serde_json::from_str(line)?;
        windows.push(
            pieces
                .into_iter()
                .zip(traits)
                .map(|(pieces, traits)| Input { pieces, traits })
                .collect(),
        );
    }
    let tagger = Tagger::new(gramd_model::TAGGER)?;
    // The first call brings the weights into memory.
    tagger.tag(&windows);
    let (start, mut positions) = (Instant::now(), 0);
    while start.elapsed() < Duration::from_secs(2) {
        black_box(tagger.tag(&windows));
        positions += windows.iter().map(Vec::len).sum::<usize>();
    }
    println!("{:.0}", positions as f64 / start.elapsed().as_secs_f64());
    Ok(())
}
