//! Shows each rule the texts in its scope, and reports its alerts.

use std::cell::OnceCell;
use std::ops::Range;

use gramd_plugin::{Block, Finding, Passage, Sentence, Stage};

use crate::book::Book;
use crate::definition::Result;
use crate::kinds::{Memory, Text};
use crate::rule::Rule;
use crate::scope::Place;

/// A block that rules may see.
pub struct Seen<'a> {
    pub block: Block<'a>,
    pub place: Place<'a>,
    /// Each with its bytes in the block's text.
    pub sentences: Vec<(Range<usize>, Sentence<'a>)>,
}

impl<'a> Seen<'a> {
    fn new(block: Block<'a>, extension: &'a str) -> Self {
        let sentences = block.sentences().filter_map(|(sentence, _)| {
            let (first, last) = (sentence.tokens().next()?, sentence.tokens().next_back()?);
            Some((first.text_range().start..last.text_range().end, sentence))
        });
        Self { block, place: Place::of(&block, extension), sentences: sentences.collect() }
    }

    /// The bytes of each link's text.
    fn links(&self) -> Vec<Range<usize>> {
        let tokens: Vec<_> =
            self.sentences.iter().flat_map(|(_, sentence)| sentence.tokens()).collect();
        let runs = tokens.chunk_by(|first, second| first.is_in_link() == second.is_in_link());
        let links = runs.filter(|run| run[0].is_in_link());
        links.map(|run| run[0].text_range().start..run[run.len() - 1].text_range().end).collect()
    }
}

/// The paragraphs, items and quotations of a document as one text.
struct Summary<'a> {
    text: String,
    /// Each with where it starts in the text.
    blocks: Vec<(usize, Block<'a>)>,
}

impl<'a> Summary<'a> {
    fn new(blocks: &[Seen<'a>]) -> Self {
        let mut summary = Self { text: String::new(), blocks: Vec::new() };
        for Seen { block, .. } in blocks.iter().filter(|seen| seen.place.is_body) {
            summary.blocks.push((summary.text.len(), *block));
            summary.text.extend([block.text(), "\n\n"]);
        }
        summary
    }
}

/// One rule at work on one passage.
struct Run<'a> {
    rule: &'a Rule,
    passage: &'a Passage<'a>,
    blocks: &'a [Seen<'a>],
    memory: Memory,
    reported: usize,
}

pub fn check(book: &Book, passage: &Passage, stage: Stage) {
    let extension =
        passage.file_name().and_then(|name| name.rsplit_once('.')).map_or("", |(_, it)| it);
    let blocks = passage.blocks().map(|block| Seen::new(block, extension));
    let is_skipped = |Seen { block, place, .. }: &Seen| {
        let containers = [(block.is_in_quotation(), "blockquote"), (block.is_in_list(), "list")];
        book.skipped.takes(&place.sections, "")
            || containers.iter().any(|&(is_in, name)| is_in && book.skipped.takes(&[], name))
    };
    let blocks: Vec<_> = blocks.filter(|seen| !is_skipped(seen)).collect();
    let summary = OnceCell::new();
    for rule in book.rules_at(stage) {
        let mut run =
            Run { rule, passage, blocks: &blocks, memory: Memory::default(), reported: 0 };
        let (has_links, splits_text) =
            (rule.scope.names("link"), book.has_sentences && rule.kind.minds_edges());
        rule.guarded(passage, &blocks, |seen| run.on_block(seen, has_links, splits_text));
        let takes = |section| rule.scope.names(section) && rule.scope.takes(&[extension], section);
        let summary = takes("summary").then(|| summary.get_or_init(|| Summary::new(&blocks)));
        rule.guarded(passage, summary, |summary| run.on_summary(summary));
        rule.guarded(passage, passage.source().filter(|_| takes("raw")), |source| {
            run.on_text(source.text(), None, |range, finding| source.report(finding(range)))
        });
    }
}

/// Makes a finding at a range of the text that it will be reported on.
type Make<'m, 'f> = &'m dyn Fn(Range<usize>) -> Finding<'f>;

impl<'a> Run<'a> {
    fn on_block(&mut self, seen: &Seen, has_links: bool, splits_text: bool) -> Result<()> {
        let (scope, Place { sections, is_paragraph, .. }) = (&self.rule.scope, &seen.place);
        let takes_whole =
            scope.takes(sections, "") || *is_paragraph && scope.takes(sections, "paragraph");
        let takes_sentences = *is_paragraph
            && (!takes_whole || splits_text && seen.sentences.len() > 1)
            && scope.takes(sections, "sentence");
        let sentences = seen.sentences.iter().filter(|_| takes_sentences);
        let links = if has_links && !takes_whole && scope.takes(sections, "link") {
            seen.links()
        } else {
            Vec::new()
        };
        let whole = takes_whole.then(|| 0..seen.block.text().len());
        let texts = sentences.map(|(range, sentence)| (range.clone(), Some(*sentence)));
        let mut starts = std::collections::BTreeSet::new();
        for (part, sentence) in
            texts.chain(links.into_iter().chain(whole).map(|range| (range, None)))
        {
            self.on_text(&seen.block.text()[part.clone()], sentence, |range, finding| {
                if starts.insert(part.start + range.start) {
                    seen.block.report(finding(part.start + range.start..part.start + range.end));
                }
            })?;
        }
        Ok(())
    }

    fn on_summary(&mut self, summary: &Summary) -> Result<()> {
        let (source, is_about_all) = (self.passage.source(), self.rule.kind.own_scope().is_some());
        self.on_text(&summary.text, None, |range, finding| {
            if is_about_all {
                source.inspect(|source| source.report(finding(Text::opening(source.text()))));
                return;
            }
            let (start, block) =
                summary.blocks[summary.blocks.partition_point(|it| it.0 <= range.start) - 1];
            let own = range.start - start..(range.end - start).min(block.text().len());
            if !own.is_empty() {
                block.report(finding(own));
            }
        })
    }

    fn on_text(
        &mut self,
        text: &str,
        sentence: Option<Sentence>,
        mut report: impl FnMut(Range<usize>, Make),
    ) -> Result<()> {
        let Self { rule, passage, blocks, .. } = *self;
        let room = rule.limit.map_or(usize::MAX, |limit| limit - self.reported);
        if text.is_empty() || room == 0 {
            return Ok(());
        }
        let alerts =
            rule.kind.alerts(&Text { text, sentence, blocks, passage }, &mut self.memory)?;
        for alert in alerts.iter().take(room) {
            let (message, mut offer) = rule.explain(alert, text)?;
            // The source has code too, and a match in the summary may run over several blocks.
            offer.is_automatic &= !rule.scope.names("raw") && !rule.scope.names("summary");
            if text[offer.range.clone()].contains("\n\n") {
                offer.texts.clear();
            }
            report(offer.range.clone(), &|range| rule.finding(range, &message, &offer));
            self.reported += 1;
        }
        Ok(())
    }
}
