//! Blanks out the lines that site generators add to Markdown, which CommonMark would misread:
//! JSX, imports, template tags and the fences of admonitions.

use std::borrow::Cow;
use std::ops::Range;

use super::containers::{Inner, closes, is_definition};
use super::myst::Myst;
use super::{Dialect, inline};
use crate::builder::Builder;
use crate::formats::code;
use crate::formats::html::template::CODE_TAGS;
use crate::formats::html::{self, TAG_REACH, tag_end};
use crate::scan::{self, Line, Lookahead, Masked, byte};

/// How long a JSX comment, or the code between two template tags, may be.
const CONTENT_REACH: usize = 16_000;

/// The admonitions of Docusaurus and VitePress, whose title may follow their name.
const ADMONITIONS: &str = "caution danger details important info note tip warning";

pub struct Plain<'a> {
    pub text: Cow<'a, str>,
    /// Where containers open and close, in turn.
    edges: Vec<usize>,
}

impl Plain<'_> {
    /// Whether `at` is inside a component or an admonition, whose content is often indented.
    pub fn is_in_container(&self, at: usize) -> bool {
        self.edges.partition_point(|&edge| edge <= at) % 2 == 1
    }
}

pub fn strip<'a>(source: &'a str, dialect: Dialect, out: &mut Builder) -> Plain<'a> {
    let mut masked = Masked::new(source);
    let mut edges = Vec::new();
    let (mut at, mut myst) = (0, Myst::default());
    let mut fence: Option<(&str, Inner)> = None;
    let (mut lookahead, mut languages) = (Lookahead::default(), Vec::new());
    // Where the text of the last list item starts in its line.
    let mut margin = 0;
    let (mut depth, mut in_admonition, mut after_blank) = (0_usize, false, true);
    while at < source.len() {
        let line = Line::starting_at(source, at);
        at = line.next;
        let starts_block = std::mem::replace(&mut after_blank, line.is_blank());
        if let Some((marks, first)) = fence {
            let later = first.later(line);
            let is_closed =
                later.is_some_and(|it| closes(&it, marks) && it.indent < first.line.indent + 4);
            // Code also ends with the quotation or list item that it starts with.
            let is_left =
                later.is_none_or(|it| first.starts_item && !it.is_blank() && it.indent < 2);
            fence = fence.filter(|_| !is_closed && !is_left);
            if is_closed && later.is_some_and(|it| it.text.len() > marks.len()) {
                myst.close(&line);
            }
            if is_closed || !is_left {
                continue;
            }
        }
        let inner = Inner::of(line);
        in_admonition &= line.is_blank() || line.indent > 0;
        margin = if starts_block && !line.is_blank() { margin.min(line.indent) } else { margin };
        let is_indented_code = line.indent >= margin + 4 && depth == 0 && starts_block;
        margin = if inner.starts_item && !is_indented_code { inner.line.indent } else { margin };
        // A definition is laid out as a list item is.
        if is_definition(line.text) && line.start > 0 && !is_indented_code {
            masked.replace(line.at..line.at + 1, '-');
        }
        let is_in_myst = myst.is_in_directive();
        if (!is_indented_code || is_in_myst || in_admonition)
            && let Some(next) = myst.strip(source, inner, starts_block, &mut masked, out)
        {
            (at, after_blank) = (next, true);
            continue;
        }
        fence = inner.opening_fence().map(|marks| (marks, inner));
        let end = match byte(line.text, 0) {
            _ if is_indented_code && dialect != Dialect::Mdx => None,
            b'<' => jsx(source, line, &mut depth),
            b'{' => template(source, line, starts_block, out),
            // A link's definition that people use as a comment.
            b'[' if line.text.starts_with("[//]:") || line.text.starts_with("[comment]:") => {
                out.comment(source, line.range());
                None
            }
            b':' if line.text.starts_with(":::") => {
                follow_language(line, &mut languages, out);
                Some(line.end())
            }
            b'!' | b'?' | b'=' if is_admonition(line.text) => {
                in_admonition = true;
                Some(line.end())
            }
            b'i' | b'e' if starts_block && line.indent == 0 && is_module(line.text, dialect) => {
                let end = lookahead.search(source, line.at, |text| module_end(text, line.at));
                Some(end.unwrap_or_else(|| scan::paragraph_end(source, line.at)))
            }
            _ => None,
        };
        if let Some(end) = end {
            let title = title(line, &source[line.at..end]);
            if let Some(title) = &title {
                masked.replace_with(line.at..title.start, "#");
            }
            masked.replace(title.map_or(line.at, |title| title.end)..end, ' ');
            at = at.max(end);
            after_blank = true;
        } else if fence.is_none()
            && !myst.is_in_maths()
            && (!is_indented_code || dialect == Dialect::Mdx)
        {
            let end = inline::strip(source, inner.line, dialect, &mut lookahead, &mut masked);
            if end > at {
                at = scan::past(source, end, "\n");
                myst.leave_maths();
            }
        }
        if (depth > 0 || in_admonition || is_in_myst) != (edges.len() % 2 == 1) {
            edges.push(line.start);
        }
    }
    Plain { text: masked.finish(), edges }
}

/// The title in `markup`, which starts on `line` and opens an admonition, a tab or a component.
fn title(line: Line, markup: &str) -> Option<Range<usize>> {
    let quoted = |after: &str| {
        let start = markup.find(after)? + after.len();
        Some(start..start + markup[start..].find('"')?)
    };
    let range = match byte(markup, 0) {
        b'!' | b'?' | b'=' => quoted(" \"")?,
        b'<' | b':' if markup.contains(" title=\"") => quoted(" title=\"")?,
        b'<' => quoted(" label=\"")?,
        b':' => {
            let rest = markup.trim_start_matches([':', ' ']);
            let (name, title) =
                rest.split_at(scan::run(rest, 0, |byte| byte.is_ascii_alphabetic()));
            let start = markup.len() - title.len() + 1;
            match byte(title, 0) {
                b'[' => start..scan::past_brackets(markup, start - 1, scan::REACH)? - 1,
                b' ' if ADMONITIONS.split(' ').any(|known| known == name) => start..markup.len(),
                _ => return None,
            }
        }
        _ => return None,
    };
    let words = &markup[range.clone()];
    ((words.trim().contains(' ') || words.starts_with(char::is_uppercase))
        && !words.contains(['\n', '{']))
    .then_some(line.at + range.start..line.at + range.end)
}

/// Follows Pandoc's `::: {lang=fr}`. `open` has, for each open division with a language, that around it.
fn follow_language(fence: Line, open: &mut Vec<Option<bool>>, out: &mut Builder) {
    if !fence.is_rule(3) {
        let language = html::language(fence.text);
        open.push(language.map(|is_foreign| out.switch_language(fence.range(), is_foreign)));
    } else if let Some(Some(outer)) = open.pop() {
        out.switch_language(fence.range(), outer);
    }
}

fn is_admonition(line: &str) -> bool {
    ["!!! ", "??? ", "???+ ", "=== \""].iter().any(|start| line.starts_with(start))
}

fn is_module(line: &str, dialect: Dialect) -> bool {
    let is_import = line.starts_with("import ");
    match dialect {
        Dialect::Mdx => is_import || line.starts_with("export "),
        _ => is_import && (line.contains(" from '") || line.contains(" from \"")),
    }
}

/// The end of the imports and exports at `at`: the first blank line outside their brackets and strings.
fn module_end(text: &str, mut at: usize) -> Option<usize> {
    let mut depth = 0_usize;
    while at < text.len() {
        match byte(text, at) {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        at = code::past_literal(text, at);
        if depth == 0 && byte(text, at - 1) == b'\n' && Line::starting_at(text, at).is_blank() {
            return Some(at);
        }
    }
    None
}

/// The end of the JSX tags that have this line, and perhaps more lines, to themselves.
fn jsx(source: &str, line: Line, depth: &mut usize) -> Option<usize> {
    let (mut at, mut new_depth, mut is_jsx) = (line.at, *depth, false);
    while byte(source, at) == b'<' {
        let is_closing = byte(source, at + 1) == b'/';
        let initial = byte(source, at + 1 + usize::from(is_closing));
        if !initial.is_ascii_alphabetic() && initial != b'>' {
            return None;
        }
        let end = tag_end(source, at)?;
        let tag = &source[at..end];
        if !initial.is_ascii_lowercase() {
            is_jsx = true;
            if is_closing {
                new_depth = new_depth.saturating_sub(1);
            } else if !tag.ends_with("/>") {
                new_depth += 1;
            }
        }
        is_jsx |= tag.contains("={") || tag.contains("markdown=");
        at = end + scan::run(source, end, |byte| matches!(byte, b' ' | b'\t' | b'\r'));
    }
    if !matches!(byte(source, at), b'\n' | 0) {
        return None;
    }
    // An HTML block would swallow the opening fence, and so turn the code inside out.
    let next = Line::starting_at(source, source.len().min(at + 1));
    let is_raw =
        ["<PRE", "<SCRIPT", "<STYLE", "</PRE"].iter().any(|tag| line.text.starts_with(tag));
    ((is_jsx || next.text.starts_with("```")) && !is_raw).then(|| {
        *depth = new_depth;
        at
    })
}

/// The end of the template tag, JSX comment or attribute list that has this line to itself.
fn template(source: &str, line: Line, starts_block: bool, out: &mut Builder) -> Option<usize> {
    if line.text.starts_with("{/*") {
        let reach = line.at..source.len().min(line.at + CONTENT_REACH);
        let end = scan::find_in(source, reach, "*/}")? + "*/}".len();
        out.comment(source, line.at..end);
        return Some(end);
    }
    let end = scan::past_brackets(source, line.at, TAG_REACH)?;
    let tag = &source[line.at..end];
    // A variable that wrapping has left alone on its line is still part of its sentence.
    let is_statement = ["{%", "{:", "{{<", "{{%", "{{#"].iter().any(|open| tag.starts_with(open));
    if !(is_statement || starts_block) || !Line::starting_at(source, end).is_blank() {
        return None;
    }
    let name = tag.trim_start_matches(['{', '%', '<', '-', ' ']);
    let name = &name[..scan::run(name, 0, |byte| byte.is_ascii_alphanumeric() || byte == b'_')];
    if !is_statement || !CODE_TAGS.contains(&name) {
        return Some(end);
    }
    let closer = if tag.starts_with("{%") { format!("end{name}") } else { format!("/{name}") };
    let close = scan::find_in(source, end..source.len().min(end + CONTENT_REACH), &closer);
    Some(close.map_or(end, |close| Line::starting_at(source, close).end()))
}
