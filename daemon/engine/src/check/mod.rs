//! The way of a document: paragraphs, proposals, verdicts, findings.

mod accepted;
mod analysis;
mod batch;
mod cache;
mod collector;
mod decide;
mod document;
mod message;
mod names;
mod paragraph;
mod render;
mod request;
mod selection;
mod tokens;
mod usage;

use gramd_protocol::{CheckParams, CheckResult};
use rayon::prelude::*;

pub(crate) use self::cache::Cache;
pub use self::decide::Example;
use self::request::Request;
use crate::{Engine, Error, Plugins, Result};

pub(crate) fn check(
    engine: &Engine,
    plugins: &Plugins,
    params: &CheckParams,
) -> Result<CheckResult> {
    let request = Request::new(engine, plugins, params)?;
    if engine.tables.claim_warm_up() {
        batch::warm_up(&Request::new(engine, plugins, params)?);
    }
    let documents = params
        .documents
        .par_iter()
        .map(|document| document::report(&request, document, params.enough_findings));
    let documents = documents.collect::<Result<_>>()?;
    let mut problems = request.into_problems();
    let unknown = names::unknown(plugins, &params.settings);
    let complete = problems.is_empty() && unknown.iter().all(|(_, is_wanted)| !is_wanted);
    problems.extend(unknown.into_iter().map(|(problem, _)| problem));
    Ok(CheckResult { documents, complete, problems })
}

pub(crate) fn study(
    engine: &Engine,
    plugins: &Plugins,
    params: &CheckParams,
) -> Result<Vec<Vec<Example>>> {
    let mut request = Request::new(engine, plugins, params)?;
    request.is_study = true;
    let examples =
        params.documents.par_iter().map(|document| document::examples(&request, document));
    let examples = examples.collect();
    request
        .into_problems()
        .into_iter()
        .next()
        .map_or(examples, |problem| Err(Error::Plugin(problem)))
}
