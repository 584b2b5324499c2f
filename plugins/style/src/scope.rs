//! Which texts a rule sees. Each text has some sections, such as `text`, `heading`, `h2` and `md`, and a rule's scope
//! says which it must have and lack.

use gramd_plugin::{Block, Role};

use crate::definition::Result;

/// The sections that Vale gives some text, and gramd none.
const UNSUPPORTED: [&str; 5] = ["caption", "figure", "code", "strong", "emphasis"];

/// What a scope can start with, besides a short extension of a file's name.
const KNOWN: &str = "text heading list blockquote table header cell paragraph sentence link attr alt frontmatter \
    title description comment line block summary raw markdown asciidoc";

const MOST_IN_EXTENSION: usize = 4;

const LEVELS: [&str; 6] = ["h1", "h2", "h3", "h4", "h5", "h6"];

/// Such as `heading.h2` or `~table`.
struct Selector {
    sections: Vec<String>,
    is_negated: bool,
}

/// Alternatives, in each of which all selectors must hold.
pub struct Scope(Vec<Vec<Selector>>);

impl Scope {
    pub fn new(alternatives: &[&str]) -> Result<Self> {
        let scope = Self::parse(if alternatives.is_empty() { &["text"] } else { alternatives });
        let is_impossible = |it: &Selector| {
            let is_unknown = |name: &str| {
                name.len() > MOST_IN_EXTENSION && !KNOWN.split(' ').any(|it| it == name)
            };
            !it.is_negated
                && (is_unknown(&it.sections[0])
                    || it.sections.iter().any(|it| UNSUPPORTED.contains(&&**it)))
        };
        if scope.0.iter().all(|selectors| selectors.iter().any(is_impossible)) {
            return Err(format!("gramd has no scope {}", alternatives.join(" or ")));
        }
        Ok(scope)
    }

    /// From the names of HTML's elements, as `SkippedScopes` lists them.
    pub fn of_elements(elements: &[&str]) -> Self {
        let scopes = elements.iter().map(|&element| match element {
            "li" | "ul" | "ol" => "list",
            "td" => "table.cell",
            "th" => "table.header",
            other => other,
        });
        Self::parse(&scopes.collect::<Vec<_>>())
    }

    fn parse(alternatives: &[&str]) -> Self {
        let selector = |text: &str| {
            let plain = text.trim().trim_start_matches('~');
            Selector {
                sections: plain.split('.').map(String::from).collect(),
                is_negated: text.trim().starts_with('~'),
            }
        };
        Self(alternatives.iter().map(|text| text.split('&').map(selector).collect()).collect())
    }

    /// Whether it asks for this section by name.
    pub fn names(&self, section: &str) -> bool {
        self.0
            .iter()
            .flatten()
            .any(|it| !it.is_negated && it.sections.iter().any(|own| own == section))
    }

    /// Whether it takes a text with these sections, and with `extra` if that is not empty.
    pub fn takes(&self, sections: &[&str], extra: &str) -> bool {
        let holds = |selector: &Selector| {
            selector.sections.iter().all(|it| it == extra || sections.contains(&it.as_str()))
                != selector.is_negated
        };
        self.0.iter().any(|selectors| selectors.iter().all(holds))
    }
}

/// A block's sections, and what else Vale makes of such a block.
pub struct Place<'a> {
    pub sections: Vec<&'a str>,
    /// It is also seen as a `paragraph`, and each of its sentences as a `sentence`.
    pub is_paragraph: bool,
    /// It is part of the `summary`.
    pub is_body: bool,
}

impl<'a> Place<'a> {
    /// `extension` is that of the file's name.
    pub fn of(block: &Block, extension: &'a str) -> Self {
        let mut sections = vec!["text", extension];
        let is_contained = (block.is_in_list() || block.is_in_quotation()) && !block.is_continued();
        let mut is_body = false;
        match block.role() {
            _ if block.is_attribute() => sections.extend(["attr", "alt"]),
            Role::Heading if block.is_front_matter() => sections.extend(["frontmatter", "title"]),
            _ if block.is_front_matter() => sections.extend(["frontmatter", "description"]),
            Role::Comment => sections.extend(["comment", "line", "block"]),
            // Only the first block of an item or a quotation counts as such, whatever else it is.
            _ if is_contained => {
                sections.extend(block.is_in_list().then_some("list"));
                sections.extend(block.is_in_quotation().then_some("blockquote"));
                is_body = true;
            }
            _ if let Some(level) = block.heading_level() => {
                sections.extend(["heading", LEVELS[(level as usize).min(LEVELS.len()) - 1]]);
            }
            Role::Cell => {
                sections.extend(["table", if block.is_table_header() { "header" } else { "cell" }])
            }
            _ => return Self { sections, is_paragraph: true, is_body: true },
        }
        Self { sections, is_paragraph: false, is_body }
    }
}

/// The sections of a sentence of which only the role is known.
pub fn sections_of(role: Role) -> &'static [&'static str] {
    match role {
        Role::Heading => &["text", "heading"],
        Role::ListItem => &["text", "list"],
        Role::Cell => &["text", "table", "cell"],
        Role::Comment => &["text", "comment", "line", "block"],
        _ => &["text", "paragraph", "sentence"],
    }
}
