//! Turns other tools' words, regular expressions and globs into gramd's words and patterns.

use regex_syntax::hir::literal::Extractor;

/// The words that a regular expression such as `[Kk]ubelets?` stands for. One that matches
/// endlessly many, such as `kube.*`, gives only those that it spells out.
pub fn words_matching(expression: &str) -> Vec<String> {
    // Letter case never matters to gramd, and ignoring it here would multiply the words.
    let expression = expression.replace("(?i)", "").replace("(?i:", "(?:");
    let Ok(parsed) = regex_syntax::parse(&expression) else { return Vec::new() };
    let found = Extractor::new().limit_total(1000).extract(&parsed);
    let whole = found.literals().into_iter().flatten().filter(|literal| literal.is_exact());
    whole.filter_map(|literal| String::from_utf8(literal.as_bytes().into()).ok()).collect()
}

/// The entries as single words. An accepted word is never corrected, so the small words of a
/// phrase such as "Ruby on Rails" or "peer-to-peer" are left out.
pub fn single_words(entries: &[String]) -> Vec<String> {
    let is_gap = |c: char| c.is_whitespace() || c == '-' || c == '/';
    let is_small = |part: &str| part.len() <= 4 && part.bytes().all(|c| c.is_ascii_lowercase());
    let mut words = Vec::new();
    for entry in entries.iter().map(|entry| entry.trim()) {
        let parts = entry.split(is_gap).filter(|part| *part == entry || !is_small(part));
        words.extend(parts.filter(|part| !part.is_empty()).map(str::to_owned));
    }
    words
}

/// The lines of a list, without comments that start with `#`.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    let lines = text.lines().map(|line| line.split(" #").next().unwrap_or(line).trim());
    lines.filter(|line| !line.is_empty() && !line.starts_with('#'))
}

/// The items of a list that commas or line ends divide.
pub fn items(text: &str) -> impl Iterator<Item = &str> {
    let items = text.split([',', '\n']).map(|item| item.trim().trim_matches(['"', '\'']));
    items.filter(|item| !item.is_empty())
}

/// A glob in which `*` also matches slashes, as a pattern of `.gitignore`.
pub fn from_loose_glob(glob: &str) -> String {
    if !glob.trim_end_matches('/').contains('/') {
        return glob.to_owned();
    }
    let parts = glob.split('/').map(|part| match part {
        "*" | "**" => "**".to_owned(),
        _ if part.starts_with('*') => format!("**/*{}", part.trim_start_matches('*')),
        _ => part.to_owned(),
    });
    parts.collect::<Vec<_>>().join("/")
}
