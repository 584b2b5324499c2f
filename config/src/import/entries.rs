//! Turns other tools' lists and regular expressions into gramd's words and patterns.

use regex_syntax::hir::literal::Extractor;

use crate::text::without_comment;

/// The words or phrases that an expression such as `[Kk]ubelets?` stands for, if they are few.
pub fn spelled_out(expression: &str) -> Option<Vec<String>> {
    // The stop in "Node.js" or "St. Louis" is meant as one.
    if !expression.contains(|mark| r"\*+?[](){}|^$".contains(mark)) {
        return Some(vec![expression.to_owned()]);
    }
    // Letter case never matters to gramd, and ignoring it here would multiply the words.
    let expression = expression.replace("(?i)", "").replace("(?i:", "(?:");
    let parsed = regex_syntax::parse(&expression.replace(r"\s+", " ").replace(r"\s", " ")).ok()?;
    let found = Extractor::new().limit_total(1000).extract(&parsed);
    let literals = found.literals().filter(|_| found.is_exact())?;
    literals.iter().map(|literal| String::from_utf8(literal.as_bytes().into()).ok()).collect()
}

/// An expression of JavaScript, Python or Go in gramd's syntax, which gives more marks a meaning.
/// A verbose one loses its spaces and comments.
pub fn translated(expression: &str, is_verbose: bool) -> String {
    let rest = expression.trim_start().strip_prefix("(?x)");
    let (is_verbose, mut rest) = (is_verbose || rest.is_some(), rest.unwrap_or(expression));
    let (mut out, mut in_class) = (String::new(), false);
    while let Some(mark) = rest.chars().next() {
        rest = &rest[mark.len_utf8()..];
        match mark {
            '\\' if let Some(quoted) = rest.chars().next() => {
                rest = &rest[quoted.len_utf8()..];
                out.extend((!"<>'\"`/".contains(quoted)).then_some('\\'));
                out.push(quoted);
                // In `[\w-.]`, the hyphen makes no range.
                if in_class && "dDsSwW".contains(quoted) && rest.starts_with('-') {
                    out += r"\-";
                    rest = &rest[1..];
                }
            }
            '[' if in_class
                && rest.starts_with(':')
                && let Some(end) = rest.find(":]") =>
            {
                out.extend(["[", &rest[..end + 2]]);
                rest = &rest[end + 2..];
            }
            '[' | '&' | '~' if in_class => out.extend(['\\', mark]),
            // JavaScript's way to match anything. In Python, `[^]]` matches all but a bracket.
            '[' if rest.starts_with("^]") && !rest.starts_with("^]]") => {
                out += r"[\s\S]";
                rest = &rest[2..];
            }
            '[' => {
                let opening = ["^]", "]"].into_iter().find(|it| rest.starts_with(it)).unwrap_or("");
                out.extend(["[", &opening.replace(']', r"\]")]);
                (rest, in_class) = (&rest[opening.len()..], true);
            }
            '#' if is_verbose && !in_class => rest = rest.split_once('\n').map_or("", |it| it.1),
            _ if is_verbose && !in_class && mark.is_whitespace() => {}
            _ => {
                in_class &= mark != ']';
                out.push(mark);
            }
        }
    }
    out
}

/// The items of a list that commas or line ends divide.
pub fn items(text: &str) -> impl Iterator<Item = &str> {
    let items = text.lines().flat_map(|line| without_comment(line).split(','));
    items.map(|item| item.trim().trim_matches(['"', '\''])).filter(|item| !item.is_empty())
}
