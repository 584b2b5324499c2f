//! Finds the ends of string literals, so that what looks like a comment inside one is left alone.

use super::Language;
use super::syntax::Quote;
use crate::quoting::Quoting;
use crate::scan::{self, Line, byte};

/// The end of the string whose content starts at `from`. One that is never closed ends with its
/// line or, if it may span lines, with the text.
pub fn quoted(source: &str, from: usize, quote: Quote) -> usize {
    let (bytes, mark) = (source.as_bytes(), quote.mark.as_bytes());
    let mut at = from;
    while let Some(n) =
        bytes.get(at..).and_then(|rest| memchr::memchr3(mark[0], b'\\', b'\n', rest))
    {
        at += n;
        match bytes[at] {
            b'\\' if quote.escapes => at += if bytes[at..].starts_with(b"\\\r\n") { 3 } else { 2 },
            b'\n' if !quote.multiline => return at,
            _ if bytes[at..].starts_with(mark) => return at + mark.len(),
            _ => at += 1,
        }
    }
    bytes.len()
}

/// The bytes that [`special`] wants to see.
pub const SPECIAL_STARTS: &[u8] = b"\"'`/[\\|>=%$";

/// The end of a literal at `at` that is more than a pair of quotes.
pub fn special(source: &str, at: usize, language: Language) -> Option<usize> {
    use Language::*;
    let before = &source[..at];
    let next = byte(source, at + 1);
    match (byte(source, at), language) {
        (b'"', Rust | Swift) => {
            let prefix = before.trim_end_matches('#');
            let hashes = &before[prefix.len()..];
            let is_raw = if language == Rust { prefix.ends_with('r') } else { !hashes.is_empty() };
            is_raw.then(|| scan::past(source, at + 1, &format!("\"{hashes}")))
        }
        (b'"', C) if before.ends_with('R') => {
            let open = scan::find_in(source, at..source.len().min(at + 18), "(")?;
            Some(scan::past(source, open, &format!("){}\"", &source[at + 1..open])))
        }
        (b'"', CSharp) if before.ends_with('@') || before.ends_with("@$") => {
            let mut end = scan::past(source, at + 1, "\"");
            while byte(source, end) == b'"' {
                end = scan::past(source, end + 1, "\"");
            }
            Some(end)
        }
        (b'\'', Toml) if !source[at..].starts_with("'''") => {
            Some(quoted(source, at + 1, Quote { mark: "'", escapes: false, multiline: false }))
        }
        // The apostrophe also marks lifetimes, primes and transposes, so it may have no partner.
        (b'\'', Rust | Haskell | Julia | OCaml) => {
            let start = at + 1 + usize::from(next == b'\\');
            let end = start + source[start..].chars().next()?.len_utf8();
            (byte(source, end) == b'\'').then_some(end + 1)
        }
        (b'\'', C | Yaml | Make | Kotlin | JavaScript) if follows_word(before, language) => {
            Some(at + 1)
        }
        (b'"' | b'\'', PowerShell) => Some(powershell_string(source, at)),
        (b'`', PowerShell) => Some(source.ceil_char_boundary(at + 2)),
        (b'`', JavaScript) => Some(template(source, at + 1)),
        (b'/', JavaScript | Ruby | Perl) => regex(source, at),
        (b'[', Lua) => {
            let level = scan::run(source, at + 1, |byte| byte == b'=');
            let closer = || format!("]{}]", "=".repeat(level));
            (byte(source, at + 1 + level) == b'[').then(|| scan::past(source, at, &closer()))
        }
        (b'\\', Zig) => Some(scan::past(source, at, "\n")),
        (b'"', Nix) => Some(nix_string(source, at)),
        (b'\'', Nix) if next == b'\'' && !follows_word(before, language) => {
            Some(nix_string(source, at))
        }
        // A quoted string, such as `{sql|…|sql}`.
        (b'{', OCaml) => {
            let bar =
                at + 1 + scan::run(source, at + 1, |it| it.is_ascii_lowercase() || it == b'_');
            let closer = || format!("|{}}}", &source[at + 1..bar]);
            (byte(source, bar) == b'|').then(|| scan::past(source, bar + 1, &closer()))
        }
        // A character, such as `$%` or `$\"`.
        (b'$', Erlang) => Some(source.ceil_char_boundary(at + 2 + usize::from(next == b'\\'))),
        (b'\\', Shell | Make | Perl | Clojure) => Some(source.ceil_char_boundary(at + 2)),
        (b'|' | b'>', Yaml) => block_scalar(source, at),
        (b'=', Perl) if before.ends_with('\n') && next.is_ascii_lowercase() => {
            Some(scan::past(source, at, "\n=cut"))
        }
        (b'%', Ruby) => {
            let open = at + 1 + usize::from(b"qQwWir".contains(&next));
            scan::past_brackets(source, open, scan::REACH)
        }
        _ => None,
    }
}

/// The end of a string or here-string of PowerShell.
fn powershell_string(source: &str, start: usize) -> usize {
    let quote = byte(source, start);
    if source[..start].ends_with('@') {
        return scan::past(source, start, &format!("\n{}@", char::from(quote)));
    }
    // The quotation marks that are open, and the brackets of each `$(…)` between them.
    let (mut at, mut open) = (start + 1, vec![quote]);
    while let Some(&innermost) = open.last().filter(|_| at < source.len()) {
        let (mark, next) = (byte(source, at), byte(source, at + 1));
        at += 1;
        match (innermost, mark) {
            (b'"' | b'(', b'`') => at += 1,
            (b'"', b'$') if next == b'(' => {
                open.push(next);
                at += 1;
            }
            (b'(', b'(' | b'"' | b'\'') => open.push(mark),
            (b'"' | b'\'', _) if mark == innermost && next == mark => at += 1,
            (b'(', b')') | (b'"', b'"') | (b'\'', b'\'') => drop(open.pop()),
            _ => {}
        }
    }
    at.min(source.len())
}

/// How the string with this quotation `mark` at `start` takes escapes. None if it is not text.
pub fn quoting(source: &str, start: usize, mark: &str, language: Language) -> Option<Quoting> {
    use Language::*;
    let (before, quote) = (&source[..start], byte(mark, 0));
    let letters = before.bytes().rev().take(3).take_while(u8::is_ascii_alphabetic).count();
    let prefix = if letters < 3 { &before[start - letters..] } else { "" };
    let is_attribute =
        before.strip_suffix('=').is_some_and(|name| name.ends_with(char::is_alphabetic));
    Some(match (language, quote) {
        _ if prefix.contains(['b', 'B']) => return None,
        (PowerShell, _) if before.ends_with('@') => return None,
        (Nix | Erlang | OCaml, b'\'') => return None,
        (C, _) if prefix.ends_with('R') => return None,
        (PowerShell, _) => Quoting::PowerShell(quote),
        (Shell | Make, b'\'') => Quoting::Shell,
        (Sql, _) => Quoting::Doubled(quote),
        (CSharp, _) if before.ends_with('@') || before.ends_with("@$") => Quoting::Doubled(quote),
        (Toml, b'\'') | (Go, b'`') => Quoting::Raw(quote),
        (CSharp | Kotlin, _) if mark.len() == 3 => Quoting::Raw(quote),
        // An attribute of JSX has no backslash escapes.
        (JavaScript, b'"' | b'\'') if is_attribute => Quoting::Raw(quote),
        _ if prefix.contains(['r', 'R']) || before.ends_with('#') => Quoting::Raw(quote),
        _ => Quoting::Backslash(quote),
    })
}

/// Whether an apostrophe is part of a word or, in C++, of a number.
fn follows_word(before: &str, language: Language) -> bool {
    match language {
        Language::C => before.ends_with(|c: char| c.is_ascii_hexdigit()) && !before.ends_with("u8"),
        _ => {
            before.ends_with(char::is_alphanumeric)
                && !before.ends_with("case")
                && !before.ends_with("return")
        }
    }
}

/// The end of a JavaScript template, with the templates in its expressions.
fn template(source: &str, mut at: usize) -> usize {
    // The braces that are open in each enclosing `${`, and whether `at` is in the innermost.
    let (mut braces, mut in_expression) = (Vec::new(), false);
    while at < source.len() {
        let is_outermost = braces.is_empty();
        match (byte(source, at), braces.last_mut().filter(|_| in_expression)) {
            (b'\\', _) => at += 1,
            (b'`', Some(_)) => in_expression = false,
            (b'`', None) if is_outermost => return at + 1,
            (b'`', None) => in_expression = true,
            (b'$', None) if byte(source, at + 1) == b'{' => {
                braces.push(0_usize);
                (at, in_expression) = (at + 1, true);
            }
            (b'{', Some(open)) => *open += 1,
            (b'}', Some(0)) => {
                braces.pop();
                in_expression = false;
            }
            (b'}', Some(open)) => *open -= 1,
            (mark @ (b'"' | b'\''), Some(_)) => {
                let mark = if mark == b'"' { "\"" } else { "'" };
                at = quoted(source, at + 1, Quote { mark, escapes: true, multiline: false }) - 1;
            }
            _ => {}
        }
        at += 1;
    }
    source.len()
}

/// The place after the string, comment or regular expression of JavaScript at `at`, or else after
/// that one byte. A quotation mark without a partner on its line may be an apostrophe in JSX.
pub fn past_literal(source: &str, at: usize) -> usize {
    let before = byte(source, at.wrapping_sub(1));
    let end = match (byte(source, at), byte(source, at + 1)) {
        (b'`', _) => Some(template(source, at + 1)),
        (b'\\', _) => Some(at + 2),
        (b'"' | b'\'', _) if !before.is_ascii_alphanumeric() => {
            let mark = if byte(source, at) == b'"' { "\"" } else { "'" };
            let end = quoted(source, at + 1, Quote { mark, escapes: true, multiline: false });
            source[at + 1..end].ends_with(mark).then_some(end)
        }
        (b'/', b'*') => Some(scan::past(source, at + 2, "*/")),
        (b'/', b'/') => (before <= b' ').then(|| scan::past(source, at, "\n")),
        // Svelte ends a block with `{/if}`.
        (b'/', _) if before != b'{' => regex(source, at),
        _ => None,
    };
    source.ceil_char_boundary(end.unwrap_or(at + 1))
}

/// The place just after the brace that closes the one at `at`, with JavaScript between them.
pub fn past_braces(source: &str, mut at: usize) -> Option<usize> {
    scan::find(source, at, "}")?;
    let mut depth = 0_usize;
    while at < source.len() {
        match byte(source, at) {
            b'{' => depth += 1,
            b'}' if depth <= 1 => return Some(at + 1),
            b'}' => depth -= 1,
            _ => {}
        }
        at = past_literal(source, at);
    }
    None
}

/// The end of a string of Nix, with the strings in its `${…}`.
fn nix_string(source: &str, mut at: usize) -> usize {
    // The quotation marks and braces that are open.
    let mut open = Vec::new();
    while at < source.len() {
        let rest = &source.as_bytes()[at..];
        let (length, opened, closes) = match (open.last(), rest) {
            (Some(b'"'), [b'\\', ..]) | (Some(b'"' | b'\''), [b'$', b'$', ..]) => (2, None, false),
            (Some(b'\''), [b'\'', b'\'', b'\'' | b'$' | b'\\', ..]) => (3, None, false),
            (Some(b'\''), [b'\'', b'\'', ..]) => (2, None, true),
            (Some(b'"'), [b'"', ..]) | (Some(b'{'), [b'}', ..]) => (1, None, true),
            (Some(b'"' | b'\''), [b'$', b'{', ..]) => (2, Some(b'{'), false),
            (Some(b'"' | b'\''), _) => (1, None, false),
            (_, [b'\'', b'\'', ..]) => (2, Some(b'\''), false),
            (_, &[mark @ (b'"' | b'{'), ..]) => (1, Some(mark), false),
            (_, [b'#', ..]) => (scan::past(source, at, "\n") - at, None, false),
            _ => (1, None, false),
        };
        at += length;
        open.extend(opened);
        if closes && open.pop().is_some() && open.is_empty() {
            return at;
        }
    }
    source.len()
}

/// A slash starts a regular expression where an operand is due.
fn regex(source: &str, start: usize) -> Option<usize> {
    const KEYWORDS: &[&str] = &["return", " if", " when", " unless", "split", " s", " m", "=>"];
    let before = source[..start].trim_ascii_end();
    if !before.ends_with(['(', ',', '=', ':', '[', '!', '&', '|', '?', '{', ';', '~'])
        && !KEYWORDS.iter().any(|keyword| before.ends_with(keyword))
    {
        return None;
    }
    let (mut at, mut in_class) = (start + 1, false);
    while at < source.len().min(start + scan::REACH) {
        match byte(source, at) {
            b'\n' => return None,
            b'\\' => at += 1,
            b'[' => in_class = true,
            b']' => in_class = false,
            b'/' if !in_class => return Some(at + 1),
            _ => {}
        }
        at += 1;
    }
    None
}

/// The end of a YAML block scalar: the lines after `key: |` that are indented more than the key.
fn block_scalar(source: &str, at: usize) -> Option<usize> {
    let header = 1 + scan::run(source, at + 1, |byte| b"+-0123456789 \r".contains(&byte));
    if byte(source, at + header) != b'\n' || !source[..at].trim_ascii_end().ends_with([':', '-']) {
        return None;
    }
    let line = Line::starting_at(source, scan::line_start(source, at));
    let is_keyed_item = line.text.starts_with("- ") && line.text.contains(':');
    let indent = line.indent + if is_keyed_item { 2 } else { 0 };
    let after =
        scan::lines(source, line.next).find(|next| !next.is_blank() && next.indent <= indent);
    Some(after.map_or(source.len(), |after| after.start))
}

/// The word that ends the here-document which `<<` at `at` announces.
pub fn heredoc(source: &str, at: usize, language: Language) -> Option<&str> {
    use Language::*;
    let mut start = at + scan::run(source, at, |byte| byte == b'<');
    let arrows = match language {
        Php => 3,
        Shell | Make | Ruby | Perl | Terraform => 2,
        _ => return None,
    };
    if start - at != arrows || source[..at].ends_with('<') {
        return None;
    }
    start += scan::run(source, start, |byte| {
        b"-~\"'\\".contains(&byte) || (byte == b' ' && language == Shell)
    });
    let length = scan::run(source, start, |byte| byte.is_ascii_alphanumeric() || byte == b'_');
    let word = &source[start..start + length];
    // `$((a << b))` and `list <<item` announce nothing.
    let is_word = word.starts_with(|c: char| c.is_ascii_uppercase() || c == '_')
        || (word.starts_with(char::is_lowercase) && language == Shell && word.len() > 2);
    (is_word && !source[start + length..].trim_start_matches(' ').starts_with("))")).then_some(word)
}
