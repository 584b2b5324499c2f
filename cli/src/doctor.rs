//! `gramd doctor`: everything that a check in this folder depends on, and whether it works.

use std::fmt::Display;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anstyle::AnsiColor;
use anyhow::Result;
use gramd_client::{Client, Options, Program, Service};
use gramd_config::{Paths, Resolver};
use gramd_index::Index;
use gramd_project::git::Repository;
use gramd_project::terms::{Basis, Tables};
use gramd_protocol::{CheckParams, Document, PROTOCOL_VERSION, Settings};

use crate::terminal::printable;
use crate::{daemon, model, plugin};

#[derive(clap::Args)]
pub struct Args {
    /// Show the settings in force for this file, rather than for the current folder
    file: Option<PathBuf>,
}

#[derive(Default)]
struct Report {
    problems: usize,
}

impl Report {
    fn fact(&self, topic: &str, fact: impl Display) -> Result<()> {
        Ok(writeln!(anstream::stdout(), "{topic:9} {}", printable(&fact.to_string()))?)
    }

    fn problem(&mut self, topic: &str, problem: impl Display) -> Result<()> {
        self.problems += 1;
        let (style, problem) = (AnsiColor::Red.on_default().bold(), problem.to_string());
        let problem = printable(&problem);
        Ok(writeln!(anstream::stdout(), "{topic:9} {style}problem{style:#}: {problem}")?)
    }

    /// The value, or nothing if it is reported as a problem.
    fn try_to<T>(&mut self, topic: &str, outcome: Result<T, impl Display>) -> Result<Option<T>> {
        outcome.map(Some).or_else(|error| self.problem(topic, error).map(|()| None))
    }
}

pub fn run(args: Args) -> Result<ExitCode> {
    let (paths, program) = (Paths::from_env()?, Program::current()?);
    let mut report = Report::default();
    let (version, build) = (env!("CARGO_PKG_VERSION"), &program.build);
    let abi = gramd_plugin::abi::ABI_VERSION;
    let versions =
        format!("{version}, build {build}, protocol {PROTOCOL_VERSION}, plugin ABI {abi}");
    report.fact("version", versions)?;
    report.fact("program", program.path.display())?;
    report.fact("socket", paths.socket(build).display())?;
    report.fact("log", paths.log.display())?;
    report.fact("cache", paths.cache.display())?;
    report.fact("plugins", paths.plugins.display())?;

    let document = std::path::absolute(args.file.unwrap_or_else(|| "document".into()))?;
    let settings = examine_settings(&mut report, &paths, &document)?;
    if let Some(client) = report.try_to("daemon", Client::connect(Options::default()))? {
        examine_daemon(&mut report, client, &settings)?;
    }
    for other in daemon::other_daemons(&paths, &paths.socket(build)) {
        report.fact("daemon", format_args!("also {}", daemon::summary(&other)))?;
    }
    let default = gramd_engine::Engine::default_index(&paths.cache);
    for path in [&default].into_iter().chain(settings.indexes()) {
        examine_index(&mut report, path)?;
    }
    let status = model::Status::of(&paths, &settings).map_err(|error| format!("{error:#}"));
    if let Some(status) = report.try_to("model", status)? {
        report.fact("model", status)?;
    }
    Ok(if report.problems == 0 { ExitCode::SUCCESS } else { ExitCode::from(crate::FAILURE) })
}

fn examine_settings(report: &mut Report, paths: &Paths, document: &Path) -> Result<Settings> {
    let user_config = paths.user_config();
    if !user_config.exists() {
        report.fact("config", format_args!("{} (absent)", user_config.display()))?;
    }
    let resolver = Resolver::new(user_config);
    for file in resolver.files_in_force(document) {
        report.fact("config", file.display())?;
    }
    for warning in resolver.warnings(document) {
        report.fact("config", format_args!("not used: {warning}"))?;
    }
    let settings = report.try_to("config", resolver.settings_for(document))?.unwrap_or_default();
    let named =
        format!("level {:?}, dialect {:?}", settings.level, settings.dialect).to_lowercase();
    report.fact("config", format_args!("{named}, accepted words: {}", settings.words.len()))?;
    if let Ok(handling) = resolver.handling_for(document) {
        report.fact(
            "config",
            format_args!("findings block from confidence {}", handling.block_from),
        )?;
        let top = resolver.in_repository(document).map(|(top, _)| top);
        report.fact("words", project_words(paths, handling.project_words, top.as_deref()))?;
    }
    if resolver.is_excluded(document) {
        report.fact("config", format_args!("{} is excluded", document.display()))?;
    }
    Ok(Settings::clone(&settings))
}

/// A failure is no problem, since checks go on without these words.
fn project_words(paths: &Paths, are_wanted: bool, top: Option<&Path>) -> String {
    let state = match top.and_then(Repository::at) {
        _ if !are_wanted => "switched off by `project-words`".to_owned(),
        None => "not in use outside a git repository".to_owned(),
        Some(repository) => {
            match Tables::new(paths.clone()).get(&repository, &Basis::HeadOrIndex) {
                Ok(Some(table)) => format!("in use, from {}", table.display()),
                Ok(None) => "not in use, as git tracks no file yet".to_owned(),
                Err(error) => format!("not in use: {error:#}"),
            }
        }
    };
    format!("the project's own words are {state}")
}

fn examine_daemon(report: &mut Report, mut client: Client, settings: &Settings) -> Result<()> {
    // The check comes first, as it may get a plugin set aside.
    let sample = Document::new("This is a test of the checker.", None);
    let params = CheckParams {
        documents: vec![sample],
        settings: settings.clone(),
        no_cache: true,
        enough_findings: None,
    };
    let checked = client.check(&params);
    if let Some(status) = report.try_to("daemon", client.status())? {
        report.fact("daemon", daemon::summary(&status))?;
    }
    for plugin in report.try_to("plugin", client.plugins())?.unwrap_or_default().plugins {
        report.fact("plugin", plugin::summary(&plugin))?;
    }
    let Some(result) = report.try_to("check", checked)? else { return Ok(()) };
    for problem in &result.problems {
        report.problem("check", problem)?;
    }
    if result.complete { report.fact("check", "all checks ran on a sample") } else { Ok(()) }
}

fn examine_index(report: &mut Report, path: &Path) -> Result<()> {
    let verified = Index::open(path).and_then(|index| index.verify().map(|_| index));
    let Some(index) = report.try_to("index", verified)? else { return Ok(()) };
    let (order, tokens) = (index.order(), index.total_tokens());
    report
        .fact("index", format_args!("{}: {order}-grams of {tokens} tokens, intact", path.display()))
}
