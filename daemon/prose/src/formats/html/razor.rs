//! Razor: HTML in which `@` starts C#, in which a tag starts HTML again.

use std::ops::Range;

use super::split::Split;
use super::{TAG_REACH, is_void, tag_end, tag_name};
use crate::Language;
use crate::builder::Builder;
use crate::formats::code::Lexer;
use crate::scan::{self, Line, Lookahead, byte};

/// Deeper code is taken for text of no interest.
const MAX_DEPTH: usize = 40;

/// What has the rest of its line for its arguments.
const DIRECTIVES: &str = "addTagHelper attribute implements inherits inject layout model namespace \
    page preservewhitespace removeTagHelper rendermode section tagHelperPrefix typeparam using";

/// What has a block of code.
const STATEMENTS: &str = "code do for foreach functions helper if lock switch try using while";

pub fn read(source: &str, out: &mut Builder) {
    let lexer = Lexer::new(source, Language::CSharp);
    let (split, lookahead) = (Split::new(source), Lookahead::default());
    let mut scanner = Scanner { source, lexer, split, lookahead, out };
    scanner.markup(0..source.len(), 0);
    scanner.split.read(Language::CSharp, false, scanner.out);
}

struct Scanner<'a> {
    source: &'a str,
    lexer: Lexer<'a>,
    split: Split<'a>,
    lookahead: Lookahead,
    out: &'a mut Builder,
}

fn word(text: &str, at: usize) -> &str {
    let rest = text.get(at..).unwrap_or_default();
    &rest[..scan::run(rest, 0, |byte| byte.is_ascii_alphanumeric() || byte == b'_')]
}

/// The end of an expression such as `Model.Items[0]?.Name()`.
fn expression_end(text: &str, mut at: usize) -> usize {
    at += if text[at..].starts_with("await ") { "await ".len() } else { 0 };
    at += word(text, at).len();
    loop {
        let stop = at + usize::from(matches!(byte(text, at), b'?' | b'!'));
        at = match (byte(text, stop), word(text, stop + 1)) {
            (b'(' | b'[', _) if let Some(end) = scan::past_brackets(text, stop, TAG_REACH) => end,
            (b'.', member) if !member.is_empty() => stop + 1 + member.len(),
            _ => return at,
        };
    }
}

impl Scanner<'_> {
    fn markup(&mut self, range: Range<usize>, depth: usize) {
        let text = &self.source[..range.end];
        let (mut start, mut from) = (range.start, range.start);
        while let Some(at) = scan::find(text, from, "@") {
            let (name, next) = (word(text, at + 1), byte(text, at + 1));
            from = at + 1 + usize::from(next == b'@');
            let is_address = byte(text, at.wrapping_sub(1)).is_ascii_alphanumeric();
            if (is_address || name.is_empty()) && !b"*({".contains(&next) {
                continue;
            }
            self.split.markup(start..at);
            let is_among = |names: &str| names.split(' ').any(|known| known == name);
            let after = text[at + 1 + name.len()..].trim_start_matches(' ');
            let starts_line =
                matches!(text[..at].trim_end_matches(' ').bytes().last(), None | Some(b'\n'));
            from = if next == b'*' {
                self.comment(text, at)
            } else if is_among(DIRECTIVES) && starts_line && !after.starts_with(['(', '.', '<']) {
                let end = Line::starting_at(text, at).end();
                self.split.remove(at..end);
                end
            } else if next == b'{' || is_among(STATEMENTS) {
                self.code(text, at + 1, depth)
            } else {
                let end = match next {
                    b'(' => scan::past_brackets(text, at + 1, TAG_REACH).unwrap_or(at + 2),
                    _ => expression_end(text, at + 1),
                };
                self.split.value(at..end);
                end
            };
            start = from;
        }
        self.split.markup(start..range.end);
    }

    fn comment(&mut self, text: &str, at: usize) -> usize {
        let end = self.lookahead.past(text, at + 2, "*@");
        let end = end.unwrap_or_else(|| scan::paragraph_end(text, at));
        self.out.comment(text, at..end);
        self.split.remove(at..end);
        end
    }

    /// Moves over the statement or block at `at`, and returns its end.
    fn code(&mut self, text: &str, mut at: usize, depth: usize) -> usize {
        let is_loop = word(text, at) == "do";
        let (mut braces, mut starts_statement) = (0_usize, false);
        while at < text.len() {
            let (mark, next) = (byte(text, at), byte(text, at + 1));
            let mut end = at + 1;
            match mark {
                b'@' if next == b'*' => end = self.comment(text, at),
                b'@' if next == b':' && depth < MAX_DEPTH => {
                    end = Line::starting_at(text, at).end();
                    self.markup(at + 2..end, depth + 1);
                }
                b'<' if starts_statement && next.is_ascii_alphabetic() && depth < MAX_DEPTH => {
                    end = self.element_end(text, at);
                    self.markup(at..end, depth + 1);
                }
                b'/' | b'"' | b'\'' if let Some(literal) = self.lexer.literal_at(at) => {
                    end = literal.whole.end.min(text.len());
                    starts_statement &= mark == b'/';
                }
                b';' if braces == 0 && is_loop => return end,
                b'}' if braces <= 1 => {
                    let following = word(text, end + scan::run(text, end, |byte| byte <= b' '));
                    let goes_on = matches!(following, "else" | "catch" | "finally")
                        || (is_loop && following == "while");
                    if !goes_on {
                        return end;
                    }
                    braces = 0;
                }
                _ if mark <= b' ' => {}
                _ => {
                    braces = braces + usize::from(mark == b'{') - usize::from(mark == b'}');
                    starts_statement = b"{};:@".contains(&mark);
                }
            }
            at = end;
        }
        text.len()
    }

    /// The end of the element at `start`, or else that of its line.
    fn element_end(&mut self, text: &str, start: usize) -> usize {
        let name = tag_name(text, start + 1);
        let end = self.lookahead.search(text, start, |text| {
            let mut open = 0_usize;
            for at in memchr::memchr_iter(b'<', &text.as_bytes()[start..]).map(|at| start + at) {
                let is_closing = byte(text, at + 1) == b'/';
                if tag_name(text, at + 1 + usize::from(is_closing)) == name {
                    let end = tag_end(text, at)?;
                    let is_empty = is_void(name) || text[..end].ends_with("/>");
                    open = open + usize::from(!is_empty && !is_closing) - usize::from(is_closing);
                    if open == 0 {
                        return Some(end);
                    }
                }
            }
            None
        });
        end.unwrap_or_else(|| Line::starting_at(text, start).end())
    }
}
