//! The elements that give a block its place. The end tags of items and cells are optional.

use crate::place::{Container, Outline};

pub fn start_tag(name: &str, outline: &mut Outline) {
    match name {
        "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => {
            outline.heading(usize::from(name.as_bytes()[1] - b'0'));
        }
        "ul" | "ol" => outline.open(Container::ListItem),
        "li" => {
            outline.open(Container::ListItem);
            outline.close(Container::ListItem);
        }
        "blockquote" => outline.open(Container::Quotation),
        "th" => outline.open(Container::TableHeader),
        "td" => outline.close_all(Container::TableHeader),
        _ => {}
    }
}

pub fn end_tag(name: &str, outline: &mut Outline) {
    match name {
        "ul" | "ol" => outline.close(Container::ListItem),
        "blockquote" => outline.close(Container::Quotation),
        "th" | "table" => outline.close_all(Container::TableHeader),
        _ => {}
    }
}
