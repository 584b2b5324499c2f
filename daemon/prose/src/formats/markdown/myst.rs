//! Blanks out what MyST adds to Markdown: the fences and options of directives, comments and labels.
//! The body of a directive that holds prose is left as ordinary Markdown.

use crate::builder::Builder;
use crate::formats::sphinx::{self, Content};
use crate::scan::{self, Line, Masked, byte};

#[derive(Default)]
pub struct Myst<'a> {
    /// The fences of the open directives that hold prose.
    fences: Vec<&'a str>,
    /// Between `$$` and `$$`, a `%` belongs to the formula.
    in_maths: bool,
}

impl<'a> Myst<'a> {
    pub fn is_in_directive(&self) -> bool {
        !self.fences.is_empty()
    }

    /// If MyST's own syntax starts on this line, blanks it out and returns where the next line to
    /// look at starts.
    pub fn strip(
        &mut self,
        source: &'a str,
        line: Line<'a>,
        starts_block: bool,
        masked: &mut Masked,
        out: &mut Builder,
    ) -> Option<usize> {
        let text = line.text;
        self.in_maths = (self.in_maths && !starts_block) ^ (text.matches("$$").count() % 2 == 1);
        match byte(text, 0) {
            _ if self.fences.pop_if(|fence| closes(&line, fence)).is_some() => {}
            b'`' | b'~' | b':' => return self.directive(source, line, masked),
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

    fn directive(&mut self, source: &'a str, line: Line<'a>, masked: &mut Masked) -> Option<usize> {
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
            Content::Code if mark == b':' => {
                let last = scan::lines(source, line.next).find(|last| closes(last, fence));
                masked.replace(line.at..last.map_or(source.len(), |last| last.end()), ' ');
                return Some(last.map_or(source.len(), |last| last.next));
            }
            Content::Code | Content::Unknown if mark != b':' && name != "image" => return None,
            Content::Prose | Content::Titled => keep_as_heading(line, argument, masked),
            _ => masked.replace(line.range(), ' '),
        }
        self.fences.push(fence);
        Some(strip_options(source, line.next, fence, masked))
    }
}

fn closes(line: &Line, fence: &str) -> bool {
    line.text.starts_with(fence) && line.is_rule(3)
}

/// Leaves `rest` of the line as a block of its own.
fn keep_as_heading(line: Line, rest: Line, masked: &mut Masked) {
    masked.replace_with(line.at..rest.at, "#");
}

/// Blanks out the options at `start`, which are lines of `:name: value` or a block of YAML, and
/// returns their end.
fn strip_options(source: &str, start: usize, fence: &str, masked: &mut Masked) -> usize {
    let (mut end, mut in_yaml) = (start, false);
    for line in scan::lines(source, start).take_while(|line| !closes(line, fence)) {
        let is_dashes = line.text == "---" && (in_yaml || line.start == start);
        let option = if in_yaml { Some(line.text) } else { line.text.strip_prefix(':') };
        let name = option.and_then(|option| option.split_once(':')).map(|(name, _)| name);
        match name.filter(|name| name.starts_with(char::is_alphabetic)) {
            Some(name) if sphinx::PROSE_OPTIONS.contains(&name) && !in_yaml => {
                keep_as_heading(line, line.skip(name.len() + 2), masked);
            }
            None if !in_yaml && !is_dashes => break,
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
