//! Tells the templates of web pages from those of code and settings, and documents from other XML.

use std::path::Path;

use super::{first_lines, head};
use crate::formats::guess;
use crate::formats::html::elements::{Element, element};
use crate::{Format, scan};

/// The format of a template such as `page.html.j2`, `README.md.erb` or `welcome.hbs`.
pub fn format_of_template(path: &Path, text: &str) -> Option<Format> {
    let inner = Path::new(path.file_stem()?);
    match Format::from_path(inner) {
        Some(format @ (Format::Html | Format::Markdown)) => Some(format),
        Some(Format::Text) => is_page(text).then_some(Format::Html),
        Some(_) => None,
        // `nginx.conf.j2` makes settings, and `index.en.twig` a page.
        None if inner.extension().is_some() => has_elements(text).then_some(Format::Html),
        None => is_page(text).then_some(Format::Html),
    }
}

/// Whether a template makes HTML or plain sentences.
pub fn is_page(text: &str) -> bool {
    let is_setting = |line: &str| {
        let key = line.split([' ', '\t']).next().unwrap_or_default();
        line.starts_with(['#', ';', '[', '/', '<'])
            || key.contains('=')
            || (key.ends_with(':') && key.starts_with(char::is_lowercase))
            || line.ends_with([';', '{'])
    };
    let is_tag = |line: &&str| line.starts_with("<%") || line.starts_with('{');
    let mut lines = first_lines(text).filter(|line| !is_tag(line));
    let has_sentence = || {
        let mut words = head(text).split_ascii_whitespace();
        words.any(guess::is_function_word)
    };
    has_elements(text) || (has_sentence() && !lines.any(is_setting))
}

/// Whether an element of HTML, or a component, starts a line or follows a tag of the template.
fn has_elements(text: &str) -> bool {
    let starts_with_element = |line: &str| {
        line.match_indices('<').any(|(at, _)| {
            let name = &line[at + 1..];
            let name = &name[..scan::run(name, 0, |byte| byte.is_ascii_alphanumeric())];
            let is_known = match name {
                "param" | "value" | "c" | "link" => false,
                // A component of Blade.
                "x" => line[at..].starts_with("<x-"),
                _ if name.starts_with(char::is_uppercase) => {
                    at == 0 && line.contains(&format!("</{name}>"))
                }
                _ => element(name) != Element::Unknown,
            };
            is_known && (at == 0 || line[..at].trim_end().ends_with(['}', '>']))
        })
    };
    let is_xml = head(text).starts_with("<?xml") && !head(text).contains("<html");
    !is_xml && first_lines(text).any(starts_with_element)
}

/// The format of a file named `.xml`, by its document type, its namespace or its root element.
pub fn format_of_xml(text: &str) -> Option<Format> {
    const DOCBOOK_ROOTS: &str = "appendix article book chapter part preface refentry sect1 sect2 \
        section";
    const DITA_ROOTS: &str = "bookmap concept glossentry reference task topic";
    let head = head(text);
    let (mut at, mut root) = (0, "");
    while root.is_empty() {
        at = scan::find(head, at, "<")? + 1;
        if head[at..].starts_with("!--") {
            at = scan::past(head, at, "-->");
        } else {
            root = &head[at..at + scan::run(head, at, |byte| byte.is_ascii_alphanumeric())];
        }
    }
    let opening = &head[..scan::past(head, at, ">")];
    let is_root = |roots: &str, children: &[&str]| {
        roots.split(' ').any(|known| known == root) && children.iter().any(|it| head.contains(it))
    };
    if opening.contains("//DTD DITA") || is_root(DITA_ROOTS, &["<shortdesc", "body>"]) {
        Some(Format::Dita)
    } else if opening.contains("DTD DocBook")
        || opening.contains("xmlns=\"http://docbook.org/ns/docbook\"")
        || is_root(DOCBOOK_ROOTS, &["<para>", "<simpara>", "<refnamediv>"])
    {
        Some(Format::DocBook)
    } else {
        None
    }
}
