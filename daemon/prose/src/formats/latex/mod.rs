//! LaTeX. Macros are not expanded: one that is not known stands for a word, arguments and all.

mod commands;

use self::commands::{Command, Environment, command, environment};
use crate::builder::Builder;
use crate::scan::{self, Line, byte};
use crate::{Role, TokenKind};

/// How long an argument that is skipped, or a formula, may be.
const ARGUMENT_REACH: usize = 4000;

pub fn read(source: &str, out: &mut Builder) {
    let starting = |marker: &str| scan::lines(source, 0).find(|line| line.text.starts_with(marker));
    let body = starting("\\begin{document}").map_or(0, |line| line.at);
    let mut done = 0;
    for line in scan::lines(&source[..body], 0) {
        let title = ["\\title", "\\subtitle"].into_iter().find(|name| line.text.starts_with(name));
        if line.text.starts_with('%') {
            out.comment(source, line.range());
        } else if let Some(name) = title.filter(|_| line.at >= done) {
            let mut reader = Reader::new(&source[..body], line.at + name.len(), out);
            reader.skip_arguments(1);
            done = reader.at;
            Reader::new(&source[..done], line.at, out).read();
        }
    }
    let end = starting("\\end{document}").map_or(source.len(), |line| line.at).max(body);
    Reader::new(&source[..end], body, out).read();
}

/// Whether Beamer's list of slides starts at `at`, as in `\item<2->`.
fn is_overlay(source: &str, at: usize) -> bool {
    let list = scan::past_brackets(source, at, 40).map_or("", |end| &source[at + 1..end - 1]);
    list.contains(|c: char| c.is_ascii_digit() || c == '+') && !list.contains(['$', '\\', '\n'])
}

/// What the closing brace of a group has to do.
enum Group {
    Plain,
    Heading,
    /// The title of a frame or block of Beamer, which a subtitle may follow.
    Title,
    /// Restores whether the text was emphasized.
    Emphasis(bool),
    Footnote,
}

struct Reader<'a> {
    source: &'a str,
    out: &'a mut Builder,
    at: usize,
    groups: Vec<Group>,
    in_table: bool,
}

impl<'a> Reader<'a> {
    fn new(source: &'a str, at: usize, out: &'a mut Builder) -> Reader<'a> {
        Reader { source, out, at, groups: Vec::new(), in_table: false }
    }

    fn read(mut self) {
        while self.at < self.source.len() {
            self.step();
        }
        self.out.start_block(Role::Paragraph);
    }

    fn step(&mut self) {
        let (source, at) = (self.source, self.at);
        let is_doubled = byte(source, at + 1) == byte(source, at);
        self.at += 1;
        match byte(source, at) {
            b'\\' => self.command(at),
            b'%' => {
                let line = Line::starting_at(source, at);
                self.out.comment(source, line.range());
                self.at = line.next - usize::from(source[..line.next].ends_with('\n'));
            }
            b'\n' if byte(source, self.past_spaces(at + 1)) == b'\n' => self.new_block(),
            b'\n' => self.out.line_break(),
            b'$' if is_doubled => self.maths(at, at + 2, "$$"),
            b'$' => self.maths(at, at + 1, "$"),
            b'{' if ["{\\tt ", "{\\ttfamily"].iter().any(|font| source[at..].starts_with(font)) => {
                self.at = scan::past_brackets(source, at, ARGUMENT_REACH).unwrap_or(self.at);
                self.out.code(source, at..self.at);
            }
            b'{' => self.groups.push(Group::Plain),
            b'}' => match self.groups.pop() {
                Some(Group::Heading) => self.new_block(),
                Some(Group::Title) => self.heading(Group::Heading),
                Some(Group::Emphasis(before)) => self.out.emphasized = before,
                Some(Group::Footnote) => self.out.decoded(")", at..self.at),
                Some(Group::Plain) | None => {}
            },
            b'&' => self.new_block(),
            b'~' => self.out.decoded(" ", at..self.at),
            b'`' | b'\'' if is_doubled => {
                self.at += 1;
                self.out.decoded("\"", at..self.at);
            }
            b'`' => self.out.decoded("‘", at..self.at),
            _ => {
                self.at += scan::run(source, self.at, |byte| {
                    !matches!(
                        byte,
                        b'\\' | b'%' | b'\n' | b'$' | b'{' | b'}' | b'&' | b'~' | b'`' | b'\''
                    )
                });
                self.out.text(source, at..self.at);
            }
        }
    }

    fn new_block(&mut self) {
        self.out.start_block(if self.in_table { Role::Cell } else { Role::Paragraph });
    }

    fn past_spaces(&self, at: usize) -> usize {
        at + scan::run(self.source, at, |byte| matches!(byte, b' ' | b'\t' | b'\r'))
    }

    /// Moves past optional arguments and up to `most` required ones.
    fn skip_arguments(&mut self, mut most: usize) {
        loop {
            match byte(self.source, self.at) {
                b'[' => {}
                b'<' if is_overlay(self.source, self.at) => {}
                b'{' if most > 0 => most -= 1,
                _ => return,
            }
            match scan::past_brackets(self.source, self.at, ARGUMENT_REACH) {
                Some(end) => self.at = end,
                None => return,
            }
        }
    }

    /// Enters the command's argument, if it has one, and says whether it did.
    fn open(&mut self, group: Group) -> bool {
        self.skip_arguments(0);
        let opens = byte(self.source, self.at) == b'{';
        if opens {
            self.at += 1;
            self.groups.push(group);
        }
        opens
    }

    /// Ends the block, and starts a heading if an argument follows.
    fn heading(&mut self, group: Group) {
        self.new_block();
        if self.open(group) {
            self.out.role = Role::Heading;
        }
    }

    fn maths(&mut self, start: usize, mut from: usize, closer: &str) {
        let limit = self.source.len().min(start + ARGUMENT_REACH);
        self.at = from;
        while let Some(close) = scan::find_in(self.source, from..limit, closer) {
            from = close + closer.len();
            if !self.source[..close].ends_with('\\') {
                self.at = from;
                break;
            }
        }
        self.out.code(self.source, start..self.at);
    }

    fn command(&mut self, start: usize) {
        let source = self.source;
        let letters = scan::run(source, self.at, |byte| byte.is_ascii_alphabetic());
        self.at = source.ceil_char_boundary(self.at + letters.max(1));
        let name = &source[start + 1..self.at];
        self.at += usize::from(letters > 0 && byte(source, self.at) == b'*');
        match (name, command(name)) {
            ("(", _) => self.maths(start, self.at, "\\)"),
            ("[", _) => self.maths(start, self.at, "\\]"),
            ("\\", _) => {
                self.skip_arguments(0);
                if self.in_table { self.new_block() } else { self.out.line_break() }
            }
            (_, Command::Heading) => {
                if self.open(Group::Heading) {
                    self.out.start_block(Role::Heading);
                    self.out.outline.heading(commands::heading_level(name));
                }
            }
            (_, Command::Emphasis) => {
                self.out.emphasized |= self.open(Group::Emphasis(self.out.emphasized))
            }
            // A footnote is read as an aside in brackets, which keeps the sentence around it whole.
            (_, Command::Footnote) => {
                if self.open(Group::Footnote) {
                    self.out.line_break();
                    self.out.decoded("(", start..self.at);
                }
            }
            (_, Command::Skip(count)) => self.skip_arguments(count),
            (_, Command::Silent) => self.skip_arguments(usize::MAX),
            (_, Command::Break) => {
                self.skip_arguments(usize::MAX);
                self.in_table &= name != "end";
                self.new_block();
            }
            (_, Command::Citation) => {
                self.skip_arguments(1);
                if self.wants_noun() {
                    self.out.code(source, start..self.at);
                }
            }
            (_, Command::Placeholder(kind)) => {
                self.skip_arguments(usize::MAX);
                let end = start + source[start..self.at].trim_end().len();
                self.out.placeholder(kind, &source[start..end], start..end);
            }
            (_, Command::Text(text)) => self.out.decoded(text, start..self.at),
            (_, Command::Accent(mark)) => self.accent(start, mark),
            (_, Command::Verbatim) => self.verbatim(start),
            (_, Command::Item) => {
                self.skip_arguments(0);
                self.out.start_block(Role::ListItem);
            }
            (_, Command::Begin) => self.begin(start),
        }
    }

    /// Whether a citation here is part of the sentence, as in "see [1]".
    fn wants_noun(&self) -> bool {
        const LEADS: &[&str] = &["", "and", "by", "from", "in", "of", "see", "to", "with"];
        let text = self.out.block_text();
        let tail = text[text.ceil_char_boundary(text.len().saturating_sub(16))..].trim_end();
        let word = tail.rsplit([' ', '\n', '(']).next().unwrap_or(tail);
        word.ends_with('.') || LEADS.iter().any(|lead| lead.eq_ignore_ascii_case(word))
    }

    fn accent(&mut self, start: usize, mark: char) {
        let (letter, length) = match self.source.as_bytes()[self.at..] {
            [b'{', letter, b'}', ..] => (letter, 3),
            [b' ', letter, ..] => (letter, 2),
            [letter, ..] => (letter, 1),
            [] => return,
        };
        if letter.is_ascii_alphabetic() {
            self.at += length;
            self.out.decoded(&format!("{}{mark}", char::from(letter)), start..self.at);
        }
    }

    fn verbatim(&mut self, start: usize) {
        self.skip_arguments(0);
        let Some(mark) = self.source.get(self.at..self.at + 1) else { return };
        let closer = if mark == "{" { "}" } else { mark };
        if let Some(close) = scan::find_near(self.source, self.at + 1, closer)
            && !mark.trim().is_empty()
        {
            self.out.placeholder(
                TokenKind::Code,
                &self.source[self.at + 1..close],
                start..close + 1,
            );
            self.at = close + 1;
        }
    }

    fn begin(&mut self, start: usize) {
        let argument = self.at;
        self.skip_arguments(1);
        let name = self.source[argument..self.at].trim_start_matches('{');
        let name = name.split('}').next().unwrap_or(name);
        let environment = environment(name);
        if environment == Environment::Titled {
            return self.heading(Group::Title);
        }
        if matches!(environment, Environment::Maths | Environment::Code) {
            self.at = scan::past(self.source, self.at, &format!("\\end{{{name}}}"));
        } else {
            self.skip_arguments(usize::MAX);
        }
        self.in_table |= environment == Environment::Table;
        if environment == Environment::Maths {
            self.out.code(self.source, start..self.at);
        } else {
            self.new_block();
        }
    }
}
