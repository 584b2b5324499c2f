//! The parameters of `/v2/check`.

use gramd_protocol::{Dialect, Level, Settings};

use super::annotated::Annotated;
use super::language::{self, Language};
use super::rule::Filter;
use crate::error::{Error, Result};
use crate::form::Form;

/// Parameters of the first API, which LanguageTool refuses, and what took their place.
const RETIRED: [(&str, &str); 4] = [
    ("enabled", "enabledRules"),
    ("disabled", "disabledRules"),
    ("preferredvariants", "preferredVariants"),
    ("autodetect", "language=auto"),
];

pub struct Request {
    pub text: Annotated,
    /// With `auto`, the kind of English to check.
    pub language: Language,
    pub auto: bool,
    /// In place of the configured one.
    pub dialect: Option<Dialect>,
    /// The whole text is said to be in a language that has no index.
    pub lacks_index: bool,
    /// It asks only for the rules that span paragraphs, of which there are none. Add-ons send such
    /// a request beside the ordinary one, and show the matches of both.
    pub text_level_only: bool,
    pub level: Option<Level>,
    pub filter: Filter,
}

impl Request {
    pub fn parse(form: &Form, settings: &Settings) -> Result<Request> {
        if let Some((old, new)) = RETIRED.iter().find(|(old, _)| form.get(old).is_some()) {
            return Err(Error::bad_request(format!("'{old}' is not supported. Use '{new}'")));
        }
        let text = match (form.get("text"), form.get("data")) {
            (Some(text), None) => Annotated::from_text(text),
            (None, Some(data)) => Annotated::from_json(data)?,
            (None, None) => return Err(Error::bad_request("Missing 'text' or 'data' parameter")),
            _ => return Err(Error::bad_request("Set only 'text' or 'data' parameter, not both")),
        };
        let code = form.require("language")?;
        let auto = code.eq_ignore_ascii_case("auto");
        let variants = form.list("preferredVariants");
        let multilingual = form.get("multilingual").is_some_and(|value| value != "false");
        let english = preferred_english(&variants, settings);
        let language = if auto {
            english.clone()
        } else if multilingual || variants.is_empty() {
            language::find(code, settings).ok_or_else(|| unknown_language(code, settings))?
        } else {
            return Err(Error::bad_request(
                "'preferredVariants' needs 'language=auto' or 'multilingual=true'",
            ));
        };
        Ok(Request {
            text,
            auto,
            dialect: language.dialect.or(english.dialect),
            lacks_index: !multilingual && !language.has_index(settings),
            text_level_only: form.get("mode") == Some("textLevelOnly"),
            language,
            level: form.level()?,
            filter: Filter::parse(form)?,
        })
    }
}

fn preferred_english(variants: &[String], settings: &Settings) -> Language {
    let mut known = variants.iter().filter_map(|code| language::find(code, settings));
    known.find(Language::is_english).unwrap_or_else(|| language::configured(settings))
}

pub fn unknown_language(code: &str, settings: &Settings) -> Error {
    let codes: Vec<_> = language::supported(settings).into_iter().map(|it| it.code).collect();
    Error::bad_request(format!(
        "'{code}' is not a language code known to this server. Supported language codes are: {}",
        codes.join(", ")
    ))
}
