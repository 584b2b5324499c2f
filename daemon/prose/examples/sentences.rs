//! Prints the sentences of files, one a line, as `path<TAB>role<TAB>keys`, to show how they are read.

use std::error::Error;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use gramd_prose::{Format, parse};

fn main() -> Result<(), Box<dyn Error>> {
    let mut out = BufWriter::new(io::stdout().lock());
    for path in std::env::args_os().skip(1).map(PathBuf::from) {
        let text = std::fs::read_to_string(&path)?;
        let document = parse(&text, Format::from_path(&path).unwrap_or(Format::Text));
        for sentence in &document.sentences {
            let keys: Vec<_> =
                document.tokens_of(sentence).iter().map(|t| document.key(t)).collect();
            writeln!(out, "{}\t{:?}\t{}", path.display(), sentence.role, keys.join(" "))?;
        }
    }
    Ok(())
}
