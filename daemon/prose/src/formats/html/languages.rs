//! Follows the elements that have a `lang` attribute.

use std::ops::Range;

use super::elements::{Element, element};
use crate::builder::Builder;

#[derive(Default)]
pub struct Languages {
    open: Vec<Open>,
}

struct Open {
    name: String,
    /// How many more elements of this name are open inside it, and how many lists and tables.
    depth: usize,
    containers: usize,
    /// Whether the text around it is in another language.
    outer: bool,
}

fn is_container(name: &str) -> bool {
    matches!(name, "ul" | "ol" | "dl" | "table" | "select")
}

impl Open {
    /// Whether a tag ends this element, whose own end tag may be left out.
    fn is_implied_by(&self, name: &str, is_end: bool) -> bool {
        let siblings: &[&str] = match &*self.name {
            "p" => return matches!(element(name), Element::Block(_)) && !(is_end && name == "p"),
            "li" => &["li"],
            "dt" | "dd" => &["dt", "dd"],
            "td" | "th" => &["td", "th", "tr"],
            "option" => &["option"],
            _ => return false,
        };
        self.containers == 0 && if is_end { is_container(name) } else { siblings.contains(&name) }
    }
}

impl Languages {
    /// `is_foreign` is what the tag's attributes say.
    pub fn start_tag(
        &mut self,
        name: &str,
        is_foreign: Option<bool>,
        tag: Range<usize>,
        out: &mut Builder,
    ) {
        if let Some(open) = self.open.pop_if(|open| open.is_implied_by(name, false)) {
            out.switch_language(tag.clone(), open.outer);
        }
        if let Some(is_foreign) = is_foreign {
            let outer = out.switch_language(tag, is_foreign);
            self.open.push(Open { name: name.to_owned(), depth: 0, containers: 0, outer });
        } else if let Some(open) = self.open.last_mut() {
            open.depth += usize::from(open.name == name);
            open.containers += usize::from(is_container(name));
        }
    }

    pub fn end_tag(&mut self, name: &str, tag: Range<usize>, out: &mut Builder) {
        let last = tag.end.saturating_sub(1)..tag.end;
        if let Some(open) = self.open.pop_if(|open| open.is_implied_by(name, true)) {
            out.switch_language(last.clone(), open.outer);
        }
        if let Some(open) = self.open.pop_if(|open| open.name == name && open.depth == 0) {
            out.switch_language(last, open.outer);
        } else if let Some(open) = self.open.last_mut() {
            open.depth -= usize::from(open.name == name);
            open.containers = open.containers.saturating_sub(usize::from(is_container(name)));
        }
    }

    /// Closes all elements at `end`, where a part of a larger text ends.
    pub fn finish(self, end: usize, out: &mut Builder) {
        if let Some(outermost) = self.open.first() {
            out.switch_language(end..end, outermost.outer);
        }
    }
}
