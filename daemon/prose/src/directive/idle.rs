//! Finds gramd's own directives that switch nothing off.

use super::{ALL, Action, Directive, Suppressions};
use crate::{Document, Format, Span, parse_part, scan, with_line_feeds};

/// The directives that cover none of these findings, which are in order of their starts.
/// Each finding is given once for each name that it answers to.
pub fn idle_switches(text: &str, format: Format, findings: &[(Span, &str)]) -> Vec<Span> {
    if !text.contains("gramd:") {
        return Vec::new();
    }
    // Every part has all the directives.
    let all = parse_part(text, format, 0..1).0.suppressions.own;
    let body = text.strip_prefix('\u{feff}').unwrap_or(text);
    let (source, offset) = (with_line_feeds(body), (text.len() - body.len()) as u32);
    let enables: Vec<_> = all.iter().filter(|it| it.action == Action::Enable).collect();

    let is_idle = |directive: &&Directive| {
        let mut alone = vec![(*directive).clone()];
        if directive.action == Action::Disable {
            let later = &enables[enables.partition_point(|it| it.span < directive.span)..];
            let ends = |enable: &&Directive| {
                let names = |check: &str| enable.checks.iter().any(|it| it == check);
                names(ALL) || directive.checks.iter().all(|check| names(check))
            };
            let count = later.iter().position(ends).map_or(later.len(), |last| last + 1);
            alone.extend(later[..count].iter().copied().cloned());
        }
        let alone = Suppressions::new(alone, &[], &Document::default(), &source, offset);
        let from = match directive.action {
            Action::File => 0,
            // A finding may begin on the line before.
            _ => scan::line_start(
                &source,
                scan::line_start(&source, directive.span.start as usize).saturating_sub(1),
            ),
        };
        let first = findings.partition_point(|(span, _)| (span.start as usize) < from);
        let end = alone.end_of_switches();
        let mut near = findings[first..].iter().take_while(|(span, _)| span.start < end);
        !near.any(|(span, name)| alone.switches_off(*span, name))
    };
    let idle = all.iter().filter(|it| it.action != Action::Enable).filter(is_idle);
    idle.map(|it| Span { start: it.span.start + offset, end: it.span.end + offset }).collect()
}
