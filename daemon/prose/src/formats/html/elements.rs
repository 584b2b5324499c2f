//! What each HTML element means for the prose in and around it.

use crate::Role;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Element {
    /// Starts and ends a block.
    Block(Role),
    /// A block without prose.
    Skipped,
    /// Stands in a sentence, but is not read: a footnote mark, say.
    Hidden,
    /// Becomes one placeholder.
    Code,
    /// Becomes one placeholder, and has no end tag.
    Object,
    /// A footnote, which is read as an aside in brackets.
    Aside,
    Link,
    Emphasis,
    LineBreak,
    /// Leaves its text as it is.
    Inline,
    Unknown,
}

/// The meaning of the element with this name, which must be in lower case.
pub fn element(name: &str) -> Element {
    match name {
        "h1" | "h2" | "h3" | "h4" | "h5" | "h6" | "title" | "caption" | "figcaption" | "dt"
        | "summary" | "legend" | "button" | "option" | "label" => Element::Block(Role::Heading),
        "li" => Element::Block(Role::ListItem),
        "td" | "th" => Element::Block(Role::Cell),
        "p" | "div" | "html" | "head" | "body" | "main" | "article" | "section" | "aside"
        | "header" | "footer" | "blockquote" | "ul" | "ol" | "dl" | "dd" | "table" | "thead"
        | "tbody" | "tfoot" | "tr" | "hr" | "figure" | "details" | "form" | "fieldset"
        | "address" | "center" | "dialog" | "select" | "menu" | "video" | "audio" | "picture"
        | "noscript" => Element::Block(Role::Paragraph),
        // The XML of C#'s doc comments.
        "para" | "param" | "typeparam" | "returns" | "remarks" | "exception" | "value" => {
            Element::Block(Role::Paragraph)
        }
        "c" => Element::Code,
        "see" | "paramref" | "typeparamref" => Element::Object,
        "script" | "style" | "pre" | "nav" | "textarea" | "template" | "iframe" | "xmp"
        | "codeblock" | "syntaxhighlighter" => Element::Skipped,
        "sup" | "svg" | "rt" | "del" => Element::Hidden,
        "code" | "kbd" | "samp" | "tt" | "var" | "math" => Element::Code,
        "img" | "input" => Element::Object,
        "a" => Element::Link,
        "em" | "i" | "strong" | "b" | "cite" | "dfn" | "mark" | "u" | "q" => Element::Emphasis,
        "br" => Element::LineBreak,
        "span" | "abbr" | "small" | "big" | "font" | "ins" | "s" | "bdi" | "bdo" | "sub"
        | "time" | "wbr" | "meta" | "link" | "source" | "col" | "colgroup" => Element::Inline,
        _ => Element::Unknown,
    }
}
