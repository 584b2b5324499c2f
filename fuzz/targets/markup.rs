//! Any text in any format gives ordered tokens on character boundaries, all of them in sentences.
//!
//! An input's first line names the format, and the rest is the text.

#![no_main]

use std::path::Path;

use gramd_prose::{Format, MAX_SENTENCE_TOKENS, TokenKind, is_generated, is_licence, parse};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let input = String::from_utf8_lossy(input);
    let Some((name, text)) = input.split_once('\n') else { return };
    // A name that is none still picks a format, so that mutation reaches them all.
    let nth = name.bytes().map(usize::from).sum::<usize>() % Format::all().count();
    let by_chance = || {
        let format = Format::all().nth(nth)?;
        Some(if name.len() % 2 == 0 { format.with_strings() } else { format })
    };
    let format = Format::from_name(name).or_else(by_chance).unwrap();
    Format::of_file(Path::new(name), text);
    is_generated(text, format);
    is_licence(Path::new(name), text);

    let document = parse(text, format);
    let mut end = 0;
    for token in &document.tokens {
        assert!(end <= token.span.start && token.span.start < token.span.end, "{format:?}");
        end = token.span.end;
        let (source, key) = (&text[token.span.range()], document.key(token));
        assert!(!key.is_empty() && !key.contains(char::is_whitespace), "{format:?}: {key:?}");
        let has_escape = source.contains(['&', '\\', '\0', '`', '\n', '\r'])
            || source.contains("''")
            || source.contains("-?");
        if token.kind == TokenKind::Word && !has_escape {
            assert_eq!(source, document.text(token), "{format:?}");
        }
        document.is_suppressed(token.span, "spell");
        if let Some(word) = document.escape(token.span.start as usize, "it's") {
            document.fit(text, token.span.range(), word);
        }
    }
    let mut next = 0;
    for sentence in &document.sentences {
        assert_eq!(sentence.tokens.start, next, "{format:?}");
        assert!((1..=MAX_SENTENCE_TOKENS).contains(&sentence.tokens.len()), "{format:?}");
        next = sentence.tokens.end;
    }
    assert_eq!(next as usize, document.tokens.len(), "{format:?}");
});
