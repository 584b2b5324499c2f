//! Fills in a rule's message, which is a format string of Go's.

/// The most characters of one argument, and of a message.
const MOST_IN_ARGUMENT: usize = 200;
const MOST_IN_MESSAGE: usize = 1000;

/// `%s` is the next argument and `%[2]s` the second. The result is one line.
pub fn format(template: &str, arguments: &[&str]) -> String {
    let (mut message, mut rest, mut next) = (String::new(), template, 0);
    while let Some((before, after)) = rest.split_once('%') {
        message.push_str(before);
        let numbered = after.strip_prefix('[').and_then(|it| it.split_once(']'));
        let numbered = numbered
            .and_then(|(number, verb)| Some((number.parse::<usize>().ok()?.checked_sub(1)?, verb)));
        let (place, verb) = numbered.unwrap_or((next, after));
        rest = match verb.strip_prefix(['s', 'v', 'd']) {
            Some(rest) => {
                message.push_str(&shortened(arguments.get(place).unwrap_or(&""), MOST_IN_ARGUMENT));
                next = place.saturating_add(1);
                rest
            }
            None => {
                message.push('%');
                after.strip_prefix('%').unwrap_or(after)
            }
        };
    }
    message.push_str(rest);
    shortened(message.trim(), MOST_IN_MESSAGE).replace('\n', " ")
}

fn shortened(text: &str, most: usize) -> String {
    text.char_indices()
        .nth(most)
        .map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

/// One text as it is, or several as `'a', 'b', or 'c'`.
pub fn alternatives(texts: &[String]) -> String {
    match texts {
        [] => String::new(),
        [only] => only.clone(),
        [first, second] => format!("'{first}' or '{second}'"),
        [others @ .., last] => format!("'{}', or '{last}'", others.join("', '")),
    }
}

/// The template without quotes around its first argument, which brings its own.
pub fn unquoted(template: &str) -> String {
    let first = template.find("%s").and_then(|at| template.get(at.checked_sub(1)?..at + 3));
    match first {
        Some(quoted @ ("'%s'" | "\"%s\"")) => template.replacen(quoted, "%s", 1),
        _ => template.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arguments_go_in_order_or_by_number() {
        assert_eq!(format("Use '%s', not '%s'.", &["a", "b\nc"]), "Use 'a', not 'b c'.");
        assert_eq!(format("%[2]s %[1]s %s", &["a", "b"]), "b a b");
        assert_eq!(format("100%% or 5% of %s%s", &["a"]), "100% or 5% of a");
    }
}
