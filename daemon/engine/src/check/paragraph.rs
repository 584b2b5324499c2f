//! A paragraph, and how it reads with the fixes found so far.

use std::ops::Range;

use gramd_prose::{Case, Document, Token, TokenKind};
use gramd_protocol::Finding;

/// A longer paragraph is taken in parts, so that no text is one endless piece of work.
const MAX_SENTENCES: usize = 64;

/// An edit that later rounds take as made.
pub(super) struct Fix {
    /// The sentence's number in the document, and the tokens' places in the sentence as written.
    pub sentence: usize,
    pub tokens: Range<usize>,
    pub keys: Vec<String>,
}

/// A token of a sentence as it reads with its fixes.
#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
    pub text: &'a str,
    pub key: &'a str,
    /// For a word that a fix brought in, that of a written token near it, adjusted.
    pub token: Token,
    /// Its place in the sentence as written, unless a fix brought it in.
    pub origin: Option<usize>,
}

pub(super) struct Paragraph {
    pub sentences: Range<usize>,
    pub fixes: Vec<Fix>,
    /// Each with whether it gives way to all others that overlap it, as one with no replacement does.
    pub findings: Vec<(Finding, bool)>,
}

impl Paragraph {
    pub fn all(document: &Document) -> impl Iterator<Item = Self> {
        let blocks = document.sentences.chunk_by(|first, second| first.block == second.block);
        let mut next = 0;
        blocks.flat_map(|block| block.chunks(MAX_SENTENCES)).map(move |sentences| {
            next += sentences.len();
            Self::new(next - sentences.len()..next)
        })
    }

    pub fn new(sentences: Range<usize>) -> Self {
        Self { sentences, fixes: Vec::new(), findings: Vec::new() }
    }

    /// The bytes from its first token to its last.
    pub fn span(&self, document: &Document) -> Range<usize> {
        let sentences = &document.sentences[self.sentences.clone()];
        let token = |number: u32| document.tokens[number as usize].span.range();
        token(sentences[0].tokens.start).start
            ..token(sentences[sentences.len() - 1].tokens.end - 1).end
    }

    pub fn token_count(&self, document: &Document) -> usize {
        document.sentences[self.sentences.clone()]
            .iter()
            .map(|sentence| sentence.tokens.len())
            .sum()
    }

    /// The sentences for plugins to see, by number. Never empty.
    pub fn pieces<'a>(&'a self, document: &'a Document, sentence: usize) -> Vec<Piece<'a>> {
        let tokens = document.tokens_of(&document.sentences[sentence]);
        let written = |(place, token): (usize, &Token)| Piece {
            text: document.text(token),
            key: document.key(token),
            token: *token,
            origin: Some(place),
        };
        let mut pieces: Vec<_> = tokens.iter().enumerate().map(written).collect();
        let mut fixes: Vec<_> = self.fixes.iter().filter(|fix| fix.sentence == sentence).collect();
        fixes.sort_by_key(|fix| std::cmp::Reverse((fix.tokens.start, fix.tokens.end)));
        for fix in fixes {
            let brought = fix.keys.iter().map(|key| {
                let mut token = tokens[fix.tokens.start.min(tokens.len() - 1)];
                let is_word = key.chars().any(char::is_alphabetic);
                token.kind = if is_word { TokenKind::Word } else { TokenKind::Punctuation };
                token.space_before = is_word;
                token.case = if fix.tokens.is_empty() { Case::Lower } else { token.case };
                Piece { text: key, key, token, origin: None }
            });
            pieces.splice(fix.tokens.clone(), brought);
        }
        if pieces.is_empty() {
            pieces.push(Piece { origin: None, ..written((0, &tokens[0])) });
        }
        pieces
    }

    /// The findings that no better one overlaps, and all that have a severity.
    pub fn into_findings(mut self) -> impl Iterator<Item = Finding> {
        let labelled: Vec<_> =
            self.findings.extract_if(.., |(it, _)| it.severity.is_some()).collect();
        self.findings.sort_by(|(first, first_yields), (second, second_yields)| {
            first_yields.cmp(second_yields).then(second.confidence.total_cmp(&first.confidence))
        });
        let mut kept = std::collections::BTreeMap::<usize, Finding>::new();
        for (finding, _) in self.findings {
            if kept
                .range(..finding.end)
                .next_back()
                .is_none_or(|(_, other)| other.end <= finding.start)
            {
                kept.insert(finding.start, finding);
            }
        }
        kept.into_values().chain(labelled.into_iter().map(|(finding, _)| finding))
    }
}

/// The written tokens that these pieces are, unless a fix has been there.
pub(super) fn origins(
    pieces: &[Piece],
    places: Range<usize>,
    written_count: usize,
) -> Option<Range<usize>> {
    let at = |place: usize| pieces.get(place).map_or(Some(written_count), |piece| piece.origin);
    let start = at(places.start)?;
    let is_untouched = if places.is_empty() {
        places
            .start
            .checked_sub(1)
            .map_or(start == 0, |before| at(before).is_some_and(|before| before + 1 == start))
    } else {
        places.clone().zip(start..).all(|(place, expected)| at(place) == Some(expected))
    };
    is_untouched.then_some(start..start + places.len())
}
