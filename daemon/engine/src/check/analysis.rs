//! Runs the checks on paragraphs. The outcome depends on a paragraph's own text and the request's settings alone.

use std::ops::Range;
use std::sync::Arc;

use gramd_judge::{Evidence, Reading, Token};
use gramd_model::{Model, WordId};
use gramd_plugin::abi;
use gramd_prose::{Document, Role, TokenKind};
use xxhash_rust::xxh3::xxh3_128_with_seed;

use super::collector::Collector;
use super::paragraph::{Paragraph, Piece};
use super::request::Request;
use crate::host::{self, Passage};

/// An edit that a check proposed or reported.
pub(super) struct Suggestion {
    /// The check's number in the request.
    pub check: usize,
    pub tokens: Range<usize>,
    /// `EDIT_*` bits.
    pub flags: u32,
    pub words: Box<[WordId]>,
    /// Empty if the plugin gave word ids.
    pub text: Box<str>,
    pub kind: std::borrow::Cow<'static, str>,
    pub message: Box<str>,
}

#[derive(Default)]
pub(super) struct AnalysedSentence {
    /// None for English.
    pub language: Option<Box<str>>,
    pub proposals: Vec<(Suggestion, Evidence)>,
    pub reports: Vec<(Suggestion, f32)>,
    pub ignored: Vec<Range<usize>>,
}

pub(super) struct Analysis {
    pub sentences: Vec<AnalysedSentence>,
}

impl Analysis {
    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        const OVERHEAD: usize = 128;
        let of_sentence = |sentence: &AnalysedSentence| {
            let suggestions = sentence
                .proposals
                .iter()
                .map(|it| &it.0)
                .chain(sentence.reports.iter().map(|it| &it.0));
            let texts: usize =
                suggestions.map(|it| OVERHEAD + it.text.len() + it.message.len()).sum();
            size_of::<AnalysedSentence>()
                + sentence.proposals.capacity() * size_of::<(Suggestion, Evidence)>()
                + texts
        };
        OVERHEAD + self.sentences.iter().map(of_sentence).sum::<usize>()
    }
}

/// A sentence on its way to the plugins.
struct Line<'a> {
    pieces: Vec<Piece<'a>>,
    paragraph: u32,
    role: Role,
}

pub(super) fn of_batch(
    request: &Request,
    document: &Document,
    paragraphs: &[&mut Paragraph],
) -> Vec<Arc<Analysis>> {
    let cache = &request.engine.cache;
    let mut lines = Vec::new();
    let mut found = Vec::with_capacity(paragraphs.len());
    for (number, paragraph) in paragraphs.iter().enumerate() {
        let start = lines.len();
        lines.extend(paragraph.sentences.clone().map(|sentence| Line {
            pieces: paragraph.pieces(document, sentence),
            paragraph: number as u32,
            role: document.sentences[sentence].role,
        }));
        let key = request.identity.map(|identity| fingerprint(&lines[start..], identity));
        let cached = key.and_then(|key| cache.get(key));
        if cached.is_some() {
            lines.truncate(start);
        }
        found.push((key, cached));
    }

    let mut sentences = of_lines(request, &lines).into_iter();
    let analyses = paragraphs.iter().zip(found).map(|(paragraph, (key, cached))| {
        cached.unwrap_or_else(|| {
            let analysis = Arc::new(Analysis {
                sentences: sentences.by_ref().take(paragraph.sentences.len()).collect(),
            });
            if let Some(key) = key.filter(|_| !request.has_faults()) {
                cache.insert(key, Arc::clone(&analysis));
            }
            analysis
        })
    });
    analyses.collect()
}

/// Stands for all that plugins see of a paragraph, but for where it lies in the document.
fn fingerprint(lines: &[Line], identity: u64) -> u128 {
    let mut bytes = Vec::with_capacity(lines.iter().map(|line| line.pieces.len() * 12).sum());
    for line in lines {
        for piece in &line.pieces {
            bytes.extend_from_slice(piece.text.as_bytes());
            // UTF-8 has neither 0xFF nor 0xFE.
            bytes.extend_from_slice(&[
                0xFF,
                piece.token.kind as u8,
                piece.token.case as u8,
                markup_flags(piece) as u8,
            ]);
        }
        bytes.extend_from_slice(&[0xFE, line.role as u8]);
    }
    xxh3_128_with_seed(&bytes, identity)
}

fn of_lines(request: &Request, lines: &[Line]) -> Vec<AnalysedSentence> {
    let mut sentences: Vec<_> = lines.iter().map(|_| AnalysedSentence::default()).collect();
    if lines.is_empty() {
        return sentences;
    }
    let english: Vec<_> =
        lines.iter().map(|line| look_up(request, &request.english, line)).collect();
    let all: Vec<usize> = (0..lines.len()).collect();
    let passage = Passage::new(
        lines
            .iter()
            .zip(&english)
            .map(|(line, (_, raw))| (raw.as_slice(), line.paragraph, line.role)),
    );
    for check in request.checks_at(&[abi::STAGE_LANGUAGE]) {
        let mut collector = Collector {
            request,
            model: &request.english,
            check,
            readings: &[],
            places: &all,
            sentences: &mut sentences,
        };
        request.run(check, &request.english, &passage, &mut collector);
    }

    let mut languages: Vec<_> =
        sentences.iter().map(|sentence| sentence.language.clone()).collect();
    languages.sort();
    languages.dedup();
    let mut english: Vec<_> = english.into_iter().map(Some).collect();
    for language in languages {
        let Some(model) = request.model(language.as_deref()) else { continue };
        let places: Vec<_> =
            all.iter().copied().filter(|&place| sentences[place].language == language).collect();
        let (readings, raw): (Vec<_>, Vec<_>) = places
            .iter()
            .map(|&place| {
                let tokens = english[place].take().filter(|_| language.is_none());
                read(
                    request,
                    model,
                    lines[place].role,
                    tokens.unwrap_or_else(|| look_up(request, model, &lines[place])),
                )
            })
            .unzip();
        let passage = Passage::new(
            places
                .iter()
                .zip(&raw)
                .map(|(&place, raw)| (raw.as_slice(), lines[place].paragraph, lines[place].role)),
        );
        let stages: &[u32] = if language.is_none() {
            &[abi::STAGE_PROSE, abi::STAGE_ANY_PROSE]
        } else {
            &[abi::STAGE_ANY_PROSE]
        };
        for check in request.checks_at(stages) {
            let mut collector = Collector {
                request,
                model,
                check,
                readings: &readings,
                places: &places,
                sentences: &mut sentences,
            };
            request.run(check, model, &passage, &mut collector);
        }
    }
    sentences
}

/// A sentence's tokens for the judge, and for plugins.
type Tokens<'a> = (Vec<Token<'a>>, Vec<abi::Token>);

fn look_up<'a>(request: &Request, model: &Model, line: &Line<'a>) -> Tokens<'a> {
    let tokens = line.pieces.iter().map(|piece| {
        let Piece { text, key, token: written, .. } = *piece;
        let is_word = written.kind == TokenKind::Word;
        let id = model.id(key);
        let mut entry = model.entry(id);
        let is_accepted = is_word && request.accepted.contains(key);
        let is_listed = model.is_known(id, entry);
        let mut is_known = is_listed || is_accepted;
        if !is_listed && let Some(owner) = key.strip_suffix("'s").map(|owner| model.id(owner)) {
            is_known |= entry.flags & abi::WORD_MISSPELLING == 0
                && model.is_known(owner, model.entry(owner));
            entry.tags |= abi::TAG_POSSESSIVE;
        }
        is_known = is_known
            || is_word && entry.flags & abi::WORD_MISSPELLING == 0 && is_british(model, key);
        let token = Token {
            text,
            key,
            id,
            entry,
            kind: written.kind,
            case: written.case,
            space_before: written.space_before,
            is_marked_up: written.in_link || written.emphasized,
            is_unknown: is_word && !is_known,
            is_accepted,
        };
        let flags = markup_flags(piece)
            | bit(is_accepted, abi::TOKEN_ACCEPTED)
            | bit(is_word && is_known, abi::TOKEN_KNOWN);
        (token, host::token(&token, written.span, flags, is_listed))
    });
    tokens.unzip()
}

/// Whether this is a known word in -ize, spelled with -ise. Dictionaries lack those of many technical terms.
fn is_british(model: &Model, key: &str) -> bool {
    let Some((stem, ending)) = key.rsplit_once("is") else { return false };
    matches!(ending, "e" | "es" | "ed" | "er" | "ers" | "ing" | "able" | "ation" | "ations")
        && model.entry(model.id(&format!("{stem}iz{ending}"))).is_known()
}

fn read<'a>(
    request: &Request,
    model: &'a Model,
    role: Role,
    (tokens, mut raw): Tokens<'a>,
) -> (Reading<'a>, Vec<abi::Token>) {
    let reading = request.engine.judge.read(model, tokens, role, request.is_picky());
    for (raw, &[token, gap]) in raw.iter_mut().zip(&reading.attested) {
        raw.flags |= bit(token, abi::TOKEN_ATTESTED) | bit(gap, abi::TOKEN_GAP_ATTESTED);
    }
    (reading, raw)
}

fn markup_flags(Piece { token, .. }: &Piece) -> u32 {
    bit(token.space_before, abi::TOKEN_SPACE_BEFORE)
        | bit(token.markup_before, abi::TOKEN_MARKUP_BEFORE)
        | bit(token.in_link, abi::TOKEN_IN_LINK)
        | bit(token.emphasized, abi::TOKEN_EMPHASIZED)
}

#[inline]
fn bit(condition: bool, bit: u32) -> u32 {
    if condition { bit } else { 0 }
}
