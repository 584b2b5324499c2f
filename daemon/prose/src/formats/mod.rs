//! One reader for each format. A reader tells prose from markup and knows nothing of tokens.

mod asciidoc;
pub mod code;
mod commit;
mod data;
mod gettext;
pub mod guess;
pub mod html;
mod latex;
mod layout;
mod man;
mod markdown;
mod message;
mod org;
mod protect;
mod rst;
mod sphinx;
mod subtitles;
mod text;
mod typst;

use self::html::component::{self, Dialect};
use crate::Format;
use crate::builder::Builder;

pub fn read(source: &str, format: Format, out: &mut Builder) {
    protect::file(source, format, out);
    match format {
        Format::Text => text::read(source, out),
        Format::Markdown => markdown::read_page(source, markdown::Dialect::Gfm, out),
        Format::Mdx => markdown::read_page(source, markdown::Dialect::Mdx, out),
        Format::Rst => rst::read(source, out),
        Format::AsciiDoc => asciidoc::read(source, out),
        Format::Latex => latex::read(source, out),
        Format::Typst => typst::read(source, out),
        Format::Org => org::read(source, out),
        Format::Man => man::read(source, out),
        Format::Gettext => gettext::read_template(source, out),
        Format::GettextTranslation => gettext::read_translation(source, out),
        Format::Fluent => data::fluent::read(source, out),
        Format::Properties => data::properties::read(source, out),
        Format::JsonMessages => data::json::read_messages(source, out),
        Format::Subtitles => subtitles::read(source, out),
        Format::Razor => html::razor::read(source, out),
        Format::Dita => html::xml::read(source, html::xml::dita, out),
        Format::DocBook => html::xml::read(source, html::xml::docbook, out),
        Format::Json => data::json::read(source, out),
        Format::Notebook => data::notebook::read(source, out),
        Format::Code(language) => code::read(source, language, out),
        Format::CodeAndStrings(language) => code::read_with_strings(source, language, out),
        Format::Html => html::read_page(source, out),
        Format::Vue => component::read(source, Dialect::Vue, out),
        Format::Svelte => component::read(source, Dialect::Svelte, out),
        Format::Astro => component::read(source, Dialect::Astro, out),
        Format::Opaque => out.comment(source, 0..source.len()),
        Format::Commit => commit::read(source, true, out),
        Format::CommitVerbatim => commit::read(source, false, out),
    }
}
