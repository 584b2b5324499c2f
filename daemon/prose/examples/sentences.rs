//! Prints the sentences of files, one a line, as `path<TAB>role<TAB>keys`, to show how they are read.
//! A `~` marks a token that gets no spelling findings.

use std::error::Error;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use gramd_prose::{Format, Token, parse};

fn main() -> Result<(), Box<dyn Error>> {
    let mut out = BufWriter::new(io::stdout().lock());
    for path in std::env::args_os().skip(1).map(PathBuf::from) {
        let text = std::fs::read_to_string(&path)?;
        let document = parse(&text, Format::of_file(&path, &text).unwrap_or(Format::Text));
        for sentence in &document.sentences {
            let show = |token: &Token| {
                let mark = if document.is_suppressed(token.span, "spelling") { "~" } else { "" };
                format!("{mark}{}", document.key(token))
            };
            let keys: Vec<_> = document.tokens_of(sentence).iter().map(show).collect();
            writeln!(out, "{}\t{:?}\t{}", path.display(), sentence.role, keys.join(" "))?;
        }
    }
    Ok(())
}
