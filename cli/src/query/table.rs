//! A query's results and refusals, for a reader.

use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use anstyle::{AnsiColor, Style};
use gramd_protocol::{Answer, InputError, Row};
use indicatif::HumanCount;
use serde_json::Value;

use crate::terminal::{self, printable};

const BAR_CELLS: f64 = 20.0;
/// Longer texts are not padded to one width.
const WIDEST: usize = 100;

/// One line for each result: its text, its count, its share with a bar, and any other figures.
pub fn write(answer: &Answer, out: &mut dyn Write) -> io::Result<()> {
    let rows = &answer.results;
    let (dim, cyan) = (Style::new().dimmed(), AnsiColor::Cyan.on_default());
    if let Some(note) = &answer.note {
        let yellow = AnsiColor::Yellow.on_default();
        writeln!(out, "  {yellow}{}{yellow:#}", printable(note))?;
    }
    if rows.is_empty() {
        return writeln!(out, "  {dim}no results{dim:#}");
    }
    let width = |row: &Row| row.text.chars().count().min(WIDEST);
    let text_width = rows.iter().map(width).max().unwrap_or(0);
    let count_width = rows.iter().map(|row| count(row).len()).max().unwrap_or(0);
    for row in rows {
        let mut figures = String::new();
        if count_width > 0 {
            let style = if row.fields.contains_key("count") { Style::new() } else { dim };
            figures += &format!("  {style}{:>count_width$}{style:#}", count(row));
        }
        if let Some(share) = row.fields.get("share").and_then(Value::as_f64).filter(|it| *it > 0.0)
        {
            figures += &format!("  {:5.1}%  {cyan}{}{cyan:#}", share * 100.0, bar(share));
        }
        for (name, value) in &row.fields {
            if !["count", "estimated", "share"].contains(&name.as_str()) {
                figures +=
                    &format!("  {dim}{} {}{dim:#}", printable(name), printable(&plain(value)));
            }
        }
        let padding = if figures.is_empty() { 0 } else { text_width - width(row) };
        writeln!(out, "  {}{:padding$}{figures}", highlighted(row), "")?;
    }
    Ok(())
}

fn count(row: &Row) -> String {
    match row.fields.get("count").and_then(Value::as_u64) {
        Some(count) => HumanCount(count).to_string(),
        None if row.is_estimated() => "estimated".into(),
        None => String::new(),
    }
}

fn bar(share: f64) -> String {
    let eighths = (share.min(1.0) * BAR_CELLS * 8.0).round() as usize;
    "█".repeat(eighths / 8) + ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"][eighths % 8]
}

fn plain(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Number(number) if number.is_f64() => match number.as_f64().unwrap_or_default() {
            tiny if tiny != 0.0 && tiny.abs() < 0.001 => format!("{tiny:.1e}"),
            number => format!("{number:.3}"),
        },
        other => other.to_string(),
    }
}

fn highlighted(row: &Row) -> String {
    let style = AnsiColor::Green.on_default().bold();
    let (mut shown, mut done) = (String::new(), 0);
    for &(start, end) in &row.highlights {
        if let (Some(before), Some(fill)) = (row.text.get(done..start), row.text.get(start..end)) {
            shown += &format!("{}{style}{}{style:#}", printable(before), printable(fill));
            done = end;
        }
    }
    shown + &printable(&row.text[done..])
}

/// Says on standard error why an input was refused, and points at the place.
pub fn report_refusal(input: &str, error: &InputError) {
    let parts = input.get(..error.start).zip(input.get(error.start..error.end));
    let Some((before, fault)) = parts.filter(|_| (1..=10 * WIDEST).contains(&input.len())) else {
        return terminal::error(&error.message);
    };
    let start = printable(before).len();
    let place = AnnotationKind::Primary.span(start..start + printable(fault).len());
    let snippet = Snippet::source(printable(input)).line_numbering(false).annotation(place);
    let group = Level::ERROR.primary_title(printable(&error.message)).element(snippet);
    let _ = writeln!(anstream::stderr(), "{}", Renderer::styled().render(&[group]));
}
