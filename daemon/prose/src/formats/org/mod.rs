//! Org, read line by line.

mod inline;

use std::ops::Range;

use super::latex;
use crate::builder::Builder;
use crate::scan::{self, Line, Lookahead, byte};
use crate::{Role, locale};

/// Blocks that do not hold prose.
const CODE_BLOCKS: &[&str] = &["src", "example", "export", "comment", "html", "latex", "ascii"];

/// Keywords whose value is prose.
const PROSE_KEYWORDS: &[&str] = &["title", "subtitle", "caption", "description"];

const PLANNING: &[&str] = &["SCHEDULED:", "DEADLINE:", "CLOSED:", "CLOCK:", "%%("];

const STATES: &[&str] = &["TODO", "DONE", "NEXT", "WAITING", "HOLD", "CANCELED", "CANCELLED"];

pub fn read(source: &str, out: &mut Builder) {
    let mut reader = Reader { source, out, at: 0, pending: None, lookahead: Lookahead::default() };
    while let Some(line) = scan::lines(source, reader.at).next() {
        reader.at = line.next;
        reader.line(line);
    }
    reader.start_block(Role::Paragraph);
}

/// The number of stars of a heading.
fn level(line: &Line) -> Option<usize> {
    let stars = scan::run(line.text, 0, |byte| byte == b'*');
    (line.indent == 0 && stars > 0 && byte(line.text, stars) == b' ').then_some(stars)
}

fn strip_prefix_in_any_case<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    text.split_at_checked(prefix.len())
        .filter(|(start, _)| start.eq_ignore_ascii_case(prefix))
        .map(|(_, rest)| rest)
}

struct Reader<'a> {
    source: &'a str,
    out: &'a mut Builder,
    /// The start of the next line to read.
    at: usize,
    /// The lines of the open paragraph, which inline markup may run across.
    pending: Option<Range<usize>>,
    lookahead: Lookahead,
}

impl<'a> Reader<'a> {
    fn start_block(&mut self, role: Role) {
        if let Some(range) = self.pending.take() {
            inline::read(self.source, range, self.out);
        }
        self.out.start_block(role);
    }

    /// Reads `range` as a block of its own.
    fn block(&mut self, range: Range<usize>, role: Role) {
        self.start_block(role);
        self.pending = Some(range);
        self.start_block(Role::Paragraph);
    }

    /// Moves past the line that passes `is_last`. Without one before the next heading, Org sees no
    /// block or drawer, so no more than a paragraph is left out.
    fn skip_through(&mut self, is_last: impl Fn(&str) -> bool) {
        self.start_block(Role::Paragraph);
        let (source, from) = (self.source, self.at);
        let section = |text| scan::lines(text, from).take_while(|line| level(line).is_none());
        let last =
            self.lookahead.search(source, from, |text| section(text).find(|it| is_last(it.text)));
        let last = last.or_else(|| section(source).take_while(|line| !line.is_blank()).last());
        self.at = last.map_or(from, |last| last.next);
    }

    fn line(&mut self, line: Line<'a>) {
        let text = line.text;
        let is_marker = byte(text, 1) <= b' ';
        match byte(text, 0) {
            _ if let Some(stars) = level(&line) => self.heading(line, stars),
            b'#' if byte(text, 1) == b'+' => self.keyword(line.skip(2)),
            b'#' if is_marker => {
                self.start_block(Role::Paragraph);
                self.out.comment(self.source, line.range());
            }
            b':' if text.eq_ignore_ascii_case(":properties:")
                || text.eq_ignore_ascii_case(":logbook:") =>
            {
                self.skip_through(|text| text.eq_ignore_ascii_case(":end:"));
            }
            // Fixed-width text, or the edge of a drawer of prose.
            b':' if is_marker || (text.ends_with(':') && !text.contains(' ')) => {
                self.start_block(Role::Paragraph)
            }
            b'\\'
                if let Some((name, _)) =
                    text.strip_prefix("\\begin").and_then(|it| it.split_once('}')) =>
            {
                let closer = format!("\\end{name}}}");
                self.start_block(Role::Paragraph);
                if !text.contains(&closer) {
                    self.skip_through(|text| text.contains(&closer));
                }
            }
            b'|' => self.row(line),
            b'[' if text.starts_with("[fn:") && line.indent == 0 => {
                self.item(line.skip(scan::past_brackets(text, 0, scan::REACH).unwrap_or(0)));
            }
            _ if line.is_blank()
                || line.is_rule(5)
                || text.starts_with("+-")
                || PLANNING.iter().any(|start| text.starts_with(start)) =>
            {
                self.start_block(Role::Paragraph);
            }
            _ if let Some(marker) = scan::list_marker(text) => self.item(line.skip(marker)),
            _ => {
                self.pending =
                    Some(self.pending.as_ref().map_or(line.at, |open| open.start)..line.end())
            }
        }
    }

    fn heading(&mut self, line: Line<'a>, stars: usize) {
        let mut title = line.skip(stars);
        let first = title.text.split(' ').next().unwrap_or_default();
        title = title.skip(if STATES.contains(&first) { first.len() } else { 0 });
        if title.text.starts_with("[#") {
            title = title.skip(scan::past_brackets(title.text, 0, 6).unwrap_or(0));
        }
        if title.text.split(' ').next() == Some("COMMENT") {
            let next = scan::lines(self.source, self.at)
                .find(|line| level(line).is_some_and(|level| level <= stars));
            self.at = next.map_or(self.source.len(), |next| next.start);
            return self.start_block(Role::Paragraph);
        }
        let tags = title
            .text
            .rsplit([' ', '\t'])
            .next()
            .filter(|last| last.starts_with(':') && last.ends_with(':'));
        self.start_block(Role::Heading);
        self.out.outline.heading(stars);
        self.block(title.at..title.end() - tags.map_or(0, str::len), Role::Heading);
    }

    /// What follows `#+`.
    fn keyword(&mut self, line: Line<'a>) {
        let name =
            &line.text[..scan::run(line.text, 0, |byte| byte > b' ' && !b":[".contains(&byte))];
        // A caption may have a short form in brackets, and results a hash.
        let has_brackets = byte(line.text, name.len()) == b'[';
        let colon =
            if has_brackets { line.text.find("]:").map_or(0, |at| at + 1) } else { name.len() };
        let value = (byte(line.text, colon) == b':').then(|| line.skip(colon + 1));
        let is_among =
            |names: &[&str], name: &str| names.iter().any(|known| known.eq_ignore_ascii_case(name));
        match strip_prefix_in_any_case(name, "begin_") {
            Some(kind) if is_among(CODE_BLOCKS, kind) || !latex::holds_prose(kind) => {
                let closer = format!("#+end_{kind}");
                self.skip_through(|text| text.eq_ignore_ascii_case(&closer));
            }
            // A dynamic block, which Org fills in.
            None if name.eq_ignore_ascii_case("begin") => {
                self.skip_through(|text| text.eq_ignore_ascii_case("#+end:"))
            }
            None if is_among(PROSE_KEYWORDS, name)
                && let Some(value) = value =>
            {
                if has_brackets {
                    self.block(line.at + name.len() + 1..line.at + colon - 1, Role::Heading);
                }
                self.block(value.range(), Role::Heading);
            }
            None if name.eq_ignore_ascii_case("results") => self.skip_results(),
            None if name.eq_ignore_ascii_case("language")
                && let Some(is_foreign) = value.and_then(|it| locale::is_foreign(it.text)) =>
            {
                self.out.switch_language(0..line.end(), is_foreign);
            }
            _ => self.start_block(Role::Paragraph),
        }
    }

    /// Moves past what a program printed: one drawer, block, table, list or paragraph.
    fn skip_results(&mut self) {
        self.start_block(Role::Paragraph);
        let Some(first) = scan::lines(self.source, self.at).next() else { return };
        if first.text.eq_ignore_ascii_case(":results:") {
            self.skip_through(|text| text.eq_ignore_ascii_case(":end:"));
        } else if strip_prefix_in_any_case(first.text, "#+begin_").is_some() {
            self.skip_through(|text| strip_prefix_in_any_case(text, "#+end_").is_some());
        } else {
            let mark = Some(byte(first.text, 0)).filter(|mark| b"|:".contains(mark));
            let goes_on = |line: &Line| {
                !line.is_blank()
                    && level(line).is_none()
                    && strip_prefix_in_any_case(line.text, "#+begin").is_none()
                    && mark.is_none_or(|mark| byte(line.text, 0) == mark)
            };
            let last = scan::lines(self.source, self.at).take_while(goes_on).last();
            self.at = last.map_or(self.at, |last| last.next);
        }
    }

    fn item(&mut self, mut line: Line<'a>) {
        if ["[ ]", "[X]", "[x]", "[-]"].iter().any(|mark| line.text.starts_with(mark)) {
            line = line.skip(3);
        }
        let term =
            line.text.split_once(" :: ").map(|(term, _)| term).or(line.text.strip_suffix(" ::"));
        if let Some(term) = term {
            self.block(line.at..line.at + term.len(), Role::Heading);
            line = line.skip(term.len() + " ::".len());
        }
        self.start_block(Role::ListItem);
        self.pending = Some(line.range());
    }

    fn row(&mut self, line: Line<'a>) {
        self.start_block(Role::Paragraph);
        let mut start = line.at;
        for cell in line.text.split('|').filter(|_| !line.text.starts_with("|-")) {
            self.block(start..start + cell.len(), Role::Cell);
            start += cell.len() + 1;
        }
    }
}
