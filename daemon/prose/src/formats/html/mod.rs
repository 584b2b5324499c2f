//! HTML, tokenized by html5gum. No tree is built, so nesting costs nothing.

mod attributes;
pub mod component;
pub mod elements;
mod outline;

use std::convert::Infallible;
use std::ops::Range;

use html5gum::Tokenizer;
use html5gum::emitters::callback::{CallbackEmitter, CallbackEvent};

pub use self::attributes::{TAG_REACH, is_description, read_image, tag_end};
use self::elements::{Element, element};
use super::data::front_matter;
use crate::builder::Builder;
use crate::scan::{self, Masked};
use crate::{Role, TokenKind};

/// Reads a whole file, which may be a template with front matter.
pub fn read_page(source: &str, out: &mut Builder) {
    let mut page = Masked::new(source);
    let mut from = front_matter::read(source, out);
    page.replace(0..from, ' ');
    // The tags of Jinja, Liquid and their kin may hold `<` and `>`, and be longer than a word.
    while let Some(open) = scan::find(source, from, "{") {
        from = open + 1;
        let closer = match scan::byte(source, from) {
            b'%' => "%}",
            b'{' => "}}",
            b'#' => "#}",
            _ => continue,
        };
        let Some(close) = scan::find_near(source, open + 2, closer) else { continue };
        let inside = &source[open + 2..close];
        if closer == "#}" {
            out.comment(source, open + 2..close);
            page.replace(open..close + 2, ' ');
        } else if inside.contains(['<', '>', '"', '\n']) && !inside.contains("</") {
            page.replace(open + 2..close, '_');
        }
        from = close + 2;
    }
    read_elements(&page.finish(), out);
}

pub fn read_elements(source: &str, out: &mut Builder) {
    super::protect::tags(source, out);
    let mut reader = Reader {
        source,
        out,
        at: 0,
        unread: None,
        content: String::new(),
        follows_component: false,
    };
    reader.out.start_block(Role::Paragraph);
    let mut tag = Tag::default();
    let mut in_class = false;
    let mut emitter = CallbackEmitter::new(
        |event: CallbackEvent<'_>, span: html5gum::Span<usize>| -> Option<Infallible> {
            let range = span.start..span.end;
            match event {
                CallbackEvent::OpenStartTag { name } => tag.reset(name, span.start),
                CallbackEvent::AttributeName { name } => in_class = name == b"class",
                CallbackEvent::AttributeValue { value } if in_class => tag.read_classes(value),
                CallbackEvent::CloseStartTag { self_closing } => {
                    reader.start_tag(&tag, tag.start..span.end, self_closing);
                }
                CallbackEvent::EndTag { name } => {
                    tag.reset(name, span.start);
                    reader.end_tag(&tag.name, range);
                }
                CallbackEvent::Comment { .. } | CallbackEvent::Doctype { .. } => {
                    let range = reader.markup(range);
                    reader.out.comment(source, range);
                }
                _ => {}
            }
            None
        },
    );
    emitter.naively_switch_states(true);
    let Ok(()) = Tokenizer::new_with_emitter(source, emitter).finish();
    // A tag that the end of the text cuts short is not prose either.
    let end = if tag.start >= reader.at && !tag.name.is_empty() { tag.start } else { source.len() };
    reader.markup(end..source.len());
    out.start_block(Role::Paragraph);
    (out.in_link, out.emphasized) = (false, false);
}

#[derive(Default)]
struct Tag {
    name: String,
    start: usize,
    /// What a class of the element says about it.
    by_class: Option<Element>,
}

impl Tag {
    fn reset(&mut self, name: &[u8], start: usize) {
        self.name.clear();
        self.name.push_str(&String::from_utf8_lossy(name));
        (self.start, self.by_class) = (start, None);
    }

    /// Knows the classes that the common documentation generators use.
    fn read_classes(&mut self, classes: &[u8]) {
        self.by_class = classes.split(|&byte| byte == b' ').find_map(|class| match class {
            b"headerlink" | b"footnote-reference" => Some(Element::Hidden),
            b"math" | b"katex" | b"literal" | b"sig" if self.name != "div" => Some(Element::Code),
            b"math" | b"mermaid" => Some(Element::Skipped),
            _ => None,
        });
    }
}

/// An open element whose content is not prose.
struct Unread {
    name: String,
    element: Element,
    start: usize,
    /// How many elements of this name are open.
    depth: usize,
}

struct Reader<'a> {
    source: &'a str,
    out: &'a mut Builder,
    /// The end of the last tag or comment.
    at: usize,
    unread: Option<Unread>,
    /// The text of the open code element.
    content: String,
    /// The last tag ended an element that HTML does not have.
    follows_component: bool,
}

impl Reader<'_> {
    /// Reads the text before the markup at `range`, and moves past the markup.
    fn markup(&mut self, range: Range<usize>) -> Range<usize> {
        let start = self.source.floor_char_boundary(range.start).max(self.at);
        let end = self.source.ceil_char_boundary(range.end).max(start);
        match &self.unread {
            None => read_text(self.source, self.at..start, self.out),
            Some(unread) if unread.element == Element::Code => {
                self.content.push_str(&self.source[self.at..start]);
            }
            Some(_) => {}
        }
        self.at = end;
        start..end
    }

    fn start_tag(&mut self, tag: &Tag, range: Range<usize>, self_closing: bool) {
        let previous_end = self.at;
        let range = self.markup(range);
        if let Some(unread) = &mut self.unread {
            unread.depth += usize::from(unread.name == tag.name && !self_closing);
            return;
        }
        let by_name = element(&tag.name);
        // Components that follow one another, such as two buttons, are not parts of one sentence.
        let follows_tag = self.source[previous_end..range.start].trim_start().is_empty();
        if by_name == Element::Unknown && follows_tag && self.follows_component {
            self.out.end_block();
        }
        self.follows_component = false;
        if attributes::read_descriptions(self.source, range.clone(), &tag.name, self.out)
            && by_name == Element::Object
        {
            return;
        }
        let is_void = matches!(by_name, Element::Object | Element::LineBreak);
        match tag.by_class.filter(|_| !is_void).unwrap_or(by_name) {
            Element::Block(Role::Paragraph) if self.out.block_text().is_empty() => {}
            Element::Block(role) => self.out.start_block(role),
            Element::Skipped | Element::Hidden | Element::Code if self_closing => {}
            element @ (Element::Skipped | Element::Hidden | Element::Code) => {
                let name = tag.name.clone();
                self.unread = Some(Unread { name, element, start: range.start, depth: 1 });
                self.content.clear();
            }
            Element::Object if !self.out.block_text().is_empty() => {
                self.out.code(self.source, range);
            }
            Element::Link => self.out.in_link = !self_closing,
            Element::Emphasis => self.out.emphasized = !self_closing,
            Element::LineBreak => self.out.line_break(),
            Element::Object | Element::Inline | Element::Unknown => {}
        }
        outline::start_tag(&tag.name, &mut self.out.outline);
    }

    fn end_tag(&mut self, name: &str, range: Range<usize>) {
        let range = self.markup(range);
        if let Some(unread) = &mut self.unread {
            unread.depth -= usize::from(unread.name == name);
            // A forgotten `</code>` must not hide the rest of the page.
            let is_cut_off =
                unread.element != Element::Skipped && matches!(name, "p" | "li" | "td");
            if unread.depth > 0 && !is_cut_off {
                return;
            }
            match unread.element {
                Element::Code => {
                    self.out.placeholder(TokenKind::Code, &self.content, unread.start..range.end);
                }
                Element::Skipped => self.out.end_block(),
                _ => {}
            }
            self.unread = None;
        }
        self.follows_component = element(name) == Element::Unknown;
        match element(name) {
            Element::Block(_) => self.out.start_block(Role::Paragraph),
            Element::Link => self.out.in_link = false,
            Element::Emphasis => self.out.emphasized = false,
            _ => {}
        }
        outline::end_tag(name, &mut self.out.outline);
    }
}

/// Adds text in which entities may stand.
fn read_text(source: &str, range: Range<usize>, out: &mut Builder) {
    let text = &source[..range.end];
    let (mut start, mut from) = (range.start, range.start);
    while let Some(at) = scan::find(text, from, "&") {
        from =
            at + 1 + scan::run(text, at + 1, |byte| byte.is_ascii_alphanumeric() || byte == b'#');
        if scan::byte(text, from) == b';' {
            from += 1;
            out.text(source, start..at);
            match &text[at..from] {
                "&nbsp;" => out.decoded(" ", at..from),
                "&lt;" => out.decoded("<", at..from),
                "&gt;" => out.decoded(">", at..from),
                "&quot;" => out.decoded("\"", at..from),
                entity => out.decoded(&decode(entity), at..from),
            }
            start = from;
        }
    }
    out.text(source, start..range.end);
}

fn decode(entity: &str) -> String {
    let emitter = CallbackEmitter::new(|event: CallbackEvent<'_>, _: html5gum::Span<()>| {
        let CallbackEvent::String { value } = event else { return None };
        Some(String::from_utf8_lossy(value).into_owned())
    });
    Tokenizer::new_with_emitter(entity, emitter).flatten().collect()
}
