//! The block and document stages, in which checks see whole blocks as they are written.

use std::ops::Range;
use std::sync::Arc;

use gramd_plugin::abi;
use gramd_prose::{BlockText, Document, Format};
use gramd_tagger::Hint;
use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_128_with_seed;

use super::analysis::{AnalysedSentence, Analysis};
use super::batch;
use super::collector::Collector;
use super::paragraph::Paragraph;
use super::request::Request;
use super::selection::Selection;
use super::tokens::look_up;
use crate::host::{self, Blocks, Fault, Listener, Passage, Proposal, RawSource, TextFinding};

/// About how many tokens one call of the block stage gets.
const BATCH_TOKENS: usize = 2048;

/// The most findings on text that one call may report.
const MAX_FINDINGS: usize = 1 << 20;

pub(super) struct Block<'a> {
    pub paragraph: Paragraph,
    pub text: BlockText<'a>,
}

/// A document, or one part of a long one.
pub(super) struct Part<'a> {
    pub request: &'a Request<'a>,
    pub given: &'a gramd_protocol::Document,
    pub format: Format,
    pub document: &'a Document,
}

/// What the checks of one stage said.
pub(super) struct Said {
    /// One for each block.
    pub analyses: Vec<Arc<Analysis>>,
    /// Each with its check's number.
    pub on_source: Vec<(usize, TextFinding)>,
}

impl<'a> Part<'a> {
    /// Those that overlap the selection.
    pub fn blocks(&self, selection: &Selection) -> Vec<Block<'a>> {
        let Self { document, given, .. } = *self;
        let mut next = 0;
        let all = document.sentences.chunk_by(|first, second| first.block == second.block);
        let blocks = all.filter_map(|sentences| {
            next += sentences.len();
            let paragraph = Paragraph::new(next - sentences.len()..next);
            let tokens = &document.tokens[sentences[0].tokens.start as usize..];
            selection.overlaps(paragraph.span(document)).then(|| Block {
                text: BlockText::new(
                    document,
                    &given.text,
                    &tokens[..paragraph.token_count(document)],
                ),
                paragraph,
            })
        });
        blocks.collect()
    }

    /// Each block's analysis comes from the cache if it is there.
    pub fn run_block_stage(&self, blocks: &[Block]) -> Said {
        let mut tokens = 0;
        let batches = blocks.split_inclusive(|block| {
            tokens += block.text.offsets.len();
            let is_full = tokens >= BATCH_TOKENS;
            tokens *= usize::from(!is_full);
            is_full
        });
        let batches: Vec<_> = batches.collect();
        let analyses = batches.into_par_iter().flat_map_iter(|batch| self.analyse(batch));
        Said { analyses: analyses.collect(), on_source: Vec::new() }
    }

    /// `foreign` covers the sentences that are not English.
    pub fn run_document_stage(
        &self,
        blocks: &[Block],
        source: &RawSource,
        foreign: &Selection,
    ) -> Said {
        self.run(abi::STAGE_DOCUMENT, &Vec::from_iter(blocks), Some((source, foreign)))
    }

    fn analyse(&self, blocks: &[Block]) -> Vec<Arc<Analysis>> {
        let cache = &self.request.engine.cache;
        let keys: Vec<_> = blocks.iter().map(|block| self.fingerprint(block)).collect();
        let cached: Vec<_> = keys.iter().map(|key| cache.get((*key)?)).collect();
        let missing = blocks.iter().zip(&cached).filter(|(_, cached)| cached.is_none());
        let missing: Vec<_> = missing.map(|(block, _)| block).collect();
        if missing.is_empty() {
            return cached.into_iter().flatten().collect();
        }
        let mut fresh = self.run(abi::STAGE_BLOCK, &missing, None).analyses.into_iter();
        let is_sound = !self.request.has_faults();
        let mut next_fresh = |key: Option<u128>| {
            let analysis = fresh.next()?;
            key.filter(|_| is_sound).inspect(|&key| cache.insert(key, Arc::clone(&analysis)));
            Some(analysis)
        };
        cached
            .into_iter()
            .zip(keys)
            .filter_map(|(it, key)| it.or_else(|| next_fresh(key)))
            .collect()
    }

    /// Stands for all that plugins see of a block, but for where it lies in the document.
    fn fingerprint(&self, block: &Block) -> Option<u128> {
        let identity = self.request.identity?;
        let raw = self.raw_block(block, 0, false);
        let mut bytes = [raw.flags, raw.heading_level].map(u32::to_le_bytes).concat();
        let name = self.given.name.as_deref().unwrap_or_default();
        for text in [self.format.name(), name, &block.text.text] {
            bytes.extend_from_slice(text.as_bytes());
            bytes.push(0xFD);
        }
        for sentence in block.paragraph.sentences.clone() {
            let role = self.document.sentences[sentence].role;
            batch::describe(&block.paragraph.pieces(self.document, sentence), role, &mut bytes);
        }
        Some(xxh3_128_with_seed(&bytes, identity))
    }

    /// `first` is the place of its first sentence in the passage.
    fn raw_block(&self, block: &Block, first: usize, is_foreign: bool) -> abi::Block {
        let sentences = &block.paragraph.sentences;
        let opening = &self.document.sentences[sentences.start];
        let place = self.document.places[opening.block as usize];
        host::block(&block.text, first..first + sentences.len(), opening.role, place, is_foreign)
    }

    fn run(&self, stage: u32, blocks: &[&Block], whole: Option<(&RawSource, &Selection)>) -> Said {
        let Self { request, document, .. } = *self;
        let model = &*request.english;
        let (mut lines, mut raw) = (Vec::new(), Vec::new());
        for (number, block) in blocks.iter().enumerate() {
            let Block { paragraph, text } = block;
            let is_foreign = whole.is_some_and(|(_, it)| it.overlaps(paragraph.span(document)));
            raw.push(self.raw_block(block, lines.len(), is_foreign));
            let mut offsets = text.offsets.iter();
            for sentence in paragraph.sentences.clone() {
                let (_, mut tokens) =
                    look_up(request, model, &paragraph.pieces(document, sentence));
                tokens.iter_mut().zip(&mut offsets).for_each(|(token, &at)| token.offset = at);
                lines.push((tokens, number as u32, document.sentences[sentence].role));
            }
        }
        let mut passage =
            Passage::new(lines.iter().map(|(tokens, block, role)| (&tokens[..], *block, *role)));
        passage.blocks = Some(Blocks {
            raw,
            texts: blocks.iter().map(|block| &block.text).collect(),
            format: self.format.name(),
            file_name: self.given.name.as_deref(),
            source: whole.map(|(source, _)| source),
        });

        let places: Vec<_> = (0..lines.len()).collect();
        let mut sentences: Vec<_> = lines.iter().map(|_| AnalysedSentence::default()).collect();
        let mut on_text = Vec::new();
        for check in request.checks_at(&[stage]) {
            let (readings, places, sentences) = (&[], &places[..], &mut sentences[..]);
            let on_tokens = Collector {
                request,
                model,
                check,
                readings,
                places,
                sentences,
                is_second_look: false,
            };
            request.run(
                check,
                model,
                &passage,
                &mut BlockCollector { on_tokens, on_text: &mut on_text },
            );
        }

        let mut sentences = sentences.into_iter();
        let own = |block: &&Block| Analysis {
            sentences: sentences.by_ref().take(block.paragraph.sentences.len()).collect(),
            on_text: Vec::new(),
        };
        let (mut analyses, mut on_source): (Vec<_>, _) =
            (blocks.iter().map(own).collect(), Vec::new());
        for (block, finding) in on_text {
            analyses
                .get_mut(block as usize)
                .map_or(&mut on_source, |it| &mut it.on_text)
                .push(finding);
        }
        Said { analyses: analyses.into_iter().map(Arc::new).collect(), on_source }
    }
}

/// Receives what one check reports. The judge has no part in these stages.
struct BlockCollector<'a> {
    on_tokens: Collector<'a>,
    /// Each with its block's number and its check's.
    on_text: &'a mut Vec<(u32, (usize, TextFinding))>,
}

impl Listener for BlockCollector<'_> {
    fn propose(&mut self, _: &Proposal) {}

    fn report(&mut self, proposal: &Proposal, confidence: f32) {
        self.on_tokens.report(proposal, confidence);
    }

    fn ignore(&mut self, sentence: usize, tokens: Range<usize>) {
        self.on_tokens.ignore(sentence, tokens);
    }

    fn mark_language(&mut self, _: usize, _: &str) {}

    fn hints(&self, _: usize) -> &[Hint] {
        &[]
    }

    fn report_text(&mut self, block: u32, finding: TextFinding) -> Result<(), Fault> {
        if self.on_text.len() >= MAX_FINDINGS {
            return Err(format!("it reported more than {MAX_FINDINGS} findings at once"));
        }
        if finding.flags & abi::EDIT_PICKY == 0 || self.on_tokens.request.is_picky() {
            self.on_text.push((block, (self.on_tokens.check, finding)));
        }
        Ok(())
    }
}
