//! The components of Vue, Svelte and Astro: HTML with expressions, scripts and styles. Of the last
//! two, the comments are read.

use std::ops::Range;

use super::{Languages, is_void, tag_name};
use crate::Language;
use crate::builder::Builder;
use crate::excerpt::Excerpt;
use crate::formats::code;
use crate::scan::{self, Line, Lookahead, Masked, byte};

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    Vue,
    Svelte,
    /// Has a script between `---` lines at the top, and elements inside expressions.
    Astro,
}

pub fn read(source: &str, dialect: Dialect, out: &mut Builder) {
    let mut start = 0;
    let mut lines = scan::lines(source, 0).skip_while(Line::is_blank);
    if let Some(first) = lines.next().filter(|line| dialect == Dialect::Astro && line.text == "---")
    {
        let last = lines.find(|line| line.text == "---");
        comments(
            source,
            first.next..last.map_or(source.len(), |last| last.start),
            Language::JavaScript,
            out,
        );
        start = last.map_or(source.len(), |last| last.next);
    }
    let (mut from, mut lookahead) = (start, Lookahead::default());
    let mut languages = Languages::default();
    while let Some(n) = memchr::memchr2(b'<', b'{', &source.as_bytes()[from..]) {
        let at = from + n;
        // A string in an expression or an attribute may have a `<script>` of its own.
        let end = match (dialect, &source.as_bytes()[at..]) {
            (_, [b'<', b'!', b'-', b'-', ..]) => lookahead.past(source, at, "-->"),
            (Dialect::Svelte, [b'{', ..]) | (_, [b'{', b'{' | b'`' | b'"' | b'\'', ..]) => {
                lookahead.search(source, at, |text| code::past_braces(text, at))
            }
            (_, [b'<', initial, ..]) if initial.is_ascii_alphabetic() => {
                match foreign_block(source, at, dialect, &mut lookahead) {
                    Some((content, language)) => {
                        markup(source, start..at, dialect, &mut languages, out);
                        start = content.end;
                        if let Some(language) = language {
                            comments(source, content, language, out);
                        }
                        Some(start)
                    }
                    None => super::tag_end(source, at),
                }
            }
            _ => None,
        };
        from = end.unwrap_or(at + 1);
    }
    markup(source, start..source.len(), dialect, &mut languages, out);
}

/// The content of the element at `at`, if it is not HTML, and the language of that content.
fn foreign_block(
    source: &str,
    at: usize,
    dialect: Dialect,
    lookahead: &mut Lookahead,
) -> Option<(Range<usize>, Option<Language>)> {
    let name = tag_name(source, at + 1);
    let is_top_of_vue =
        dialect == Dialect::Vue && matches!(byte(source, at.wrapping_sub(1)), 0 | b'\n');
    let language = match name {
        "script" => Some(Language::JavaScript),
        "style" => Some(Language::Scss),
        "template" | "i18n" | "route" | "docs" | "page-query" | "static-query" if is_top_of_vue => {
            None
        }
        _ => return None,
    };
    let start = super::tag_end(source, at)?;
    let tag = &source[at..start];
    let is_html = name == "template" && (!tag.contains("lang=") || tag.contains("html"));
    let mut end =
        || lookahead.search(source, start, |text| scan::find(text, start, &format!("</{name}")));
    match tag.ends_with("/>") {
        _ if is_html => None,
        true => Some((start..start, None)),
        false => Some((start..end()?, language)),
    }
}

fn comments(source: &str, range: Range<usize>, language: Language, out: &mut Builder) {
    out.nested(&Excerpt::of(source, range), |text, out| code::read(text, language, out));
}

fn markup(
    source: &str,
    range: Range<usize>,
    dialect: Dialect,
    languages: &mut Languages,
    out: &mut Builder,
) {
    out.nested(&Excerpt::of(source, range), |text, out| {
        let (masked, lookahead) = (Masked::new(text), Lookahead::default());
        let mut stripper =
            Stripper { text, dialect, masked, lookahead, at: 0, open: Vec::new(), out };
        stripper.strip();
        let plain = stripper.masked.finish().into_owned();
        let first_token = out.token_count();
        super::read_elements(&plain, languages, out);
        // After a stray `<`, what the stripper wrote may be taken for text.
        out.hide_overwritten_words(first_token, text, &plain);
    });
}

/// Overwrites the code of expressions, which HTML's tokenizer would misread.
struct Stripper<'a> {
    text: &'a str,
    dialect: Dialect,
    masked: Masked<'a>,
    lookahead: Lookahead,
    at: usize,
    /// For each expression that has an open element inside it: its open braces and open elements.
    open: Vec<(usize, usize)>,
    out: &'a mut Builder,
}

impl Stripper<'_> {
    fn strip(&mut self) {
        let text = self.text;
        while let Some(n) = memchr::memchr2(b'<', b'{', &text.as_bytes()[self.at..]) {
            self.at += n;
            match &text.as_bytes()[self.at..] {
                [b'<', b'!', b'-', b'-', ..] => {
                    self.at = self.lookahead.past(text, self.at, "-->").unwrap_or(self.at + 1);
                }
                [b'<', ..] => self.tag(),
                [b'{', b'{', ..] => self.expression(0),
                _ if self.dialect == Dialect::Vue => self.at += 1,
                _ => self.expression(0),
            }
        }
    }

    fn tag(&mut self) {
        let (text, start) = (self.text, self.at);
        let is_closing = byte(text, start + 1) == b'/';
        let name_at = start + 1 + usize::from(is_closing);
        let name = tag_name(text, name_at);
        let is_tag = !name.is_empty() || byte(text, name_at) == b'>';
        let Some(end) = is_tag.then(|| super::tag_end(text, start)).flatten() else {
            self.at += 1;
            return;
        };
        // In HTML a template is not shown, and `<>` is text.
        if name == "template" {
            self.masked.replace(name_at..name_at + name.len(), 'x');
        } else if name.is_empty() {
            self.masked.replace(start..end, ' ');
        }
        let mut from = start;
        while let Some(brace) =
            scan::find_in(text, from..end, "{").filter(|_| self.dialect != Dialect::Vue)
        {
            let Some(close) = code::past_braces(&text[..end], brace) else { break };
            self.masked.replace(brace + 1..close - 1, '_');
            from = close;
        }
        self.at = end;
        if let Some((braces, elements)) = self.open.last_mut() {
            let is_empty = text[..end].ends_with("/>") || is_void(name);
            *elements = (*elements + usize::from(!is_empty && !is_closing))
                .saturating_sub(usize::from(is_closing));
            if *elements == 0 {
                let braces = *braces;
                self.open.pop();
                self.expression(braces);
            }
        }
    }

    /// Overwrites code up to the end of the expression or, in Astro, up to an element inside it.
    fn expression(&mut self, open_braces: usize) {
        let (text, start) = (self.text, self.at);
        let has_elements = self.dialect == Dialect::Astro;
        let end = self
            .lookahead
            .search(text, start, |text| expression_end(text, start, open_braces, has_elements));
        // Braces that are never closed take no more than their line.
        let (at, braces) = end.unwrap_or_else(|| (Line::starting_at(text, start).end(), 0));
        if braces > 0 {
            self.open.push((braces, 0));
        }
        if text[start..at].contains("/*") {
            self.out.comment(text, start..at);
        }
        self.at = at;
        let is_block = self.dialect == Dialect::Svelte && b"#:/".contains(&byte(text, start + 1));
        if is_block && at - start >= "<p>".len() {
            // The branches of `{#if}` and the like are not parts of one sentence.
            self.masked.replace_with(start..at, "<p>");
        } else if open_braces == 0 && braces == 0 && end.is_some() && byte(text, start + 1) != b'/'
        {
            self.masked.replace(start + 1..at - 1, '_');
        } else {
            self.masked.replace(start..at, ' ');
        }
    }
}

/// Where the code at `start` ends, and how many braces are open there because an element follows.
fn expression_end(
    text: &str,
    start: usize,
    mut braces: usize,
    has_elements: bool,
) -> Option<(usize, usize)> {
    let mut at = start;
    while braces > 0 || at == start {
        let next = byte(text, at + 1);
        match *text.as_bytes().get(at)? {
            b'{' => braces += 1,
            b'}' => braces -= 1,
            b'<' if has_elements
                && (next.is_ascii_alphabetic() || next == b'>')
                && (at == start
                    || text[start..at]
                        .trim_ascii_end()
                        .ends_with(['(', '{', '>', '?', ':', '&', '|', ',', 'n']))
                && super::tag_end(text, at).is_some() =>
            {
                break;
            }
            _ => {}
        }
        at = code::past_literal(text, at);
    }
    Some((at, braces))
}
