//! LaTeX, where a package can give any meaning to an environment or to the arguments of a command.

use super::by_name;
use crate::Protection;
use crate::builder::Builder;
use crate::scan::{self, Line, byte};

/// How long the arguments of a command may be.
const ARGUMENT_REACH: usize = 4000;

/// The environments of LaTeX, of Beamer and of the common packages and theorem styles that hold the author's prose.
#[rustfmt::skip]
const PROSE_ENVIRONMENTS: &[&str] = &[
    "document", "abstract", "acknowledgements", "acknowledgments", "acks", "appendix", "appendices",
    "titlepage", "letter", "itemize", "enumerate", "description", "list", "compactitem", "compactenum",
    "inparaenum", "center", "flushleft", "flushright", "minipage", "multicols", "sloppypar", "spacing",
    "singlespace", "doublespace", "landscape", "small", "footnotesize", "figure", "subfigure",
    "wrapfigure", "marginfigure", "table", "subtable", "tabular", "tabularx", "tabulary", "longtable",
    "threeparttable", "tablenotes", "frame", "block", "alertblock", "exampleblock", "columns", "column",
    "framed", "mdframed", "tcolorbox", "theorem", "thm", "lemma", "lem", "corollary", "cor",
    "proposition", "prop", "conjecture", "claim", "definition", "defn", "assumption", "example",
    "exercise", "problem", "solution", "remark", "rem", "note", "proof",
];

pub fn mark(source: &str, out: &mut Builder) {
    let mut environments: Vec<(&str, usize)> = Vec::new();
    let mut done = 0;
    for at in memchr::memchr2_iter(b'\\', b'%', source.as_bytes()) {
        if at < done {
            continue;
        }
        if byte(source, at) == b'%' {
            done = Line::starting_at(source, at).next;
            continue;
        }
        let end = at + 1 + scan::run(source, at + 1, |byte| byte.is_ascii_alphabetic());
        done = end.max(at + 2);
        let why = match &source[at + 1..end] {
            "begin" => {
                environments.push((environment_at(source, end), at));
                continue;
            }
            "end" => {
                let name = environment_at(source, end);
                // One that is never closed may stand in a sample of code, and protects no more than that.
                let depth = environments.iter().rev().take(8).position(|(open, _)| *open == name);
                let first = depth.map_or(environments.len(), |it| environments.len() - 1 - it);
                for (name, start) in environments.drain(first..) {
                    environment(name).inspect(|&why| out.protect(start..at, why));
                }
                continue;
            }
            "say" | "dictum" => Protection::Quotation,
            name if name.contains("quote") || name.contains("epigraph") => Protection::Quotation,
            // The reader takes a group for prose if a space comes before it.
            "" | "item" | "par" | "noindent" | "centering" => continue,
            _ => {
                let attached = arguments_end(source, end, 0);
                out.protect(attached..arguments_end(source, attached, 1), Protection::MaybeCode);
                continue;
            }
        };
        out.protect(at..arguments_end(source, end, 1), why);
    }
    for (name, start) in environments {
        environment(name).inspect(|&why| out.protect(start..source.len(), why));
    }
}

fn environment_at(source: &str, at: usize) -> &str {
    let open = at + scan::run(source, at, |byte| byte == b' ');
    let end = scan::past_brackets(source, open, 80).filter(|_| byte(source, open) == b'{');
    end.map_or("", |end| source[open + 1..end - 1].trim_end_matches('*'))
}

fn environment(name: &str) -> Option<Protection> {
    (!PROSE_ENVIRONMENTS.contains(&name)).then(|| by_name(name).unwrap_or(Protection::MaybeCode))
}

/// The end of the arguments at `at`. With one line break allowed, spaces may come between them too.
fn arguments_end(source: &str, at: usize, line_breaks: usize) -> usize {
    let mut end = at + usize::from(byte(source, at) == b'*');
    for _ in 0..9 {
        let gap = scan::run(source, end, |byte| line_breaks > 0 && byte.is_ascii_whitespace());
        let open = end + gap;
        let is_argument = (byte(source, open) == b'{' || (gap == 0 && byte(source, open) == b'['))
            && source[end..open].matches('\n').count() <= line_breaks;
        match is_argument.then(|| scan::past_brackets(source, open, ARGUMENT_REACH)).flatten() {
            Some(close) => end = close,
            None => break,
        }
    }
    end
}
