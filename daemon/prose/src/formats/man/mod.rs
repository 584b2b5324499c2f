//! Manual pages in roff, with the macros of man and of mdoc. Macros that the page defines are not
//! expanded.

mod blocks;
mod inline;

use self::blocks::Blocks;
use self::inline::{Font, Inline};
use crate::Role;
use crate::builder::Builder;
use crate::directive::Spared;
use crate::quoting::Quoting;
use crate::scan::{self, Line, byte};

/// How many names of a page are looked for in its text.
const MAX_NAMES: usize = 32;

pub fn read(source: &str, out: &mut Builder) {
    let (inline, blocks) = (Inline::default(), Blocks::default());
    let mut reader = Reader { source, out, inline, blocks, at: 0, in_synopsis: false };
    while let Some(line) = reader.next_line() {
        match request(&line) {
            Some((name, arguments)) => reader.request(line, name, arguments),
            None if line.is_blank() => reader.out.start_block(Role::Paragraph),
            // A line that starts with a space is set as it stands, like a sample.
            None if reader.in_synopsis
                || (line.indent > 0 && !super::guess::is_prose(line.text)) =>
            {
                reader.out.start_block(Role::Paragraph);
            }
            None => reader.words(line),
        }
    }
    reader.start_block(Role::Paragraph);
    let names = names(source);
    out.spare_words(0, |_, word| {
        names.iter().any(|name| name.eq_ignore_ascii_case(word)).then_some(Spared::Name)
    });
}

/// What the page is about: the words before the dash in its section NAME.
fn names(source: &str) -> Vec<&str> {
    let is_heading = |line: &Line| {
        request(line).is_some_and(|(name, title)| {
            name.eq_ignore_ascii_case("sh") && title.text.trim_matches('"') == "NAME"
        })
    };
    let mut section = scan::lines(source, 0).skip_while(|line| !is_heading(line));
    let line = section.find(|line| request(line).is_none_or(|(name, _)| name == "Nm"));
    let names = line.and_then(|line| {
        let before_dash = line.text.split_once(" \\-").or_else(|| line.text.split_once(" - "));
        before_dash.map(|(names, _)| names).or_else(|| line.text.strip_prefix(".Nm "))
    });
    names.unwrap_or_default().split([' ', ',']).take(MAX_NAMES).collect()
}

/// The name and the arguments of the request or macro that the line calls.
fn request<'a>(line: &Line<'a>) -> Option<(&'a str, Line<'a>)> {
    (line.indent == 0 && line.text.starts_with(['.', '\''])).then_some(())?;
    let call = line.skip(1);
    // groff's `.do` only says how the request after it is to be read.
    let call = if call.text.starts_with("do ") { call.skip(2) } else { call };
    let name = &call.text[..scan::run(call.text, 0, |byte| byte > b' ' && byte != b'\\')];
    Some((name, call.skip(name.len())))
}

/// Whether the word is named as the macros of mdoc are.
fn is_mdoc_macro(word: &str) -> bool {
    matches!(word.as_bytes(), [b'A'..=b'Z', b'a'..=b'z'] | [b'A'..=b'Z', b'a'..=b'z', b'a'..=b'z'])
}

struct Reader<'a> {
    source: &'a str,
    out: &'a mut Builder,
    inline: Inline,
    blocks: Blocks<'a>,
    /// The start of the next line to read.
    at: usize,
    in_synopsis: bool,
}

impl<'a> Reader<'a> {
    /// The next line, without any comment.
    fn next_line(&mut self) -> Option<Line<'a>> {
        let mut line = scan::lines(self.source, self.at).next()?;
        self.at = line.next;
        let comment = line.text.find("\\\"").or_else(|| line.text.find("\\#"));
        if let Some(start) = comment.filter(|&start| !line.text[..start].ends_with('\\')) {
            self.out.comment(self.source, line.at + start + 2..line.end());
            line.text = line.text[..start].trim_end();
        }
        Some(line)
    }

    /// Starts a block as the macros for paragraphs do, which go back to the ordinary font.
    fn start_block(&mut self, role: Role) {
        self.inline.reset(self.source, self.at, self.out);
        self.out.start_block(role);
    }

    fn request(&mut self, line: Line<'a>, name: &str, arguments: Line<'a>) {
        if let Some(end) = self.blocks.end(self.source, line) {
            self.start_block(Role::Paragraph);
            if name == "TS" {
                self.table_text(end);
            }
            self.at = end;
            return;
        }
        // Without arguments, these take the next line.
        let takes_line = arguments.is_blank() && matches!(name, "SH" | "SS" | "B" | "I");
        let has_text =
            || scan::lines(self.source, self.at).next().is_some_and(|it| request(&it).is_none());
        let arguments = if takes_line && has_text() {
            self.next_line().unwrap_or(arguments)
        } else {
            arguments
        };
        match name {
            "SH" | "SS" | "Sh" | "Ss" => {
                self.start_block(Role::Heading);
                self.out.outline.heading(1 + usize::from(name.ends_with(['S', 's'])));
                self.phrase(arguments, Font::Roman);
                self.start_block(Role::Paragraph);
                if matches!(name, "SH" | "Sh") {
                    self.in_synopsis =
                        arguments.text.trim_matches('"').eq_ignore_ascii_case("synopsis");
                }
            }
            "if" | "ie" | "el" | "while" | "ds" | "as" | "ds1" => {
                self.at = self.blocks.past_condition(self.source, line.start).unwrap_or(self.at);
            }
            _ if self.in_synopsis => {}
            // The next line is the tag: an option, a file or a term.
            "TP" | "TQ" => {
                self.start_block(Role::ListItem);
                while self.next_line().is_some_and(|tag| {
                    tag.text.ends_with("\\c")
                        || request(&tag).is_some_and(|(name, _)| matches!(name, "" | "PD"))
                }) {}
            }
            "IP" | "HP" | "It" => self.start_block(Role::ListItem),
            "B" | "SB" => self.phrase(arguments, Font::Bold),
            "I" => self.phrase(arguments, Font::Italic),
            "CW" => self.phrase(arguments, Font::Typewriter),
            "SM" => self.phrase(arguments, Font::Roman),
            // A dash stands between the name and what it does.
            "Nd" => {
                self.start_block(Role::Paragraph);
                self.phrase(arguments, Font::Roman);
            }
            "Em" | "Sy" | "No" if !arguments.text.split(' ').any(is_mdoc_macro) => {
                self.phrase(arguments, Font::Italic);
            }
            "BI" | "BR" | "IB" | "IR" | "RB" | "RI" | "MR" | "OP" | "UR" | "MT" | "URL" => {
                self.name(line)
            }
            "UE" | "ME" => self.punctuation(arguments),
            "ft" | "fam" => {
                let font = self.inline.font_named(arguments.text);
                self.inline.set_font(self.source, font, line.start, self.out);
            }
            // These change the look of the text, and let the sentence go on.
            "" | "IX" | "ad" | "na" | "nh" | "hy" | "ne" | "ps" | "Sm" | "Bk" | "Ek" | "Tg" => {}
            "Pp" | "Lp" | "Bl" | "El" | "Bd" | "Ed" | "Dl" | "Dd" | "Dt" | "Os" | "Ex" | "Rv"
            | "Sp" | "Ve" | "PP" | "LP" | "P" => {
                self.start_block(Role::Paragraph);
            }
            _ if is_mdoc_macro(name) => self.name(line),
            // A break, a space or an indent leaves the font as it is.
            _ => self.out.start_block(Role::Paragraph),
        }
    }

    /// Reads the paragraphs between `T{` and `T}` in the table that ends at `end`.
    fn table_text(&mut self, end: usize) {
        let mut in_text = false;
        while self.at < end
            && let Some(line) = self.next_line()
        {
            if line.text.starts_with("T}") || line.text.ends_with("T{") {
                in_text = line.text.ends_with("T{");
                self.start_block(Role::Cell);
            } else if in_text && request(&line).is_some() {
                self.name(line);
            } else if in_text {
                self.words(line);
            }
        }
        self.start_block(Role::Paragraph);
    }

    fn words(&mut self, line: Line) {
        self.out.line_break();
        self.out.quoted(line.range(), Quoting::RoffText);
        self.inline.read(self.source, line.range(), self.out);
    }

    /// Arguments that are words in a font of their own.
    fn phrase(&mut self, mut arguments: Line<'a>, font: Font) {
        if let Some(inner) =
            arguments.text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'))
        {
            arguments = Line { at: arguments.at + 1, text: inner, ..arguments };
        }
        if arguments.text.contains('"') {
            return self.name(arguments);
        }
        self.out.line_break();
        self.out.quoted(arguments.range(), Quoting::RoffArguments);
        self.inline.read_in(font, self.source, arguments.range(), self.out);
    }

    /// A macro that stands for one name, such as `.BR ls (1),` or `.Fl v .`, with the sentence's
    /// punctuation after it.
    fn name(&mut self, line: Line<'a>) {
        let name = line.text.trim_end_matches([' ', '.', ',', ';', ':', '!', '?']);
        self.out.line_break();
        self.out.quoted(line.at..line.at + name.len(), Quoting::Fixed);
        self.out.code(self.source, line.at..line.at + name.len());
        self.punctuation(line.skip(name.len()));
    }

    fn punctuation(&mut self, marks: Line) {
        if b".,;:!?".contains(&byte(marks.text, 0)) {
            self.out.quoted(marks.range(), Quoting::Fixed);
            self.out.text(self.source, marks.at..marks.at + 1);
        }
    }
}
