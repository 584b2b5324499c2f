//! Manual pages in roff, with the macros of man and of mdoc. Macros that the page defines are not
//! expanded.

mod inline;

use self::inline::{Font, Inline};
use crate::Role;
use crate::builder::Builder;
use crate::directive::Spared;
use crate::quoting::Quoting;
use crate::scan::{self, Line, byte};

/// How many names of a page are looked for in its text.
const MAX_NAMES: usize = 32;

pub fn read(source: &str, out: &mut Builder) {
    let mut reader = Reader { source, out, inline: Inline::default(), at: 0, in_synopsis: false };
    while let Some(line) = reader.next_line() {
        match request(&line) {
            Some((name, arguments)) => reader.request(line, name, arguments),
            None if line.is_blank() => reader.start_block(Role::Paragraph),
            // A line that starts with a space is set as it stands, like a sample.
            None if reader.in_synopsis
                || (line.indent > 0 && !super::guess::is_prose(line.text)) =>
            {
                reader.start_block(Role::Paragraph);
            }
            None => reader.words(line, Quoting::RoffText),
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
    let name = &call.text[..scan::run(call.text, 0, |byte| byte > b' ' && byte != b'\\')];
    Some((name, call.skip(name.len())))
}

/// The request that ends the code, table or definition which this one starts.
fn closer(name: &str, arguments: &str) -> Option<&'static [&'static str]> {
    Some(match name {
        "nf" => &["fi", "SH", "SS"],
        "EX" => &["EE", "SH"],
        "TS" => &["TE"],
        "EQ" => &["EN"],
        "PS" => &["PE"],
        "SY" => &["YS", "SH"],
        "Vb" => &["Ve"],
        "Fo" => &["Fc"],
        "Rs" => &["Re"],
        "de" | "de1" | "am" | "ig" => &["."],
        "Bd" if arguments.contains("-literal") || arguments.contains("-unfilled") => &["Ed"],
        "Bl" if arguments.contains("-column") => &["El"],
        _ => return None,
    })
}

/// Whether the word is named as the macros of mdoc are.
fn is_mdoc_macro(word: &str) -> bool {
    matches!(word.as_bytes(), [b'A'..=b'Z', b'a'..=b'z'] | [b'A'..=b'Z', b'a'..=b'z', b'a'..=b'z'])
}

struct Reader<'a> {
    source: &'a str,
    out: &'a mut Builder,
    inline: Inline,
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

    fn start_block(&mut self, role: Role) {
        self.inline.set_font(self.source, Font::Roman, self.at, self.out);
        self.out.start_block(role);
    }

    fn request(&mut self, line: Line<'a>, name: &str, arguments: Line<'a>) {
        if let Some(closers) = closer(name, arguments.text) {
            self.start_block(Role::Paragraph);
            let is_closer =
                |line: &Line| request(line).is_some_and(|(name, _)| closers.contains(&name));
            self.at = scan::lines(self.source, self.at)
                .find(is_closer)
                .map_or(self.source.len(), |l| l.start);
            return;
        }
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
            "if" | "ie" | "el" | "while" => self.skip_conditional(line),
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
            "SM" | "Nd" => self.phrase(arguments, Font::Roman),
            "Em" | "Sy" | "No" if !arguments.text.split(' ').any(is_mdoc_macro) => {
                self.phrase(arguments, Font::Italic);
            }
            "BI" | "BR" | "IB" | "IR" | "RB" | "RI" | "MR" | "OP" | "UR" | "MT" | "URL" => {
                self.name(line)
            }
            "UE" | "ME" => self.punctuation(arguments),
            "ft" => {
                let font = Font::named(arguments.text);
                self.inline.set_font(self.source, font, line.start, self.out);
            }
            // These change the look of the text, and let the sentence go on.
            "" | "IX" | "ad" | "na" | "nh" | "hy" | "ne" | "ps" | "Sm" | "Bk" | "Ek" | "Tg" => {}
            "Pp" | "Lp" | "Bl" | "El" | "Bd" | "Ed" | "Dl" | "Dd" | "Dt" | "Os" | "Ex" | "Rv"
            | "Sp" | "Ve" => {
                self.start_block(Role::Paragraph);
            }
            _ if is_mdoc_macro(name) => self.name(line),
            _ => self.start_block(Role::Paragraph),
        }
    }

    /// Moves past the lines between `\{` and `\}`, and those that a backslash joins to this one.
    fn skip_conditional(&mut self, mut line: Line<'a>) {
        let mut depth = 0_usize;
        loop {
            depth += line.text.matches("\\{").count();
            depth = depth.saturating_sub(line.text.matches("\\}").count());
            let goes_on = depth > 0 || line.text.ends_with('\\');
            match goes_on.then(|| self.next_line()).flatten() {
                Some(next) => line = next,
                None => return,
            }
        }
    }

    fn words(&mut self, line: Line, quoting: Quoting) {
        self.out.line_break();
        self.out.quoted(line.range(), quoting);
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
        self.inline.set_font(self.source, font, arguments.at, self.out);
        self.words(arguments, Quoting::RoffArguments);
        self.inline.set_font(self.source, Font::Roman, arguments.end(), self.out);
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
