//! What the server says of itself. LanguageTool's extension for LibreOffice checks nothing
//! remotely unless `/v2/configinfo` answers.

use gramd_protocol::{MAX_DOCUMENT_BYTES, PluginList, Settings};
use serde_json::{Value, json};

use super::rule::Rule;

/// The check that tells languages apart, and has no findings.
const LANGUAGE_CHECK: &str = "language";
/// What a request's other parameters may take of its body.
const PARAMETER_BYTES: usize = 64 << 10;

pub fn software() -> Value {
    json!({
        "name": "gramd",
        "version": env!("CARGO_PKG_VERSION"),
        // Builds are reproducible, so they carry no date.
        "buildDate": "",
        "apiVersion": 1,
        "premium": false,
        "status": "",
    })
}

/// The most UTF-16 units of text that always fit in a request. A unit takes up to three bytes of
/// UTF-8, and a form takes three for each of those.
pub fn max_text_length(max_body: usize) -> usize {
    (max_body.saturating_sub(PARAMETER_BYTES) / 3).min(MAX_DOCUMENT_BYTES) / 3
}

pub fn configuration(plugins: &PluginList, settings: &Settings, max_body: usize) -> Value {
    let chosen = plugins.plugins.iter().filter(|plugin| {
        settings.plugins.as_ref().is_none_or(|names| names.contains(&plugin.info.name))
    });
    let checks = chosen.flat_map(|plugin| &plugin.info.checks).filter(|&check| {
        check != LANGUAGE_CHECK
            && settings.checks.get(check).and_then(|it| it.enabled) != Some(false)
    });
    let rules = checks.flat_map(|check| {
        [Some(Rule::of_check(check)), (check == "spell").then(Rule::of_unknown_words)]
    });
    json!({
        "software": software(),
        "parameter": { "maxTextLength": max_text_length(max_body) },
        "rules": rules.flatten().map(|rule| describe(&rule)).collect::<Vec<_>>(),
    })
}

/// Clients read every value as a string, and a flag by whether it is there.
fn describe(rule: &Rule) -> Value {
    let mut fields = json!({
        "ruleId": rule.id,
        "description": rule.description,
        "categoryId": rule.category.id,
        "categoryName": rule.category.name,
        "locQualityIssueType": rule.category.issue_type,
    });
    if rule.is_for_unknown_words() {
        fields["isDictionaryBasedSpellingRule"] = "yes".into();
    }
    fields
}
