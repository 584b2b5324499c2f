//! The answer of `/v2/check`. Its offsets are UTF-16 units into the text as sent, markup included.

use std::ops::Range;

use gramd_prose::Format;
use gramd_protocol::{Finding, ForeignPassage};
use serde_json::{Value, json};

use super::info;
use super::language::{self, Language};
use super::request::Request;
use super::rule::Rule;
use crate::backend::Checked;
use crate::utf16::Utf16Map;

/// The characters shown on each side of a match.
const CONTEXT: usize = 40;

struct Writer<'a> {
    request: &'a Request,
    map: Utf16Map,
    /// Spans of the plain text.
    sentences: Vec<Range<usize>>,
}

pub fn build(request: &Request, checked: &Checked) -> Value {
    let Checked { report, complete, problems } = checked;
    let writer = Writer {
        request,
        map: Utf16Map::new(&request.text.original),
        sentences: sentences(&request.text.plain),
    };
    let detected = language::detect(&request.text.plain, &report.foreign);
    let found = match detected.code {
        code if code == request.language.short_code() => request.language.clone(),
        code => Language::from_short_code(code),
    };
    let language = if request.auto { &found } else { &request.language };

    let mut reasons = if *complete { Vec::new() } else { problems.clone() };
    if request.lacks_index {
        reasons.push(format!("There is no index for {}", request.language.name));
    } else if !detected.checked {
        reasons.push(format!("The text is in {}, for which there is no index", found.name));
    }
    let is_incomplete = !complete || request.lacks_index || !detected.checked;
    let mut warnings = json!({ "incompleteResults": is_incomplete });
    if !reasons.is_empty() {
        warnings["incompleteResultsReason"] = reasons.join("; ").into();
    }

    // A short text in another language passes for English, and all its words for misspellings.
    let is_wanted = !request.lacks_index && !request.text_level_only;
    let matches: Vec<_> =
        report.findings.iter().filter(|_| is_wanted).filter_map(|it| writer.matched(it)).collect();
    let ranges: Vec<_> = writer.sentences.iter().map(|it| writer.sentence_range(it)).collect();
    let extended = writer.sentences.iter().zip(&ranges).map(|(sentence, [from, to])| {
        let language = language_at(&report.foreign, sentence.start);
        json!({ "from": from, "to": to, "detectedLanguages": [{ "language": language, "rate": 1.0 }] })
    });
    json!({
        "software": info::software(),
        "warnings": warnings,
        "language": {
            "name": language.name,
            "code": language.code,
            "detectedLanguage": {
                "name": found.name,
                "code": found.code,
                "confidence": detected.share,
                "source": "ngram",
            },
        },
        "matches": matches,
        "sentenceRanges": ranges,
        "extendedSentenceRanges": extended.collect::<Vec<_>>(),
    })
}

fn sentences(text: &str) -> Vec<Range<usize>> {
    let document = gramd_prose::parse(text, Format::Text);
    let spans = document.sentences.iter().filter_map(|sentence| {
        let tokens = &document.tokens[sentence.tokens.start as usize..sentence.tokens.end as usize];
        Some(tokens.first()?.span.start as usize..tokens.last()?.span.end as usize)
    });
    spans.collect()
}

fn language_at(foreign: &[ForeignPassage], at: usize) -> &str {
    let passage = foreign.get(foreign.partition_point(|passage| passage.end <= at));
    passage.filter(|passage| passage.start <= at).map_or("en", |passage| &passage.language)
}

impl Writer<'_> {
    fn sentence_range(&self, sentence: &Range<usize>) -> [usize; 2] {
        let span = self.request.text.original_span(sentence);
        [span.start, span.end].map(|byte| self.map.offset(byte))
    }

    fn matched(&self, finding: &Finding) -> Option<Value> {
        let Request { text, filter, .. } = self.request;
        let rule = Some(Rule::of(finding)).filter(|rule| filter.passes(rule))?;
        let placed = text.place(finding.start..finding.end, &finding.replacements)?;
        let offset = self.map.offset(placed.span.start);
        let length = self.map.offset(placed.span.end) - offset;
        let sentence =
            self.sentences.get(self.sentences.partition_point(|it| it.end <= finding.start));
        let replacements = placed.replacements.iter().map(|value| json!({ "value": value }));
        Some(json!({
            "message": finding.message,
            "shortMessage": rule.category.name,
            "offset": offset,
            "length": length,
            "sentence": sentence.map_or("", |sentence| &text.plain[sentence.clone()]),
            "replacements": replacements.collect::<Vec<_>>(),
            "context": context(&text.original, placed.span, length),
            "type": { "typeName": if finding.word.is_some() { "UnknownWord" } else { "Other" } },
            "rule": {
                "id": rule.id,
                "description": rule.description,
                "issueType": rule.category.issue_type,
                "category": { "id": rule.category.id, "name": rule.category.name },
            },
            "ignoreForIncompleteSentence": false,
            "contextForSureMatch": 0,
        }))
    }
}

/// The text around `span` on one line, with three dots at each end that was cut.
fn context(text: &str, span: Range<usize>, length: usize) -> Value {
    let start = text[..span.start].char_indices().nth_back(CONTEXT - 1).map_or(0, |(at, _)| at);
    let end =
        text[span.end..].char_indices().nth(CONTEXT).map_or(text.len(), |(at, _)| span.end + at);
    let [head, tail] = [start > 0, end < text.len()].map(|cut| if cut { "..." } else { "" });
    json!({
        "text": format!("{head}{}{tail}", text[start..end].replace('\n', " ")),
        "offset": head.len() + text[start..span.start].encode_utf16().count(),
        "length": length,
    })
}
