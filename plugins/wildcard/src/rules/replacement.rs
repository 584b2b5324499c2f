//! A rule's replacement, in which `$1` to `$9` stand for what the pattern's wildcards and sets matched.

#[derive(Debug, Eq, PartialEq)]
pub enum Part {
    Text(String),
    /// Counting from 0.
    Choice(usize),
}

/// `choices` is how many the pattern has. `$$` is a dollar sign, and so is a `$` before anything but a digit.
pub fn parse(replacement: &str, choices: usize) -> Result<Vec<Part>, String> {
    let mut parts = Vec::new();
    let mut rest = replacement.chars().peekable();
    while let Some(c) = rest.next() {
        if c == '$'
            && let Some(digit) = rest.next_if(char::is_ascii_digit)
        {
            let number = digit as usize - '0' as usize;
            if !(1..=choices).contains(&number) {
                return Err(format!(
                    "the replacement uses `${number}`, but the pattern has {choices} wildcards and sets; \
                     for a dollar sign write `$$`"
                ));
            }
            parts.push(Part::Choice(number - 1));
            continue;
        }
        rest.next_if(|&next| c == '$' && next == '$');
        match parts.last_mut() {
            Some(Part::Text(text)) => text.push(c),
            _ => parts.push(Part::Text(c.into())),
        }
    }
    Ok(parts)
}
