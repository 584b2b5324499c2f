//! `gramd plugin test`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, bail, ensure};
use gramd_client::{Client, Options, Service};
use gramd_config::Paths;
use gramd_protocol::{CheckParams, Document, Level, MAX_DOCUMENT_BYTES, Settings};

use super::build::build;
use super::cases::{self, Case};
use crate::terminal::printable;
use crate::{service, terminal};

#[derive(clap::Args)]
pub struct Args {
    /// A plugin's folder or library, a folder of style rules, or the name of a bundled or installed plugin
    #[arg(default_value = ".")]
    plugin: PathBuf,
    /// Lines of `text => corrected text`, of `text ~> kinds of finding`, or of text that must pass [default: tests.txt in the
    /// plugin's folder]
    cases: Option<PathBuf>,
    /// Check at the level `picky`
    #[arg(long)]
    picky: bool,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let file = match args.cases {
        Some(file) => file,
        None if args.plugin.is_dir() => args.plugin.join("tests.txt"),
        None => bail!("name a plugin's folder, or a plugin and then a file of cases"),
    };
    let source = read(&file)?;
    let cases = cases::parse(&source);
    ensure!(!cases.is_empty(), "{} has no cases", file.display());

    // The plugin runs alone and in a process of its own, so nothing is installed or disturbed.
    let mut paths = Paths::from_env()?;
    let is_name = !args.plugin.exists() && args.plugin.components().count() == 1;
    let rules = is_style(&args.plugin)
        .then(|| gramd_config::settings_for_style(&args.plugin))
        .transpose()?;
    let built = (!is_name && rules.is_none())
        .then(|| build(&service::setup(paths.clone())?, &args.plugin))
        .transpose()?;
    let mut name = args.plugin.to_string_lossy().into_owned();
    if rules.is_some() {
        name = gramd_config::STYLE_PLUGIN.to_owned();
    } else if let Some(built) = &built {
        (name, paths.plugins) = (built.info.name.clone(), built.folder.path().to_owned());
    }
    let options = Options { private: true, paths: Some(paths), ..Options::default() };
    let mut worker = Client::connect(options)?;
    let known = worker.plugins()?.plugins.iter().any(|plugin| plugin.info.name == name);
    ensure!(known, "there is no folder, library or plugin called {name}");

    let level = if args.picky { Level::Picky } else { Level::Default };
    let document = |case: &Case| Document {
        name: Some("case.md".into()),
        ..Document::new(&case.text, Some("markdown"))
    };
    let result = worker.check(&CheckParams {
        documents: cases.iter().map(document).collect(),
        settings: Settings { level, plugins: Some(vec![name]), ..rules.unwrap_or_default() },
        no_cache: true,
        enough_findings: None,
    })?;
    if let (false, Some(problem)) = (result.complete, result.problems.first()) {
        bail!("the plugin {} did not run: {}", problem.plugin, problem.message);
    }
    // Such as that of a rule that cannot run, whose cases without a finding would all pass.
    let warnings = result
        .problems
        .iter()
        .inspect(|problem| terminal::warning(format_args!("{problem}")))
        .count();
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
    Ok(if failures + warnings == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Whether it is a folder with nothing to build.
fn is_style(folder: &Path) -> bool {
    let is_code = |path: PathBuf| {
        path.ends_with("Cargo.toml") || path.extension().is_some_and(|it| it == "c")
    };
    folder.read_dir().is_ok_and(|entries| !entries.flatten().any(|entry| is_code(entry.path())))
}

fn read(file: &Path) -> Result<String> {
    let bytes = gramd_files::read_regular(file, MAX_DOCUMENT_BYTES)
        .with_context(|| format!("cannot read {}", file.display()))?;
    let decoded = gramd_files::decode(bytes);
    Ok(decoded.with_context(|| format!("{} is not text", file.display()))?.text)
}
