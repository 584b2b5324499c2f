//! The components of Vue, Svelte and Astro: HTML with expressions, scripts and styles. Of the last
//! two, the comments are read.

use std::ops::Range;

use crate::Language;
use crate::builder::Builder;
use crate::excerpt::Excerpt;
use crate::formats::code;
use crate::scan::{self, Line, Masked, byte};

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    Vue,
    Svelte,
    /// Has a script between `---` lines at the top, and elements inside expressions.
    Astro,
}

const VOID_ELEMENTS: &[&str] = &["br", "hr", "img", "input", "link", "meta", "source", "wbr"];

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
    let mut from = start;
    while let Some(at) = scan::find(source, from, "<") {
        from = at + 1;
        if source[at..].starts_with("<!--") {
            from = scan::past(source, at, "-->");
        } else if let Some((content, language)) = foreign_block(source, at, dialect) {
            markup(source, start..at, dialect, out);
            (start, from) = (content.end, content.end);
            if let Some(language) = language {
                comments(source, content, language, out);
            }
        }
    }
    markup(source, start..source.len(), dialect, out);
}

fn tag_name(source: &str, at: usize) -> &str {
    &source[at..at + scan::run(source, at, |byte| byte.is_ascii_alphanumeric() || byte == b'-')]
}

/// The content of the element at `at`, if it is not HTML, and the language of that content.
fn foreign_block(
    source: &str,
    at: usize,
    dialect: Dialect,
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
    let end = || scan::find(source, start, &format!("</{name}")).unwrap_or(source.len());
    match tag.ends_with("/>") {
        _ if is_html => None,
        true => Some((start..start, None)),
        false => Some((start..end(), language)),
    }
}

fn comments(source: &str, range: Range<usize>, language: Language, out: &mut Builder) {
    out.nested(&Excerpt::of(source, range), |text, out| code::read(text, language, out));
}

fn markup(source: &str, range: Range<usize>, dialect: Dialect, out: &mut Builder) {
    out.nested(&Excerpt::of(source, range), |text, out| {
        let mut stripper =
            Stripper { text, dialect, masked: Masked::new(text), at: 0, open: Vec::new(), out };
        stripper.strip();
        let plain = stripper.masked.finish().into_owned();
        let first_token = out.token_count();
        super::read_elements(&plain, out);
        // Inside `<title>`, the tags that the stripper wrote are text.
        out.hide_overwritten_words(first_token, text, &plain);
    });
}

/// Overwrites the code of expressions, which HTML's tokenizer would misread.
struct Stripper<'a> {
    text: &'a str,
    dialect: Dialect,
    masked: Masked<'a>,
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
                [b'<', b'!', b'-', b'-', ..] => self.at = scan::past(text, self.at, "-->"),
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
        // In HTML a template is not shown, and `<>` is text. In capitals, the name is a component's.
        if matches!(name, "template" | "Textarea" | "Title" | "Script") {
            self.masked.replace(name_at..name_at + name.len(), 'x');
        } else if name.is_empty() {
            self.masked.replace(start..end, ' ');
        }
        let mut from = start;
        while let Some(brace) =
            scan::find_in(text, from..end, "{").filter(|_| self.dialect != Dialect::Vue)
        {
            let Some(close) = scan::past_brackets(&text[..end], brace, usize::MAX) else { break };
            self.masked.replace(brace + 1..close - 1, '_');
            from = close;
        }
        self.at = end;
        if let Some((braces, elements)) = self.open.last_mut() {
            let is_void = text[..end].ends_with("/>") || VOID_ELEMENTS.contains(&name);
            *elements = (*elements + usize::from(!is_void && !is_closing))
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
        let (mut at, mut braces) = (start, open_braces);
        while at < text.len() && (braces > 0 || at == start) {
            let next = byte(text, at + 1);
            at = match byte(text, at) {
                mark @ (b'{' | b'}') => {
                    braces = if mark == b'{' { braces + 1 } else { braces - 1 };
                    at + 1
                }
                b'/' if next == b'*' => {
                    let end = scan::past(text, at + 2, "*/");
                    self.out.comment(text, at..end);
                    end
                }
                b'"' | b'\'' | b'`' => {
                    let close = scan::find_near(text, at + 1, &text[at..at + 1]);
                    close
                        .filter(|&close| byte(text, at) == b'`' || !text[at..close].contains('\n'))
                        .unwrap_or(at)
                        + 1
                }
                b'<' if self.dialect == Dialect::Astro
                    && (next.is_ascii_alphabetic() || next == b'>')
                    && (at == start
                        || text[start..at]
                            .trim_ascii_end()
                            .ends_with(['(', '{', '>', '?', ':', '&', '|', ',', 'n']))
                    && super::tag_end(text, at).is_some() =>
                {
                    self.open.push((braces, 0));
                    break;
                }
                _ => at + 1,
            };
        }
        self.at = at;
        let is_block = self.dialect == Dialect::Svelte && b"#:/".contains(&byte(text, start + 1));
        if is_block && at - start >= "<p>".len() {
            // The branches of `{#if}` and the like are not parts of one sentence.
            self.masked.replace_with(start..at, "<p>");
        } else if open_braces == 0 && braces == 0 && byte(text, start + 1) != b'/' {
            self.masked.replace(start + 1..at - 1, '_');
        } else {
            self.masked.replace(start..at, ' ');
        }
    }
}
