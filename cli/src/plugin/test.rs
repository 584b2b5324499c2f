//! `gramd plugin test`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, bail, ensure};
use gramd_client::{Client, Options, Service};
use gramd_config::Paths;
use gramd_protocol::{CheckParams, Document, Finding, Level, MAX_DOCUMENT_BYTES, Settings};

use super::build::build;
use crate::service;
use crate::terminal::printable;

const ARROW: &str = "=>";

#[derive(clap::Args)]
pub struct Args {
    /// A plugin's folder or library, or the name of a bundled or installed plugin
    #[arg(default_value = ".")]
    plugin: PathBuf,
    /// Lines of `text => corrected text`, or of text that must pass [default: tests.txt in the
    /// plugin's folder]
    cases: Option<PathBuf>,
    /// Check at the level `picky`
    #[arg(long)]
    picky: bool,
}

struct Case<'a> {
    line: usize,
    text: &'a str,
    /// Absent if there must be no finding.
    corrected: Option<&'a str>,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let file = match args.cases {
        Some(file) => file,
        None if args.plugin.is_dir() => args.plugin.join("tests.txt"),
        None => bail!("name a plugin's folder, or a plugin and then a file of cases"),
    };
    let source = read(&file)?;
    let cases = parse(&source);
    ensure!(!cases.is_empty(), "{} has no cases", file.display());

    // The plugin runs alone and in a process of its own, so nothing is installed or disturbed.
    let mut paths = Paths::from_env()?;
    let is_name = !args.plugin.exists() && args.plugin.components().count() == 1;
    let built =
        (!is_name).then(|| build(&service::setup(paths.clone())?, &args.plugin)).transpose()?;
    let mut name = args.plugin.to_string_lossy().into_owned();
    if let Some(built) = &built {
        (name, paths.plugins) = (built.info.name.clone(), built.folder.path().to_owned());
    }
    let options = Options { private: true, paths: Some(paths), ..Options::default() };
    let mut worker = Client::connect(options)?;
    let known = worker.plugins()?.plugins.iter().any(|plugin| plugin.info.name == name);
    ensure!(known, "there is no folder, library or plugin called {name}");

    let level = if args.picky { Level::Picky } else { Level::Default };
    let document = |case: &Case| Document::new(case.text, Some("markdown"));
    let result = worker.check(&CheckParams {
        documents: cases.iter().map(document).collect(),
        settings: Settings { level, plugins: Some(vec![name]), ..Settings::default() },
        no_cache: true,
        enough_findings: None,
    })?;
    if let (false, Some(problem)) = (result.complete, result.problems.first()) {
        bail!("the plugin {} did not run: {}", problem.plugin, problem.message);
    }
    let mut out = anstream::stdout().lock();
    let mut failures = 0;
    for (case, report) in cases.iter().zip(&result.documents) {
        if let Some(complaint) = case.judge(&report.findings) {
            failures += 1;
            let failure = format!("{}:{}: {complaint}", file.display(), case.line);
            writeln!(out, "{}", printable(&failure))?;
        }
    }
    writeln!(out, "{} passed, {failures} failed", cases.len() - failures)?;
    Ok(if failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn read(file: &Path) -> Result<String> {
    let bytes = gramd_files::read_regular(file, MAX_DOCUMENT_BYTES)
        .with_context(|| format!("cannot read {}", file.display()))?;
    let decoded = gramd_files::decode(bytes);
    Ok(decoded.with_context(|| format!("{} is not text", file.display()))?.text)
}

fn parse(source: &str) -> Vec<Case<'_>> {
    let lines = source.lines().flat_map(|line| line.split('\r')).map(str::trim).zip(1..);
    let lines = lines.filter(|(text, _)| !text.is_empty() && !text.starts_with('#'));
    let cases = lines.map(|(text, line)| match text.split_once(ARROW) {
        Some((text, fixed)) => Case { line, text: text.trim(), corrected: Some(fixed.trim()) },
        None => Case { line, text, corrected: None },
    });
    cases.collect()
}

impl Case<'_> {
    /// What is wrong with these findings, if anything.
    fn judge(&self, findings: &[Finding]) -> Option<String> {
        let mut got = self.text.to_owned();
        for finding in findings.iter().rev() {
            if let Some(replacement) = finding.replacements.first() {
                got.replace_range(finding.start..finding.end, replacement);
            }
        }
        match (self.corrected, findings.first()) {
            (None, None) => None,
            (None, Some(finding)) => Some(format!("expected no finding, got: {}", finding.message)),
            (Some(wanted), None) => Some(format!("expected \"{wanted}\", got no finding")),
            (Some(wanted), Some(_)) if got == wanted => None,
            (Some(wanted), Some(_)) => Some(format!("expected \"{wanted}\", got \"{got}\"")),
        }
    }
}
