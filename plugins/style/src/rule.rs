//! One rule, and how its alerts become findings.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use gramd_plugin::{Finding, Passage, Severity, Stage};

use crate::action::{Action, Offer};
use crate::definition::{Definition, Result};
use crate::kinds::{Alert, Kind, Shared};
use crate::message;
use crate::scope::Scope;

/// How long one rule may take in one call. It is well under the host's limit for the whole plugin.
const MOST_TIME: Duration = Duration::from_secs(5);

/// The host takes no longer link or replacement.
const MOST_BYTES: usize = 4096;

pub struct Rule {
    pub name: String,
    pub severity: Severity,
    pub link: String,
    pub scope: Scope,
    pub kind: Kind,
    /// The most alerts in one document.
    pub limit: Option<usize>,
    message: String,
    action: Action,
    is_judged: bool,
    /// The last request in which it was stopped.
    stopped_in: AtomicU64,
}

impl Rule {
    pub fn new(
        name: &str,
        severity: Severity,
        is_judged: bool,
        definition: Definition,
        shared: &Shared,
    ) -> Result<Self> {
        let kind = Kind::new(definition, shared)?;
        let is_judged = is_judged || definition.is("judge");
        if is_judged && !matches!(kind, Kind::Substitution(_)) {
            return Err("only a substitution can be judged".into());
        }
        if definition.text("level").is_some_and(|level| Severity::from_name(level).is_none()) {
            return Err("its `level` must be suggestion, warning or error".into());
        }
        Ok(Self {
            name: name.to_owned(),
            severity,
            link: definition
                .text("link")
                .filter(|link| link.len() <= MOST_BYTES)
                .unwrap_or_default()
                .trim()
                .to_owned(),
            scope: Scope::new(
                &kind.own_scope().map_or_else(|| definition.texts("scope"), |it| vec![it]),
            )?,
            limit: definition.number("limit")?.filter(|&limit| limit > 0),
            message: definition.required("message")?.to_owned(),
            action: Action::new(definition.table("action"))?,
            kind,
            is_judged,
            stopped_in: AtomicU64::new(0),
        })
    }

    pub fn stage(&self) -> Stage {
        let sees_more =
            self.kind.remembers() || self.scope.names("raw") || self.scope.names("summary");
        if self.is_judged {
            Stage::Prose
        } else if sees_more || self.limit.is_some() {
            Stage::Document
        } else {
            Stage::Block
        }
    }

    /// Does the rule's work on each item, unless that fails or takes too long. The rule then stays stopped for the rest
    /// of the request, and the user is told its name.
    pub fn guarded<T>(
        &self,
        passage: &Passage,
        items: impl IntoIterator<Item = T>,
        mut work: impl FnMut(T) -> Result<()>,
    ) {
        let (request, began) = (passage.settings().request(), Instant::now());
        for item in items {
            if self.stopped_in.load(Ordering::Relaxed) == request {
                return;
            }
            let in_time = || {
                (began.elapsed() < MOST_TIME)
                    .then_some(())
                    .ok_or_else(|| "it takes too long".to_owned())
            };
            if let Err(reason) = work(item).and_then(|()| in_time()) {
                let name = &self.name;
                passage.leave_incomplete(&format!(
                    "the rule {name} was stopped: {reason:.1000}; mend it, or set `checks.\"{name}\" = false`"
                ));
                return self.stopped_in.store(request, Ordering::Relaxed);
            }
        }
    }

    /// What to tell the writer about an alert in `text`, and what to offer in its place.
    pub fn explain(&self, alert: &Alert, text: &str) -> Result<(String, Offer)> {
        let mut offer = self.action.offer(&self.kind, alert, text)?;
        offer.texts.retain(|text| text.len() <= MOST_BYTES);
        let matched = &text[alert.range.clone()];
        let message = match &self.kind {
            _ if alert.arguments.is_empty() => {
                message::format(&self.message, &[matched, &message::alternatives(&offer.texts)])
            }
            Kind::Substitution(_) if alert.expected.len() > 1 => message::format(
                &message::unquoted(&self.message),
                &[&message::alternatives(&alert.expected), matched],
            ),
            _ => message::format(
                &self.message,
                &Vec::from_iter(alert.arguments.iter().map(String::as_str)),
            ),
        };
        Ok((message, offer))
    }

    pub fn finding<'a>(
        &'a self,
        range: Range<usize>,
        message: &'a str,
        offer: &'a Offer,
    ) -> Finding<'a> {
        let finding =
            Finding::new(range, message).kind(&self.name).severity(self.severity).link(&self.link);
        let finding = offer.texts.iter().fold(finding, |finding, text| finding.replacement(text));
        if offer.is_automatic { finding } else { finding.manual() }
    }
}
