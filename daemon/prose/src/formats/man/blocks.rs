//! The parts of a manual page that are no running text: samples, tables, and definitions of macros.

use std::collections::HashSet;

use super::inline::Font;
use super::request;
use crate::scan::{self, Line, Lookahead};

#[derive(Default)]
pub struct Blocks<'a> {
    /// The page's own macros that start a sample, and those that end one.
    openers: HashSet<&'a str>,
    closers: HashSet<&'a str>,
    lookahead: Lookahead,
}

fn name<'a>(line: &Line<'a>) -> &'a str {
    request(line).map_or("", |(name, _)| name)
}

impl<'a> Blocks<'a> {
    /// If the request on `line` starts such a part, the start of the line that ends it. One that is
    /// never closed ends with its paragraph.
    pub fn end(&mut self, source: &'a str, line: Line<'a>) -> Option<usize> {
        let (request, arguments) = request(&line)?;
        let words: Vec<_> = arguments.text.split_ascii_whitespace().take(4).collect();
        let has = |options: &[&str]| words.iter().any(|word| options.contains(word));
        let is_definition = matches!(request, "de" | "de1" | "dei" | "am" | "am1" | "ami");
        let is_sample = matches!(request, "nf" | "EX" | "CS") || self.openers.contains(request);
        let closers: &[&str] = match request {
            _ if is_definition => &[words.get(1).unwrap_or(&".")],
            "ig" => &[words.first().unwrap_or(&".")],
            "Vb" => &["Ve"],
            _ if is_sample => &["fi", "EE", "CE", "SH", "SS"],
            "TS" => &["TE"],
            "EQ" => &["EN"],
            "PS" => &["PE", "PF"],
            "G1" => &["G2"],
            "SY" => &["YS", "SH"],
            "Fo" => &["Fc"],
            "Rs" => &["Re"],
            "Bd" if has(&["-literal", "-unfilled"]) => &["Ed"],
            "Bf" if has(&["-literal", "Li"]) => &["Ef"],
            "Bl" if has(&["-column"]) => &["El"],
            _ => return None,
        };
        let own = &self.closers;
        let is_last =
            |it: &Line| closers.contains(&name(it)) || (is_sample && own.contains(name(it)));
        let ends_paragraph = |it: &Line| {
            it.is_blank()
                || matches!(name(it), "PP" | "LP" | "P" | "TP" | "IP" | "SH" | "Pp" | "Sh")
        };
        let last = self.lookahead.line(source, line.next, is_last);
        let last = last.or_else(|| scan::lines(source, line.next).find(ends_paragraph));
        let end = last.map_or(source.len(), |last| last.start);
        if let Some(own) = words.first().filter(|_| is_definition) {
            self.define(own, scan::lines(&source[..end], line.next));
        }
        Some(end)
    }

    fn define(&mut self, own: &'a str, body: impl Iterator<Item = Line<'a>>) {
        let starts_sample = |line: Line| match request(&line)? {
            ("nf" | "EX", _) => Some(true),
            ("fi" | "EE", _) => Some(false),
            ("ft", font) if Font::named(font.text) == Font::Typewriter => Some(true),
            _ => None,
        };
        match body.filter_map(starts_sample).last() {
            Some(true) => self.openers.insert(own),
            Some(false) => self.closers.insert(own),
            None => false,
        };
    }

    /// The start of the line after a condition: after its `\}`, and any lines that a backslash joins.
    pub fn past_condition(&mut self, source: &str, start: usize) -> Option<usize> {
        let mut depth = 0_usize;
        let last = self.lookahead.line(source, start, |line| {
            depth += line.text.matches("\\{").count();
            depth = depth.saturating_sub(line.text.matches("\\}").count());
            depth == 0 && !line.text.ends_with('\\')
        });
        last.map(|last| last.next)
    }
}
