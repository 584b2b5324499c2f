//! Runs the checks on paragraphs. The outcome depends on a paragraph's own text and the request's settings alone.

use std::ops::Range;
use std::sync::Arc;

use gramd_judge::Reading;
use gramd_lookup::Model;
use gramd_plugin::abi;
use gramd_prose::{Document, Format, Role};
use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_128_with_seed;

use super::analysis::{AnalysedSentence, Analysis, Suggestion};
use super::collector::Collector;
use super::paragraph::{Paragraph, Piece};
use super::request::Request;
use super::tokens::{look_up, mark_attested, markup_flags};
use crate::host::Passage;

/// A sentence on its way to the plugins.
struct Line<'a> {
    pieces: Vec<Piece<'a>>,
    paragraph: u32,
    role: Role,
}

pub(super) fn analyse(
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
                on_text: Vec::new(),
            });
            if let Some(key) = key.filter(|_| !request.has_faults()) {
                cache.insert(key, Arc::clone(&analysis));
            }
            analysis
        })
    });
    analyses.collect()
}

/// Shows a sentence to all checks at once, and drops what they say. Plugins thus build their tables side by side, where
/// otherwise all threads would wait for each table in turn. A fault stays in `request`, so that must not be the user's.
pub(super) fn warm_up(request: &Request) {
    let (document, model) =
        (gramd_prose::parse("This is a sample sentence.", Format::Text), &*request.english);
    let Some(paragraph) = Paragraph::all(&document).next() else { return };
    let checks: Vec<_> = request.checks_at(ENGLISH_STAGES).collect();
    checks.into_par_iter().with_max_len(1).for_each(|check| {
        let (_, raw) = look_up(request, model, &paragraph.pieces(&document, 0));
        let passage = Passage::new([(&raw[..], 0, Role::Paragraph)].into_iter());
        let (readings, places, sentences) = (&[], &[0], &mut [AnalysedSentence::default()]);
        let mut collector =
            Collector { request, model, check, readings, places, sentences, is_second_look: false };
        request.run(check, model, &passage, &mut collector);
    });
}

/// Stands for all that plugins see of a paragraph, but for where it lies in the document.
fn fingerprint(lines: &[Line], identity: u64) -> u128 {
    let mut bytes = Vec::with_capacity(lines.iter().map(|line| line.pieces.len() * 12).sum());
    lines.iter().for_each(|line| describe(&line.pieces, line.role, &mut bytes));
    xxh3_128_with_seed(&bytes, identity)
}

/// Appends all that plugins see of a sentence.
pub(super) fn describe(pieces: &[Piece], role: Role, bytes: &mut Vec<u8>) {
    for piece in pieces {
        bytes.extend_from_slice(piece.text.as_bytes());
        // UTF-8 has neither 0xFF nor 0xFE.
        bytes.extend_from_slice(&[
            0xFF,
            piece.token.kind as u8,
            piece.token.case as u8,
            markup_flags(piece) as u8,
        ]);
    }
    bytes.extend_from_slice(&[0xFE, role as u8]);
}

fn of_lines(request: &Request, lines: &[Line]) -> Vec<AnalysedSentence> {
    let unchecked = |line: &Line| AnalysedSentence {
        ignored: request.accepted.phrases(&line.pieces),
        ..AnalysedSentence::default()
    };
    let mut sentences: Vec<_> = lines.iter().map(unchecked).collect();
    if lines.is_empty() {
        return sentences;
    }
    let (tokens, raw): (Vec<_>, Vec<_>) =
        lines.iter().map(|line| look_up(request, &request.english, &line.pieces)).unzip();
    let places: Vec<usize> = (0..lines.len()).collect();
    let mut all =
        Group { request, model: &request.english, lines, places, readings: Vec::new(), raw };
    all.run_checks(&[abi::STAGE_LANGUAGE], 0..lines.len(), false, &mut sentences);

    let mut languages: Vec<_> =
        sentences.iter().map(|sentence| sentence.language.clone()).collect();
    languages.sort();
    languages.dedup();
    let mut english: Vec<_> = tokens.into_iter().zip(all.raw.drain(..)).map(Some).collect();
    for language in languages {
        let Some(model) = request.model(language.as_deref()) else { continue };
        let places: Vec<_> =
            (0..lines.len()).filter(|&place| sentences[place].language == language).collect();
        let read = |&place: &usize| {
            let Line { pieces, role, .. } = &lines[place];
            let tokens = english[place].take().filter(|_| language.is_none());
            let (tokens, raw) = tokens.unwrap_or_else(|| look_up(request, model, pieces));
            (request.engine.judge.read(model, tokens, *role, request.is_picky()), raw)
        };
        let (readings, raw) = places.iter().map(read).unzip();
        let mut group = Group { request, model, lines, places, readings, raw };
        let stages = if language.is_none() { ENGLISH_STAGES } else { &[abi::STAGE_ANY_PROSE] };
        group.run_checks(stages, 0..group.places.len(), false, &mut sentences);
        if language.is_none() {
            group.read_again(&mut sentences);
        }
    }
    sentences
}

const ENGLISH_STAGES: &[u32] = &[abi::STAGE_PROSE, abi::STAGE_ANY_PROSE];

/// The sentences of a batch that are in one language.
struct Group<'a> {
    request: &'a Request<'a>,
    model: &'a Model,
    lines: &'a [Line<'a>],
    /// Where each sentence is among the batch's lines.
    places: Vec<usize>,
    /// None in the language stage.
    readings: Vec<Reading<'a>>,
    raw: Vec<Vec<abi::Token>>,
}

impl Group<'_> {
    /// Runs the checks of these stages on some of the group's sentences.
    fn run_checks(
        &mut self,
        stages: &[u32],
        members: Range<usize>,
        is_second_look: bool,
        sentences: &mut [AnalysedSentence],
    ) {
        let Self { request, model, lines, .. } = *self;
        let (places, raw) = (&self.places[members.clone()], &mut self.raw[members.clone()]);
        let readings = self.readings.get(members).unwrap_or_default();
        raw.iter_mut().zip(readings).for_each(|(raw, reading)| mark_attested(raw, reading));
        let passage = Passage::new(
            places
                .iter()
                .zip(&*raw)
                .map(|(&place, raw)| (raw.as_slice(), lines[place].paragraph, lines[place].role)),
        );
        for check in request.checks_at(stages) {
            let mut collector =
                Collector { request, model, check, readings, places, sentences, is_second_look };
            request.run(check, model, &passage, &mut collector);
        }
    }

    /// For the English group: has the tagger read what is in doubt, shows the checks what it suspects, and asks it about their proposals.
    fn read_again(&mut self, sentences: &mut [AnalysedSentence]) {
        let judge = &self.request.engine.judge;
        let may_remember = self.request.identity.is_some();
        let own = sentences.iter_mut().filter(|sentence| sentence.language.is_none()).enumerate();
        let edits = own.flat_map(|(member, sentence)| {
            sentence.proposals.iter_mut().map(move |(_, evidence)| (member, evidence))
        });
        judge.read_again(&mut self.readings, edits, may_remember);

        let paragraphs =
            self.places.chunk_by(|&a, &b| self.lines[a].paragraph == self.lines[b].paragraph);
        let mut start = 0;
        for length in paragraphs.map(<[usize]>::len).collect::<Vec<_>>() {
            if self.readings[start..start + length].iter().any(Reading::is_suspected) {
                self.run_checks(ENGLISH_STAGES, start..start + length, true, sentences);
            }
            start += length;
        }
        for (reading, &place) in self.readings.iter().zip(&self.places) {
            let sentence = &mut sentences[place];
            let dropped = judge.consult_tagger(
                reading,
                &mut sentence.proposals,
                Suggestion::edit,
                may_remember,
            );
            if self.request.is_study {
                sentence.dropped = dropped;
            }
        }
    }
}
