//! A file that has both code and HTML, as JSX, PHP and Razor have. Each of the two readers gets a copy
//! without the other's parts, and they take turns.

use std::ops::Range;

use super::{BREAK, Languages, Reader, VALUE, template};
use crate::Language;
use crate::builder::Builder;
use crate::formats::code;

pub struct Split<'a> {
    source: &'a str,
    markup: Vec<u8>,
    code: Vec<u8>,
}

impl<'a> Split<'a> {
    /// Starts with all of the source as code.
    pub fn new(source: &'a str) -> Split<'a> {
        Split { source, markup: vec![BREAK as u8; source.len()], code: source.into() }
    }

    /// Makes `range` HTML alone.
    pub fn markup(&mut self, range: Range<usize>) {
        self.both(range.clone());
        self.code[range].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
    }

    /// Makes `range` HTML that is code too.
    pub fn both(&mut self, range: Range<usize>) {
        self.markup[range.clone()].copy_from_slice(&self.source.as_bytes()[range]);
    }

    /// Makes the code at `range` stand for a word.
    pub fn value(&mut self, range: Range<usize>) {
        self.overwrite(range, VALUE as u8);
    }

    /// Puts an ASCII character at `range` of the HTML.
    pub fn overwrite(&mut self, range: Range<usize>, filler: u8) {
        self.markup[range].fill(filler);
    }

    /// Leaves `range` to neither reader.
    pub fn remove(&mut self, range: Range<usize>) {
        self.markup(range.clone());
        self.overwrite(range, b' ');
    }

    pub fn read(self, language: Language, with_strings: bool, out: &mut Builder) {
        let text = |bytes| String::from_utf8(bytes).expect("ranges of whole characters");
        let (markup, code) = (text(self.markup), text(self.code));
        let is_php = language == Language::Php;
        let markup = if is_php { template::strip(&markup, true, out) } else { (&markup).into() };
        let code =
            code::Reader::new(if is_php { self.source } else { &code }, language, with_strings);
        let mut languages = Languages::default();
        Reader { code: Some(code), ..Reader::new(&markup, &mut languages, out) }.read();
        languages.finish(markup.len(), out);
    }
}
