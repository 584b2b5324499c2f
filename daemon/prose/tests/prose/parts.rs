//! Long texts, which are read in parts.

use gramd_prose::{Document, Format, Span, parse, parse_in_parts};

use crate::read;

fn tokens(document: &Document) -> Vec<(Span, String, bool)> {
    let described = document.tokens.iter().map(|token| {
        (token.span, document.key(token).to_owned(), document.is_suppressed(token.span, "spell"))
    });
    described.collect()
}

#[test]
fn the_parts_have_the_tokens_of_the_whole() {
    let sentence = "Café *owners* run `a b. c` &amp; [see](x) it's done";
    let texts = [
        format!("{sentence}.\n\n").repeat(4000),
        format!("{sentence}. ").repeat(4000),
        format!("{sentence} and ").repeat(4000),
        format!("One `{}` two. ", "long code. ".repeat(9000)).repeat(2),
        format!("<!-- gramd: disable -->\n\n{}", format!("- {sentence}\n").repeat(4000)),
    ];
    for text in texts {
        let parts: Vec<_> = parse_in_parts(&text, Format::Markdown, 40_001).collect();
        assert!(parts.len() > 3);
        assert!(parts.iter().all(|part| part.tokens.len() < 30_000));
        let joined: Vec<_> = parts.iter().flat_map(tokens).collect();
        assert!(joined == tokens(&parse(&text, Format::Markdown)), "{}", &text[..60]);
    }
}

#[test]
fn parts_meet_between_sentences() {
    let text = "One two three four five. ".repeat(9000);
    for part in parse_in_parts(&text, Format::Text, 50_003) {
        assert!(part.sentences.iter().all(|sentence| sentence.tokens.len() == 6));
    }
}

#[test]
fn markdown_with_very_many_marks_reads_as_a_little_of_it_does() {
    let block = "Some *words*\nhere.\n\n```\ncode\n\n------\nmore code\n```\n\n- item\n\n      code\n\n# Title\n\n";
    let one = read(block, Format::Markdown);
    assert!(read(&block.repeat(30_000), Format::Markdown) == vec![one; 30_000].join(" | "));

    let fence =
        format!("Before.\n\n  ````c\n{}````\nAfter.", "a[i] = *b;\n```\n\n".repeat(100_000));
    assert_eq!(read(&fence, Format::Markdown), "before . | after .");
}
