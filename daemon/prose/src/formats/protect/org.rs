//! Org. A link names a heading by its words, and a radio target makes a link of its words everywhere.

use super::{by_name, leading_name};
use crate::Protection;
use crate::builder::Builder;
use crate::scan::{self, byte};

/// Special blocks that hold the author's prose. An exporter may give any meaning to another.
const PROSE_BLOCKS: &[&str] =
    &["abstract", "aside", "caution", "center", "details", "important", "note", "tip", "warning"];

/// Each is searched for in the whole text.
const MAX_RADIO_TARGETS: usize = 64;

pub fn mark(source: &str, out: &mut Builder) {
    let mut blocks: Vec<Option<Protection>> = Vec::new();
    for line in scan::lines(source, 0) {
        let keyword = line.text.strip_prefix("#+").map_or("", leading_name).to_ascii_lowercase();
        let stars = scan::run(line.text, 0, |byte| byte == b'*');
        let outer = blocks.last().copied().flatten();
        if line.indent == 0 && stars > 0 && byte(line.text, stars) == b' ' {
            out.protect(line.range(), Protection::Anchor);
            blocks.clear();
        } else if let Some(name) = keyword.strip_prefix("begin_") {
            let unknown = (!PROSE_BLOCKS.contains(&name)).then_some(Protection::MaybeCode);
            blocks.push(outer.or(by_name(name)).or(unknown));
        } else if keyword.starts_with("end_") {
            blocks.pop();
        } else {
            outer.inspect(|&why| out.protect(line.range(), why));
        }
    }
    radio_links(source, out);
}

fn radio_links(source: &str, out: &mut Builder) {
    let mut plain = None;
    for at in memchr::memmem::find_iter(source.as_bytes(), "<<<").take(MAX_RADIO_TARGETS) {
        let Some(close) = scan::find_near(source, at + 4, ">>>") else { continue };
        // A link matches in any letter case, and across lines.
        let plain = plain.get_or_insert_with(|| source.to_ascii_lowercase().replace('\n', " "));
        let target = &plain[at + 3..close];
        for start in memchr::memmem::find_iter(plain.as_bytes(), target) {
            out.protect(start..start + target.len(), Protection::Name);
        }
    }
}
