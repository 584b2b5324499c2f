//! LaTeX. Macros are not expanded: one that is not known stands for a word, arguments and all, unless
//! an argument is clearly prose.

mod arguments;
mod commands;
mod definitions;
mod environments;
mod preamble;

use self::arguments::Cursor;
use self::commands::{Arguments, Command};
use self::definitions::Definitions;
use self::environments::{Environment, environment};
use super::guess;
use crate::builder::Builder;
use crate::guard::Extent;
use crate::scan::{self, Line, Lookahead, byte};
use crate::{Protection, Role, TokenKind, locale};

/// How much of an argument is looked at to tell whether it is prose.
const SAMPLE_BYTES: usize = 300;

/// TeX allows no more.
const MAX_ARGUMENTS: usize = 9;

pub fn read(source: &str, out: &mut Builder) {
    let preamble = preamble::find(source).unwrap_or_default();
    if let Some((range, is_foreign)) = preamble.language {
        out.switch_language(0..range.end, is_foreign);
    }
    let mut reader = Reader {
        cursor: Cursor::new(source, 0),
        out,
        definitions: preamble.definitions,
        groups: Vec::new(),
        languages: Vec::new(),
        in_table: false,
    };
    for part in preamble.parts.into_iter().chain(std::iter::once(preamble.end..source.len())) {
        (reader.cursor.source, reader.cursor.at) = (&source[..part.end], part.start);
        while reader.cursor.at < part.end {
            reader.step();
        }
        reader.groups.clear();
        reader.out.start_block(Role::Paragraph);
    }
}

/// Whether an environment with this name is known to hold prose.
pub fn is_known_prose(name: &str) -> bool {
    holds_prose(name) && environment(name) != Environment::Unknown
}

/// Whether an environment with this name may hold something other than code or a formula.
pub fn holds_prose(name: &str) -> bool {
    !matches!(environment(name), Environment::Code | Environment::Maths)
}

/// The end of an environment of code or a formula that starts at `at`, in a format that allows LaTeX.
pub fn past_environment(text: &str, at: usize, lookahead: &mut Lookahead) -> Option<usize> {
    let name = text[at..].strip_prefix("\\begin{")?;
    let name = &name[..scan::run(name, 0, |byte| byte.is_ascii_alphabetic() || byte == b'*')];
    (!holds_prose(name)).then(|| lookahead.past(text, at, &format!("\\end{{{name}}}")))?
}

/// What the closing brace of a group has to do.
#[derive(Default)]
struct Group {
    /// The letter of the argument that it is, if any: see [`Arguments`]. That of an unknown macro is
    /// `u` if it is a block of its own, and else `U`.
    kind: u8,
    /// The arguments that follow.
    rest: Arguments,
    was_emphasized: bool,
    /// Whether the text around it is in another language, if the group has its own.
    outer_language: Option<bool>,
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    out: &'a mut Builder,
    definitions: Definitions<'a>,
    groups: Vec<Group>,
    /// The open environments that have their own language, each with that around it.
    languages: Vec<(&'a str, bool)>,
    in_table: bool,
}

impl<'a> Reader<'a> {
    fn step(&mut self) {
        let (source, at) = (self.cursor.source, self.cursor.at);
        let mark = byte(source, at);
        let is_doubled = byte(source, at + 1) == mark;
        if self.definitions.short_verbs.contains(&mark) && self.verbatim(at) {
            return;
        }
        self.cursor.at += 1;
        match mark {
            b'\\' => self.command(at),
            b'%' => {
                let line = Line::starting_at(source, at);
                self.out.comment(source, line.range());
                self.cursor.at = line.next - usize::from(source[..line.next].ends_with('\n'));
            }
            b'\n' if Line::starting_at(source, at + 1).is_blank() => self.new_block(),
            b'\n' => self.out.line_break(),
            b'$' => {
                self.cursor.at += usize::from(is_doubled);
                self.maths(at, if is_doubled { "$$" } else { "$" });
            }
            b'{' if ["{\\tt ", "{\\tt\\", "{\\ttfamily"]
                .iter()
                .any(|it| source[at..].starts_with(it)) =>
            {
                self.cursor.at = self.cursor.group_end(at).unwrap_or(at + 1);
                self.code(at);
            }
            b'{' => self.groups.push(Group::default()),
            b'}' => self.close_group(at),
            b'&' => self.new_block(),
            b'~' => self.out.decoded(" ", at..at + 1),
            b'`' | b'\'' if is_doubled => {
                self.cursor.at += 1;
                self.out.decoded("\"", at..at + 2);
            }
            b'`' => self.out.decoded("‘", at..at + 1),
            _ => {
                let is_plain = |byte: u8| {
                    !matches!(
                        byte,
                        b'\\' | b'%' | b'\n' | b'$' | b'{' | b'}' | b'&' | b'~' | b'`' | b'\''
                    ) && !self.definitions.short_verbs.contains(&byte)
                };
                self.cursor.at += scan::run(source, at + 1, is_plain);
                self.out.text(source, at..self.cursor.at);
            }
        }
    }

    fn new_block(&mut self) {
        self.out.start_block(if self.in_table { Role::Cell } else { Role::Paragraph });
    }

    /// Adds all from `start` to here as code.
    fn code(&mut self, start: usize) {
        self.out.code(self.cursor.source, start..self.cursor.at);
    }

    fn maths(&mut self, start: usize, closer: &str) {
        self.cursor.skip_maths(closer);
        self.code(start);
    }

    fn verbatim(&mut self, start: usize) -> bool {
        let Some(content) = self.cursor.verbatim() else { return false };
        self.out.placeholder(TokenKind::Code, &self.cursor.source[content], start..self.cursor.at);
        true
    }

    /// Moves on to the first of `arguments` that is prose, and says whether there is one. The command
    /// is at `start`.
    fn enter(&mut self, start: usize, mut arguments: Arguments) -> bool {
        let mut language = None;
        self.cursor.skip_options();
        while let Some((&kind, rest)) = arguments.split_first() {
            arguments = rest;
            if (kind == b't' && self.cursor.byte() != b'{') || !self.cursor.reach_argument() {
                return false;
            }
            match kind {
                b's' => self.cursor.skip_arguments(1),
                b'l' => {
                    language = Some(locale::is_foreign_name(self.cursor.word()).unwrap_or(true))
                }
                // A few words in another language stand in their sentence as a name does.
                _ if language == Some(true) && !self.out.is_foreign() => {
                    self.cursor.argument();
                    self.code(start);
                }
                _ => {
                    self.open_group(start, kind, rest, language);
                    return true;
                }
            }
        }
        false
    }

    fn open_group(&mut self, start: usize, kind: u8, rest: Arguments, language: Option<bool>) {
        self.cursor.at += 1;
        let opener = start..self.cursor.at;
        let outer_language = language.map(|it| self.out.switch_language(opener.clone(), it));
        self.groups.push(Group { kind, rest, was_emphasized: self.out.emphasized, outer_language });
        match kind {
            b'h' | b't' => self.out.start_block(Role::Heading),
            b'b' => self.new_block(),
            b'e' => self.out.emphasized = true,
            // A footnote is read as an aside in brackets, which keeps the sentence around it whole.
            b'f' => {
                self.out.line_break();
                self.out.decoded("(", opener);
            }
            _ => {}
        }
    }

    fn close_group(&mut self, at: usize) {
        let Some(group) = self.groups.pop() else { return };
        match group.kind {
            b'h' | b't' | b'b' | b'u' => self.new_block(),
            b'e' => self.out.emphasized = group.was_emphasized,
            b'f' => self.out.decoded(")", at..at + 1),
            _ => {}
        }
        if let Some(outer) = group.outer_language {
            self.out.switch_language(at..at + 1, outer);
        }
        if matches!(group.kind, b'u' | b'U') {
            self.out.protect_part(at..at + 1, Extent::End, Protection::MaybeCode);
            self.enter_unknown(true);
        } else if !group.rest.is_empty() {
            self.enter(at + 1, group.rest);
        }
    }

    fn command(&mut self, start: usize) {
        let (source, name) = (self.cursor.source, self.cursor.name());
        match (name, self.definitions.command(name)) {
            ("(", _) => self.maths(start, "\\)"),
            ("[", _) => self.maths(start, "\\]"),
            ("\\", _) => {
                self.cursor.at += usize::from(self.cursor.byte() == b'*');
                self.cursor.skip_options();
                if self.in_table { self.new_block() } else { self.out.line_break() }
            }
            ("selectlanguage", _) => {
                let is_foreign = locale::is_foreign_name(self.cursor.word()).unwrap_or(true);
                let outer = self.out.switch_language(start..self.cursor.at, is_foreign);
                if let Some(group) = self.groups.last_mut() {
                    group.outer_language.get_or_insert(outer);
                }
            }
            // Without braces, these go up to the end of a word and of a statement.
            ("input" | "tikz", _) if !self.cursor.reach_argument() => {
                let (from, end) =
                    (self.cursor.past_gap(), if name == "tikz" { b';' } else { b' ' });
                let length = scan::run(source, from, |byte| byte != end && byte != b'\n');
                self.cursor.at = from + length;
                self.code(start);
            }
            ("textenglish", _) if self.cursor.reach_argument() => {
                self.open_group(start, b'p', b"", Some(false));
            }
            (_, Command::Takes(arguments)) => {
                if arguments == b"h" || name.starts_with("sub") {
                    self.optional_title();
                }
                if self.enter(start, arguments) && arguments.ends_with(b"h") {
                    self.out.outline.heading(commands::heading_level(name));
                }
            }
            (_, Command::Breaks(arguments)) => {
                self.enter(start, arguments);
                self.cursor.skip_options();
                self.new_block();
            }
            (_, Command::Citation) => {
                self.cursor.argument();
                if self.wants_noun() {
                    self.code(start);
                }
            }
            (_, Command::Placeholder(kind, count)) => {
                self.cursor.skip_arguments(count);
                self.cursor.at += if source[self.cursor.at..].starts_with("{}") { 2 } else { 0 };
                self.out.placeholder(kind, &source[start..self.cursor.at], start..self.cursor.at);
            }
            (_, Command::Text(text)) => {
                // The space that ends the command's name is not in the quotation.
                let opens_quotation = matches!(text, "“" | "‘" | "«");
                self.cursor.at += usize::from(opens_quotation && self.cursor.byte() == b' ');
                self.out.decoded(text, start..self.cursor.at);
            }
            (_, Command::Accent(mark)) => self.accent(start, mark),
            (_, Command::Verbatim(count)) => {
                self.cursor.skip_options();
                self.cursor.skip_arguments(count);
                self.verbatim(start);
            }
            (_, Command::Until(closer)) => self.cursor.skip_until(closer),
            (_, Command::Item) => {
                self.optional_title();
                self.out.start_block(Role::ListItem);
            }
            (_, Command::Begin) => self.begin(start),
            (_, Command::End) => self.end(start),
            (_, Command::Unknown) if self.definitions.read(name, &mut self.cursor) => {
                self.new_block()
            }
            (_, Command::Unknown) => self.unknown(start, name),
        }
    }

    fn unknown(&mut self, start: usize, name: &str) {
        if self.definitions.opens_formula(name) == Some(true) {
            self.skip_own_formula();
            return self.code(start);
        }
        // polyglossia has a command such as `\textfrench` for each language.
        let is_foreign = name.strip_prefix("text").and_then(locale::is_foreign_name) == Some(true);
        if !self.enter_unknown(!is_foreign && !commands::names_code(name)) {
            self.code(start);
        }
    }

    /// Moves past the macro that ends a formula, if the paragraph has one.
    fn skip_own_formula(&mut self) {
        let (source, from, definitions) = (self.cursor.source, self.cursor.at, &self.definitions);
        let end = self.cursor.lookahead.search(source, from, |text| {
            let mut cursor = Cursor::new(text, from);
            loop {
                let next = scan::find(text, cursor.at, "\\")?;
                let mut between = scan::lines(&text[..next + 1], cursor.at).skip(1);
                (!between.any(|line| line.is_blank())).then_some(())?;
                cursor.at = next + 1;
                let name = cursor.name();
                let is_end = name == "end" && cursor.word().contains("eq");
                if is_end || definitions.opens_formula(name) == Some(false) {
                    return Some(cursor.at);
                }
            }
        });
        self.cursor.at = end.unwrap_or(from);
    }

    /// Moves past what seem to be arguments. If one `may_be_prose` and clearly is, it enters that one
    /// and says so.
    fn enter_unknown(&mut self, may_be_prose: bool) -> bool {
        let source = self.cursor.source;
        for count in 0..MAX_ARGUMENTS {
            self.cursor.skip_options();
            let open = self.cursor.past_gap();
            if byte(source, open) != b'{' {
                break;
            }
            let sample = &source[open + 1..source.floor_char_boundary(open + SAMPLE_BYTES)];
            let length = scan::past_brackets(source, open, SAMPLE_BYTES).map(|end| end - open - 2);
            let sample = &sample[..length.unwrap_or(sample.len())];
            if may_be_prose && is_prose(sample) {
                // Only in the middle of a sentence is it taken for a part of that.
                let before = self.out.block_text().trim_end();
                let is_inline = count == 0
                    && before.ends_with(|c: char| c.is_alphabetic() || c == ',')
                    && !sample.starts_with(char::is_uppercase);
                if !is_inline {
                    self.new_block();
                }
                self.cursor.at = open + 1;
                self.out.protect_part(open..open + 1, Extent::Start, Protection::MaybeCode);
                self.groups
                    .push(Group { kind: if is_inline { b'U' } else { b'u' }, ..Group::default() });
                return true;
            }
            // After a space, a group of several words may have nothing to do with the command.
            let is_apart = open > self.cursor.at
                && (sample.starts_with('\\')
                    || (count == 0 && may_be_prose && sample.contains(' ')));
            match (!is_apart).then(|| self.cursor.group_end(open)).flatten() {
                Some(end) => self.cursor.at = end,
                None => break,
            }
        }
        false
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
        let (letter, length) = match self.cursor.source.as_bytes()[self.cursor.at..] {
            [b'{', letter, b'}', ..] => (letter, 3),
            [b' ', letter, ..] => (letter, 2),
            [letter, ..] => (letter, 1),
            [] => return,
        };
        if letter.is_ascii_alphabetic() {
            self.cursor.at += length;
            self.out.decoded(&format!("{}{mark}", char::from(letter)), start..self.cursor.at);
        }
    }

    fn begin(&mut self, start: usize) {
        let name = self.cursor.word();
        let environment = self.definitions.environment(name);
        if environment != Environment::Maths {
            self.in_table |= matches!(environment, Environment::Table(_));
            self.new_block();
        }
        let language = match environment {
            Environment::Prose(b"l") => locale::is_foreign_name(self.cursor.word()).or(Some(true)),
            _ => locale::is_foreign_name(name),
        };
        if let Some(is_foreign) = language {
            self.languages
                .push((name, self.out.switch_language(start..self.cursor.at, is_foreign)));
            return self.cursor.skip_options();
        }
        match environment {
            Environment::Maths => {
                self.cursor.skip_environment(name);
                self.code(start);
            }
            Environment::Code => self.cursor.skip_environment(name),
            Environment::Prose(arguments) | Environment::Table(arguments) => {
                self.enter(start, arguments);
            }
            Environment::Theorem => self.optional_title(),
            Environment::Unknown => drop(self.enter_unknown(true)),
        }
    }

    /// Moves past optional arguments, and reads those that are several words without markup.
    fn optional_title(&mut self) {
        while let Some(title) = self.cursor.option() {
            let text = self.cursor.source[title.clone()].trim();
            if text.contains(' ') && !text.contains(['\\', '$', '=', '{', '%', '~']) {
                self.out.start_block(Role::Heading);
                self.out.text(self.cursor.source, title);
                self.new_block();
            }
        }
    }

    fn end(&mut self, start: usize) {
        let (source, name) = (self.cursor.source, self.cursor.word());
        self.in_table &= !matches!(self.definitions.environment(name), Environment::Table(_));
        self.new_block();
        if let Some((_, outer)) = self.languages.pop_if(|(open, _)| *open == name) {
            self.out.switch_language(start..self.cursor.at, outer);
        }
        if name == "document" && preamble::starts_command_line(source, start) {
            self.cursor.at = source.len();
        }
    }
}

/// Whether the start of an argument is clearly a sentence or a part of one.
fn is_prose(sample: &str) -> bool {
    let words = sample.split_ascii_whitespace().filter(|chunk| !chunk.starts_with(['\\', '%']));
    let words: Vec<_> = words.collect();
    words.iter().any(|word| guess::is_function_word(word))
        && !words.first().is_some_and(|first| first.contains('='))
        && !sample.contains("\\tt")
        && guess::is_prose(&words.join(" ").replace(['{', '}'], ""))
}
