//! reStructuredText and Sphinx, read line by line. Nesting shows only as indentation, so it needs
//! no stack.

mod inline;

use std::ops::Range;

use super::sphinx::{self, Content};
use crate::Role;
use crate::builder::Builder;
use crate::directive::Directive;
use crate::scan::{self, Line, byte};

/// Fields whose value is a type or a name.
const DATA_FIELDS: &[&str] =
    &["type", "rtype", "vartype", "meta", "author", "copyright", "license"];

pub fn read(source: &str, out: &mut Builder) {
    super::protect::rst(source, out);
    let mut reader = Reader { source, out, at: header_end(source), adornments: Vec::new() };
    while let Some(line) = reader.peek() {
        reader.at = line.next;
        if !line.is_blank() {
            reader.block(line);
        }
    }
    out.end_block();
}

/// The end of a header in the style of an e-mail, as PEPs have.
fn header_end(source: &str) -> usize {
    let is_field = |line: &Line| {
        let name = scan::run(line.text, 0, |byte| byte.is_ascii_alphabetic() || byte == b'-');
        name > 0 && byte(line.text, name) == b':'
    };
    let (mut fields, mut end) = (0, 0);
    for line in scan::lines(source, 0).take_while(|line| !line.is_blank()) {
        if line.indent == 0 && !is_field(&line) {
            return 0;
        }
        fields += usize::from(line.indent == 0);
        end = line.next;
    }
    if fields >= 3 { end } else { 0 }
}

struct Reader<'a> {
    source: &'a str,
    out: &'a mut Builder,
    /// The start of the next line to read.
    at: usize,
    /// The marks that underline headings, each with whether it also stands above, in the order of their first use.
    adornments: Vec<(u8, bool)>,
}

impl<'a> Reader<'a> {
    fn peek(&self) -> Option<Line<'a>> {
        scan::lines(self.source, self.at).next()
    }

    fn skip_while(&mut self, test: impl Fn(&Line) -> bool) {
        while let Some(line) = self.peek().filter(&test) {
            self.at = line.next;
        }
    }

    fn skip_deeper_than(&mut self, indent: usize) {
        self.skip_while(|line| line.is_blank() || line.indent > indent);
    }

    fn block(&mut self, mut line: Line<'a>) {
        let mut role = Role::Paragraph;
        while let Some(marker) = scan::list_marker(line.text) {
            (line, role) = (line.skip(marker), Role::ListItem);
        }
        if line.text == ".." || line.text.starts_with(".. ") {
            self.explicit_markup(line);
        } else if line.text.starts_with(">>>") || line.text.starts_with("__ ") {
            self.skip_while(|line| !line.is_blank());
        } else if is_table_border(&line) {
            self.table(line);
        } else if line.text == "::" {
            self.skip_deeper_than(line.indent);
        } else if let Some((name, length)) = field(line.text) {
            if DATA_FIELDS.iter().any(|field| field.eq_ignore_ascii_case(name)) {
                self.skip_deeper_than(line.indent);
            } else {
                self.paragraph(line.skip(length), Role::ListItem, Some(line.indent));
            }
        } else if line.text.starts_with("| ") {
            self.paragraph(line.skip(1), role, Some(line.indent));
        } else if !line.is_rule(2) && line.text != "-" {
            self.paragraph(line, role, None);
        }
    }

    fn note_heading(&mut self, title: Line, underline: Line) {
        let above = scan::line_start(self.source, title.start.saturating_sub(1));
        let is_overlined = Line::starting_at(self.source, above).text == underline.text;
        let adornment = (byte(underline.text, 0), is_overlined);
        let known = self.adornments.iter().position(|&other| other == adornment);
        self.adornments.extend(known.is_none().then_some(adornment));
        self.out.end_block();
        self.out.outline.heading(known.map_or(self.adornments.len(), |place| place + 1));
    }

    /// Reads the paragraph that starts with `first`. One that hangs from a marker at some
    /// indentation goes on in all lines that are indented more.
    fn paragraph(&mut self, first: Line<'a>, mut role: Role, hangs_from: Option<usize>) {
        let mut last = first;
        while let Some(line) = self.peek().filter(|line| !line.is_blank()) {
            let is_second = last.start == first.start;
            if line.is_rule(2) && line.text != "::" {
                role = if is_second { Role::Heading } else { role };
                self.note_heading(first, line);
                break;
            }
            let goes_on = match hangs_from {
                Some(indent) => line.indent > indent,
                None if line.indent == last.indent => true,
                // Badly indented lines are common, and only a short first line is a term.
                None if line.indent > last.indent => {
                    let is_term = is_second && role == Role::Paragraph && is_term(first, line);
                    role = if is_term { Role::Heading } else { role };
                    !is_term && !last.text.ends_with("::")
                }
                None => line.text.starts_with(char::is_lowercase),
            };
            let is_item = scan::list_marker(line.text).is_some()
                && (line.indent != last.indent || last.text.ends_with(':'));
            let is_markup = line.text.starts_with(".. ") || line.text.starts_with(">>>");
            if !goes_on || is_item || is_markup || field(line.text).is_some() {
                break;
            }
            (last, self.at) = (line, line.next);
        }
        let mut end = last.end();
        if let Some(before) = last.text.strip_suffix("::") {
            end -= if before.ends_with(' ') || before.is_empty() { 2 } else { 1 };
            let hung = hangs_from.filter(|_| last.start == first.start);
            self.skip_deeper_than(hung.map_or(last.indent, |indent| indent + 4));
        }
        self.inline(first.at..end, role);
    }

    fn inline(&mut self, range: Range<usize>, role: Role) {
        self.out.start_block(role);
        inline::read(self.source, range, self.out);
    }

    /// A directive, footnote, link target, substitution or comment.
    fn explicit_markup(&mut self, line: Line<'a>) {
        let body = line.skip(2);
        if body.text.starts_with('[')
            && let Some(label) = scan::past_brackets(body.text, 0, 80)
        {
            return self.paragraph(body.skip(label), Role::ListItem, Some(line.indent));
        }
        let name = body.text.split_once("::").map_or("", |(name, _)| name);
        let argument = body.skip(if name.is_empty() { 0 } else { name.len() + 2 });
        let name = name.trim_end().to_ascii_lowercase();
        match sphinx::content(&name) {
            content @ (Content::Prose | Content::Titled) => {
                if !argument.is_blank() {
                    let is_title = content == Content::Titled;
                    let role = if is_title { Role::Heading } else { Role::Paragraph };
                    self.paragraph(argument, role, Some(line.indent));
                }
                self.options(line.indent);
            }
            Content::Words => {
                self.skip_deeper_than(line.indent);
                let end = self.source[..self.at].trim_end().len().max(argument.at);
                self.out.directive(Directive::word_list(self.source, argument.at..end));
            }
            // The explanation may follow the version without a blank line.
            _ if name.starts_with("version") || name == "deprecated" => {}
            Content::Body => {
                self.options(line.indent);
                self.skip_while(|next| !next.is_blank() && next.indent > line.indent);
            }
            _ if body.is_blank() && self.peek().is_none_or(|next| next.is_blank()) => {}
            _ if name.is_empty() => {
                self.skip_deeper_than(line.indent);
                self.out.comment(self.source, line.at..self.at);
            }
            _ => {
                if name == "csv-table" {
                    self.inline(argument.range(), Role::Heading);
                }
                self.options(line.indent);
                self.skip_deeper_than(line.indent);
            }
        }
    }

    /// Moves past the options of the directive at this indentation, and reads those that are prose.
    fn options(&mut self, indent: usize) {
        while let Some(line) = self.peek().filter(|line| line.indent > indent)
            && let Some((name, length)) = field(line.text)
        {
            self.at = line.next;
            self.skip_while(|next| !next.is_blank() && next.indent > line.indent);
            if sphinx::PROSE_OPTIONS.contains(&name) {
                self.inline(line.skip(length).at..self.at, Role::Heading);
            }
        }
    }

    /// Reads each line of each cell on its own, since tokens must come in source order.
    fn table(&mut self, border: Line<'a>) {
        let separator = if border.text.starts_with('+') { "|" } else { "  " };
        while let Some(line) = self.peek().filter(|line| !line.is_blank()) {
            self.at = line.next;
            if line.text.bytes().all(|byte| b"+-=| ".contains(&byte)) {
                continue;
            }
            let mut start = line.at;
            for cell in line.text.split(separator) {
                self.inline(start..start + cell.len(), Role::Cell);
                start += cell.len() + separator.len();
            }
        }
    }
}

fn is_term(first: Line, next: Line) -> bool {
    first.text.len() < 50 || !next.text.starts_with(char::is_lowercase)
}

fn is_table_border(line: &Line) -> bool {
    let consists_of = |marks: &[u8]| line.text.bytes().all(|byte| marks.contains(&byte));
    (line.text.starts_with("+-") && consists_of(b"+-"))
        || (line.text.starts_with("==") && line.text.contains(' ') && consists_of(b"= "))
}

/// The first word of the field's name and the length of its marker, as in `:param path:`.
fn field(text: &str) -> Option<(&str, usize)> {
    let (name, value) = text.strip_prefix(':')?.split_once(':')?;
    let is_field = name.starts_with(char::is_alphabetic) && matches!(byte(value, 0), b' ' | 0);
    is_field.then(|| (name.split(' ').next().unwrap_or(name), name.len() + 2))
}
