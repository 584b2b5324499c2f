//! The strings of source code that read as sentences.

use super::lexer::{Kind, Lexeme};
use crate::Role;
use crate::builder::Builder;
use crate::formats::{guess, message};

const SQL_STARTS: &[&str] =
    &["SELECT", "INSERT", "UPDATE", "DELETE", "CREATE", "ALTER", "DROP", "WITH", "select"];

/// Whether `next` is a string that the language joins to the string `first`.
pub fn continues(source: &str, first: &Lexeme, next: &Lexeme) -> bool {
    let between =
        source[first.whole.end..next.whole.start].trim_end_matches(['f', 'r', 'L', '$', '@']);
    matches!(next.kind, Kind::String(_))
        && matches!(between.trim(), "" | "+" | "\\" | "." | ".." | "<>")
}

/// Reads strings that are joined to one, if that is a sentence, and says whether it is.
pub fn read(source: &str, strings: &[Lexeme], out: &mut Builder) -> bool {
    let text: String = strings.iter().map(|string| &source[string.content.clone()]).collect();
    if !is_sentence(&text) {
        return false;
    }
    out.end_block();
    let outer_role = out.outer_role.replace(Role::Comment);
    for string in strings {
        if let Kind::String(quoting) = string.kind {
            message::read(source, string.content.clone(), quoting, out);
        }
    }
    out.end_block();
    out.outer_role = outer_role;
    true
}

/// Tells a message from a query, a command, a pattern or a list of class names.
pub fn is_sentence(written: &str) -> bool {
    if !written.contains(' ') {
        return false;
    }
    let text = written.replace("\\n", "\n").replace("\\'", "'").replace("\\\"", "\"");
    let chunks: Vec<_> = text.split_ascii_whitespace().collect();
    let words: Vec<_> = chunks.iter().filter_map(|chunk| guess::plain_word(chunk)).collect();
    let is_capitalized =
        |word: &str| word.starts_with(char::is_uppercase) && word.contains(char::is_lowercase);
    words.len() >= 3
        && words.len() * 2 > chunks.len()
        && (is_capitalized(words[0]) || words.iter().any(|word| guess::is_function_word(word)))
        && !SQL_STARTS.contains(&chunks[0])
        && !guess::is_command(text.trim(), false)
        && !text.lines().any(|line| guess::is_code(line.trim()))
}
