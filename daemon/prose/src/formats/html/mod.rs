//! HTML, tokenized by html5gum. No tree is built, so nesting costs nothing.

mod attributes;
pub mod component;
pub mod elements;
mod languages;
mod outline;
pub mod razor;
pub mod split;
pub mod template;
mod text;
pub mod xml;

use std::ops::Range;

use html5gum::Tokenizer;
use html5gum::emitters::callback::{CallbackEmitter, CallbackEvent};

pub use self::attributes::{TAG_REACH, is_description, language, read_image, tag_end};
use self::elements::{Element, element};
pub use self::languages::Languages;
pub use self::text::entity;
use self::text::{BREAK, STATEMENT, VALUE, read_text};
use super::code;
use super::data::front_matter;
use crate::builder::Builder;
use crate::scan::{self, Lookahead, Masked};
use crate::{Role, TokenKind};

/// Elements whose content has no tags.
const RAW_ELEMENTS: &[&str] = &["script", "style", "textarea", "xmp", "iframe"];

/// How often reading goes back to what an unclosed element, tag or comment has hidden.
const MAX_RECOVERIES: usize = 64;

/// Reads a whole file, which may be a template with front matter.
pub fn read_page(source: &str, out: &mut Builder) {
    let mut page = Masked::new(source);
    page.replace(0..front_matter::read(source, out), ' ');
    let page = page.finish();
    let plain = template::strip(&page, false, out);
    read_elements(&plain, &mut Languages::default(), out);
}

/// Reads a page or a part of one. `languages` has the elements that earlier parts left open.
pub fn read_elements(source: &str, languages: &mut Languages, out: &mut Builder) {
    Reader::new(source, languages, out).read();
}

#[derive(Default)]
struct Tag {
    name: String,
    start: usize,
    /// What a class of the element says about it.
    by_class: Option<Element>,
    /// An attribute may say what language its text is in.
    has_language: bool,
}

impl Tag {
    fn reset(&mut self, name: &[u8], start: usize) {
        self.name.clear();
        self.name.push_str(&String::from_utf8_lossy(name));
        (self.start, self.by_class, self.has_language) = (start, None, false);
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
    languages: &'a mut Languages,
    /// What the elements mean, unless they are those of HTML.
    vocabulary: Option<fn(&str) -> Element>,
    /// Reads the comments of the code that is overwritten in `source`.
    code: Option<code::Reader<'a>>,
    lookahead: Lookahead,
    /// The end of the last tag or comment.
    at: usize,
    unread: Option<Unread>,
    /// The text of the open code element.
    content: String,
    /// The last tag ended an element that HTML does not have.
    follows_component: bool,
    /// Where the last tag started, if it opened an element that gets its text from elsewhere when empty.
    reference: Option<usize>,
    /// How many footnotes are open.
    asides: usize,
}

impl<'a> Reader<'a> {
    fn new(source: &'a str, languages: &'a mut Languages, out: &'a mut Builder) -> Reader<'a> {
        Reader {
            source,
            out,
            languages,
            vocabulary: None,
            code: None,
            lookahead: Lookahead::default(),
            at: 0,
            unread: None,
            content: String::new(),
            follows_component: false,
            reference: None,
            asides: 0,
        }
    }

    fn read(mut self) {
        let source = self.source;
        super::protect::tags(source, self.out);
        self.out.start_block(Role::Paragraph);
        for _ in 0..MAX_RECOVERIES {
            let mut outcome = self.tokenize(self.at);
            while let Ok(Some(next)) = outcome {
                outcome = self.tokenize(next);
            }
            // What the end of the text cuts short is not prose, but the blocks after its start are.
            let cut = outcome.err().unwrap_or(source.len());
            self.markup(cut..source.len());
            let lost = self.unread.take().map_or(cut, |unread| unread.start);
            self.at = self.next_block(lost);
            self.read_code(lost..self.at);
            self.out.start_block(Role::Paragraph);
            if self.at == source.len() {
                break;
            }
        }
        (self.out.in_link, self.out.emphasized) = (false, false);
    }

    /// Reads up to the end, or up to raw text, whose end it returns. The error is the start of a tag
    /// or a comment that is never closed.
    fn tokenize(&mut self, from: usize) -> Result<Option<usize>, usize> {
        let source = self.source;
        let (mut tag, mut in_class, mut cut) = (Tag::default(), false, None);
        let emitter =
            CallbackEmitter::new(|event: CallbackEvent<'_>, span: html5gum::Span<usize>| {
                let range = from + span.start..from + span.end;
                match event {
                    CallbackEvent::OpenStartTag { name } => {
                        tag.reset(name, range.start);
                        cut = Some(range.start);
                    }
                    CallbackEvent::AttributeName { name } => {
                        in_class = matches!(name, b"class" | b"classname");
                        tag.has_language |= matches!(name, b"lang" | b"xml:lang" | b"translate");
                    }
                    CallbackEvent::AttributeValue { value } if in_class => tag.read_classes(value),
                    CallbackEvent::CloseStartTag { self_closing } => {
                        cut = None;
                        self.start_tag(&tag, tag.start..range.end, self_closing);
                        let is_raw =
                            RAW_ELEMENTS.contains(&&*tag.name) && self.vocabulary.is_none();
                        return (is_raw && !self_closing).then(|| self.raw_end(&tag.name));
                    }
                    CallbackEvent::EndTag { name } => {
                        tag.reset(name, range.start);
                        self.end_tag(&tag.name, range);
                    }
                    CallbackEvent::Comment { .. } | CallbackEvent::Doctype { .. } => {
                        let start = source.floor_char_boundary(range.start);
                        if range.end >= source.len() && !source[start..].ends_with("->") {
                            cut = Some(start);
                        } else {
                            let range = self.markup(range);
                            self.out.comment(source, range);
                        }
                    }
                    _ => {}
                }
                None
            });
        let next = Tokenizer::new_with_emitter(&source[from..], emitter).flatten().next();
        cut.map_or(Ok(next), Err)
    }

    fn element(&self, name: &str) -> Element {
        self.vocabulary.unwrap_or(element)(name)
    }

    /// Where the end tag of the raw text at hand starts.
    fn raw_end(&mut self, name: &str) -> usize {
        let (source, from) = (self.source, self.at);
        let end = self.lookahead.search(source, from, |text| {
            let mut tags = memchr::memmem::find_iter(&text.as_bytes()[from..], "</");
            tags.find(|at| tag_name(text, from + at + 2).eq_ignore_ascii_case(name))
        });
        end.map_or(source.len(), |at| from + at)
    }

    /// The start of the first block after the tag or comment at `start`.
    fn next_block(&self, start: usize) -> usize {
        let tags = memchr::memchr_iter(b'<', &self.source.as_bytes()[start..]).skip(1);
        let opens_block = |at: &usize| {
            let name = tag_name(self.source, at + 1).to_ascii_lowercase();
            !name.is_empty() && matches!(self.element(&name), Element::Block(_))
        };
        tags.map(|at| start + at).find(opens_block).unwrap_or(self.source.len())
    }

    /// Reads the prose in the code at `range`, and says whether there was any.
    fn read_code(&mut self, range: Range<usize>) -> bool {
        self.code.as_mut().is_some_and(|code| code.read(range, self.out))
    }

    /// Reads the text before the markup at `range`, and moves past the markup.
    fn markup(&mut self, range: Range<usize>) -> Range<usize> {
        let start = self.source.floor_char_boundary(range.start).max(self.at);
        let end = self.source.ceil_char_boundary(range.end).max(start);
        match &self.unread {
            None => read_text(self.source, self.at..start, self.code.as_mut(), self.out),
            Some(unread) if unread.element == Element::Code => {
                self.content
                    .push_str(&self.source[self.at..start].replace([VALUE, BREAK, STATEMENT], "_"));
            }
            Some(_) => {}
        }
        (self.at, self.reference) = (end, None);
        start..end
    }

    /// Reads the prose in the tag's attributes, and says whether there was any.
    fn read_attributes(&mut self, name: &str, tag: Range<usize>) -> bool {
        let (mut done, mut has_read) = (tag.start, false);
        for value in attributes::descriptions(self.source, tag.clone(), name, self.out) {
            self.read_code(done..value.start);
            (done, has_read) = (value.end, true);
            attributes::read_value(self.source, value, self.out);
        }
        self.read_code(done..tag.end) || has_read
    }

    fn start_tag(&mut self, tag: &Tag, range: Range<usize>, self_closing: bool) {
        let previous_end = self.at;
        let range = self.markup(range);
        if let Some(unread) = &mut self.unread {
            unread.depth += usize::from(unread.name == tag.name && !self_closing);
            return;
        }
        let by_name = self.element(&tag.name);
        // Components that follow one another, such as two buttons, are not parts of one sentence.
        let follows_tag = self.source[previous_end..range.start].trim_start().is_empty();
        if by_name == Element::Unknown && follows_tag && self.follows_component {
            self.out.end_block();
        }
        self.follows_component = false;
        let is_void = matches!(by_name, Element::Object | Element::LineBreak);
        let mut element = tag.by_class.filter(|_| !is_void).unwrap_or(by_name);
        let written = &self.source[range.clone()];
        let mut language = tag.has_language.then(|| language(written)).flatten();
        // A few words in another language stand in their sentence as a name does.
        let is_name = (language == Some(true) && !self.out.is_foreign())
            || (tag.has_language && written.contains("translate=\"no\""));
        if is_name && matches!(element, Element::Inline | Element::Emphasis | Element::Link) {
            element = Element::Code;
        }
        let is_unread = matches!(element, Element::Skipped | Element::Hidden | Element::Code);
        language.take_if(|_| is_unread);
        self.languages.start_tag(&tag.name, language, range.clone(), self.out);
        let has_read = self.read_attributes(&tag.name, range.clone());
        if self_closing || (is_void && self.vocabulary.is_none()) {
            self.languages.end_tag(&tag.name, range.clone(), self.out);
        }
        let is_in_sentence = !has_read && !self.out.block_text().is_empty();
        let is_reference = match element {
            Element::Link => self.vocabulary.is_some() || written.contains("href"),
            Element::Inline | Element::Emphasis | Element::Code => self.vocabulary.is_some(),
            _ => false,
        };
        self.reference = (is_reference && !has_read && !self_closing).then_some(range.start);
        match element {
            Element::Object if has_read => {}
            _ if self_closing && is_reference && !has_read && self.vocabulary.is_some() => {
                self.word(range);
            }
            Element::Block(_) if self.asides > 0 => self.out.line_break(),
            Element::Block(Role::Paragraph) if self.out.block_text().is_empty() => {}
            Element::Block(role) => self.out.start_block(role),
            Element::Skipped | Element::Hidden | Element::Code | Element::Aside if self_closing => {
            }
            Element::Skipped | Element::Hidden | Element::Code => {
                let start = if has_read { range.end } else { range.start };
                self.unread = Some(Unread { name: tag.name.clone(), element, start, depth: 1 });
                self.content.clear();
            }
            Element::Aside => {
                self.asides += 1;
                self.out.line_break();
                self.out.decoded("(", range.end - 1..range.end);
            }
            Element::Object if is_in_sentence => self.word(range),
            // An icon, or a component that shows a value.
            _ if self_closing
                && is_in_sentence
                && (is_reference || element == Element::Unknown) =>
            {
                self.word(range)
            }
            Element::Link => self.out.in_link = !self_closing,
            Element::Emphasis => self.out.emphasized = !self_closing,
            Element::LineBreak => self.out.line_break(),
            Element::Object | Element::Inline | Element::Unknown => {}
        }
        outline::start_tag(&tag.name, &mut self.out.outline);
    }

    /// Adds markup that stands for a word.
    fn word(&mut self, range: Range<usize>) {
        let content = self.source[range.clone()].replace([VALUE, BREAK, STATEMENT], "_");
        self.out.placeholder(TokenKind::Code, &content, range);
    }

    fn end_tag(&mut self, name: &str, range: Range<usize>) {
        let (previous_end, reference) = (self.at, self.reference);
        let range = self.markup(range);
        if let Some(unread) = &mut self.unread {
            unread.depth -= usize::from(unread.name == name);
            // A forgotten `</code>` must not hide the rest of the page.
            let is_cut_off =
                unread.element != Element::Skipped && matches!(name, "p" | "li" | "td");
            if unread.depth > 0 && !is_cut_off {
                return;
            }
            let (element, whole) = (unread.element, unread.start..range.end);
            self.unread = None;
            match element {
                _ if self.read_code(whole.clone()) => {}
                Element::Code => self.out.placeholder(TokenKind::Code, &self.content, whole),
                Element::Skipped => self.out.end_block(),
                _ => {}
            }
        } else if let Some(start) = reference.filter(|_| previous_end == range.start)
            && !self.out.block_text().is_empty()
        {
            self.word(start..range.end);
        }
        self.languages.end_tag(name, range.clone(), self.out);
        let element = self.element(name);
        self.follows_component = element == Element::Unknown;
        match element {
            Element::Block(_) if self.asides > 0 => {}
            Element::Block(_) => self.out.start_block(Role::Paragraph),
            Element::Aside if self.asides > 0 => {
                self.asides -= 1;
                self.out.decoded(")", range);
            }
            Element::Link => self.out.in_link = false,
            Element::Emphasis => self.out.emphasized = false,
            _ => {}
        }
        outline::end_tag(name, &mut self.out.outline);
    }
}

fn tag_name(source: &str, at: usize) -> &str {
    &source[at..at + scan::run(source, at, |byte| byte.is_ascii_alphanumeric() || byte == b'-')]
}

/// Whether the element has no content, and needs no end tag.
fn is_void(name: &str) -> bool {
    matches!(name, "br" | "hr" | "img" | "input" | "link" | "meta" | "source" | "wbr")
}
