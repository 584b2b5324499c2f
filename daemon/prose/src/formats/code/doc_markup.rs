//! What the doc comments of particular languages have besides Markdown.

use std::borrow::Cow;

use super::Language;
use crate::formats::guess;
use crate::scan::{self, Line, Lookahead, Masked, byte};

/// Doxygen's commands that show the next word as code or link to it.
const NAMING_COMMANDS: &[&str] =
    &["a", "c", "p", "ref", "refitem", "subpage", "link", "cite", "anchor", "copydoc"];

/// Those that leave the next word as it is.
const STYLING_COMMANDS: &[&str] = &["b", "e", "em", "endlink"];

/// How long an attribute of Rust may be.
const ATTRIBUTE_REACH: usize = 4000;

/// Whether the name after `\` or `@` is that of a command that stands inside a sentence.
pub fn is_inline_command(name: &str) -> bool {
    NAMING_COMMANDS.contains(&name) || STYLING_COMMANDS.contains(&name) || name == "f"
}

/// Joins each of Doxygen's inline commands to its argument, so that the two are one piece of code.
pub fn join_commands(text: &str) -> Cow<'_, str> {
    let mut masked = Masked::new(text);
    let mut done = 0;
    for at in memchr::memchr2_iter(b'\\', b'@', text.as_bytes()) {
        let before = byte(text, at.wrapping_sub(1));
        if at < done || !(before <= b' ' || b"([\"".contains(&before)) {
            continue;
        }
        let end = at + 1 + scan::run(text, at + 1, |byte| byte.is_ascii_alphabetic());
        let name = &text[at + 1..end];
        let gap = scan::run(text, end, |byte| byte.is_ascii_whitespace());
        let has_argument = gap > 0
            && text[end + gap..].starts_with(|c: char| c.is_ascii_alphanumeric() || c == '_')
            && !text[end..end + gap].contains("\n\n");
        if NAMING_COMMANDS.contains(&name) && has_argument {
            masked.replace(end..end + gap, '0');
        } else if STYLING_COMMANDS.contains(&name) && gap > 0 && byte(text, end) == b' ' {
            masked.replace(at..end, ' ');
        } else if name == "f"
            && let Some(formula_end) = formula_end(text, at)
        {
            masked.replace(end..formula_end, '0');
            done = formula_end;
        }
    }
    masked.finish()
}

/// The end of `\f$ … \f$` or `\f[ … \f]`.
fn formula_end(text: &str, at: usize) -> Option<usize> {
    let closer = match byte(text, at + 2) {
        b'$' => "f$",
        b'[' => "f]",
        b'(' => "f)",
        b'{' => "f}",
        _ => return None,
    };
    scan::find_near(text, at + 3, closer).map(|close| close + closer.len())
}

/// Whether a fenced sample is open after the Rust `code` between two doc comments, given whether
/// one `was_open` before it. Attributes leave it open, and `doc = "…"` may hold a fence itself.
pub fn is_fence_open_after(code: &str, mut was_open: bool) -> bool {
    let (mut at, mut has_fence) = (0, false);
    while let Some(line) = scan::lines(code, at).next() {
        at = line.next;
        let bracket = line.at + 1 + usize::from(byte(line.text, 1) == b'!');
        let is_attribute = line.text.starts_with('#') && byte(code, bracket) == b'[';
        if let Some(end) =
            is_attribute.then(|| scan::past_brackets(code, bracket, ATTRIBUTE_REACH)).flatten()
        {
            // Several attributes with fences are alternatives under `cfg_attr`.
            has_fence |= code[bracket..end].matches("```").count() % 2 == 1;
            at = end;
        } else if !line.is_blank() && !line.text.starts_with("//") {
            (was_open, has_fence) = (false, false);
        }
    }
    was_open ^ has_fence
}

/// Turns the code in the comments of OCaml and Erlang into that of Markdown: odoc's `[x]`, `{[ x ]}`
/// and `{v x v}`, and EDoc's `` `x' ``.
pub fn as_markdown(text: &str, language: Language) -> Cow<'_, str> {
    let marks: &[(&str, &str)] = match language {
        Language::OCaml => &[("{[", "]}"), ("{@", "]}"), ("{v", "v}"), ("[", "]")],
        Language::Erlang => &[("``", "''"), ("`", "'")],
        _ => return text.into(),
    };
    let (mut masked, mut done) = (Masked::new(text), 0);
    let mut lookahead = Lookahead::default();
    for at in memchr::memchr3_iter(b'{', b'[', b'`', text.as_bytes()) {
        let opened = marks.iter().find(|(open, _)| at >= done && text[at..].starts_with(open));
        let Some(&(open, close)) = opened else { continue };
        let end = match open {
            "[" => scan::past_brackets(text, at, scan::REACH),
            _ => lookahead.past(text, at + open.len(), close),
        };
        let Some(end) = end.filter(|end| end - at > 2) else { continue };
        // Newer comments in Erlang are Markdown already.
        if open.starts_with('`')
            && let Some(tick) = text[at + open.len()..end].find('`')
        {
            done = at + open.len() + tick + open.len();
            continue;
        }
        masked.replace_with_code(at..end, "`");
        done = end;
    }
    masked.finish()
}

/// Blanks out the keywords of PowerShell's comment-based help, and the sections that are not prose.
pub fn strip_help_keywords(lines: &mut [Line]) {
    const PROSE_SECTIONS: &[&str] = &["SYNOPSIS", "DESCRIPTION", "PARAMETER", "NOTES"];
    // These start with a command or a type, and may go on with remarks.
    const MIXED_SECTIONS: &[&str] = &["EXAMPLE", "INPUTS", "OUTPUTS"];
    let (mut section, mut in_remarks) = (None, false);
    for line in lines {
        let keyword = line.text.strip_prefix('.').and_then(|rest| rest.split(' ').next());
        let keyword = keyword
            .filter(|name| name.len() > 3 && name.bytes().all(|byte| byte.is_ascii_alphabetic()));
        section = keyword.or(section);
        let Some(section) = section else { continue };
        let is_among = |names: &[&str]| names.iter().any(|name| name.eq_ignore_ascii_case(section));
        let first = line.text.split(' ').next().unwrap_or_default();
        let words = || line.text.split(' ');
        let is_sentence = line.text.ends_with('.')
            && words().count() > 2
            && words().all(|word| guess::plain_word(word).is_some());
        let opens_remarks = first.starts_with(char::is_uppercase)
            && !first.contains(['-', '>', '\\', ':'])
            && first != "PS"
            && (is_sentence
                || (guess::is_prose(line.text) && words().any(guess::is_function_word)));
        let ends_remarks = keyword.is_some() || line.is_blank() || guess::is_code(line.text);
        in_remarks = is_among(MIXED_SECTIONS) && (opens_remarks || (in_remarks && !ends_remarks));
        if keyword.is_some() || !(in_remarks || is_among(PROSE_SECTIONS)) {
            line.text = "";
        }
        // The text of a section is indented by custom, and is no sample for that.
        line.indent = 0;
    }
}
