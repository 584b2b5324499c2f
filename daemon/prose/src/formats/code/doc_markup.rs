//! What the doc comments of particular languages have besides Markdown.

use std::borrow::Cow;

use crate::scan::{self, Line, Masked, byte};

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

/// Blanks out the keywords of PowerShell's comment-based help, and the sections that are not prose.
pub fn strip_help_keywords(lines: &mut [Line]) {
    const PROSE_SECTIONS: &[&str] = &["SYNOPSIS", "DESCRIPTION", "PARAMETER", "NOTES"];
    let mut is_prose = None;
    for line in lines {
        let keyword = line.text.strip_prefix('.').and_then(|rest| rest.split(' ').next());
        let keyword = keyword
            .filter(|name| name.len() > 3 && name.bytes().all(|byte| byte.is_ascii_alphabetic()));
        if let Some(keyword) = keyword {
            is_prose = Some(PROSE_SECTIONS.iter().any(|name| name.eq_ignore_ascii_case(keyword)));
        }
        if keyword.is_some() || is_prose == Some(false) {
            line.text = "";
        }
        // The text of a section is indented by custom, and is no sample for that.
        if is_prose.is_some() {
            line.indent = 0;
        }
    }
}
