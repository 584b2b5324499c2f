//! CommonMark, GitHub's extensions, MyST and MDX, parsed by pulldown-cmark.

mod containers;
mod events;
mod extensions;
mod inline;
mod myst;

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, LinkType, Tag, TagEnd};

use super::data::front_matter;
use super::html::elements::{Element, element};
use super::{guess, html, protect, rst, sphinx};
use crate::builder::Builder;
use crate::directive::Directive;
use crate::excerpt::Excerpt;
use crate::place::Container;
use crate::scan::{self, Line, Masked, byte};
use crate::{Protection, Role, TokenKind};

/// How often indented text may turn out to be Markdown inside Markdown.
const MAX_DEPTH: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    Gfm,
    /// Has imports and exports, and no indented code.
    Mdx,
}

/// Reads a whole file, which may have front matter.
pub fn read_page(source: &str, dialect: Dialect, out: &mut Builder) {
    let mut page = Masked::new(source);
    page.replace(0..front_matter::read(source, out), '\n');
    read(&page.finish(), dialect, out);
}

pub fn read(source: &str, dialect: Dialect, out: &mut Builder) {
    read_at_depth(source, dialect, 0, out);
}

fn read_at_depth(source: &str, dialect: Dialect, depth: usize, out: &mut Builder) {
    protect::markdown(source, out);
    let plain = extensions::strip(source, dialect, out);
    let source = &*plain.text;
    let mut reader = Reader { source, out, items: 0, emphasis: 0, resume_at: 0, end: source.len() };
    reader.out.start_block(Role::Paragraph);
    let first_text = source.len() - source.trim_start().len();
    let mut languages = html::Languages::default();
    events::each_window(source, |events| {
        while let Some((event, range)) = events.next() {
            protect::markdown_event(source, &event, range.clone(), reader.out);
            let Event::Start(tag @ (Tag::CodeBlock(_) | Tag::HtmlBlock)) = event else {
                reader.event(event, range);
                continue;
            };
            reader.start_block();
            let content = (&mut *events).take_while(|(event, _)| !matches!(event, Event::End(_)));
            let info = match &tag {
                Tag::CodeBlock(CodeBlockKind::Fenced(info)) => Some(info.trim()),
                _ => None,
            };
            if info.is_some_and(|info| info != "{eval-rst}") || reader.skips(&range) {
                content.for_each(drop);
                continue;
            }
            let mut excerpt = Excerpt::default();
            let mut margin = None;
            for (_, line) in content.filter(|(_, line)| !line.is_empty()) {
                let indent = scan::run(&source[..line.end], line.start, |byte| byte == b' ');
                let margin = *margin.get_or_insert(indent);
                excerpt.push(source, line.start + indent.min(margin)..line.end);
            }
            if tag == Tag::HtmlBlock || info.is_some() {
                reader.out.nested(&excerpt, |text, out| match info {
                    Some(_) => rst::read(text, out),
                    None => html::read_elements(text, &mut languages, out),
                });
                continue;
            }
            // A text that is indented from its first line on was cut out of a list or a quotation.
            let may_be_prose = plain.is_in_container(range.start) || range.start <= first_text;
            let is_prose = || {
                let first = excerpt.text.split("\n\n").next().unwrap_or_default();
                guess::is_prose(first)
                    || (plain.is_in_container(range.start) && is_short_sentence(first.trim()))
            };
            if depth < MAX_DEPTH && (dialect == Dialect::Mdx || (may_be_prose && is_prose())) {
                if dialect != Dialect::Mdx && !plain.is_in_container(range.start) {
                    reader.out.protect(range, Protection::MaybeCode);
                }
                reader
                    .out
                    .nested(&excerpt, |text, out| read_at_depth(text, dialect, depth + 1, out));
            }
        }
    });
    out.end_block();
    languages.finish(source.len(), out);
}

/// Whether the text is a sentence of plain words, which may be too few to tell by.
fn is_short_sentence(text: &str) -> bool {
    text.starts_with(char::is_uppercase)
        && text.ends_with(['.', '!', '?'])
        && text.split_ascii_whitespace().all(|chunk| guess::plain_word(chunk).is_some())
}

fn container(tag: TagEnd) -> Option<Container> {
    match tag {
        TagEnd::Item => Some(Container::ListItem),
        TagEnd::BlockQuote(_) => Some(Container::Quotation),
        TagEnd::TableHead => Some(Container::TableHeader),
        _ => None,
    }
}

struct Reader<'a> {
    source: &'a str,
    out: &'a mut Builder,
    /// How many list items are open.
    items: usize,
    emphasis: usize,
    /// Inline events before this place are inside something that was dealt with as a whole.
    resume_at: usize,
    /// Where the prose of the open block ends.
    end: usize,
}

impl Reader<'_> {
    fn start_block(&mut self) {
        self.out.start_block(if self.items > 0 { Role::ListItem } else { Role::Paragraph });
        (self.out.in_link, self.out.emphasized, self.emphasis) = (false, false, 0);
        self.end = self.source.len();
    }

    fn event(&mut self, event: Event, range: Range<usize>) {
        match event {
            Event::Text(text) => self.text(&text, range),
            Event::Start(Tag::Emphasis | Tag::Strong) => {
                self.emphasis += 1;
                self.out.emphasized = true;
            }
            Event::End(TagEnd::Emphasis | TagEnd::Strong) => {
                self.emphasis = self.emphasis.saturating_sub(1);
                self.out.emphasized = self.emphasis > 0;
            }
            Event::End(TagEnd::Link) => self.out.in_link = false,
            Event::Start(Tag::Strikethrough) | Event::End(TagEnd::Strikethrough) => {}
            Event::End(TagEnd::Image) if range.start >= self.resume_at => {
                self.out.end_block();
                self.out.outline.close(Container::Attribute);
            }
            Event::End(TagEnd::Image) => {}
            Event::Start(Tag::Link { .. } | Tag::Image { .. }) if self.skips(&range) => {}
            Event::Start(Tag::Link { .. } | Tag::Image { .. }) if self.wikilink(range.start) => {}
            Event::Start(Tag::Link { link_type, .. }) => self.link(link_type, range),
            Event::Start(Tag::Image { .. }) if self.has_description(&range) => {
                self.out.end_block();
                self.out.outline.open(Container::Attribute);
            }
            Event::Start(Tag::Image { .. }) => self.placeholder(TokenKind::Code, range),
            Event::Start(tag) => self.block(tag, range),
            Event::End(tag) => {
                self.items -= usize::from(tag == TagEnd::Item);
                self.start_block();
                self.out.outline.close_all(Container::Attribute);
                container(tag).inspect(|&container| self.out.outline.close(container));
            }
            _ if self.skips(&range) => {}
            Event::SoftBreak | Event::HardBreak => self.out.line_break(),
            Event::Code(code) | Event::InlineMath(code) | Event::DisplayMath(code) => {
                self.out.placeholder(TokenKind::Code, &code, range);
            }
            Event::InlineHtml(_) => self.inline_html(range),
            Event::Rule => self.start_block(),
            _ => {}
        }
    }

    fn skips(&self, range: &Range<usize>) -> bool {
        range.start < self.resume_at || range.start >= self.end
    }

    fn block(&mut self, tag: Tag, range: Range<usize>) {
        self.items += usize::from(tag == Tag::Item);
        self.start_block();
        container(tag.to_end()).inspect(|&container| self.out.outline.open(container));
        match tag {
            Tag::TableCell => self.out.role = Role::Cell,
            Tag::Heading { level, .. } => {
                self.out.outline.heading(level as usize);
                self.out.role = Role::Heading;
                // An id such as `{#usage}` or `{/*usage*/}`.
                let line = Line::starting_at(self.source, range.start);
                let title = line.text.trim_end_matches([' ', '#']);
                if let Some(open) = title.rfind('{').filter(|_| title.ends_with('}'))
                    && matches!(byte(title, open + 1), b'#' | b'/' | b'.' | b':' | b' ')
                {
                    self.end = line.at + open;
                    self.out.comment(self.source, self.end..line.end());
                }
            }
            _ => {}
        }
    }

    fn text(&mut self, text: &str, range: Range<usize>) {
        if text != &self.source[range.clone()] {
            if !self.skips(&range) {
                self.out.decoded(text, range);
            }
            return;
        }
        let (mut start, end) = (range.start.max(self.resume_at), range.end.min(self.end));
        if start >= end {
            return;
        }
        if self.source[..start].ends_with('\\') && self.source[start..].starts_with('\'') {
            self.out.decoded("'", start - 1..start + 1);
            start += 1;
        }
        // The mark of a footnote that is defined in another file.
        if self.source[start..].starts_with("[^")
            && let Some(close) = scan::past_brackets(self.source, start, 100)
            && !self.source[start..close].contains(char::is_whitespace)
        {
            (start, self.resume_at) = (close, close);
        }
        if self.wikilink(start) {
            start = self.resume_at;
        }
        // A JSX comment, whose asterisks the parser may have taken for emphasis.
        let mut from = start;
        while let Some(open) = scan::find_in(self.source, from..end, "{") {
            from = open + 1;
            if self.source[open..].starts_with("{/*")
                && let Some(close) = scan::find_near(self.source, open + 3, "*/}")
            {
                self.out.text(self.source, start..open);
                self.out.comment(self.source, open..close);
                self.resume_at = close + "*/}".len();
                (start, from) = (self.resume_at, self.resume_at);
            }
        }
        let role = self.role(start..end);
        self.out.text(self.source, start..role.as_ref().map_or(end, |(open, _)| *open));
        if let Some((_, words)) = role {
            self.out.in_link = true;
            self.out.text(self.source, words);
            self.out.in_link = false;
        }
    }

    /// Deals with the name of a role of MyST at the end of `text`. Of a link, such as
    /// ``{ref}`words <target>` ``, it returns the start and the words.
    fn role(&mut self, text: Range<usize>) -> Option<(usize, Range<usize>)> {
        let (source, start) = (self.source, text.end + 1);
        let before = source.get(text.clone())?.strip_suffix('}');
        let (before, name) = before.filter(|_| byte(source, text.end) == b'`')?.rsplit_once('{')?;
        let close = scan::find_near(source, start, "`")?;
        if name == sphinx::WORD_ROLE {
            self.out.directive(Directive::word_list(source, start..close));
        }
        let (words, _) = source[start..close].strip_suffix('>')?.rsplit_once(" <")?;
        (sphinx::LINK_ROLES.contains(&name) && !words.contains('\n')).then(|| {
            self.resume_at = close + 1;
            (text.start + before.len(), start..start + words.len())
        })
    }

    fn has_description(&self, image: &Range<usize>) -> bool {
        let label_end = scan::past_brackets(self.source, image.start + 1, scan::REACH);
        html::is_description(label_end.map_or("", |end| &self.source[image.start..end]), self.out)
    }

    /// Reads `[[target]]`, `![[target]]` or `[[target|words]]` if one starts at `start`. The target
    /// is the name of a page, and has to stay as that page spells it.
    fn wikilink(&mut self, start: usize) -> bool {
        let open = start + usize::from(byte(self.source, start) == b'!');
        let end =
            self.source[open..].starts_with("[[").then(|| scan::find_near(self.source, open, "]]"));
        let Some(close) = end.flatten() else { return false };
        let inside = &self.source[open + 2..close];
        // `[[1]](url)` is an ordinary link with brackets in its text.
        if inside.contains(['\n', '[', ']', '`']) || byte(self.source, close + 2) == b'(' {
            return false;
        }
        match inside
            .split_once('|')
            .filter(|(_, words)| open == start && !words.contains(['/', '*', '|']))
        {
            Some((_, words)) => {
                self.out.in_link = true;
                self.out.text(self.source, close - words.len()..close);
                self.out.in_link = false;
                self.resume_at = close + 2;
            }
            None => self.placeholder(TokenKind::Code, start..close + 2),
        }
        true
    }

    fn link(&mut self, link_type: LinkType, range: Range<usize>) {
        let label = self.source[range.clone()].trim_matches(['[', ']']);
        // Footnotes, alerts and citations: `[^1]`, `[!NOTE]`, `[@knuth]`, `[12]`.
        let is_mark =
            || label.starts_with(['^', '!', '@']) || label.bytes().all(|b| b.is_ascii_digit());
        // MyST fills in the text of an empty link. Pandoc marks a language as in `[mot]{lang=fr}`.
        let is_empty = self.source[range.start + 1..range.end].trim_start().starts_with(']');
        let has_braces = byte(self.source, range.end) == b'{' && !self.out.is_foreign();
        let braces_end = has_braces.then(|| scan::past_brackets(self.source, range.end, 200));
        let is_foreign = |end: &usize| html::language(&self.source[range.end..*end]) == Some(true);
        match link_type {
            _ if let Some(end) = braces_end.flatten().filter(is_foreign) => {
                self.placeholder(TokenKind::Code, range.start..end);
            }
            _ if is_empty => self.placeholder(TokenKind::Code, range),
            LinkType::Autolink | LinkType::Email => self.placeholder(TokenKind::Url, range),
            LinkType::ShortcutUnknown | LinkType::Shortcut if is_mark() => {
                self.resume_at = range.end
            }
            _ => self.out.in_link = true,
        }
    }

    fn placeholder(&mut self, kind: TokenKind, range: Range<usize>) {
        self.resume_at = range.end;
        let text = &self.source[range.clone()];
        let content = if kind == TokenKind::Url { text.trim_matches(['<', '>']) } else { text };
        self.out.placeholder(kind, content, range);
    }

    fn inline_html(&mut self, range: Range<usize>) {
        let tag = &self.source[range.clone()];
        if tag.starts_with("<!") {
            return self.out.comment(self.source, range);
        }
        let is_closing = tag.starts_with("</");
        let name = &tag[1 + usize::from(is_closing)..];
        let name = &name[..scan::run(name, 0, |byte| byte.is_ascii_alphanumeric() || byte == b'-')];
        // The content and the end of the element, if it is closed within the paragraph.
        let closed = || {
            let close = scan::find_near(self.source, range.end, &format!("</{name}>"))?;
            let content = &self.source[range.end..close];
            let is_inline = !content.lines().skip(1).any(|line| line.trim().is_empty());
            (is_inline && !tag.ends_with("/>")).then_some((content, close + name.len() + 3))
        };
        let is_foreign = html::language(tag) == Some(true) && !self.out.is_foreign();
        let is_name = is_foreign || tag.contains("translate=\"no\"");
        match element(name) {
            _ if (is_name || tag.contains(" href="))
                && let Some((_, end)) =
                    closed().filter(|(content, _)| is_name || content.is_empty()) =>
            {
                self.placeholder(TokenKind::Code, range.start..end);
            }
            Element::LineBreak => self.out.line_break(),
            Element::Link => self.out.in_link = !is_closing && closed().is_some(),
            Element::Emphasis => self.out.emphasized = !is_closing || self.emphasis > 0,
            Element::Inline => {}
            Element::Block(_) if is_closing || matches!(name, "p" | "li") => self.out.end_block(),
            _ if is_closing => {}
            Element::Object if html::read_image(self.source, range.clone(), self.out) => {}
            element => match (element, closed()) {
                (Element::Code | Element::Skipped, Some((content, end))) => {
                    self.out.placeholder(TokenKind::Code, content, range.start..end);
                    self.resume_at = end;
                }
                (Element::Hidden, Some((_, end))) => self.resume_at = end,
                (Element::Block(_), Some(_)) => self.out.end_block(),
                (_, Some(_)) => {}
                // What is never closed is being talked about, as in `Vec<T>` or `<your name>`.
                (_, None) => self.placeholder(TokenKind::Code, range),
            },
        }
    }
}
