//! Inline comments that switch checks off and on, such as `gramd: disable-line spell`.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::Span;
use crate::scan::{self, Line};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Action {
    Disable,
    Enable,
    Line,
    NextLine,
    NextParagraph,
    File,
}

/// Stands for every check, where a directive names none.
const ALL: &str = "";

#[derive(Clone, Debug)]
pub struct Directive {
    pub span: Span,
    action: Action,
    checks: Vec<String>,
}

impl Directive {
    /// The directives in a comment, in order.
    pub fn find_all(source: &str, comment: Range<usize>) -> Vec<Directive> {
        let text = &source[..comment.end];
        let mut directives = Vec::new();
        let mut from = comment.start;
        while let Some(at) = scan::find(text, from, "gramd") {
            let directive = Directive::parse(text, at);
            from = directive.as_ref().map_or(at + 1, |directive| directive.span.end as usize);
            directives.extend(directive);
        }
        directives
    }

    fn parse(text: &str, start: usize) -> Option<Directive> {
        let is_name = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_');
        // After a quote, a directive is being talked about, not given.
        let before = scan::byte(text, start.wrapping_sub(1));
        let mut at = start + "gramd".len();
        if is_name(before) || b"`\"'".contains(&before) || scan::byte(text, at) != b':' {
            return None;
        }
        at += 1 + scan::run(text, at + 1, |byte| byte == b' ');
        let name_at = |at: usize| text[at..at + scan::run(text, at, is_name)].trim_end_matches('-');
        let action = match name_at(at) {
            "disable" => Action::Disable,
            "enable" => Action::Enable,
            "disable-line" => Action::Line,
            "disable-next-line" => Action::NextLine,
            "disable-next-paragraph" => Action::NextParagraph,
            "disable-file" => Action::File,
            _ => return None,
        };
        at += name_at(at).len();
        let mut checks = Vec::new();
        loop {
            let next = at + scan::run(text, at, |byte| matches!(byte, b' ' | b'\t' | b','));
            if !scan::byte(text, next).is_ascii_alphanumeric() {
                break;
            }
            checks.push(name_at(next).to_owned());
            at = next + name_at(next).len();
        }
        if checks.is_empty() {
            checks.push(ALL.to_owned());
        }
        Some(Directive { span: (start..at).into(), action, checks })
    }
}

/// Where checks are off.
#[derive(Clone, Debug, Default)]
pub struct Suppressions {
    /// Sorted, disjoint spans by the name of the check.
    off: BTreeMap<String, Vec<Span>>,
    /// Where `disable` without names is in force.
    all_off: Vec<Span>,
    /// Where, inside `all_off`, a check was enabled again by name.
    exempt: BTreeMap<String, Vec<Span>>,
}

type Open = BTreeMap<String, usize>;

impl Suppressions {
    /// Works out what `directives`, which are in source order, cover. All spans move by `offset`.
    pub fn new(directives: Vec<Directive>, source: &str, offset: u32) -> Suppressions {
        let mut this = Suppressions::default();
        let (mut disabled, mut enabled) = (Open::new(), Open::new());
        let (mut line, mut next_line, mut paragraph) = (0..0, 0..0, 0..0);
        for Directive { span, action, checks } in directives {
            let at = span.start as usize;
            // Each line is measured once, however many directives it holds.
            if !line.contains(&at) {
                line = scan::line_start(source, at)..Line::starting_at(source, at).next;
                let next = scan::lines(source, line.end).find(|line| !line.is_blank());
                next_line = next.map_or(line.end..line.end, |next| next.start..next.next);
            }
            if action == Action::NextParagraph && next_line.start >= paragraph.end {
                let blank = scan::lines(source, next_line.end).find(Line::is_blank);
                paragraph = next_line.start..blank.map_or(source.len(), |blank| blank.start);
            }
            for check in checks {
                let range = match action {
                    Action::Line => line.clone(),
                    Action::NextLine => next_line.clone(),
                    Action::NextParagraph => next_line.start..paragraph.end,
                    Action::File => 0..source.len(),
                    Action::Disable | Action::Enable => {
                        this.switch(action, check, at, &mut disabled, &mut enabled);
                        continue;
                    }
                };
                this.off.entry(check).or_default().push(range.into());
            }
        }
        this.switch(Action::Enable, ALL.to_owned(), source.len(), &mut disabled, &mut enabled);
        let lists = this.off.values_mut().chain(this.exempt.values_mut());
        lists.chain([&mut this.all_off]).for_each(|spans| merge(spans, offset));
        this
    }

    fn switch(&mut self, to: Action, check: String, at: usize, off: &mut Open, on: &mut Open) {
        if check == ALL {
            for (check, start) in std::mem::take(on) {
                self.exempt.entry(check).or_default().push((start..at).into());
            }
        }
        if to == Action::Disable {
            off.entry(check).or_insert(at);
        } else if check == ALL {
            self.all_off.extend(off.remove(ALL).map(|start| Span::from(start..at)));
            for (check, start) in std::mem::take(off) {
                self.off.entry(check).or_default().push((start..at).into());
            }
        } else {
            if let Some(start) = off.remove(&check) {
                self.off.entry(check.clone()).or_default().push((start..at).into());
            }
            on.entry(check).or_insert(at);
        }
    }

    pub fn covers(&self, span: Span, check: &str) -> bool {
        let listed = |lists: &BTreeMap<String, Vec<Span>>, check: &str| {
            lists.get(check).is_some_and(|spans| overlaps(spans, span))
        };
        listed(&self.off, ALL)
            || listed(&self.off, check)
            || (overlaps(&self.all_off, span) && !listed(&self.exempt, check))
    }
}

fn merge(spans: &mut Vec<Span>, offset: u32) {
    spans.sort_unstable();
    spans.dedup_by(|next, kept| {
        let joins = next.start <= kept.end;
        if joins {
            kept.end = kept.end.max(next.end);
        }
        joins
    });
    for span in spans {
        *span = Span { start: span.start + offset, end: span.end + offset };
    }
}

fn overlaps(spans: &[Span], span: Span) -> bool {
    let first = spans.partition_point(|listed| listed.end <= span.start);
    spans.get(first).is_some_and(|listed| listed.start < span.end.max(span.start.saturating_add(1)))
}
