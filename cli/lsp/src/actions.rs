//! Code actions. Each is a plain edit or one of the server's commands, so editors need no code.

use std::ops::Range as Span;

use gramd_prose::Format;
use lsp_types::TextEdit;
use serde::Serialize;
use serde_json::{Value, json};

use crate::diagnostics;
use crate::document::{Document, Marked};
use crate::editor::Editor;
use crate::messages::{
    ADD_TO_BASELINE, ADD_WORD, ActionParams, AddToBaseline, AddWord, FIX_ALL, IGNORE, Ignore,
    QUICK_FIX, REWRITE, WordScope,
};
use crate::rephrase::Phrasing;

/// The `triggerKind` of a request that the user made, as against one made on moving the cursor.
const INVOKED: u8 = 1;
/// The most findings in a selection that get actions of their own.
const MAX_FINDINGS: usize = 8;

pub struct Actions<'a> {
    editor: &'a Editor,
    document: &'a Document,
    params: &'a ActionParams,
    /// No edit may reach beyond this offset.
    certain_until: usize,
}

impl<'a> Actions<'a> {
    pub fn new(editor: &'a Editor, document: &'a Document, params: &'a ActionParams) -> Self {
        Actions { editor, document, params, certain_until: document.text.certain_until() }
    }

    /// Those that follow from the findings.
    pub fn fixes(&self) -> Vec<Value> {
        let chosen = self.chosen();
        let mut actions = Vec::new();
        if self.wants(QUICK_FIX) {
            for marked in &chosen {
                actions.extend(self.replacements(marked));
                actions.extend(self.additions(marked));
                actions.extend(self.ignores(marked, chosen.len() > 1));
            }
        }
        // Offered unasked everywhere, it would light the editor's bulb on every line.
        let context = &self.params.context;
        let asked = context.only.is_some() || context.trigger_kind == Some(INVOKED);
        if self.wants(FIX_ALL) && (asked || !chosen.is_empty()) {
            actions.extend(self.fix_all());
        }
        actions
    }

    pub fn wants_phrasings(&self) -> bool {
        self.wants(REWRITE) && self.params.range.start != self.params.range.end
    }

    pub fn rewrite(&self, phrasing: Phrasing) -> Option<Value> {
        let edit = self.edit(phrasing.span.clone(), &phrasing.text)?;
        Some(self.editing(phrasing.title(), REWRITE, &[edit]))
    }

    /// Whether an edit that ends at this offset is sure to change only the text that was judged.
    fn is_safe(&self, end: usize, new: &str) -> bool {
        let text = &self.document.text;
        !text.may_differ() && end <= self.certain_until && text.can_insert(new)
    }

    fn edit(&self, span: Span<usize>, new: &str) -> Option<TextEdit> {
        self.is_safe(span.end, new)
            .then(|| TextEdit::new(self.document.text.range(span), new.into()))
    }

    /// The same for a finding, whose range is known already.
    fn replacing(&self, marked: &Marked, new: &str) -> Option<TextEdit> {
        self.is_safe(marked.finding.end, new).then(|| TextEdit::new(marked.range, new.into()))
    }

    fn wants(&self, kind: &str) -> bool {
        let covers = |asked: &String| {
            let rest = kind.strip_prefix(asked.as_str());
            asked.is_empty() || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        self.params.context.only.as_ref().is_none_or(|only| only.iter().any(covers))
    }

    /// The findings at the cursor, or else those that the editor has in mind, such as the line's.
    fn chosen(&self) -> Vec<&Marked> {
        let touching: Vec<_> =
            self.document.touching(self.params.range).take(MAX_FINDINGS).collect();
        let named = self.params.context.diagnostics.iter().filter(|_| touching.is_empty());
        let named = named.filter_map(|named| {
            self.document.touching(named.range).find(|it| it.range == named.range)
        });
        touching.iter().copied().chain(named).take(MAX_FINDINGS).collect()
    }

    fn replacements(&self, marked: &Marked) -> impl Iterator<Item = Value> {
        let written = one_line(self.document.written(&marked.finding));
        marked.finding.replacements.iter().enumerate().filter_map(move |(rank, replacement)| {
            let title = match one_line(replacement).as_str() {
                "" if !written.is_empty() => format!("Remove “{written}”"),
                new if new == written => "Mend the spacing".to_owned(),
                new => format!("Replace “{written}” with “{new}”"),
            };
            let edit = self.replacing(marked, replacement)?;
            let mut action = resolving(self.editing(title, QUICK_FIX, &[edit]), marked);
            // An editor's Auto Fix applies the preferred action without showing it.
            action["isPreferred"] = (rank == 0 && marked.finding.fix_note().is_none()).into();
            Some(action)
        })
    }

    fn additions(&self, marked: &Marked) -> Vec<Value> {
        let Some(word) = &marked.finding.word else { return Vec::new() };
        let add = |(scope, owner)| {
            let argument = AddWord { uri: self.document.uri.clone(), word: word.clone(), scope };
            resolving(running(format!("Add “{word}” to {owner} words"), ADD_WORD, argument), marked)
        };
        [(WordScope::Project, "the project’s"), (WordScope::User, "your user")].map(add).into()
    }

    /// A comment in the text, where one fits. In plain text a comment is in plain sight, so there,
    /// and where none fits, the server offers to remember instead. Any file can have an entry in the baseline.
    fn ignores(&self, marked: &Marked, among_others: bool) -> impl Iterator<Item = Value> {
        let (document, finding) = (self.document, &marked.finding);
        let title = match among_others {
            true => format!("Ignore “{}”", one_line(document.written(finding))),
            false => "Ignore".to_owned(),
        };
        let (text, span) = (document.text.as_str(), (finding.start..finding.end).into());
        let comment = document
            .format
            .ok()
            .and_then(|format| gramd_prose::ignore_edit(text, format, span, finding.name()));
        let comment = comment.and_then(|(at, comment)| self.edit(at..at, &comment));
        let comment = comment.map(|edit| self.editing(format!("{title} here"), QUICK_FIX, &[edit]));
        let is_plain = matches!(document.format, Ok(Format::Text | Format::CommitVerbatim));
        let memory = (comment.is_none() || is_plain).then(|| {
            let argument =
                Ignore { uri: document.uri.clone(), finding: document.fingerprint(finding) };
            running(format!("{title} until the file is closed"), IGNORE, argument)
        });
        let entry = document.baseline_path().map(|_| {
            let (uri, written) = (document.uri.clone(), document.written(finding).to_owned());
            let argument = AddToBaseline { uri, start: finding.start, written };
            running(format!("{title} for good, in the baseline"), ADD_TO_BASELINE, argument)
        });
        comment.into_iter().chain(entry).chain(memory).map(|action| resolving(action, marked))
    }

    /// The same fixes as `gramd check --fix` makes, since editors may run this on every save.
    fn fix_all(&self) -> Option<Value> {
        let edit = |it: &Marked| self.replacing(it, it.finding.fix()?);
        let edits: Vec<_> = self.document.marked().iter().filter_map(edit).collect();
        let title = format!("Fix all confident findings ({})", edits.len());
        (!edits.is_empty()).then(|| self.editing(title, FIX_ALL, &edits))
    }

    fn editing(&self, title: String, kind: &str, edits: &[TextEdit]) -> Value {
        let edit = self.editor.workspace_edit(&self.document.uri, self.document.version, edits);
        json!({ "title": title, "kind": kind, "edit": edit })
    }
}

fn running(title: String, command: &str, argument: impl Serialize) -> Value {
    let command = json!({ "title": title, "command": command, "arguments": [argument] });
    json!({ "title": title, "kind": QUICK_FIX, "command": command })
}

fn resolving(mut action: Value, marked: &Marked) -> Value {
    action["diagnostics"] = json!([diagnostics::of_finding(marked)]);
    action
}

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
