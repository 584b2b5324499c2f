//! The languages that a client may ask for, and the one that a text is in.

use std::collections::BTreeMap;

use gramd_protocol::{Dialect, ForeignPassage, Settings};

#[derive(Clone, Debug)]
pub struct Language {
    pub name: String,
    /// Such as `en-GB` or `de`.
    pub code: String,
    /// In place of the configured one.
    pub dialect: Option<Dialect>,
}

const ENGLISH: [(&str, &str, Option<Dialect>); 7] = [
    ("English", "en", None),
    ("English (Australian)", "en-AU", Some(Dialect::Au)),
    ("English (Canadian)", "en-CA", Some(Dialect::Ca)),
    ("English (GB)", "en-GB", Some(Dialect::Gb)),
    ("English (New Zealand)", "en-NZ", Some(Dialect::Gb)),
    ("English (South African)", "en-ZA", Some(Dialect::Gb)),
    ("English (US)", "en-US", Some(Dialect::Us)),
];

impl Language {
    pub fn from_short_code(code: &str) -> Language {
        let name = name_of(code).unwrap_or(code);
        Language { name: name.to_owned(), code: code.to_owned(), dialect: None }
    }

    pub fn has_index(&self, settings: &Settings) -> bool {
        self.is_english() || settings.languages.contains_key(&self.code)
    }

    pub fn is_english(&self) -> bool {
        self.short_code() == "en"
    }

    pub fn short_code(&self) -> &str {
        self.code.split('-').next().unwrap_or_default()
    }
}

fn name_of(short_code: &str) -> Option<&'static str> {
    let mut names = include_str!("languages.tsv").lines().filter_map(|it| it.split_once('\t'));
    names.find(|(known, _)| *known == short_code).map(|(_, name)| name)
}

/// English, and each language that has an index, sorted by name.
pub fn supported(settings: &Settings) -> Vec<Language> {
    let english = ENGLISH.map(|(name, code, dialect)| Language {
        name: name.into(),
        code: code.into(),
        dialect,
    });
    let others = settings.languages.keys().filter(|code| *code != "en");
    let mut all: Vec<_> =
        others.map(|code| Language::from_short_code(code)).chain(english).collect();
    all.sort_by(|a, b| a.name.cmp(&b.name));
    all
}

/// The language called `code`. An unknown region, as in `de-AT`, gives the plain language.
///
/// It may have no index: clients send back the code that `auto` answered with.
pub fn find(code: &str, settings: &Settings) -> Option<Language> {
    let all = supported(settings);
    let named = |code: &str| all.iter().find(|it| it.code.eq_ignore_ascii_case(code)).cloned();
    let short = code.split(['-', '_']).next()?.to_ascii_lowercase();
    let supported = named(&code.replace('_', "-")).or_else(|| named(&short));
    supported.or_else(|| name_of(&short).map(|_| Language::from_short_code(&short)))
}

/// The English of `auto`. Clients expect it to have a region, even where both spellings pass.
pub fn configured(settings: &Settings) -> Language {
    let code = match settings.dialect {
        Dialect::Any | Dialect::Us => "en-US",
        Dialect::Gb => "en-GB",
        Dialect::Ca => "en-CA",
        Dialect::Au => "en-AU",
    };
    let name = ENGLISH.iter().find(|(_, known, _)| *known == code).map_or("English", |it| it.0);
    Language { name: name.into(), code: code.into(), dialect: None }
}

/// The language of most of a text.
pub struct Detected<'a> {
    pub code: &'a str,
    /// Its share of the text.
    pub share: f32,
    pub checked: bool,
}

pub fn detect<'a>(text: &str, foreign: &'a [ForeignPassage]) -> Detected<'a> {
    let letters = |text: &str| text.chars().filter(|it| it.is_alphabetic()).count();
    let total = letters(text);
    let mut by_language = BTreeMap::new();
    for passage in foreign {
        let count = by_language.entry((passage.language.as_str(), passage.checked)).or_insert(0);
        *count += letters(&text[passage.start..passage.end]);
    }
    let english = (("en", true), total.saturating_sub(by_language.values().sum()));
    let ((code, checked), most) =
        by_language.into_iter().fold(english, |best, it| if it.1 > best.1 { it } else { best });
    Detected { code, checked, share: if total == 0 { 0.0 } else { most as f32 / total as f32 } }
}
