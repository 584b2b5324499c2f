//! Typst, parsed by typst-syntax. Markup is prose wherever it stands, also between brackets in code.

use typst_syntax::{SyntaxKind, SyntaxNode};

use crate::builder::Builder;
use crate::{Role, TokenKind};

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
    while reader.at < source.len() {
        let end = source.floor_char_boundary(reader.at + WINDOW_BYTES);
        let root = typst_syntax::parse(&source[reader.at..end]);
        let nodes = root.children().as_slice();
        // The last paragraph may be cut short, and is then left to the next window.
        let last_break = nodes.iter().rposition(|node| node.kind() == SyntaxKind::Parbreak);
        match last_break.filter(|_| end < source.len()) {
            Some(last) => reader.markup(&nodes[..=last]),
            None => {
                reader.markup(nodes);
                reader.at = end;
            }
        }
    }
    out.end_block();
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

    fn block(&mut self, node: &SyntaxNode, role: Role) {
        let outer = std::mem::replace(&mut self.role, role);
        self.out.start_block(role);
        self.enter(node, Self::markup);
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
            ContentBlock, FieldAccess, FuncCall, Ident, Int, Parenthesized, RightBracket, Str,
        };
        self.protect(node);
        let end = self.at + node.len();
        let callee = node.children().next().filter(|_| node.kind() == FuncCall);
        let name = callee.map_or("", |callee| callee.leaf_text().as_str());
        let arguments = node.children().last().filter(|_| callee.is_some());
        let last = arguments.map_or(Some(node), |arguments| arguments.children().last());
        let body = last.filter(|last| last.kind() == ContentBlock);
        let before = self.out.block_text().trim_end_matches([' ', '\t']);
        let is_in_sentence = !before.is_empty() && !before.ends_with('\n');
        match body {
            _ if SILENT_FUNCTIONS.contains(&name) => self.out.line_break(),
            Some(body) if name == "footnote" => {
                self.out.line_break();
                self.out.decoded("(", hash..end - body.len() + 1);
                self.at = end - body.len();
                self.enter(body, Self::markup);
                if body.children().last().is_some_and(|last| last.kind() == RightBracket) {
                    self.out.decoded(")", end - 1..end);
                }
            }
            Some(body) if INLINE_FUNCTIONS.contains(&name) || is_in_sentence || !ends_line => {
                self.at = end - body.len();
                let outer = std::mem::replace(&mut self.out.in_link, name == "link");
                self.enter(body, Self::markup);
                self.out.in_link = outer;
            }
            None if matches!(node.kind(), Ident | FieldAccess)
                || (matches!(node.kind(), FuncCall | Str | Int | Parenthesized)
                    && (is_in_sentence || !ends_line)) =>
            {
                self.out.code(self.source, hash..end);
            }
            _ => {
                self.out.start_block(self.role);
                self.code(node, if name == "table" { Role::Cell } else { Role::Paragraph });
            }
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
            _ => {
                self.enter(node, |this, nodes| nodes.iter().for_each(|node| this.code(node, role)))
            }
        }
    }
}
