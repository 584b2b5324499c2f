//! What comes before `\begin{document}`: definitions, the language, and perhaps a title and an abstract.

use std::ops::Range;

use super::arguments::Cursor;
use super::commands::Command;
use super::definitions::Definitions;
use super::environments::Environment;
use crate::locale;
use crate::scan::{self, byte};

/// Commands and environments that hold prose wherever they stand.
const PROSE: &str =
    "abstract caption dedication keywords shorttitle subtitle teaserfigure thanks title";

#[derive(Default)]
pub struct Preamble<'a> {
    pub definitions: Definitions<'a>,
    /// Its prose and its comments.
    pub parts: Vec<Range<usize>>,
    /// Where the main language is named, and whether that is another than English.
    pub language: Option<(Range<usize>, bool)>,
    pub end: usize,
}

/// None if the source has no `\begin{document}` outside its samples, as a chapter has not.
pub fn find(source: &str) -> Option<Preamble<'_>> {
    scan::find(source, 0, "{document}")?;
    let (mut cursor, mut preamble) = (Cursor::new(source, 0), Preamble::default());
    let is_prose = |name: &str| PROSE.split(' ').any(|known| known == name);
    loop {
        let start = cursor.at + memchr::memchr2(b'\\', b'%', &source.as_bytes()[cursor.at..])?;
        if byte(source, start) == b'%' {
            cursor.at = scan::past(source, start, "\n");
            preamble.parts.push(start..cursor.at);
            continue;
        }
        cursor.at = start + 1;
        match cursor.name() {
            name if preamble.definitions.read(name, &mut cursor) => {}
            "begin" => match cursor.word() {
                "document" if starts_command_line(source, start) => {
                    return Some(Preamble { end: start, ..preamble });
                }
                name if is_prose(name) => {
                    cursor.skip_environment(name);
                    preamble.parts.push(start..cursor.at);
                }
                name if preamble.definitions.environment(name) == Environment::Code => {
                    cursor.skip_environment(name);
                }
                _ => {}
            },
            name if is_prose(name) => {
                cursor.argument();
                preamble.parts.push(start..cursor.at);
            }
            name @ ("usepackage" | "setmainlanguage" | "setdefaultlanguage") => {
                let options = cursor.option().map_or("", |options| &source[options]);
                let names = match cursor.word() {
                    "babel" => options,
                    _ if name == "usepackage" => "",
                    language => language,
                };
                // The last of babel's languages is the main one, unless another is called that.
                let main = names.split(',').find_map(|name| name.trim().strip_prefix("main="));
                let language = main.unwrap_or(names).rsplit(',').find_map(locale::is_foreign_name);
                preamble.language = language.map(|it| (start..cursor.at, it)).or(preamble.language);
            }
            name => {
                if let Command::Verbatim(count) = preamble.definitions.command(name) {
                    cursor.skip_options();
                    cursor.skip_arguments(count);
                    cursor.verbatim();
                }
            }
        }
    }
}

/// Whether no words come before `at` in its line, as they do where a command is being talked about.
pub fn starts_command_line(source: &str, at: usize) -> bool {
    matches!(source[..at].trim_end_matches([' ', '\t']).bytes().last(), None | Some(b'\n' | b'}'))
}
