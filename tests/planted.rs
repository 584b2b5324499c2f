//! In every format, fixing planted errors keeps the structure.

use gramd_prose::{Format, TokenKind, parse};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::support::Home;

const FILES_PER_FORMAT: usize = 6;

/// Places for a sentence. A format's files are made of those in which its reader finds the sentence,
/// so a new format needs one here only if none fits.
#[rustfmt::skip]
const PLACES: &[&str] = &[
    "@\n\n", "It starts here\n@\nand goes on.\n\n", "- @\n\n", "> @\n\n", "# @\n", "= @\n\n", "* @\n",
    "*@* and `code`\n\n", "[@](code)\n\n", "[@]\n\n", "`@ <code>`__\n\n", "| @ | b |\n|-|-|\n\n",
    "@\n=====\n\n", ".. note:: @\n\n", "\\emph{@} $code$\n\n", "#emph[@]\n\n", ".PP\n@\n", ".I @\n",
    "<p>@</p>\n", "<p><b>@</b> <code>code</code></p>\n", "<img alt=\"@\">\n", "<para>@</para>\n",
    "<template><p>@</p></template>\n", "code = <p>@</p>;\n", "// @\ncode\n", "/// It starts here\n/// @\ncode\n",
    "/* @ */\ncode\n", "<?php // @\ncode ?>\n", "# @\ncode\n", "-- @\ncode\n", ";; @\ncode\n", "% @\ncode\n", "(* @ *)\ncode\n",
    "\"\"\"@\"\"\"\n", "- summary: @\n", "- summary: '@'\n", "{\"summary\": \"@\"}\n", "code = @\n",
    "\"Language: en\"\nmsgid \"code\"\nmsgstr \"@\"\n", "1\n00:00:01,000 --> 00:00:02,000\n@\n\n",
    "{\"cells\": [{\"cell_type\": \"markdown\", \"source\": [\"@\"]}]}\n",
];

const ORDINARY: &str = "You will recieve a message from the server.";

/// Common mistakes, and those that a project's own phrases mend with marks that mean something somewhere.
#[rustfmt::skip]
const MISTAKES: &[&str] = &[
    ORDINARY, "Open the the file in the editor.", "The server doesnt start in the morning.",
    "It is a error in the file.", "Zgone", "Zgone 1. is the first of them.", "Zgone # is the mark for it.",
];
const MARKS: &[&str] = &[
    "#", "-", "*", "|", "%", "&", "$", "]", "}", "*/", "//", "<b", "\\\"", "```", "::", "1.", ">",
];

/// A word for each mark.
fn cue(number: usize) -> String {
    format!("Zmark{}", char::from(b'a' + number as u8))
}

/// All that is not words or punctuation, with the role of each block and the style of each word that no fix touches.
fn structure(text: &str, format: Format) -> String {
    let document = parse(text, format);
    let (mut structure, mut end, mut block) = (String::new(), 0, None);
    for sentence in &document.sentences {
        for token in document.tokens_of(sentence) {
            structure.extend(text[end..token.span.start as usize].split_whitespace());
            if block.replace(sentence.block) != Some(sentence.block) {
                structure += &format!("¶{:?}", sentence.role);
            }
            match (token.kind, document.text(token)) {
                (TokenKind::Code, code) if code.contains("code") => structure += code,
                (TokenKind::Word, "in" | "for" | "of" | "from") => {
                    structure += &format!("{:?}", (token.in_link, token.emphasized));
                }
                _ => {}
            }
            end = token.span.end as usize;
        }
    }
    structure.extend(text[end..].split_whitespace());
    structure
}

#[test]
fn fixing_planted_errors_keeps_the_structure_in_every_format() {
    let home = Home::new();
    let mut phrases = String::from("{ pattern = 'zgone', replacement = '' }");
    let mut mistakes: Vec<String> = MISTAKES.repeat(4).into_iter().map(String::from).collect();
    for (number, mark) in MARKS.iter().enumerate() {
        let cue = cue(number);
        phrases += &format!(", {{ pattern = '{cue}', replacement = \"{mark}\" }}");
        mistakes.extend([format!("{cue} is one of them."), format!("It is a {cue} of them.")]);
    }
    home.write("gramd.toml", format!("phrases = [{phrases}]"));

    let mut random = TestRunner::deterministic();
    let mut left_for_structure = 0;
    for format in Format::all() {
        let name = format.name();
        let is_read = |place: &&str| {
            let document = parse(&place.replace('@', ORDINARY), format);
            document.tokens.iter().any(|token| document.key(token) == "recieve")
        };
        let places: Vec<_> = PLACES.iter().copied().filter(is_read).collect();
        assert!(!places.is_empty(), "add a place for a sentence in {name}");
        let part = (prop::sample::select(places.clone()), prop::sample::select(mistakes.clone()));
        let file = prop::collection::vec(part.prop_map(|(at, it)| at.replace('@', &it)), 2..8);
        let mut texts: Vec<_> = places.iter().map(|at| at.replace('@', ORDINARY)).collect();
        texts.extend(
            (0..FILES_PER_FORMAT).map(|_| file.new_tree(&mut random).unwrap().current().concat()),
        );
        let paths: Vec<_> = (0..texts.len()).map(|number| format!("{name}/{number}")).collect();
        paths.iter().zip(&texts).for_each(|(path, text)| drop(home.write(path, text)));

        let run = home.run(&["check", "--fix", "--format", "json", "--as", name, name]);
        assert!(run.code < 2, "{run:?}");
        let left = run.json_lines();
        left_for_structure += left.iter().filter(|it| it["why_not_fixable"] == "structure").count();
        let fixed: Vec<_> = paths.iter().map(|path| home.read(path)).collect();
        for (text, fixed) in texts.iter().zip(&fixed) {
            let [old, new] = [text, fixed].map(|text| structure(text, format));
            assert_eq!(old, new, "{name}:\n{text}\nbecame\n{fixed}");
        }
        assert!(fixed.iter().any(|text| text.contains("receive")), "nothing was fixed in {name}");
    }
    assert!(left_for_structure > 10, "only {left_for_structure} fixes would have done harm");
}
