//! Blanks out the lines that site generators add to Markdown, which CommonMark would misread:
//! JSX, imports, template tags and the fences of admonitions.

use std::borrow::Cow;

use super::Dialect;
use super::myst::Myst;
use crate::builder::Builder;
use crate::formats::html::{TAG_REACH, tag_end};
use crate::scan::{self, Line, Masked, byte};

/// How long a JSX comment, or the code between two template tags, may be.
const CONTENT_REACH: usize = 16_000;

/// Template tags whose content is code.
const CODE_TAGS: &[&str] =
    &["highlight", "codeblock", "code", "mermaid", "comment", "katex", "math"];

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
    let mut fence: Option<&str> = None;
    let (mut depth, mut in_admonition, mut after_blank) = (0_usize, false, true);
    while at < source.len() {
        let line = Line::starting_at(source, at);
        at = line.next;
        let starts_block = std::mem::replace(&mut after_blank, line.is_blank());
        if let Some(open) = fence {
            fence = fence.filter(|_| !(line.text.starts_with(open) && line.is_rule(3)));
            continue;
        }
        in_admonition &= line.is_blank() || line.indent > 0;
        let is_indented_code = line.indent >= 4 && depth == 0 && starts_block;
        let is_in_myst = myst.is_in_directive();
        if (!is_indented_code || is_in_myst || in_admonition)
            && let Some(next) = myst.strip(source, line, starts_block, &mut masked, out)
        {
            (at, after_blank) = (next, true);
            continue;
        }
        fence = opening_fence(line);
        let end = match byte(line.text, 0) {
            _ if is_indented_code && dialect != Dialect::Mdx => None,
            b'<' => jsx(source, line, &mut depth),
            b'{' => template(source, line, starts_block, out),
            // A link's definition that people use as a comment.
            b'[' if line.text.starts_with("[//]:") || line.text.starts_with("[comment]:") => {
                out.comment(source, line.range());
                None
            }
            b':' if line.text.starts_with(":::") => Some(line.end()),
            b'!' | b'?' | b'=' if is_admonition(line.text) => {
                in_admonition = true;
                Some(line.end())
            }
            b'i' | b'e' if starts_block && line.indent == 0 && is_module(line.text, dialect) => {
                Some(scan::lines(source, at).find(Line::is_blank).map_or(source.len(), |l| l.start))
            }
            _ => None,
        };
        if let Some(end) = end {
            masked.replace(line.at..end, ' ');
            at = at.max(end);
            after_blank = true;
        }
        if (depth > 0 || in_admonition || is_in_myst) != (edges.len() % 2 == 1) {
            edges.push(line.start);
        }
    }
    Plain { text: masked.finish(), edges }
}

fn opening_fence<'a>(line: Line<'a>) -> Option<&'a str> {
    let text = scan::list_marker(line.text).map_or(line, |marker| line.skip(marker)).text;
    let mark = Some(byte(text, 0)).filter(|mark| matches!(mark, b'`' | b'~'))?;
    let (fence, info) = text.split_at(scan::run(text, 0, |byte| byte == mark));
    (fence.len() >= 3 && !info.contains('`')).then_some(fence)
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
