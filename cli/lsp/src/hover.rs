//! The counts behind a finding.

use gramd_protocol::Finding;
use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind, Position, Range};

use crate::diagnostics::sureness;
use crate::document::Document;

const BAR_WIDTH: f64 = 16.0;
/// A longer phrase sticks out of its column.
const MAX_PADDED: usize = 60;

pub fn at(document: &Document, position: Position, markdown: bool) -> Option<Hover> {
    let marked = document.touching(Range::new(position, position)).next_back()?;
    let text = describe(&marked.finding);
    let content = if markdown {
        // Editors disagree on escapes, but all leave a code block alone, and align its columns.
        let longest_run = text.split(|it| it != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest_run.max(2) + 1);
        MarkupContent { kind: MarkupKind::Markdown, value: format!("{fence}text\n{text}\n{fence}") }
    } else {
        MarkupContent { kind: MarkupKind::PlainText, value: text }
    };
    Some(Hover { contents: HoverContents::Markup(content), range: Some(marked.range) })
}

fn describe(finding: &Finding) -> String {
    let Finding { message, evidence, .. } = finding;
    let most = evidence.iter().map(|it| it.count).max().unwrap_or(0).max(1);
    let phrase_width = evidence.iter().map(|it| it.phrase.chars().count()).max().unwrap_or(0);
    let phrase_width = phrase_width.min(MAX_PADDED);
    let count_width = grouped(most).len();
    let rows = evidence.iter().map(|row| {
        let bar = "█".repeat((row.count as f64 / most as f64 * BAR_WIDTH).round() as usize);
        let (phrase, count) = (&row.phrase, grouped(row.count));
        format!("{phrase:phrase_width$}  {count:>count_width$}  {bar}").trim_end().to_owned()
    });
    let table = rows.collect::<Vec<_>>().join("\n");
    let footer = format!("gramd: {}, {}", finding.name(), sureness(finding));
    let parts = [message.clone(), table, footer].into_iter().filter(|part| !part.is_empty());
    parts.collect::<Vec<_>>().join("\n\n")
}

/// A count with commas between its thousands.
pub fn grouped(count: u64) -> String {
    match count {
        ..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

#[cfg(test)]
mod tests {
    use gramd_protocol::PhraseCount;

    use super::*;

    #[test]
    fn counts_stand_in_columns_with_bars() {
        let counts = [("lower then", 3), ("lower than it", 12_045)];
        let finding = Finding {
            check: "confusion".into(),
            message: "Did you mean than?".into(),
            confidence: 0.999,
            evidence: counts.map(|(it, count)| PhraseCount { phrase: it.into(), count }).into(),
            ..Default::default()
        };
        let expected = "Did you mean than?\n\n\
            lower then          3\n\
            lower than it  12,045  ████████████████\n\n\
            gramd: confusion, 99% sure";
        assert_eq!(describe(&finding), expected);
    }
}
