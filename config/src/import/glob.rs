//! Matches paths by other tools' globs, which differ from git's and from each other.

use fancy_regex::{Regex, escape};

#[derive(Clone, Copy, PartialEq)]
pub enum Syntax {
    /// `*` and `?` also match slashes, as in codespell and in most globs of Vale.
    Loose,
    /// Only a whole `**` matches slashes.
    Strict,
    /// The same with groups such as `@(a|b)` and `!(a)`, as in cspell.
    Extended,
}

/// Matches whole paths.
#[derive(Default)]
pub struct PathRegex(Option<Regex>);

impl PathRegex {
    /// Matches what any of the valid expressions does. Also gives the number of the others.
    pub fn any(expressions: impl IntoIterator<Item = String>) -> (Self, usize) {
        let compile = |all: &[String]| Regex::new(&format!("(?s)^(?:{})$", all.join("|"))).ok();
        let mut all = Vec::from_iter(expressions);
        if all.is_empty() {
            return (Self(None), 0);
        }
        if let Some(regex) = compile(&all) {
            return (Self(Some(regex)), 0);
        }
        let given = all.len();
        all.retain(|one| compile(std::slice::from_ref(one)).is_some());
        let regex = compile(&all).filter(|_| !all.is_empty());
        let invalid = if regex.is_some() { given - all.len() } else { given };
        (Self(regex), invalid)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub fn matches(&self, path: &str) -> bool {
        self.0.as_ref().is_some_and(|regex| regex.is_match(path).unwrap_or(false))
    }
}

/// The regular expression for a glob. It is invalid if a bracket of the glob is left open.
pub fn expression(glob: &str, syntax: Syntax) -> String {
    let (one, is_extended) =
        (if syntax == Syntax::Loose { "." } else { "[^/]" }, syntax == Syntax::Extended);
    let mut out = String::new();
    // The mark that opened each group: a brace, or what stood before the parenthesis.
    let mut groups = Vec::new();
    let mut rest = glob;
    while let Some(mark) = rest.chars().next() {
        let starts_name =
            glob[..glob.len() - rest.len()].chars().next_back().is_none_or(|before| {
                before == '/' || !groups.is_empty() && matches!(before, '{' | ',' | '(' | '|')
            });
        rest = &rest[mark.len_utf8()..];
        let in_braces = groups.last().map(|&opener| opener == '{');
        match mark {
            '@' | '?' | '+' | '*' | '!' if is_extended && rest.starts_with('(') => {
                rest = &rest[1..];
                out += if mark == '!' { "(?!(?:" } else { "(?:" };
                groups.push(mark);
            }
            '(' if is_extended && rest.contains(')') => {
                out += "(?:";
                groups.push('@');
            }
            '{' if rest.contains('}') => {
                out += "(?:";
                groups.push('{');
            }
            ',' if in_braces == Some(true) => out.push('|'),
            '|' if in_braces == Some(false) => out.push('|'),
            '}' | ')' if in_braces == Some(mark == '}') => {
                out.push(')');
                match groups.pop() {
                    Some('!') => out += &end_of_negation(rest),
                    Some(repeat @ ('?' | '+' | '*')) => out.push(repeat),
                    _ => {}
                }
            }
            '*' => {
                let is_double = starts_name && rest.starts_with('*');
                rest = rest.trim_start_matches('*');
                if syntax == Syntax::Loose {
                    out += ".*";
                } else if is_double && let Some(after) = rest.strip_prefix('/') {
                    out += "(?:.*/)?";
                    rest = after;
                } else if is_double && (rest.is_empty() || rest.starts_with([',', '}', '|', ')'])) {
                    out += ".*";
                } else {
                    out += "[^/]*";
                }
            }
            '?' => out += one,
            '[' if let Some((class, after)) = split_class(rest) => {
                out += &class;
                rest = after;
            }
            '\\' if let Some(quoted) = rest.chars().next() => {
                out += &escape(&quoted.to_string());
                rest = &rest[quoted.len_utf8()..];
            }
            _ => out += &escape(&mark.to_string()),
        }
    }
    format!("(?:{out})")
}

/// `!(a).md` takes any name in `.md` but `a.md`, so the lookahead has to reach the end of the name.
fn end_of_negation(rest: &str) -> String {
    let name = rest.split('/').next().unwrap_or(rest);
    if name.contains(['(', ')']) || name.matches('{').count() != name.matches('}').count() {
        return ")[^/]*".into();
    }
    format!("{}(?:/|$))[^/]*", expression(name, Syntax::Strict))
}

/// The class that follows a `[`, and what follows the class.
fn split_class(text: &str) -> Option<(String, &str)> {
    let members = text.strip_prefix(['!', '^']).unwrap_or(text);
    let (end, _) = members.char_indices().skip(1).find(|&(_, mark)| mark == ']')?;
    let mut class = String::from(if members.len() < text.len() { "[^/" } else { "[" });
    for member in members[..end].chars() {
        class.extend("[]\\&~^".contains(member).then_some('\\'));
        class.push(member);
    }
    Some((class + "]", &members[end + 1..]))
}
