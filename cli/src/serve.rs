//! `gramd serve`.

use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use anyhow::Result;
use gramd_project::baseline::{Baselines, Subject};
use gramd_prose::Format;
use gramd_protocol::{Document, Finding, Level, Settings};
use gramd_web::{Options, Origin};

use crate::settings::{self, IndexArgs, level_parser};

#[derive(clap::Args)]
pub struct Args {
    /// The port to listen on, on loopback only; 0 takes any free one
    #[arg(long, value_name = "N", default_value_t = 8081)]
    port: u16,
    /// Let this site's pages call the server, such as `https://wiki.example`; `*` allows all
    #[arg(long, value_name = "ORIGIN")]
    allow_origin: Vec<Origin>,
    /// The longest request body, in MiB
    #[arg(long, value_name = "MIB", default_value_t = 8, value_parser = clap::value_parser!(u16).range(1..=256))]
    max_body: u16,
    /// How much to report where a request does not say
    #[arg(long, value_parser = level_parser())]
    level: Option<Level>,
    #[command(flatten)]
    index: IndexArgs,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let Args { port, allow_origin: origins, max_body, level, index } = args;
    let folder = std::env::current_dir()?;
    let settings = Box::new(move || {
        let mut settings = Settings::clone(&*settings::resolver()?.settings_in(&folder)?);
        settings.level = level.unwrap_or(settings.level);
        index.apply(&mut settings)?;
        Ok(settings)
    });
    let max_body = usize::from(max_body) << 20;
    let options = Options { port, origins, max_body, settings, hide: Box::new(hide) };
    gramd_web::serve(options, |address| {
        // Nobody need be reading: a service manager may have closed the stream.
        let _ = writeln!(anstream::stdout(), "Serving on {address}");
    })?;
    Ok(ExitCode::SUCCESS)
}

/// Reads the working directory's baseline for each request, so that a change takes effect at once.
fn hide(document: &Document, findings: &mut Vec<Finding>) -> Result<()> {
    let format = document.format.as_deref().and_then(Format::from_name).unwrap_or(Format::Text);
    let subject = Subject { path: Path::new("."), has_name: false, text: &document.text, format };
    Baselines::default().hide(&settings::resolver()?, subject, findings, false).map(drop)
}
