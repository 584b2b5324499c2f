//! The way of a document: paragraphs, proposals, verdicts, findings.

mod accepted;
mod analysis;
mod audit;
mod batch;
mod block_findings;
mod blocks;
mod cache;
mod collector;
mod covering;
mod decide;
mod document;
mod fixable;
mod identifiers;
mod ignored;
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
    let mut documents = documents.collect::<Result<Vec<_>>>()?;
    let mut of_audit = Vec::new();
    if params.settings.audit {
        of_audit = audit::add(engine, plugins, (&request, params), &mut documents)?;
    }
    let unknown = names::unknown(plugins, &request.declared_kinds(), &params.settings);
    let problems =
        [request.ignored.problems(), request.into_problems(), unknown, of_audit].concat();
    let complete = problems.iter().all(|(_, is_incomplete)| !is_incomplete);
    let problems = problems.into_iter().map(|(problem, _)| problem).collect();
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
        .find(|&(_, is_incomplete)| is_incomplete)
        .map_or(examples, |(problem, _)| Err(Error::Plugin(problem)))
}
