//! Comments and docstrings in source code. Python's docstrings are read as reStructuredText, and
//! everything else as Markdown, which most doc comments are and plain prose passes for.

mod doc_markup;
mod jsx;
mod lexer;
mod literals;
mod names;
mod php;
mod sift;
mod strings;
mod syntax;

use std::iter::Peekable;
use std::ops::Range;

pub use self::lexer::Lexer;
use self::lexer::{Kind, Lexeme};
pub use self::literals::{past_braces, past_literal};
use self::names::Names;
pub use self::syntax::Language;
use super::data::{Value, yaml};
use super::{markdown, rst, text};
use crate::Role;
use crate::builder::Builder;
use crate::directive::{Directive, Spared};
use crate::excerpt::Excerpt;
use crate::scan::{self, Line, byte};

/// A comment with more lines is read in parts, which bounds the memory for them.
const MOST_LINES: usize = 50_000;

pub fn read(source: &str, language: Language, out: &mut Builder) {
    read_parts(source, language, false, out);
}

pub fn read_with_strings(source: &str, language: Language, out: &mut Builder) {
    read_parts(source, language, true, out);
}

fn read_parts(source: &str, language: Language, with_strings: bool, out: &mut Builder) {
    let split = match language {
        Language::JavaScript => jsx::split(source),
        Language::Php => php::split(source),
        _ => None,
    };
    match split {
        Some(split) => split.read(language, with_strings, out),
        None => drop(Reader::new(source, language, with_strings).read(0..source.len(), out)),
    }
}

/// Reads the prose of one file of code, a stretch at a time.
pub struct Reader<'a> {
    comments: Comments<'a>,
    with_strings: bool,
    lexemes: Peekable<Lexer<'a>>,
    values: Peekable<std::vec::IntoIter<Value>>,
}

impl<'a> Reader<'a> {
    pub fn new(source: &'a str, language: Language, with_strings: bool) -> Reader<'a> {
        let names = Names::of(source, Lexer::new(source, language), language);
        let excerpt = Excerpt::default();
        Reader {
            comments: Comments { source, language, names, excerpt, doc_end: 0, in_fence: false },
            with_strings: with_strings && language != Language::Yaml,
            lexemes: Lexer::new(source, language).peekable(),
            values: yaml_values(source, language, with_strings).into_iter().peekable(),
        }
    }

    /// Reads what lies wholly in `range`, and says whether there was any prose. Ranges must come in order.
    pub fn read(&mut self, range: Range<usize>, out: &mut Builder) -> bool {
        let source = self.comments.source;
        let (mut done, mut has_read, mut group) = (range.start, false, Vec::new());
        let belong_together = |first: &Lexeme, next: &Lexeme| match first.kind {
            _ if first.whole.start < range.start || next.whole.end > range.end => false,
            Kind::Line => continues(source, first, next),
            Kind::String(_) => strings::continues(source, first, next),
            _ => false,
        };
        while let Some(lexeme) = self.lexemes.next_if(|next| next.whole.end <= range.end) {
            let goes_on = self.lexemes.peek().is_some_and(|next| belong_together(&lexeme, next));
            let end = lexeme.whole.end;
            group.push(lexeme);
            if goes_on && group.len() < MOST_LINES {
                continue;
            }
            while let Some(value) = self.values.next_if(|value| value.content.start < end) {
                value.read(source, Role::Paragraph, out);
                done = value.content.end;
            }
            match group[0].kind {
                _ if group[0].whole.start < done => {}
                Kind::Line | Kind::Block | Kind::Docstring => {
                    self.comments.read(&group, out);
                    has_read = true;
                }
                Kind::String(_) if self.with_strings => {
                    has_read |= strings::read(source, &group, out)
                }
                Kind::String(_) | Kind::Markup | Kind::Other => {}
            }
            group.clear();
        }
        self.values.by_ref().for_each(|value| value.read(source, Role::Paragraph, out));
        has_read
    }
}

/// The values of a YAML file that are prose.
fn yaml_values(source: &str, language: Language, with_strings: bool) -> Vec<Value> {
    if language != Language::Yaml {
        return Vec::new();
    }
    let values = yaml::values(source, |path, text| {
        (path.leads_to_prose() || (with_strings && strings::is_sentence(text))).then_some(())
    });
    values.into_iter().map(|(value, ())| value).collect()
}

/// Reads the comments of one file.
struct Comments<'a> {
    source: &'a str,
    language: Language,
    names: Names<'a>,
    excerpt: Excerpt,
    /// Where Rust's last doc comment ended, and whether that was inside a fenced sample.
    doc_end: usize,
    in_fence: bool,
}

impl Comments<'_> {
    /// Reads one block comment or docstring, or line comments that follow one another.
    fn read(&mut self, group: &[Lexeme], out: &mut Builder) {
        let (source, first) = (self.source, &group[0]);
        let whole = first.whole.start..group[group.len() - 1].whole.end;
        // Other checkers obey their switches on lines that are not prose too.
        Directive::of_peers(source, whole.clone()).into_iter().for_each(|it| out.directive(it));
        if first.kind == Kind::Line {
            let lines = group.iter().map(|comment| first_line(source, comment));
            return self.read_lines(first, whole, lines.collect(), out);
        }
        let mut lines = block_lines(source, first).peekable();
        while lines.peek().is_some() {
            self.read_lines(first, whole.clone(), lines.by_ref().take(MOST_LINES).collect(), out);
        }
    }

    /// Reads lines of the comments that begin with `first`, and that take up `whole`.
    fn read_lines(
        &mut self,
        first: &Lexeme,
        whole: Range<usize>,
        mut lines: Vec<Line>,
        out: &mut Builder,
    ) {
        let source = self.source;
        super::protect::comment(source, &lines, out);
        if self.language == Language::PowerShell {
            doc_markup::strip_help_keywords(&mut lines);
        }
        let is_rst = first.kind == Kind::Docstring && self.language == Language::Python;
        let is_rust_doc = self.language == Language::Rust && !decoration(source, first).is_empty();
        let starts_in_fence = is_rust_doc
            && doc_markup::is_fence_open_after(
                &source[self.doc_end.min(whole.start)..whole.start],
                self.in_fence,
            );
        self.excerpt.clear();
        let ends_in_fence = sift::sift(source, &lines, is_rst, starts_in_fence, &mut self.excerpt);
        if is_rust_doc {
            (self.doc_end, self.in_fence) = (whole.end, ends_in_fence);
        }

        out.end_block();
        let first_token = out.token_count();
        out.nested_as(Role::Comment, &self.excerpt, |prose, out| {
            let prose = text::take_directives(prose, out);
            let prose = doc_markup::join_commands(&prose);
            let prose = doc_markup::as_markdown(&prose, self.language);
            if is_rst {
                rst::read(&prose, out);
            } else {
                markdown::read(&prose, markdown::Dialect::Gfm, out);
            }
        });
        out.spare_words(first_token, |number, word| {
            let is_subject = || number == 0 && names::is_declared_next(source, whole.end, word);
            self.names
                .contains(word)
                .then(|| if is_subject() { Spared::Literal } else { Spared::Name })
        });
    }
}

/// What follows the marker to make a doc comment or a heavier one: `///`, `//!`, `/**`, `#'`, `-- |`.
fn decoration(source: &str, comment: &Lexeme) -> Range<usize> {
    let (text, start) = (&source[..comment.content.end], comment.content.start);
    let marker = byte(source, start - 1);
    let mut end = start + scan::run(text, start, |byte| byte == marker);
    end += match (marker, &text.as_bytes()[end..]) {
        (b'#', [b'\'' | b':', b' ', ..] | [b'\'' | b':']) => 1,
        (b'/' | b'*', [b'!', b'<', ..]) | (b'-', [b' ', b'|' | b'^', ..]) => 2,
        (b'/' | b'*', [b'!', ..] | [b'<', b' ', ..]) | (b'-', [b'|', ..]) => 1,
        _ => 0,
    };
    start..if comment.kind == Kind::Docstring { start } else { end }
}

fn first_line<'a>(source: &'a str, comment: &Lexeme) -> Line<'a> {
    Line::starting_at(&source[..comment.content.end], decoration(source, comment).end)
}

/// Whether `next` is a line comment of the same sort on the line below, with no code between.
fn continues(source: &str, comment: &Lexeme, next: &Lexeme) -> bool {
    let between = &source[comment.whole.end..next.whole.start];
    let sort = |comment: &Lexeme| source[decoration(source, comment)].split(' ').next();
    next.kind == Kind::Line
        && between
            .strip_prefix('\n')
            .is_some_and(|indent| indent.bytes().all(|b| b" \t".contains(&b)))
        && sort(comment) == sort(next)
}

/// The lines of a block comment or docstring, without any stars down the side.
fn block_lines<'a>(source: &'a str, comment: &Lexeme) -> impl Iterator<Item = Line<'a>> + use<'a> {
    let start = decoration(source, comment).end;
    let mut content = &source[start..comment.content.end];
    if comment.kind == Kind::Block {
        content = content.trim_end_matches('*');
    }
    let text = &source[..start + content.len()];
    let first = scan::lines(text, start).next();
    let written = move || scan::lines(text, first.map_or(text.len(), |first| first.next));
    let has_stars = comment.kind == Kind::Block
        && written().find(|line| !line.is_blank()).is_some_and(|line| line.text.starts_with('*'));
    let without_stars = move |line: Line<'a>| {
        if !has_stars || !line.text.starts_with('*') {
            return line;
        }
        let stars = if line.text == "**" || line.text.starts_with("** ") { 2 } else { 1 };
        Line::starting_at(text, line.at + stars)
    };
    let rest = move || written().map(without_stars);
    let indent = rest().filter(|line| !line.is_blank()).map(|line| line.indent).min().unwrap_or(0);
    first.map(|first| Line { indent, ..first }).into_iter().chain(rest())
}
