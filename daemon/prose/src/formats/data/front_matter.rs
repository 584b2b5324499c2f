//! The block of YAML or TOML at the top of a page. Only its title and descriptions are prose.

use super::{Value, yaml};
use crate::builder::Builder;
use crate::excerpt::Excerpt;
use crate::place::Container;
use crate::quoting::Quoting;
use crate::scan::{self, Line, byte};
use crate::{Role, locale};

/// Reads the front matter, and returns where the page itself starts.
pub fn read(source: &str, out: &mut Builder) -> usize {
    let mut lines = scan::lines(source, 0);
    let Some(fence) = lines.next().filter(|line| matches!(line.text, "---" | "+++")) else {
        return 0;
    };
    let Some(last) =
        lines.find(|line| line.indent == 0 && [fence.text, "..."].contains(&line.text))
    else {
        return 0;
    };
    let block = fence.next..last.start;
    // Without a key, these are two rules with text between them. Jekyll also takes an empty block.
    if !block.is_empty() && !source[block.clone()].contains([':', '=']) {
        return 0;
    }
    out.comment(source, block.clone());
    if let Some(is_foreign) = scan::lines(&source[..block.end], block.start).find_map(language) {
        out.switch_language(fence.range(), is_foreign);
    }
    out.outline.open(Container::FrontMatter);
    out.nested(&Excerpt::of(source, block), |text, out| {
        let values = if fence.text == "+++" {
            toml_values(text)
        } else {
            yaml::values(text, |path, _| role(path.key(0)))
        };
        values.iter().for_each(|(value, role)| value.read(text, *role, out));
    });
    out.outline.close(Container::FrontMatter);
    last.next
}

/// Whether a line such as `lang: fr` says that the page is in another language.
fn language(line: Line) -> Option<bool> {
    let (key, value) = line.text.split_once([':', '='])?;
    let is_language = line.indent == 0 && matches!(key.trim_end(), "lang" | "language");
    locale::is_surely_foreign(value.trim_matches([' ', '"', '\''])).filter(|_| is_language)
}

fn role(key: &str) -> Option<Role> {
    match key {
        "title" | "subtitle" => Some(Role::Heading),
        "description" | "summary" | "excerpt" | "abstract" => Some(Role::Paragraph),
        _ => None,
    }
}

fn toml_values(text: &str) -> Vec<(Value, Role)> {
    let mut values = Vec::new();
    let mut at = 0;
    while let Some(line) = scan::lines(text, at).next() {
        at = line.next;
        let Some((key, _)) = line.text.split_once('=') else { continue };
        let value = line.skip(key.len() + 1);
        let marks = ["\"\"\"", "'''", "\"", "'"];
        let Some(mark) = marks.into_iter().find(|mark| value.text.starts_with(mark)) else {
            continue;
        };
        let start = value.at + mark.len();
        let end = match mark {
            "\"" => scan::closing_quote(text, start),
            "'" => scan::find_in(text, start..line.end(), mark).unwrap_or(line.end()),
            _ => scan::find(text, start, mark).unwrap_or(text.len()),
        };
        if end >= at {
            at = scan::past(text, end, "\n");
        }
        let quoting =
            if byte(mark, 0) == b'"' { Quoting::Backslash(b'"') } else { Quoting::Raw(b'\'') };
        values.extend(role(key.trim()).map(|role| (Value { content: start..end, quoting }, role)));
    }
    values
}
