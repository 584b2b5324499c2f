//! Finds out which accepted words, patterns and inline switches hide anything, by checking without them.

use std::collections::BTreeSet;

use gramd_protocol::{Audit, CheckParams, Finding, Problem, Report, names_of_kind};
use rayon::prelude::*;

use super::document;
use super::identifiers::IN_NAME;
use super::request::Request;
use crate::{Engine, Plugins, Result};

/// One finding can hide its neighbour. So the words that proved to be needed are accepted again,
/// and the check is repeated until it shows no more, or this many times.
const MOST_PASSES: usize = 4;

/// Gives each report its audit, and returns the problems of the further checks.
pub(super) fn add(
    engine: &Engine,
    plugins: &Plugins,
    (request, params): (&Request, &CheckParams),
    reports: &mut [Report],
) -> Result<Vec<(Problem, bool)>> {
    let mut problems = Vec::new();
    let mut bare = CheckParams { settings: params.settings.clone(), ..CheckParams::default() };
    bare.settings.ignore_patterns.clear();
    let audits = reports.iter_mut().map(|report| report.audit.insert(Audit::default()));
    let mut open: Vec<_> = params.documents.iter().zip(audits).collect();
    for pass in 0..MOST_PASSES {
        // Documents that need the same words share a request.
        let groups: Vec<_> =
            open.chunk_by_mut(|first, second| first.1.words == second.1.words).collect();
        let mut has_new = Vec::new();
        for group in groups {
            bare.settings.words.clone_from(&group[0].1.words);
            let mut bare_request = Request::new(engine, plugins, &bare)?;
            bare_request.heeds_own_switches = false;
            let passes = group.par_iter_mut().map(|(given, audit)| {
                let findings = document::report(&bare_request, given, None)?.findings;
                if pass == 0 {
                    audit.idle_switches = idle_switches(given, &findings)?;
                    let mut patterns = BTreeSet::new();
                    request
                        .ignored
                        .find(&given.text, &findings, |it, _| patterns.extend([&it.regex]));
                    audit.patterns = patterns.into_iter().cloned().collect();
                }
                let mut words = BTreeSet::from_iter(audit.words.iter().cloned());
                words.extend(
                    findings
                        .iter()
                        .flat_map(|it| entries_for(request, given, it))
                        .map(str::to_owned),
                );
                let is_new = words.len() > audit.words.len();
                audit.words = words.into_iter().collect();
                Ok(is_new)
            });
            has_new.extend(passes.collect::<Result<Vec<_>>>()?);
            problems.extend(
                bare_request
                    .into_problems()
                    .into_iter()
                    .filter(|(_, is_incomplete)| *is_incomplete),
            );
        }
        let mut has_new = has_new.into_iter();
        open.retain(|_| has_new.next() == Some(true));
        open.sort_by(|first, second| first.1.words.cmp(&second.1.words));
    }
    Ok(problems)
}

fn entries_for<'a>(
    request: &'a Request,
    given: &gramd_protocol::Document,
    finding: &Finding,
) -> Vec<&'a str> {
    match (&given.name, &finding.word) {
        (Some(name), Some(word)) if finding.kind == IN_NAME => {
            let at = name.find(word).unwrap_or_default();
            request.covering().at(name, at..at + word.len())
        }
        _ => request.covering().at(&given.text, finding.start..finding.end),
    }
}

fn idle_switches(
    given: &gramd_protocol::Document,
    findings: &[Finding],
) -> Result<Vec<std::ops::Range<usize>>> {
    let named = findings.iter().flat_map(|finding| {
        let names = names_of_kind(&finding.kind).chain([finding.check.as_str()]);
        names.map(|name| ((finding.start..finding.end).into(), name))
    });
    let idle =
        gramd_prose::idle_switches(&given.text, document::format(given)?, &Vec::from_iter(named));
    Ok(idle.into_iter().map(|span| span.range()).collect())
}
