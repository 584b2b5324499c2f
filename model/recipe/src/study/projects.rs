//! Groups texts into projects, each with the table of its terms.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::Result;
use gramd_prose::Format;
use gramd_terms::{Counts, Table};
use serde::Deserialize;
use xxhash_rust::xxh3::xxh3_64;

use crate::errors::Injector;
use crate::models::{entries, read};
use crate::random::Random;
use crate::texts::{Correction, Learner, Set, Text};

/// No more than this of one held-out source is used, so that a few large manuals do not outweigh the rest.
const SOURCE_BYTES: usize = 1_200_000;

/// A longer document is cut at an empty line, so that a sample of documents is an even sample of the text.
const DOCUMENT_BYTES: usize = 24_000;

/// The files of written sentences that are dense with errors.
const ESSAYS: [&str; 3] = ["essays", "exams", "learners"];

/// Texts that are studied with the same settings.
pub struct Project {
    pub texts: Vec<Text>,
    pub terms: Vec<u8>,
    pub is_picky: bool,
}

fn terms_of<'a>(texts: impl IntoIterator<Item = &'a Text>) -> Vec<u8> {
    let mut counts = Counts::default();
    texts.into_iter().for_each(|text| counts.add(&text.text, 1));
    counts.added_to(Table::default())
}

impl Project {
    /// Texts that come without a project. Learners' essays are studied as `picky` sees them.
    pub fn of_loose(texts: Vec<Text>) -> [Self; 2] {
        let (essays, others) = texts.into_iter().partition(|text| ESSAYS.contains(&&*text.source));
        [(essays, true), (others, false)].map(|(texts, is_picky)| Self {
            texts,
            terms: terms_of([]),
            is_picky,
        })
    }
}

/// The documents that the n-grams and the tagger have not seen: with injected errors, and if wanted also as they are.
pub fn held_out(
    work: &Path,
    injector: &mut Injector,
    passes: f32,
    with_intact: bool,
) -> Result<Vec<Project>> {
    let (mut projects, mut random) = (Vec::new(), Random::new(2));
    for (set, kind) in
        [(Set::Technical, "technical"), (Set::Technical, "code"), (Set::General, "general")]
    {
        for source in entries(&work.join("heldout").join(kind))? {
            let documents = documents(&source, set)?;
            // Most of a source file is not prose.
            let most = if kind == "code" { 3 * SOURCE_BYTES } else { SOURCE_BYTES };
            let size: usize = documents.iter().map(|text| text.text.len()).sum();
            let share = (most as f32 / size as f32).min(1.0);
            let mut texts = Vec::new();
            for text in &documents {
                let times = (passes * share + random.unit()) as usize;
                (0..times).for_each(|_| texts.extend(injector.damage(text)));
                // This choice is the same in every run, as some of its findings are labelled.
                if with_intact && (xxh3_64(text.text.as_bytes()) % 1000) as f32 <= 1000.0 * share {
                    texts.push(Text { set: Set::Intact, ..text.clone() });
                }
            }
            // The judge must also know what to do outside a repository, and at `picky`.
            let mut groups = BTreeMap::<_, Vec<_>>::new();
            for text in texts {
                let (is_injected, lot) = (text.set.is_injected(), random.below(12));
                let is_picky = is_injected && lot < if set == Set::General { 4 } else { 1 };
                let has_project = lot >= 4 || !is_injected && lot >= 2;
                groups.entry((is_injected, is_picky, has_project)).or_default().push(text);
            }
            let terms = terms_of(&documents);
            projects.extend(groups.into_iter().map(|((_, is_picky, has_project), texts)| {
                Project {
                    texts,
                    terms: if has_project { terms.clone() } else { terms_of([]) },
                    is_picky,
                }
            }));
        }
    }
    Ok(projects)
}

fn documents(folder: &Path, set: Set) -> Result<Vec<Text>> {
    let source = folder.file_name().unwrap_or_default().to_string_lossy();
    let mut documents = Vec::new();
    for file in entries(folder)? {
        let format = Format::from_path(&file).unwrap_or(Format::Text);
        let whole = read(&file)?;
        let mut rest = whole.as_str();
        while !rest.is_empty() {
            let from = rest.ceil_char_boundary(DOCUMENT_BYTES);
            let boundary = match format {
                Format::Html => "<p>",
                Format::Text if set == Set::General => "\n\n",
                Format::Markdown => {
                    if set == Set::General {
                        "\n\n"
                    } else {
                        "\n\n## "
                    }
                }
                _ => "\0",
            };
            let text;
            (text, rest) =
                rest.split_at(rest[from..].find(boundary).map_or(rest.len(), |at| from + at));
            let (source, format) = (source.to_string(), format.name().to_owned());
            documents.push(Text { set, source, format, text: text.into(), ..Text::default() });
        }
    }
    Ok(documents)
}

#[derive(Deserialize)]
struct File {
    source: String,
    path: String,
    text: String,
    labels: Vec<Label>,
}

#[derive(Deserialize)]
struct Label {
    start: usize,
    end: usize,
    #[serde(default)]
    to: Option<String>,
    label: String,
}

/// The judge's share of `repos`.
pub fn repositories(data: &Path) -> Result<Vec<Project>> {
    let mut projects = BTreeMap::<String, Vec<Text>>::new();
    for line in read(&data.join("repos.jsonl"))?.lines() {
        let File { source, path, text, mut labels } = serde_json::from_str(line)?;
        if !Learner::Judge.has_project(&source) {
            continue;
        }
        labels.sort_by_key(|label| label.start);
        let format = Format::from_path(path.as_ref()).unwrap_or(Format::AsciiDoc).name().to_owned();
        let excused =
            labels.iter().filter(|it| it.label != "false").map(|it| it.start..it.end).collect();
        let errors = labels.into_iter().filter(|it| it.label == "error");
        let correction = |it: Label| Correction {
            start: it.start,
            end: it.end,
            to: it.to.unwrap_or_default(),
            kind: "repos".into(),
        };
        let edits = errors.map(correction).collect();
        let text = Text {
            set: Set::Repository,
            source: source.clone(),
            path,
            format,
            text,
            edits,
            excused,
        };
        projects.entry(source).or_default().push(text);
    }
    Ok(projects
        .into_values()
        .map(|texts| Project { terms: terms_of(&texts), texts, is_picky: false })
        .collect())
}
