//! Reads a sentence with options: `I don't know [weather whether] to go.`

use gramd_plugin::Refusal;

#[derive(Debug, PartialEq)]
pub struct Question<'a> {
    pub before: &'a str,
    pub options: Vec<&'a str>,
    pub after: &'a str,
}

impl<'a> Question<'a> {
    /// Brackets around a single word, such as `[sic]`, are part of the sentence.
    pub fn parse(input: &'a str) -> Result<Question<'a>, Refusal> {
        let mut found = None;
        let mut open = None;
        for (at, bracket) in input.match_indices(['[', ']']) {
            if bracket == "[" {
                open = Some(at);
            } else if let Some(start) = open.take() {
                let place = start..at + 1;
                let options = options(&input[start + 1..at]);
                let options = options.ok_or_else(|| {
                    Refusal::new("a quotation mark is not closed").at(place.clone())
                })?;
                let question =
                    Question { before: &input[..start], options, after: &input[at + 1..] };
                if question.options.len() > 1 && found.replace(question).is_some() {
                    return Err(
                        Refusal::new("only one place in the sentence can have options").at(place)
                    );
                }
            }
        }
        found.ok_or_else(|| match open {
            Some(start) => Refusal::new("this bracket is not closed").at(start..start + 1),
            None => Refusal::new(
                "put two or more options in brackets, as in: I don't know [weather whether] to go",
            ),
        })
    }
}

/// Options stand between spaces, commas or bars. One in quotation marks may be several words, or none.
fn options(mut text: &str) -> Option<Vec<&str>> {
    let separates = |letter: char| letter.is_whitespace() || matches!(letter, ',' | '|');
    let mut options = Vec::new();
    loop {
        text = text.trim_start_matches(separates);
        if text.is_empty() {
            return Some(options);
        }
        let option;
        (option, text) = match text.strip_prefix('"') {
            Some(quoted) => quoted.split_once('"')?,
            None => text.split_once(separates).unwrap_or((text, "")),
        };
        if !options.contains(&option) {
            options.push(option);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn options_may_be_phrases_or_nothing() {
        let question = Question::parse(r#"It [sic] [maybe, "may be" ""] so"#).unwrap();
        assert_eq!(
            question,
            Question { before: "It [sic] ", options: vec!["maybe", "may be", ""], after: " so" }
        );
    }

    #[test]
    fn a_refusal_points_at_the_fault() {
        let place = |input| Question::parse(input).unwrap_err().place();
        assert_eq!(place("no [options]"), None);
        assert_eq!(place("an [open one"), Some(3..4));
        assert_eq!(place("[a b] [c d]"), Some(6..11));
        assert_eq!(place(r#"[a "b]"#), Some(0..6));
    }
}
