//! Vale's patterns are .NET's, in which more characters stand for themselves than in Rust's.

/// The same pattern in the syntax of `fancy-regex`.
pub fn translate(pattern: &str) -> String {
    let (mut new, mut rest) = (String::with_capacity(pattern.len()), pattern);
    // Where the members of the open class start in `new`.
    let mut class: Option<usize> = None;
    // Where each open group starts in `new`.
    let mut groups = Vec::new();
    while let Some(first) = rest.chars().next() {
        let mut after = &rest[first.len_utf8()..];
        match (first, class) {
            ('\\', _) => {
                let escaped = after.chars().next().unwrap_or('\\');
                after = after.get(escaped.len_utf8()..).unwrap_or_default();
                let needs_escape = escaped.is_ascii() && !"<>'\"_ ".contains(escaped);
                new.extend(needs_escape.then_some('\\').into_iter().chain([escaped]));
                match escaped {
                    // An assertion cannot be repeated, and one that is optional says nothing.
                    'b' if class.is_none() && after.starts_with(['?', '*']) => {
                        new.truncate(new.len() - 2);
                        after = &after[1..];
                    }
                    // A class such as `\w` cannot start a range.
                    'w' | 'W' | 'd' | 'D' | 's' | 'S'
                        if class.is_some() && after.starts_with('-') =>
                    {
                        new.push_str(r"\-");
                        after = &after[1..];
                    }
                    _ => {}
                }
            }
            ('(', None) => {
                groups.push(new.len());
                new.push('(');
            }
            (')', None) => {
                let start = groups.pop().unwrap_or(new.len());
                new.push(')');
                // Nor can a look-around be repeated.
                let looks = ["(?=", "(?!", "(?<=", "(?<!"];
                if looks.iter().any(|it| new[start..].starts_with(it))
                    && let Some(others) = after.strip_prefix(['?', '*', '+'])
                {
                    if !after.starts_with('+') {
                        new.insert_str(start, "(?:");
                        new.push_str("|)");
                    }
                    after = others.strip_prefix('?').unwrap_or(others);
                }
            }
            ('[', None) => {
                new.push('[');
                if let Some(members) = after.strip_prefix('^') {
                    new.push('^');
                    after = members;
                }
                class = Some(new.len());
            }
            ('[', Some(_)) if let Some(name) = posix_class(rest) => {
                new.push_str(name);
                after = &rest[name.len()..];
            }
            (']', Some(start)) if start < new.len() => {
                new.push(']');
                class = None;
            }
            ('[' | ']' | '&' | '~', Some(_)) => new.extend(['\\', first]),
            ('-', Some(_)) if new.ends_with('-') && !new.ends_with(r"\-") => new.push_str(r"\-"),
            _ => new.push(first),
        }
        rest = after;
    }
    new
}

/// The `[:alpha:]` or the like that the text starts with.
fn posix_class(text: &str) -> Option<&str> {
    let name = text.strip_prefix("[:")?;
    let length =
        name.len() - name.trim_start_matches(|it: char| it.is_ascii_lowercase() || it == '^').len();
    name[length..].starts_with(":]").then(|| &text[..length + 4])
}

/// A replacement with `${1}` for each `$1`, so that letters after it are not taken for a part of its name.
pub fn braced(replacement: &str) -> String {
    let mut parts = replacement.split('$');
    let mut new = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        match part
            .split_at(part.len() - part.trim_start_matches(|it: char| it.is_ascii_digit()).len())
        {
            ("", rest) if rest.starts_with('{') => new.extend(["$", rest]),
            ("", rest) => new.extend(["$$", rest]),
            (number, rest) => new.extend(["${", number, "}", rest]),
        }
    }
    new
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_stands_for_itself_in_dotnet_still_does() {
        let cases = [
            (r"\<b\>", "<b>"),
            (r"^[\w-.]+$", "a-b.c"),
            (r"^[[\]]+$", "[]"),
            (r"^[]a&&b]+$", "]&a"),
            (r"^[[:alpha:]_]+$", "a_b"),
            (r"^a(?!b)?b(?<=b)+(?=[)])*?c$", "abc"),
            (r"a\b?b\’", "ab’"),
        ];
        for (pattern, text) in cases {
            let regex = fancy_regex::Regex::new(&translate(pattern)).unwrap();
            assert!(regex.is_match(text).unwrap(), "{pattern}");
        }
        assert_eq!(braced("$1s cost $ ${2}"), "${1}s cost $$ ${2}");
    }
}
