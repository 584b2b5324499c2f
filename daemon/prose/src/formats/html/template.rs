//! Overwrites the tags of templates: Jinja, Twig, Liquid, Handlebars, Go's, ERB, EJS, PHP and Blade.
//! They may hold `<` and `>`, and be longer than a word.

use std::borrow::Cow;

use super::{STATEMENT, VALUE};
use crate::builder::Builder;
use crate::scan::{self, Lookahead, Masked, byte};

/// Tags whose content, up to their end tag, is code.
#[rustfmt::skip]
pub const CODE_TAGS: &[&str] = &[
    "highlight", "codeblock", "code", "mermaid", "comment", "katex", "math", "javascript", "schema",
    "style", "stylesheet",
];

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Comment,
    /// Its marks stand for nothing else in a page.
    Code,
    /// Its marks are common in scripts and styles too.
    Braces,
}

/// Longer openers come first.
const TAGS: &[(&str, &str, Kind)] = &[
    ("{{!--", "--}}", Kind::Comment),
    ("{{--", "--}}", Kind::Comment),
    ("{{/*", "*/}}", Kind::Comment),
    ("{{- /*", "*/ -}}", Kind::Comment),
    ("{{!", "}}", Kind::Comment),
    ("{#", "#}", Kind::Comment),
    ("<%--", "--%>", Kind::Comment),
    ("<%#", "%>", Kind::Comment),
    ("<%", "%>", Kind::Code),
    ("<?php", "?>", Kind::Code),
    ("<?=", "?>", Kind::Code),
    ("{!!", "!!}", Kind::Code),
    ("{%", "%}", Kind::Code),
    ("{{{", "}}}", Kind::Braces),
    ("{{", "}}", Kind::Braces),
];

/// `has_directives` asks for those of Blade too, such as `@if (…)`.
pub fn strip<'a>(source: &'a str, has_directives: bool, out: &mut Builder) -> Cow<'a, str> {
    let mut masked = Masked::new(source);
    let (mut done, mut lookahead) = (0, Lookahead::default());
    for at in memchr::memchr3_iter(b'{', b'<', b'@', source.as_bytes()) {
        let tag = match byte(source, at) {
            _ if at < done => None,
            b'@' if has_directives => directive(source, at, &mut lookahead),
            _ => tag(source, at, &mut lookahead),
        };
        let Some((kind, end)) = tag else { continue };
        // A comment may have PHP inside it, whose own comments are still to be read.
        let is_blank = kind == Kind::Comment && !source[at..end].contains([VALUE, STATEMENT]);
        if kind == Kind::Comment {
            out.comment(source, at..end);
        }
        masked.replace(at..end, if is_blank { ' ' } else { filler(&source[at..end]) });
        done = end;
    }
    masked.finish()
}

/// What a tag is overwritten with: whether it prints a value, or only controls what is printed.
pub fn filler(tag: &str) -> char {
    const KEYWORDS: &[&str] = &["if", "else", "end", "range", "with", "define", "block"];
    let is_statement = match tag.split_at_checked(2).unwrap_or_default() {
        ("{%", _) => true,
        ("<%", code) => !code.starts_with(['=', '-']),
        ("<?", code) => !code.starts_with('=') && !code.contains("echo"),
        ("{{", code) => {
            let code = code.trim_start_matches(['-', '~', ' ']);
            code.starts_with(['#', '/', '^'])
                || code.split([' ', '}']).next().is_some_and(|it| KEYWORDS.contains(&it))
        }
        _ => tag.starts_with('@'),
    };
    if is_statement { STATEMENT } else { VALUE }
}

fn tag(source: &str, at: usize, lookahead: &mut Lookahead) -> Option<(Kind, usize)> {
    b"{#%?!".contains(&byte(source, at + 1)).then_some(())?;
    let &(open, close, kind) = TAGS.iter().find(|(open, ..)| source[at..].starts_with(open))?;
    let from = at + open.len();
    let end = lookahead.search(source, from, |text| {
        let close_at = scan::find(text, from, close)?;
        let strays: &[&str] = match kind {
            Kind::Braces => &["</"],
            _ if open == "{#" => &["</style", "</script"],
            Kind::Code => &[open],
            Kind::Comment => &[],
        };
        let is_unclosed = strays.iter().any(|stray| text[from..close_at].contains(stray));
        (!is_unclosed).then_some(close_at + close.len())
    })?;
    let mut words = source[from..end].trim_start_matches(['-', '~']).split_ascii_whitespace();
    let (name, argument) = (words.next().unwrap_or_default(), words.next().unwrap_or_default());
    let is_code_block = name == "block" && ["css", "js", "script", "style"].contains(&argument);
    if open == "<%" && argument == "javascript_tag" && source[from..end].contains(" do ") {
        return Some((kind, lookahead.past(source, end, "end %>").unwrap_or(end)));
    }
    if open != "{%" || !(CODE_TAGS.contains(&name) || is_code_block) {
        return Some((kind, end));
    }
    let closer = lookahead.past(source, end, &format!("end{name}"));
    let end = closer.map_or(end, |closer| scan::past(source, closer, close));
    Some((if name == "comment" { Kind::Comment } else { kind }, end))
}

fn directive(source: &str, at: usize, lookahead: &mut Lookahead) -> Option<(Kind, usize)> {
    let end = at + 1 + scan::run(source, at + 1, |byte| byte.is_ascii_alphabetic());
    if end == at + 1 || byte(source, at.wrapping_sub(1)).is_ascii_alphanumeric() {
        return None;
    }
    let open = end + usize::from(byte(source, end) == b' ');
    let end = match byte(source, open) {
        b'(' => scan::past_brackets(source, open, super::TAG_REACH),
        _ if &source[at..end] == "@php" => lookahead.past(source, end, "@endphp"),
        _ => None,
    };
    Some((Kind::Code, end?))
}
