//! Sends outdated documents to the daemon, and publishes what comes back.

use std::io;
use std::time::Duration;

use gramd_client::{Error, Service};
use gramd_protocol::rpc::Code;
use gramd_protocol::{CheckParams, CheckResult, Report};

use super::Server;
use crate::editor::Editor;
use crate::profile::Profile;
use crate::{Event, diagnostics, reading};

/// The wait after a failed check. It doubles with each further one, this many times at most.
const RETRY: Duration = Duration::from_secs(1);
const MAX_DOUBLINGS: u32 = 6;

impl Server {
    /// Starts on the document that changed last, which is the one that the user is looking at.
    ///
    /// The whole text goes to the daemon, which checks only the paragraphs that it has not seen.
    pub(super) fn start_check(&mut self) -> io::Result<()> {
        while !self.checking && !self.shut_down {
            let outdated = self.documents.values_mut().filter(|it| it.findings.is_none());
            let Some(document) = outdated.max_by_key(|it| it.revision) else { break };
            let (uri, revision) = (document.uri.clone(), document.revision);
            let profile = self.profiles.of(document);
            if let Ok(Profile { format, handling, .. }) = profile {
                if let Err(reason) = format
                    && format != document.format
                {
                    Editor::log(&format!("{uri} is skipped because {}", reading::explain(reason)))?;
                }
                (document.format, document.handling) = (format, handling);
            }
            match profile {
                Err(error) => {
                    self.publish(&uri, Report::default(), Some(format!("Not checked: {error}")))?
                }
                Ok(Profile { format: Err(_), .. }) => {
                    self.publish(&uri, Report::default(), None)?
                }
                Ok(Profile { format: Ok(format), settings, .. }) => {
                    let name = document.path.as_ref().and_then(|path| path.file_name());
                    let documents = vec![gramd_protocol::Document {
                        name: name.map(|name| name.to_string_lossy().into_owned()),
                        ..gramd_protocol::Document::new(
                            document.text_to_check(),
                            Some(format.name()),
                        )
                    }];
                    let mut params = CheckParams { documents, settings, ..Default::default() };
                    let words_from = self.profiles.words_from(document);
                    self.checking = true;
                    self.checker.run(move |daemon| {
                        let table = words_from.map_or(Ok(None), |(repository, basis)| {
                            daemon.tables.get(&repository, &basis)
                        });
                        let warning = table.as_ref().err().map(|error| format!("{error:#}"));
                        params.settings.terms = table.unwrap_or_default();
                        let outcome = daemon.client().and_then(|client| client.check(&params));
                        Some(Event::Checked { uri, revision, outcome, warning })
                    });
                }
            }
        }
        Ok(())
    }

    pub(super) fn checked(
        &mut self,
        uri: &str,
        revision: u64,
        outcome: gramd_client::Result<CheckResult>,
    ) -> io::Result<()> {
        self.checking = false;
        if self.documents.get(uri).is_none_or(|document| document.revision != revision) {
            return Ok(());
        }
        let mut result = match outcome {
            Ok(result) => result,
            Err(error) => {
                if may_pass(&error) && self.refresh_at.is_none() {
                    self.refresh_within(RETRY * (1 << self.outages.min(MAX_DOUBLINGS)));
                    self.outages += 1;
                }
                return self.publish(uri, Report::default(), Some(format!("Not checked: {error}")));
            }
        };
        self.outages = 0;
        let mut problems = result.problems.iter().map(ToString::to_string);
        let failure = if result.complete {
            problems.try_for_each(|problem| self.warn(problem))?;
            None
        } else {
            Some(format!("Not fully checked: {}", problems.collect::<Vec<_>>().join("; ")))
        };
        self.publish(uri, result.documents.pop().unwrap_or_default(), failure)
    }

    fn publish(
        &mut self,
        uri: &str,
        mut report: Report,
        mut failure: Option<String>,
    ) -> io::Result<()> {
        let Some(document) = self.documents.get_mut(uri) else { return Ok(()) };
        if let Err(error) = self.profiles.hide(document, &mut report.findings) {
            (report, failure) = (Report::default(), Some(format!("Not checked: {error:#}")));
        }
        document.accept(report);
        let failure = failure.map(|it| diagnostics::of_failure(document, it));
        let notices = failure.into_iter().chain(diagnostics::of_uncertain_lines(document));
        let findings = document.marked().iter().map(diagnostics::of_finding);
        Editor::publish(uri, document.version, &notices.chain(findings).collect::<Vec<_>>())
    }
}

/// Whether the same request could succeed later.
fn may_pass(error: &Error) -> bool {
    !matches!(error, Error::Failed(it) if [Code::LIMIT, Code::INVALID_PARAMS].contains(&it.code))
}
