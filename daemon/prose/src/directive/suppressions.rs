//! Works out which parts of a text the directives cover.

use std::collections::BTreeMap;

use super::{ALL, Action, Directive, Tool, WORD_MARK, word_check};
use crate::scan::{self, Line};
use crate::{Document, Span};

/// The kinds of finding that say that a word is not known.
const SPELLING_KINDS: &[&str] = &["spelling", "split", "join", "dialect", "unknown"];

/// Why words that no directive covers are left as they are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Spared {
    /// They are mentioned or typed, and not used, so no check applies.
    Literal,
    /// The word is a name in the code, so its spelling is right. Grammar still applies, because
    /// code also has names such as `then` and `file`.
    Name,
}

/// Where checks are off.
#[derive(Clone, Debug, Default)]
pub struct Suppressions {
    /// One for each tool that has directives, so that `vale on` does not end `gramd: disable`.
    switches: Vec<Switches>,
    /// gramd's own directives. If there are any, the first of `switches` is theirs.
    pub(super) own: Vec<Directive>,
    literals: Vec<Span>,
    names: Vec<Span>,
    foreign: Switches,
}

impl Suppressions {
    /// The spans of the document's tokens, of `directives` and of `spared` all refer to `source`.
    /// In the result they have moved by `offset`.
    pub fn new(
        mut directives: Vec<Directive>,
        spared: &[(Span, Spared)],
        document: &Document,
        source: &str,
        offset: u32,
    ) -> Suppressions {
        let spans =
            |wanted| spared.iter().filter(move |it| it.1 == wanted).map(|it| it.0).collect();
        let (literals, names) = (spans(Spared::Literal), spans(Spared::Name));
        let mut this = Suppressions { literals, names, ..Suppressions::default() };
        directives.sort_by_key(|directive| directive.span.start);
        let languages = directives.extract_if(.., |directive| directive.tool == Tool::Language);
        this.foreign = Switches::new(languages.collect(), source, offset);
        for tool in [Tool::Gramd, Tool::Speller, Tool::Vale, Tool::Ltex, Tool::Textlint] {
            let own: Vec<_> =
                directives.extract_if(.., |directive| directive.tool == tool).collect();
            if own.is_empty() {
                continue;
            }
            if tool == Tool::Gramd {
                this.own.clone_from(&own);
            }
            let switches = Switches::new(own, source, offset);
            if switches.off.keys().any(|check| check.starts_with(WORD_MARK)) {
                let accepted = document.tokens.iter().filter(|token| {
                    let span =
                        Span { start: token.span.start + offset, end: token.span.end + offset };
                    switches.covers(span, &word_check(document.key(token).trim_end_matches("'s")))
                });
                this.literals.extend(accepted.map(|token| token.span));
            }
            this.switches.push(switches);
        }
        merge(&mut this.literals, offset);
        merge(&mut this.names, offset);
        this
    }

    pub fn forget_own_switches(&mut self) {
        if !std::mem::take(&mut self.own).is_empty() {
            self.switches.remove(0);
        }
    }

    /// From here on, no directive switches anything off.
    pub(super) fn end_of_switches(&self) -> u32 {
        let lists = self.switches.iter().flat_map(|it| it.off.values().chain([&it.all_off]));
        lists.filter_map(|spans| Some(spans.last()?.end)).max().unwrap_or(0)
    }

    pub fn is_foreign(&self, span: Span) -> bool {
        overlaps(&self.foreign.all_off, span)
    }

    pub fn has_name(&self, span: Span) -> bool {
        overlaps(&self.names, span)
    }

    pub fn covers(&self, span: Span, check: &str) -> bool {
        overlaps(&self.literals, span)
            || (SPELLING_KINDS.contains(&check) && self.has_name(span))
            || self.switches_off(span, check)
    }

    pub fn switches_off(&self, span: Span, check: &str) -> bool {
        self.switches.iter().any(|switches| switches.covers(span, check))
    }
}

/// Where one tool's directives switch checks off.
#[derive(Clone, Debug, Default)]
struct Switches {
    /// Sorted, disjoint spans by the name of the check.
    off: BTreeMap<String, Vec<Span>>,
    /// Where `disable` without names is in force.
    all_off: Vec<Span>,
    /// Where, inside `all_off`, a check was enabled again by name.
    exempt: BTreeMap<String, Vec<Span>>,
}

type Open = BTreeMap<String, usize>;

impl Switches {
    /// Works out what `directives`, which are in source order, cover. All spans move by `offset`.
    fn new(directives: Vec<Directive>, source: &str, offset: u32) -> Switches {
        let mut this = Switches::default();
        let (mut disabled, mut enabled) = (Open::new(), Open::new());
        let (mut line, mut next_line, mut paragraph) = (0..0, 0..0, 0..0);
        for Directive { span, action, checks, .. } in directives {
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

    fn covers(&self, span: Span, check: &str) -> bool {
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
