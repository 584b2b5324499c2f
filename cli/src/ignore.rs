//! `gramd ignore`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Result, bail, ensure};
use gramd_config::Resolver;
use gramd_project::baseline::Baselines;
use gramd_prose::Format;
use gramd_protocol::{Finding, Level};

use crate::check::{self, Selection, Session, Source, baseline, place};
use crate::settings::{self, IndexArgs};
use crate::terminal;

#[derive(clap::Args)]
pub struct Args {
    /// Where a finding is, as gramd printed it; without a column, all the findings of the line
    #[arg(required = true, value_name = "PATH:LINE[:COLUMN]", value_parser = Place::parse)]
    places: Vec<Place>,
    /// The lines are those of the files as git has staged them
    #[arg(long)]
    staged: bool,
    /// Read the files as this format, as `gramd check --as` does
    #[arg(long = "as", value_name = "FORMAT", value_parser = check::format)]
    read_as: Option<Format>,
    #[command(flatten)]
    indexes: IndexArgs,
    /// Check in this process, and start no daemon
    #[arg(long)]
    no_daemon: bool,
}

#[derive(Clone)]
struct Place {
    path: PathBuf,
    line: usize,
    column: Option<usize>,
}

impl Place {
    fn parse(text: &str) -> Result<Self, &'static str> {
        fn cut(text: &str) -> Option<(&str, usize)> {
            let (rest, number) = text.rsplit_once(':')?;
            Some((rest, number.parse().ok().filter(|_| !rest.is_empty())?))
        }
        // The short format puts a colon after the column.
        let (rest, last) = cut(text.strip_suffix(':').unwrap_or(text))
            .ok_or("a place is a path and a line, such as docs/a.md:12 or docs/a.md:12:5")?;
        Ok(match cut(rest).filter(|_| !Path::new(rest).exists()) {
            Some((path, line)) => Self { path: path.into(), line, column: Some(last) },
            None => Self { path: rest.into(), line: last, column: None },
        })
    }

    fn findings(&self, source: &Source, all: &[Finding]) -> Vec<Finding> {
        let here = place(&source.content, all).filter(|it| {
            let [start, end] = [it.start, it.end].map(|at| (at.line, at.column));
            let first = (self.line, self.column.unwrap_or(1));
            start <= (self.line, self.column.unwrap_or(usize::MAX)) && first < end
        });
        here.map(|it| it.finding.clone()).collect()
    }

    fn name(&self) -> String {
        let column = self.column.map(|column| format!(":{column}")).unwrap_or_default();
        format!("{}:{}{column}", self.path.display(), self.line)
    }
}

/// Saves nothing unless every place has a finding.
pub fn run(args: Args) -> Result<ExitCode> {
    let (resolver, mut baselines) = (settings::resolver()?, Baselines::default());
    let mut lines = Vec::new();
    for place in &args.places {
        let mut found = Vec::new();
        // The finding may come from a check with more flags than the settings have.
        for is_thorough in [false, true] {
            if found.is_empty() {
                found = dismiss(&args, place, is_thorough, &resolver, &mut baselines)?;
            }
        }
        if found.is_empty() {
            bail!("{}: gramd finds nothing there, so the baseline was not changed", place.name());
        }
        lines.extend(found.iter().map(|it| format!("Ignoring {}: {}", place.name(), it.message)));
    }
    lines.iter().for_each(terminal::note);
    baseline::save(baselines, false)?;
    Ok(ExitCode::SUCCESS)
}

/// Checks a place's file, and gives the findings there.
fn dismiss(
    args: &Args,
    place: &Place,
    is_thorough: bool,
    resolver: &Resolver,
    baselines: &mut Baselines,
) -> Result<Vec<Finding>> {
    let path = findable(&place.path, resolver);
    ensure!(!path.is_dir(), "{}: is a folder", path.display());
    let check = check::Args {
        paths: vec![path],
        staged: args.staged,
        read_as: args.read_as,
        level: is_thorough.then_some(Level::Picky),
        strings: is_thorough,
        identifiers: is_thorough,
        indexes: args.indexes.clone(),
        no_daemon: args.no_daemon,
        ..Default::default()
    };
    let mut found = Vec::new();
    let mut collect = |source: &Source, all: Vec<Finding>| {
        let Some(file) = source.subject() else {
            bail!("a commit message has no baseline; reword it, or commit with --no-verify");
        };
        found = place.findings(source, &all);
        baselines.dismiss(resolver, file, &found)
    };
    let selection = Selection::from_args(&check, resolver)?;
    let summary = Session::run_with(&check, resolver, selection, Some(&mut collect))?;
    ensure!(summary.failures.is_empty(), "the baseline was not changed");
    ensure!(summary.files > 0, "{}: {}", place.path.display(), summary.line(&check));
    Ok(found)
}

/// Hooks and reports give paths from the top of the repository, wherever the user is.
fn findable(path: &Path, resolver: &Resolver) -> PathBuf {
    let from_top = resolver.real_folder_and_top(Path::new(".")).1.map(|top| top.join(path));
    // This also keeps a file named `-` from being standard input.
    let here = Path::new(".").join(path);
    from_top.filter(|it| !here.exists() && it.exists()).unwrap_or(here)
}
