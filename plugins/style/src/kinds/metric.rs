//! `metric` and `readability`: a formula over the counts of a whole document.

use super::formula::Formula;
use super::syllables::syllables;
use super::{Alert, Text};
use crate::definition::{Definition, Result};

/// The names of the counts, in the order of [`counts`].
const VARIABLES: [&str; 17] = [
    "words",
    "characters",
    "syllables",
    "long_words",
    "polysyllabic_words",
    "complex_words",
    "sentences",
    "paragraphs",
    "list",
    "blockquote",
    "pre",
    "heading.h1",
    "heading.h2",
    "heading.h3",
    "heading.h4",
    "heading.h5",
    "heading.h6",
];

/// The grade levels that `readability` can average.
const GRADES: [(&str, &str); 5] = [
    ("Automated Readability", "4.71 * characters / words + 0.5 * words / sentences - 21.43"),
    ("Coleman-Liau", "5.88 * characters / words - 29.6 * sentences / words - 15.8"),
    ("Flesch-Kincaid", "0.39 * words / sentences + 11.8 * syllables / words - 15.59"),
    ("Gunning Fog", "0.4 * (words / sentences + 100 * complex_words / words)"),
    ("SMOG", "1.043 * math.sqrt(polysyllabic_words * 30 / sentences) + 3.1291"),
];

pub struct Metric {
    value: Formula,
    /// The value with the rule's condition after it.
    test: Formula,
}

impl Metric {
    pub fn new(definition: Definition) -> Result<Self> {
        Self::of(definition.required("formula")?, definition.required("condition")?)
    }

    pub fn of_readability(definition: Definition) -> Result<Self> {
        let formula = |name: &str| {
            let known = GRADES.iter().find(|(known, _)| *known == name);
            known
                .map(|(_, formula)| *formula)
                .ok_or_else(|| format!("there is no metric called `{name:.100}`"))
        };
        let grades =
            definition.texts("metrics").into_iter().map(formula).collect::<Result<Vec<_>>>()?;
        let most: f64 = definition.number("grade")?.unwrap_or(0.0);
        Self::of(&format!("({}) / {}", grades.join(" + "), grades.len()), &format!("> {most}"))
    }

    fn of(formula: &str, condition: &str) -> Result<Self> {
        let parse =
            |text: &str| Formula::parse(&text.replace("heading_h", "heading.h"), &VARIABLES);
        Ok(Self { value: parse(formula)?, test: parse(&format!("({formula}) {condition}"))? })
    }

    pub fn alerts(&self, seen: &Text) -> Vec<Alert> {
        let counts = counts(seen);
        let holds = counts[0] > 0.0 && self.test.value(&counts) == 1.0;
        let alert =
            || Alert::saying(Text::opening(seen.text), format!("{:.2}", self.value.value(&counts)));
        Vec::from_iter(holds.then(alert))
    }
}

fn counts(seen: &Text) -> Vec<f64> {
    let mut of_words = [0; 6];
    for word in
        seen.text.split(|it: char| !it.is_alphanumeric() && it != '\'').filter(|it| !it.is_empty())
    {
        let syllables = syllables(word);
        let is_inflected = ["es", "ed", "ing"].iter().any(|ending| word.ends_with(ending));
        let own = [
            1,
            word.chars().filter(|it| it.is_alphanumeric()).count(),
            syllables,
            usize::from(word.len() > 6),
            usize::from(syllables > 2),
            usize::from(syllables > 2 + usize::from(is_inflected)),
        ];
        of_words.iter_mut().zip(own).for_each(|(sum, count)| *sum += count);
    }
    let body = || seen.blocks.iter().filter(|it| it.place.is_body);
    let with = |section: &str| {
        seen.blocks.iter().filter(|it| it.place.sections.contains(&section)).count()
    };
    let lines =
        seen.passage.source().map_or("", |source| source.text()).lines().map(str::trim_start);
    let fences = lines.filter(|line| line.starts_with("```") || line.starts_with("~~~")).count();
    let of_blocks = [
        body().map(|it| it.sentences.len()).sum(),
        body().count(),
        with("list"),
        with("blockquote"),
        fences / 2,
    ];
    let headings = ["h1", "h2", "h3", "h4", "h5", "h6"].map(with);
    of_words.into_iter().chain(of_blocks).chain(headings).map(|count| count as f64).collect()
}
