//! LaTeX, where a package can give any meaning to an environment or to the arguments of a command.

use std::collections::{HashMap, HashSet};

use super::by_name;
use crate::Protection;
use crate::builder::Builder;
use crate::formats::latex::is_known_prose;
use crate::scan::{self, Line, byte};

/// How long the arguments of a command may be.
const ARGUMENT_REACH: usize = 4000;

pub fn mark(source: &str, out: &mut Builder) {
    let mut environments: Vec<(&str, usize)> = Vec::new();
    // The environments that the document defines as quotations.
    let mut quoting = HashSet::new();
    // Where an environment was last opened in the plain way, as by `\quote`.
    let mut plain = HashMap::new();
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
        let command = &source[at + 1..end];
        if let Some(start) = command.strip_prefix("end").and_then(|name| plain.remove(name)) {
            out.protect(start..at, Protection::BlockQuote);
        } else if by_name(command) == Some(Protection::BlockQuote) {
            plain.insert(command, at);
        } else if command.ends_with("nvironment")
            && source[end..arguments_end(source, end, 1)].contains("quot")
        {
            quoting.insert(environment_at(source, end));
        }
        let why = match command {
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
                    environment(name, &quoting).inspect(|&why| out.protect(start..at, why));
                }
                continue;
            }
            "tt" | "ttfamily" | "obeyspaces" => {
                out.protect(at..scope_end(source, end), Protection::MaybeCode);
                continue;
            }
            name if name.starts_with("textquote") && name != "textquote" => continue,
            name if name.starts_with("end") => continue,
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
        environment(name, &quoting).inspect(|&why| out.protect(start..source.len(), why));
    }
}

fn environment_at(source: &str, at: usize) -> &str {
    let open = at + scan::run(source, at, |byte| byte == b' ');
    let end = scan::past_brackets(source, open, 80).filter(|_| byte(source, open) == b'{');
    end.map_or("", |end| source[open + 1..end - 1].trim_end_matches('*'))
}

fn environment(name: &str, quoting: &HashSet<&str>) -> Option<Protection> {
    let why = quoting.contains(name).then_some(Protection::BlockQuote).or_else(|| by_name(name));
    why.or((!is_known_prose(name)).then_some(Protection::MaybeCode))
}

/// The end of the group or the environment in which a font is chosen at `from`.
fn scope_end(source: &str, from: usize) -> usize {
    let (limit, mut depth) = (source.floor_char_boundary(from + ARGUMENT_REACH), 0);
    let end = (from..limit).find(|&at| {
        depth += i32::from(byte(source, at) == b'{') - i32::from(byte(source, at) == b'}');
        depth < 0 || source.as_bytes()[at..].starts_with(b"\\end")
    });
    end.unwrap_or(limit)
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
