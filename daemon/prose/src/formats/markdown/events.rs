//! The parser's events for a whole text.
//!
//! The parser builds a tree of all that it is given, with a node for each mark. So it gets a text with very many marks
//! in windows, which meet between the outermost blocks unless one of those fills a window.

use std::ops::Range;

use pulldown_cmark::{BrokenLink, CodeBlockKind, Event, Options, Parser, Tag};

use crate::scan::{self, Line, byte};

/// The most marks in one window.
const MOST_MARKS: usize = 400_000;

const OPTIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_MATH);

pub type Events<'a, 's> = &'a mut dyn Iterator<Item = (Event<'s>, Range<usize>)>;

/// Gives `read` the events of each window, with their places in the source.
pub fn each_window<'s>(source: &'s str, mut read: impl FnMut(Events<'_, 's>)) {
    let mut start = 0;
    while start < source.len() {
        let window = &source[start..start + window_length(&source[start..])];
        // A reference is a link even when its definition is in another file; `list[0]` is not.
        let resolve = |link: BrokenLink| {
            let is_index = byte(window, link.span.start.wrapping_sub(1)).is_ascii_alphanumeric();
            (!is_index || link.reference.starts_with('^')).then(|| ("".into(), "".into()))
        };
        let parser = Parser::new_with_broken_link_callback(window, OPTIONS, Some(resolve));
        let (mut next, mut depth) = (start + window.len(), 0usize);
        let cut_at = if next < source.len() { window.trim_end().len() } else { usize::MAX };
        let whole = parser.into_offset_iter().take_while(|(event, range)| {
            if let (Event::Start(tag), 0) = (event, depth)
                && range.end >= cut_at
                && let Some(resumed) = resume_at(source, start, start + range.start, tag)
            {
                next = resumed;
                return false;
            }
            depth += usize::from(matches!(event, Event::Start(_)));
            depth -= usize::from(matches!(event, Event::End(_)));
            true
        });
        read(
            &mut whole.map(|(event, range)| (event, start + range.start..start + range.end)).fuse(),
        );
        start = next;
    }
}

fn window_length(text: &str) -> usize {
    if text.len() <= MOST_MARKS {
        return text.len();
    }
    let is_mark = |(_, byte): &(usize, u8)| b"\n!#$&*+-.<>[\\]_`|~)".contains(byte);
    let Some((last, _)) = text.bytes().enumerate().filter(is_mark).nth(MOST_MARKS) else {
        return text.len();
    };
    let half = text.ceil_char_boundary(last / 2);
    let after = |end: &str| Some(half + text[half..last].rfind(end)? + end.len());
    ["\n\n", "\n", ". ", " "].into_iter().find_map(after).unwrap_or(last)
}

/// Where the next window starts if the block at `block` may be cut short. None if it has to be read as it is.
fn resume_at(source: &str, window: usize, block: usize, tag: &Tag) -> Option<usize> {
    let line = scan::line_start(source, block);
    if line > window {
        return Some(line);
    }
    matches!(tag, Tag::CodeBlock(CodeBlockKind::Fenced(_))).then(|| past_fence(source, block))
}

/// The end of the fenced code that opens at `start`.
fn past_fence(source: &str, start: usize) -> usize {
    let mark = byte(source, start);
    let length = scan::run(source, start, |byte| byte == mark);
    let closes = |line: &Line| {
        line.indent < 4 && line.text.len() >= length && line.text.bytes().all(|byte| byte == mark)
    };
    let mut lines = scan::lines(source, Line::starting_at(source, start).next);
    lines.find(closes).map_or(source.len(), |line| line.next)
}
