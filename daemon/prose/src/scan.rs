//! Small tools for walking over source text, shared by the readers.

use std::borrow::Cow;
use std::ops::Range;

/// How far to look for the closer of an inline construct. The bound keeps a text of nothing but
/// openers linear.
pub const REACH: usize = 1000;

/// One line, without its line ending or trailing white space.
#[derive(Clone, Copy, Debug)]
pub struct Line<'a> {
    /// Where the line starts, indentation included.
    pub start: usize,
    /// Where `text` starts.
    pub at: usize,
    /// Where the next line starts.
    pub next: usize,
    /// The line without its indentation.
    pub text: &'a str,
    /// The width of the indentation, with tab stops every eight columns.
    pub indent: usize,
}

impl<'a> Line<'a> {
    /// The rest of the line from `start`.
    pub fn starting_at(source: &'a str, start: usize) -> Line<'a> {
        let bytes = source.as_bytes();
        let next = memchr::memchr(b'\n', &bytes[start..]).map_or(bytes.len(), |n| start + n + 1);
        let (mut at, mut indent) = (start, 0);
        while at < next && matches!(bytes[at], b' ' | b'\t') {
            indent += if bytes[at] == b'\t' { 8 - indent % 8 } else { 1 };
            at += 1;
        }
        Line { start, at, next, text: source[at..next].trim_end(), indent }
    }

    pub fn end(&self) -> usize {
        self.at + self.text.len()
    }

    pub fn range(&self) -> Range<usize> {
        self.at..self.end()
    }

    pub fn is_blank(&self) -> bool {
        self.text.is_empty()
    }

    /// The line without its first `bytes` bytes and the white space after them.
    pub fn skip(&self, bytes: usize) -> Line<'a> {
        let text = self.text[bytes..].trim_ascii_start();
        let skipped = self.text.len() - text.len();
        Line { at: self.at + skipped, text, indent: self.indent + skipped, ..*self }
    }

    /// Whether the line is one punctuation mark, repeated at least `times` times.
    pub fn is_rule(&self, times: usize) -> bool {
        let bytes = self.text.as_bytes();
        bytes.len() >= times
            && bytes[0].is_ascii_punctuation()
            && bytes.iter().all(|&byte| byte == bytes[0])
    }
}

/// The lines of `source` from `start` on.
pub fn lines(source: &str, mut start: usize) -> impl Iterator<Item = Line<'_>> {
    std::iter::from_fn(move || {
        let line = (start < source.len()).then(|| Line::starting_at(source, start))?;
        start = line.next;
        Some(line)
    })
}

pub fn line_start(source: &str, at: usize) -> usize {
    memchr::memrchr(b'\n', &source.as_bytes()[..at]).map_or(0, |n| n + 1)
}

/// The byte at `at`, or 0 outside the text.
#[inline]
pub fn byte(text: &str, at: usize) -> u8 {
    text.as_bytes().get(at).copied().unwrap_or(0)
}

/// The number of bytes from `at` on that pass `test`.
#[inline]
pub fn run(text: &str, at: usize, test: impl Fn(u8) -> bool) -> usize {
    text.as_bytes().get(at..).map_or(0, |rest| rest.iter().take_while(|&&byte| test(byte)).count())
}

/// The first `needle` at or after `from`.
pub fn find(text: &str, from: usize, needle: &str) -> Option<usize> {
    find_in(text, from..text.len(), needle)
}

/// The first `needle` within [`REACH`] of `from`.
pub fn find_near(text: &str, from: usize, needle: &str) -> Option<usize> {
    find_in(text, from..text.len().min(from + REACH), needle)
}

pub fn find_in(text: &str, range: Range<usize>, needle: &str) -> Option<usize> {
    let haystack = text.as_bytes().get(range.clone())?;
    let found = match needle.as_bytes() {
        &[byte] => memchr::memchr(byte, haystack),
        needle => memchr::memmem::find(haystack, needle),
    };
    found.map(|n| range.start + n)
}

/// The place just after the first `needle` at or after `from`, or else the end of the text.
pub fn past(text: &str, from: usize, needle: &str) -> usize {
    find(text, from, needle).map_or(text.len(), |at| at + needle.len())
}

/// Where the first blank line after the line at `from` starts, or else the end of the text.
pub fn paragraph_end(text: &str, from: usize) -> usize {
    lines(text, from).skip(1).find(Line::is_blank).map_or(text.len(), |blank| blank.start)
}

/// Looks for closers that may be far away, or missing. Each miss may read to the end of the text, so
/// after a few of them only what is near is searched, which keeps the time linear.
#[derive(Default)]
pub struct Lookahead {
    misses: usize,
}

impl Lookahead {
    const MOST_MISSES: usize = 32;
    const NEAR: usize = 400;

    /// Runs `search`, which starts at `from`, on as much of `text` as may be read.
    pub fn search<'a, T>(
        &mut self,
        text: &'a str,
        from: usize,
        search: impl FnOnce(&'a str) -> Option<T>,
    ) -> Option<T> {
        let end = if self.misses < Self::MOST_MISSES { text.len() } else { from + Self::NEAR };
        let found = search(&text[..text.floor_char_boundary(end)]);
        self.misses += usize::from(found.is_none());
        found
    }

    /// The place just after the first `needle` at or after `from`.
    pub fn past(&mut self, text: &str, from: usize, needle: &str) -> Option<usize> {
        self.search(text, from, |text| find(text, from, needle)).map(|at| at + needle.len())
    }

    /// The first line from `from` on that passes `test`.
    pub fn line<'a>(
        &mut self,
        text: &'a str,
        from: usize,
        test: impl FnMut(&Line<'a>) -> bool,
    ) -> Option<Line<'a>> {
        self.search(text, from, |text| lines(text, from).find(test))
    }
}

/// The place just after the bracket that closes the one at `at`, if it is within `reach` bytes.
pub fn past_brackets(text: &str, at: usize, reach: usize) -> Option<usize> {
    let open = byte(text, at);
    let close = match open {
        b'(' => b')',
        b'[' => b']',
        b'{' => b'}',
        b'<' => b'>',
        _ => return None,
    };
    let window = &text.as_bytes()[at..text.len().min(at.saturating_add(reach))];
    memchr::memchr(close, window)?;
    let mut depth = 0;
    for n in memchr::memchr2_iter(open, close, window) {
        depth += if window[n] == open { 1 } else { -1 };
        if depth == 0 {
            return Some(at + n + 1);
        }
    }
    None
}

/// Where the string that starts at `from`, after a double quote, ends: at the next one without a
/// backslash before it, or else with its line.
pub fn closing_quote(text: &str, mut from: usize) -> usize {
    let bytes = text.as_bytes();
    while let Some(n) = bytes.get(from..).and_then(|rest| memchr::memchr3(b'"', b'\\', b'\n', rest))
    {
        if bytes[from + n] != b'\\' {
            return from + n;
        }
        from += n + 1 + usize::from(byte(text, from + n + 1) != b'\n');
    }
    text.len()
}

/// The length of the bullet or number that opens a list item: `-`, `•`, `1.`, `a)`, `(iv)`.
pub fn list_marker(text: &str) -> Option<usize> {
    let length = match text.chars().next()? {
        c @ ('-' | '*' | '+' | '•' | '‣' | '◦') => c.len_utf8(),
        first => {
            let open = usize::from(first == '(');
            let digits = run(text, open, |byte| byte.is_ascii_digit() || byte == b'#');
            let roman = run(text, open, |byte| b"ivx".contains(&byte));
            let letter = usize::from(byte(text, open).is_ascii_alphabetic());
            let label = digits.max(roman).max(letter);
            let closed = match byte(text, open + label) {
                b')' => true,
                b'.' => open == 0 && !first.is_ascii_uppercase(),
                _ => false,
            };
            (closed && (1..=3).contains(&label)).then_some(open + label + 1)?
        }
    };
    matches!(byte(text, length), b' ' | b'\t').then_some(length)
}

/// A copy of a text with parts overwritten, at the same offsets. It is made only when needed.
pub struct Masked<'a> {
    source: &'a str,
    copy: String,
}

impl<'a> Masked<'a> {
    pub fn new(source: &'a str) -> Masked<'a> {
        Masked { source, copy: String::new() }
    }

    /// Overwrites `range` with the ASCII character `filler`. Ranges must come in order.
    pub fn replace(&mut self, range: Range<usize>, filler: char) {
        let start = range.start.max(self.copy.len());
        self.copy.push_str(&self.source[self.copy.len()..start]);
        self.copy.extend(std::iter::repeat_n(filler, range.end.saturating_sub(start)));
    }

    /// Overwrites `range` with the ASCII `start`, which must fit in it, and then with spaces.
    pub fn replace_with(&mut self, range: Range<usize>, start: &str) {
        self.replace(range.start..range.start, ' ');
        self.copy.push_str(start);
        self.copy.extend(std::iter::repeat_n(' ', range.len() - start.len()));
    }

    /// Overwrites `range` with what Markdown takes for one piece of code between these `marks`.
    pub fn replace_with_code(&mut self, range: Range<usize>, marks: &str) {
        let mark = marks.chars().next().unwrap_or(' ');
        self.replace(range.start..range.start + marks.len(), mark);
        self.replace(range.start..range.end - marks.len(), '0');
        self.replace(range, mark);
    }

    pub fn finish(mut self) -> Cow<'a, str> {
        if self.copy.is_empty() {
            return Cow::Borrowed(self.source);
        }
        self.copy.push_str(&self.source[self.copy.len()..]);
        Cow::Owned(self.copy)
    }
}
