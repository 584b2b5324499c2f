//! Real errors in the corpus, and correct sentences that were taken for errors.
//!
//! They are found by checking the corpus and labelling the findings. `model/corpus-labels.tsv` has each under a hash
//! of its sentence, and so none of the text.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use gramd_protocol::{CheckParams, CheckSettings, Document, Finding, Settings};
use xxhash_rust::xxh3::xxh3_64;

use crate::models::read;
use crate::texts::{Correction, Text};
use crate::{corpus, extract, study};

const LABELS: &str = include_str!("../../corpus-labels.tsv");

const KINDS: [&str; 4] = ["technical", "reference", "general", extract::TERSE];
const CHECKS: [&str; 4] = ["confusion", "grammar", "spell", "word-order"];

/// The confidence from which a finding is worth a label.
const WANTED: f32 = 0.08;

/// How often one source may give the same change of the same words. Its jargon would otherwise fill the list.
const MOST_REPEATS: usize = 4;

#[derive(clap::Args)]
pub struct Args {
    /// The work folder. The findings go to `unlabelled-corpus.tsv` in it.
    work: PathBuf,
    /// The plugins' libraries.
    #[arg(long, num_args = 1.., required = true)]
    plugins: Vec<PathBuf>,
    /// The most tokens to check of one source.
    #[arg(long, default_value_t = usize::MAX)]
    most_tokens: usize,
}

fn key(sentence: &str) -> String {
    format!("{:012x}", xxh3_64(sentence.as_bytes()) >> 16)
}

/// Each sentence's labelled edits, in order of position, with the label as their kind.
fn parse(labels: &str) -> Result<HashMap<&str, Vec<Correction>>> {
    let mut edits = HashMap::<_, Vec<_>>::new();
    for line in labels.lines().filter(|line| !line.starts_with('#')) {
        let bad = || format!("bad line in corpus-labels.tsv: {line:?}");
        let fields = <[&str; 5]>::try_from(Vec::from_iter(line.split('\t')));
        let [key, start, end, to, label] = fields.ok().with_context(bad)?;
        ensure!(["error", "other-error", "taste", "false"].contains(&label), bad());
        let (start, end) = (start.parse().with_context(bad)?, end.parse().with_context(bad)?);
        edits.entry(key).or_default().push(Correction {
            start,
            end,
            to: to.into(),
            kind: label.into(),
        });
    }
    edits.values_mut().for_each(|own| own.sort_by_key(|edit| edit.start));
    Ok(edits)
}

/// The sentence with its errors. None if one of them has no known correction.
fn with_errors(sentence: String, mut edits: Vec<Correction>) -> Option<Text> {
    edits.retain(|edit| edit.kind != "false" && edit.kind != "taste");
    edits
        .iter()
        .all(|edit| edit.kind == "error")
        .then(|| Text { edits, ..Text::markdown(sentence) })
}

/// The labels that no sentence has taken yet.
pub struct Labels(HashMap<&'static str, Vec<Correction>>);

impl Labels {
    pub fn read() -> Result<Self> {
        parse(LABELS).map(Self)
    }

    /// If a line of tokens has labels: the sentence with its errors, unless one has no known correction.
    pub fn take(&mut self, line: &str) -> Option<Option<Text>> {
        let sentence = corpus::as_markdown(line);
        self.0.remove(key(&sentence).as_str()).map(|edits| with_errors(sentence, edits))
    }
}

/// The labelled sentences that the corpus has.
pub fn labelled(work: &Path) -> Result<Vec<Text>> {
    let (mut labels, mut texts) = (Labels::read()?, Vec::new());
    for kind in KINDS {
        for file in corpus::sources(work, kind)? {
            texts.extend(read(&file)?.lines().filter_map(|line| labels.take(line)?));
        }
    }
    Ok(texts)
}

pub fn run(args: &Args) -> Result<()> {
    let engine = study::engine(&args.work, Some(&args.work.join("packed/judge.bin")), true)?;
    let plugins = study::load(&args.plugins)?;
    let low = CheckSettings { threshold: Some(WANTED), ..CheckSettings::default() };
    let checks = CHECKS.into_iter().map(|name| (name.into(), low.clone())).collect();
    let settings = Settings { checks, ..Settings::default() };
    let mut known: HashSet<String> = parse(LABELS)?.into_keys().map(String::from).collect();
    let mut lines = Vec::new();
    for kind in KINDS {
        for file in corpus::sources(&args.work, kind)? {
            let mut repeats = HashMap::<_, usize>::new();
            for batch in corpus::sentences(&file, args.most_tokens)?.chunks(4096) {
                let documents =
                    batch.iter().map(|it| Document::new(it, Some("markdown"))).collect();
                let settings = settings.clone();
                let params =
                    CheckParams { documents, settings, no_cache: true, enough_findings: None };
                let result = engine.check(&plugins, &params)?;
                ensure!(result.complete, "a check did not run: {:?}", result.problems);
                for (sentence, report) in batch.iter().zip(result.documents) {
                    let is_new = |finding: &Finding| {
                        let old = sentence[finding.start..finding.end].to_lowercase();
                        let count = repeats
                            .entry((old, finding.replacements.first().cloned()))
                            .or_default();
                        *count += 1;
                        *count <= MOST_REPEATS
                    };
                    if report.findings.iter().any(is_new) && known.insert(key(sentence)) {
                        lines.extend(report.findings.iter().filter_map(|it| line(sentence, it)));
                    }
                }
            }
        }
    }
    let path = args.work.join("unlabelled-corpus.tsv");
    eprintln!("{} findings have no label; they are in {}", lines.len(), path.display());
    Ok(fs::write(path, lines.concat())?)
}

/// A line of the labels' file, with an excerpt in place of the label.
fn line(sentence: &str, Finding { start, end, replacements, .. }: &Finding) -> Option<String> {
    let to = replacements.first()?;
    let excerpt = Text::markdown(sentence.into()).excerpt(*start..*end, to);
    Some(format!("{}\t{start}\t{end}\t{to}\t{excerpt}\n", key(sentence)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_errors_are_corrected_and_an_unmended_one_drops_the_sentence() {
        let lines = "a\t7\t11\tthan\terror\na\t0\t6\tFast\tfalse\nb\t0\t6\tFast\tother-error\n";
        let mut labels = parse(lines).unwrap();
        let mut text = |key| with_errors("Faster then C.".into(), labels.remove(key).unwrap());
        assert_eq!(text("a").unwrap().corrected().text, "Faster than C.");
        assert!(text("b").is_none());
        assert!(parse("a\t0\t6\tFast\tmaybe").is_err() && parse(LABELS).is_ok());
    }
}
