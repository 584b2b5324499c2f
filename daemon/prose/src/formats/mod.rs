//! One reader for each format. A reader tells prose from markup and knows nothing of tokens.

mod asciidoc;
pub mod code;
mod commit;
mod guess;
mod html;
mod latex;
mod markdown;
mod rst;
mod text;

use crate::Format;
use crate::builder::Builder;

pub fn read(source: &str, format: Format, out: &mut Builder) {
    match format {
        Format::Text => text::read(source, out),
        Format::Markdown => markdown::read(source, markdown::Dialect::Gfm, out),
        Format::Mdx => markdown::read(source, markdown::Dialect::Mdx, out),
        Format::Rst => rst::read(source, out),
        Format::AsciiDoc => asciidoc::read(source, out),
        Format::Latex => latex::read(source, out),
        Format::Code(language) | Format::CodeAndStrings(language) => {
            code::read(source, language, out)
        }
        Format::Html => html::read(source, out),
        Format::Commit => commit::read(source, true, out),
        Format::CommitVerbatim => commit::read(source, false, out),
    }
}
