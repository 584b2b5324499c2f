//! Finds the HTML around PHP.

use super::Language;
use super::lexer::{Kind, Lexer};
use crate::formats::html::split::Split;
use crate::formats::html::template;
use crate::{detect, scan};

/// How much of what stands around the code is looked at to tell whether it is a page.
const SAMPLE_PARTS: usize = 200;

/// None if the file is all code, or makes something other than a page.
pub fn split(source: &str) -> Option<Split<'_>> {
    let start = if source.starts_with("#!") { scan::past(source, 0, "\n") } else { 0 };
    let code = scan::find(source, 0, "<?").unwrap_or(source.len());
    let first = start.min(code)..code;
    let has_more = source.contains("?>");
    let rest = Lexer::new(source, Language::Php).take_while(|_| has_more);
    let rest = rest.filter(|lexeme| lexeme.kind == Kind::Markup).map(|lexeme| lexeme.whole);
    let parts: Vec<_> = [first].into_iter().chain(rest).collect();
    let sample: Vec<_> = parts.iter().take(SAMPLE_PARTS).map(|it| &source[it.clone()]).collect();
    detect::is_page(&sample.join("{}")).then(|| {
        let mut split = Split::new(source);
        let ends = parts.iter().skip(1).map(|next| next.start).chain([source.len()]);
        for (part, end) in parts.iter().zip(ends) {
            split.both(part.clone());
            split.overwrite(part.end..end, template::filler(&source[part.end..end]) as u8);
        }
        split
    })
}
