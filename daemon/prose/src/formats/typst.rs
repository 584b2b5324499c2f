//! Typst, parsed by typst-syntax. Markup is prose wherever it stands, also between brackets in code.

use typst_syntax::{SyntaxKind, SyntaxNode};

use super::{guess, message};
use crate::builder::Builder;
use crate::quoting::Quoting;
use crate::{Role, TokenKind, locale, scan};

/// How much is parsed at once. The parser limits nesting but not chains such as `a.b.c`, whose
/// trees it frees by recursion. So it gets a bounded text, and a stack that suffices for that.
const WINDOW_BYTES: usize = 256 << 10;
const STACK_BYTES: usize = 8 << 20;
const STACK_BYTES_PER_BYTE: usize = 512;

/// Deeper nodes are not read.
const MAX_DEPTH: usize = 400;

/// Functions whose content is part of the sentence around them.
#[rustfmt::skip]
const INLINE_FUNCTIONS: &[&str] = &[
    "box", "emph", "highlight", "link", "lower", "overline", "smallcaps", "strike", "strong", "text",
    "underline", "upper",
];

/// Functions that leave no word in the sentence.
const SILENT_FUNCTIONS: &[&str] =
    &["cite", "h", "index", "label", "linebreak", "metadata", "super"];

/// Functions whose last argument is prose even if it is a string.
const STRING_FUNCTIONS: &[&str] =
    &["emph", "footnote", "heading", "highlight", "par", "quote", "strong", "text", "underline"];

/// Named arguments of which that is true.
const STRING_ARGUMENTS: &[&str] =
    &["abstract", "alt", "caption", "description", "subtitle", "title"];

/// How often reading starts again after something that is never closed. Each time costs a window.
const MAX_RECOVERIES: usize = 32;

pub fn read(source: &str, out: &mut Builder) {
    let stack = STACK_BYTES + source.len().min(WINDOW_BYTES) * STACK_BYTES_PER_BYTE;
    let has_run = std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(stack);
        builder.spawn_scoped(scope, || read_windows(source, out)).is_ok()
    });
    if !has_run {
        read_windows(source, out);
    }
}

fn read_windows(source: &str, out: &mut Builder) {
    let mut reader = Reader { source, out, at: 0, depth: 0, role: Role::Paragraph };
    let mut recoveries = 0;
    while reader.at < source.len() {
        let end = source.floor_char_boundary(reader.at + WINDOW_BYTES);
        let root = typst_syntax::parse(&source[reader.at..end]);
        let nodes = root.children().as_slice();
        // The last paragraph may be cut short, and is then left to the next window.
        let last_break = nodes.iter().rposition(|node| node.kind() == SyntaxKind::Parbreak);
        // An unclosed formula or raw text takes all the rest, but only its paragraph is given up.
        let unclosed = nodes.split_last().filter(|(last, _)| {
            matches!(last.kind(), SyntaxKind::Error | SyntaxKind::Equation)
                && last.diagnosis().errors
                && recoveries < MAX_RECOVERIES
        });
        match last_break.filter(|_| end < source.len()) {
            _ if let Some((_, before)) = unclosed.filter(|_| end == source.len()) => {
                reader.markup(before);
                reader.out.end_block();
                reader.at = scan::paragraph_end(source, reader.at);
                recoveries += 1;
            }
            Some(last) => reader.markup(&nodes[..=last]),
            None => {
                reader.markup(nodes);
                reader.at = end;
            }
        }
    }
    out.end_block();
}

/// The arguments of a call or a set rule, each with its distance from the start of `node`.
fn arguments(node: &SyntaxNode) -> impl Iterator<Item = (usize, &SyntaxNode)> {
    let list = node.children().find(|child| child.kind() == SyntaxKind::Args);
    let before = node.children().take_while(|child| child.kind() != SyntaxKind::Args);
    let mut end: usize = before.map(SyntaxNode::len).sum();
    list.into_iter().flat_map(SyntaxNode::children).map(move |argument| {
        end += argument.len();
        (end - argument.len(), argument)
    })
}

/// Whether a reference has a phrase for its supplement, and no mere label such as `[p. 7]`.
fn has_words(reference: &str) -> bool {
    let chunks = reference.split(['[', ']', ' ', '\n']).skip(1);
    chunks.filter_map(guess::plain_word).filter(|word| word.len() > 2).count() > 1
}

/// The name and the value of `name: "value"`.
fn named_string(node: &SyntaxNode) -> Option<(&str, &SyntaxNode)> {
    let name = node.children().next().filter(|_| node.kind() == SyntaxKind::Named)?;
    let value = node.children().last().filter(|value| value.kind() == SyntaxKind::Str)?;
    Some((name.leaf_text(), value))
}

/// Whether the call or set rule has an argument such as `lang: "fr"` that names another language.
fn language(node: &SyntaxNode) -> Option<bool> {
    let mut strings = arguments(node).filter_map(|(_, argument)| named_string(argument));
    let (_, tag) = strings.find(|(name, _)| *name == "lang")?;
    let is_text = node.children().any(|child| child.leaf_text() == "text");
    locale::is_foreign(tag.leaf_text().trim_matches('"')).filter(|_| is_text)
}

/// How many content blocks and strings of prose the code has.
fn count_prose(node: &SyntaxNode, depth: usize) -> usize {
    match node.kind() {
        SyntaxKind::ContentBlock => 1,
        _ if named_string(node).is_some_and(|(name, _)| STRING_ARGUMENTS.contains(&name)) => 1,
        _ if depth >= MAX_DEPTH => 0,
        _ => node.children().map(|child| count_prose(child, depth + 1)).sum(),
    }
}

/// Whether these nodes have no more prose on the line that they start on.
fn is_line_over<'a>(nodes: impl Iterator<Item = &'a SyntaxNode>) -> bool {
    use SyntaxKind::{Label, LineComment, Parbreak, Semicolon, Space};
    let is_break = |node: &SyntaxNode| {
        matches!(node.kind(), Space | Parbreak) && node.leaf_text().contains('\n')
    };
    let mut on_line = nodes.take_while(|node| !is_break(node));
    on_line.all(|node| matches!(node.kind(), Space | Label | LineComment | Semicolon))
}

struct Reader<'a> {
    source: &'a str,
    out: &'a mut Builder,
    /// Where the next node starts.
    at: usize,
    depth: usize,
    role: Role,
}

impl Reader<'_> {
    fn markup(&mut self, nodes: &[SyntaxNode]) {
        let mut nodes = nodes.iter().peekable();
        while let Some(node) = nodes.next() {
            let start = self.at;
            match nodes.next_if(|_| node.kind() == SyntaxKind::Hash) {
                Some(expression) => {
                    self.at += node.len();
                    let ends_line = is_line_over(nodes.clone());
                    self.embedded(start, expression, ends_line);
                }
                None => self.node(node),
            }
        }
    }

    /// Runs `read` on the node's children unless they lie too deep, and moves past the node.
    fn enter(&mut self, node: &SyntaxNode, read: impl FnOnce(&mut Self, &[SyntaxNode])) {
        let end = self.at + node.len();
        if self.depth < MAX_DEPTH {
            self.depth += 1;
            read(self, node.children().as_slice());
            self.depth -= 1;
        }
        self.at = end;
    }

    /// Reads the node's markup. A language that is set there holds until its end.
    fn content(&mut self, node: &SyntaxNode) {
        let was_foreign = self.out.is_foreign();
        self.enter(node, Self::markup);
        if self.out.is_foreign() != was_foreign {
            self.out.switch_language(self.at..self.at, was_foreign);
        }
    }

    /// Reads a content block or a string as part of the open block.
    fn words(&mut self, node: &SyntaxNode) {
        if node.kind() == SyntaxKind::Str {
            let content = self.at + 1..self.at + node.len() - 1;
            message::read(self.source, content, Quoting::Backslash(b'"'), self.out);
        } else {
            self.content(node);
        }
    }

    fn block(&mut self, node: &SyntaxNode, role: Role) {
        let outer = std::mem::replace(&mut self.role, role);
        self.out.start_block(role);
        self.content(node);
        self.role = outer;
        self.out.start_block(outer);
    }

    fn node(&mut self, node: &SyntaxNode) {
        use SyntaxKind::*;
        let range = self.at..self.at + node.len();
        let text = &self.source[range.clone()];
        match node.kind() {
            Text | SmartQuote | Space => self.out.text(self.source, range.clone()),
            Linebreak => self.out.line_break(),
            // The colon ends the term of a list of terms.
            Parbreak | Colon => self.out.start_block(self.role),
            Escape if !text.starts_with("\\u{") => self.out.decoded(&text[1..], range.clone()),
            Shorthand if text == "~" => self.out.decoded(" ", range.clone()),
            Shorthand if text == "-?" => self.out.decoded("\u{ad}", range.clone()),
            Shorthand => self.out.text(self.source, range.clone()),
            Raw if text.starts_with("```") && text.contains('\n') => {
                self.out.start_block(self.role)
            }
            Ref if let Some(supplement) = node.children().nth(1).filter(|_| has_words(text)) => {
                self.at = range.end - supplement.len();
                self.content(supplement);
            }
            Raw | Equation | Ref | Escape => self.out.code(self.source, range.clone()),
            Link => self.out.placeholder(TokenKind::Url, text, range.clone()),
            LineComment | BlockComment => self.out.comment(self.source, range.clone()),
            Strong | Emph => {
                let outer = std::mem::replace(&mut self.out.emphasized, true);
                self.enter(node, Self::markup);
                self.out.emphasized = outer;
            }
            Heading => {
                self.out.end_block();
                let marks = text.bytes().take_while(|&byte| byte == b'=');
                self.out.outline.heading(marks.count());
                self.block(node, Role::Heading);
            }
            ListItem | EnumItem | TermItem => self.block(node, Role::ListItem),
            Markup => self.enter(node, Self::markup),
            _ => {}
        }
        self.at = range.end;
    }

    /// The expression after the `#` at `hash`.
    fn embedded(&mut self, hash: usize, node: &SyntaxNode, ends_line: bool) {
        use SyntaxKind::{
            ContentBlock, FieldAccess, FuncCall, Ident, Int, Parenthesized, SetRule, Str,
        };
        self.protect(node);
        let end = self.at + node.len();
        let callee = node.children().next().filter(|_| node.kind() == FuncCall);
        let name = callee.map_or("", |callee| callee.leaf_text().as_str());
        let is_body = |(_, it): &(usize, &SyntaxNode)| {
            it.kind() == ContentBlock || (it.kind() == Str && STRING_FUNCTIONS.contains(&name))
        };
        let body = match node.kind() {
            ContentBlock => Some((0, node)),
            FuncCall => arguments(node).filter(is_body).last(),
            _ => None,
        };
        // With prose in several places, each is read on its own.
        let places = count_prose(node, self.depth);
        let body = body.filter(|(_, it)| places == usize::from(it.kind() == ContentBlock));
        let before = self.out.block_text().trim_end_matches([' ', '\t']);
        let is_in_sentence = !before.is_empty() && !before.ends_with('\n');
        let is_inline = is_in_sentence || !ends_line;
        let (start, language) = (self.at, language(node));
        let outer_language = language.map(|it| self.out.switch_language(hash..end, it));
        match body {
            _ if SILENT_FUNCTIONS.contains(&name) => self.out.line_break(),
            _ if is_inline
                && name == "text"
                && (language, outer_language) == (Some(true), Some(false)) =>
            {
                self.out.code(self.source, hash..end);
            }
            Some((_, body)) if name == "link" && body.len() == "[]".len() => {
                self.out.code(self.source, hash..end);
            }
            Some((offset, body)) if name == "footnote" => {
                let body_end = start + offset + body.len();
                self.out.line_break();
                self.out.decoded("(", hash..start + offset + 1);
                self.at = start + offset;
                self.words(body);
                if !body.diagnosis().errors {
                    self.out.decoded(")", body_end - 1..end);
                }
            }
            Some((offset, body))
                if INLINE_FUNCTIONS.contains(&name) || is_inline || body.kind() == Str =>
            {
                self.at = start + offset;
                let outer = std::mem::replace(&mut self.out.in_link, name == "link");
                self.words(body);
                self.out.in_link = outer;
                if !is_inline && !INLINE_FUNCTIONS.contains(&name) {
                    self.out.end_block();
                }
            }
            None if places == 0
                && (matches!(node.kind(), Ident | FieldAccess)
                    || (matches!(node.kind(), FuncCall | Str | Int | Parenthesized)
                        && is_inline)) =>
            {
                self.out.code(self.source, hash..end);
            }
            _ => {
                self.out.start_block(self.role);
                self.code(node, if name == "table" { Role::Cell } else { Role::Paragraph });
            }
        }
        if let Some(outer) = outer_language.filter(|_| node.kind() != SetRule) {
            self.out.switch_language(end..end, outer);
        }
        self.at = end;
    }

    /// Keeps fixes out of a call such as `quote[…]`, which is the next node.
    fn protect(&mut self, node: &SyntaxNode) {
        let callee = node.children().next().filter(|_| node.kind() == SyntaxKind::FuncCall);
        let name = callee.map_or("", |callee| callee.leaf_text().as_str());
        if let Some(why) = super::protect::by_name(name).filter(|_| name != "highlight") {
            self.out.protect(self.at..self.at + node.len(), why);
        }
    }

    /// Reads each content block in the code as prose of its own.
    fn code(&mut self, node: &SyntaxNode, role: Role) {
        self.protect(node);
        match node.kind() {
            SyntaxKind::ContentBlock => self.block(node, role),
            SyntaxKind::LineComment | SyntaxKind::BlockComment => self.node(node),
            SyntaxKind::Equation => self.at += node.len(),
            _ if let Some((name, value)) = named_string(node) => {
                let end = self.at + node.len();
                if STRING_ARGUMENTS.contains(&name) {
                    self.at = end - value.len();
                    self.out.start_block(Role::Heading);
                    self.words(value);
                    self.out.start_block(self.role);
                }
                self.at = end;
            }
            _ => {
                self.enter(node, |this, nodes| nodes.iter().for_each(|node| this.code(node, role)))
            }
        }
    }
}
