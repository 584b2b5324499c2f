//! Blanks out what MyST adds to Markdown: the fences and options of directives, comments and labels.
//! The body of a directive that holds prose is left as ordinary Markdown.

use super::containers::{Inner, closes};
use crate::builder::Builder;
use crate::directive::Directive;
use crate::formats::sphinx::{self, Content};
use crate::scan::{self, Line, Lookahead, Masked, byte};

#[derive(Default)]
pub struct Myst<'a> {
    /// The fences of the open directives that hold prose.
    fences: Vec<&'a str>,
    /// Between `$$` and `$$`, a `%` belongs to the formula.
    in_maths: bool,
    /// The line looked at last started between them.
    was_in_maths: bool,
    lookahead: Lookahead,
}

impl<'a> Myst<'a> {
    pub fn is_in_directive(&self) -> bool {
        !self.fences.is_empty()
    }

    pub fn is_in_maths(&self) -> bool {
        self.was_in_maths
    }

    /// Takes note that a formula which started on the last line has been dealt with as a whole.
    pub fn leave_maths(&mut self) {
        self.in_maths = false;
    }

    /// Ends the open directive if the line is its fence, and says whether it was.
    pub fn close(&mut self, line: &Line) -> bool {
        self.fences.pop_if(|fence| closes(line, fence)).is_some()
    }

    /// If MyST's own syntax starts on this line, blanks it out and returns where the next line to
    /// look at starts.
    pub fn strip(
        &mut self,
        source: &'a str,
        inner: Inner<'a>,
        starts_block: bool,
        masked: &mut Masked,
        out: &mut Builder,
    ) -> Option<usize> {
        let (line, text) = (inner.line, inner.line.text);
        self.was_in_maths = self.in_maths && !starts_block;
        self.in_maths = self.was_in_maths ^ (text.matches("$$").count() % 2 == 1);
        match byte(text, 0) {
            _ if !inner.starts_item && self.close(&line) => {}
            b'`' | b'~' | b':' => return self.directive(source, inner, masked, out),
            _ if inner.starts_item => return None,
            b'%' if !self.in_maths && (starts_block || byte(text, 1) <= b' ') => {
                out.comment(source, line.range());
            }
            b'(' if text.ends_with(")=") => {}
            b'+' if text == "+++" || text.starts_with("+++ {") => {}
            b'^' if line.is_rule(3) && self.is_in_directive() => {}
            _ => return None,
        }
        masked.replace(line.range(), ' ');
        Some(line.next)
    }

    fn directive(
        &mut self,
        source: &'a str,
        inner: Inner<'a>,
        masked: &mut Masked,
        out: &mut Builder,
    ) -> Option<usize> {
        let line = inner.line;
        let mark = byte(line.text, 0);
        let fence = &line.text[..scan::run(line.text, 0, |byte| byte == mark)];
        let info = line.skip(fence.len());
        let (name, _) = info.text.strip_prefix('{')?.split_once('}')?;
        // Pandoc puts classes and ids in the same place.
        if fence.len() < 3 || !name.starts_with(char::is_alphabetic) || name.contains([' ', '=']) {
            return None;
        }
        let argument = info.skip(name.len() + 2);
        match sphinx::content(&name.to_ascii_lowercase()) {
            content @ (Content::Code | Content::Words)
                if name != "image" && (mark == b':' || content == Content::Words) =>
            {
                let is_last = |it: &Line| inner.later(*it).is_some_and(|it| closes(&it, fence));
                let last = self.lookahead.line(source, line.next, is_last);
                let end = last.map_or_else(|| scan::paragraph_end(source, line.at), |it| it.end());
                if content == Content::Words {
                    out.directive(Directive::word_list(source, argument.at..end));
                }
                masked.replace_with(line.at..source[..end].trim_end().len(), "#");
                return Some(last.map_or(end, |last| last.next));
            }
            Content::Code | Content::Unknown if mark != b':' && name != "image" => return None,
            Content::Prose | Content::Titled => keep_as_heading(line, argument, masked),
            // What changed may follow the version.
            _ if name.starts_with("version") || name == "deprecated" => {
                let version = argument.text.split(' ').next().unwrap_or_default();
                keep_as_heading(line, argument.skip(version.len()), masked);
            }
            // An empty heading keeps a list item from starting with blank lines.
            _ => masked.replace_with(line.range(), "#"),
        }
        self.fences.push(fence);
        Some(strip_options(source, inner, fence, masked))
    }
}

/// Leaves `rest` of the line as a block of its own.
fn keep_as_heading(line: Line, rest: Line, masked: &mut Masked) {
    masked.replace_with(line.at..rest.at, "#");
}

/// Blanks out the options below the `first` line, which are lines of `:name: value` or a block of YAML, and
/// returns their end.
fn strip_options(source: &str, first: Inner, fence: &str, masked: &mut Masked) -> usize {
    let start = first.line.next;
    let (mut end, mut in_yaml) = (start, false);
    let lines = scan::lines(source, start).map_while(|line| first.later(line));
    for line in lines.take_while(|line| !closes(line, fence)) {
        let is_dashes = line.text == "---" && (in_yaml || line.start == start);
        let option = if in_yaml { Some(line.text) } else { line.text.strip_prefix(':') };
        let name = option.and_then(|option| option.split_once(':')).map(|(name, _)| name);
        match name.filter(|name| name.starts_with(char::is_alphabetic)) {
            Some(name) if sphinx::PROSE_OPTIONS.contains(&name) && !in_yaml => {
                keep_as_heading(line, line.skip(name.len() + 2), masked);
            }
            None if !is_dashes && (!in_yaml || line.is_blank()) => break,
            _ => masked.replace(line.range(), ' '),
        }
        end = line.next;
        if is_dashes && in_yaml {
            break;
        }
        in_yaml |= is_dashes;
    }
    end
}
