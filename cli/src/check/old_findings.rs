//! Takes out the findings that a text already had before it was changed.
//!
//! The daemon has checked the paragraphs that the change touched. Most of their findings are settled by
//! the words alone. Only for one in a sentence that was edited is the earlier version checked too.

use std::collections::{HashMap, HashSet};

use anyhow::Result;
use gramd_project::words::{Sentence, Words};
use gramd_protocol::Finding;

use super::batches::Checker;
use super::changed::ChangedLines;
use super::input::Source;
use super::moved::Moved;
use super::origins::{self, Suspect};

pub fn remove(
    source: &Source,
    findings: &mut Vec<Finding>,
    checker: &mut Checker,
    moved: &mut Moved,
) -> Result<()> {
    let changed = source.changed.as_ref();
    let is_written = |it: &Finding| changed.is_none_or(|lines| lines.touch(it.start..it.end));
    // Git quotes old messages line by line, and not as the sentences that they were.
    if source.subject().is_none() {
        findings.retain(is_written);
    }
    if findings.is_empty() || changed.is_none() && !moved.may_feed(source) {
        return Ok(());
    }
    let words = Words::new(source.text_to_check(), source.format);
    let suspect = |(number, finding)| Some(Suspect { number, place: words.place_of(finding)? });
    let mut suspects: Vec<_> = findings.iter().enumerate().filter_map(suspect).collect();
    if suspects.is_empty() {
        findings.retain(is_written);
        return Ok(());
    }

    let now = count(words.sentences());
    for (lines, text) in
        changed.iter().flat_map(|it| source.earlier.iter().map(move |text| (it, text)))
    {
        if suspects.is_empty() {
            break;
        }
        let old = Words::new(text, source.format);
        let then = count(old.sentences());
        let kept = kept_sentences(&words, lines, then.clone());
        suspects.retain(|it| !kept.contains(&words.sentence_of(it.place.start).0.span.start));

        let is_gone = |it: &Sentence| then.get(&it.hash) > now.get(&it.hash);
        let is_fresh = |it: &Sentence| !kept.contains(&it.span.start);
        let mut origins = origins::find(&words, &suspects, &old, is_gone, is_fresh);
        // An unknown word was as unknown then. Any other mistake may be due to the edit.
        let is_in_doubt = |number: usize| findings[number].word.is_none();
        let doubts: Vec<_> = origins.iter().filter(|(number, _)| is_in_doubt(**number)).collect();
        if !doubts.is_empty() {
            let only = doubts.iter().map(|(_, place)| old.sentence_of(place.start).0.span.range());
            let checks = doubts.iter().map(|(number, _)| findings[**number].check.as_str());
            let before = checker.check_earlier(source, text, only.collect(), checks.collect())?;
            let marked: HashSet<_> =
                before.iter().filter_map(|it| old.place_of(it)).flatten().collect();
            origins.retain(|&number, place| {
                !is_in_doubt(number) || place.clone().any(|word| marked.contains(&word))
            });
        }
        suspects.retain(|it| !origins.contains_key(&it.number));
    }
    suspects.retain(|it| !moved.take(source, &words, it.place.start));
    let mut numbers = 0..;
    findings
        .retain(|_| suspects.binary_search_by_key(&numbers.next(), |it| Some(it.number)).is_ok());
    Ok(())
}

/// How often each sentence occurs, by its hash.
pub fn count<'a>(sentences: impl Iterator<Item = &'a Sentence>) -> HashMap<u64, usize> {
    let mut counts = HashMap::new();
    sentences.for_each(|sentence| *counts.entry(sentence.hash).or_default() += 1);
    counts
}

/// The starts of the sentences that the earlier version had too. Of more copies than it had, those
/// on newly written lines are the new ones.
fn kept_sentences(
    words: &Words,
    lines: &ChangedLines,
    mut then: HashMap<u64, usize>,
) -> HashSet<u32> {
    let mut kept = HashSet::new();
    for is_written in [false, true] {
        for sentence in words.sentences().filter(|it| lines.touch(it.span.range()) == is_written) {
            if let Some(left) = then.get_mut(&sentence.hash).filter(|it| **it > 0 || !is_written) {
                *left = left.saturating_sub(1);
                kept.insert(sentence.span.start);
            }
        }
    }
    kept
}
