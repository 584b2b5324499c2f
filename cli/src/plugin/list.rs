//! `gramd plugin list`.

use std::io::Write;

use anyhow::Result;
use gramd_client::Options;
use gramd_protocol::{Origin, PluginStatus};

use crate::daemon::{Format, FormatArgs};
use crate::service;
use crate::terminal::printable;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    output: FormatArgs,
    /// Load the plugins without the daemon
    #[arg(long)]
    no_daemon: bool,
}

pub fn run(args: Args) -> Result<()> {
    let plugins = service::open(args.no_daemon, Options::default())?.plugins()?.plugins;
    let mut out = anstream::stdout().lock();
    if let Format::Json = args.output.format {
        for plugin in &plugins {
            writeln!(out, "{}", serde_json::to_string(plugin)?)?;
        }
        return Ok(());
    }
    let heading = ["NAME", "VERSION", "ORIGIN", "CHECKS", "COMMANDS"].map(String::from);
    let rows: Vec<_> = [heading].into_iter().chain(plugins.iter().map(cells)).collect();
    let width = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0) + 2;
    for row in &rows {
        let padded = row.iter().enumerate().map(|(at, cell)| format!("{cell:0$}", width(at)));
        writeln!(out, "{}", printable(padded.collect::<String>().trim_end()))?;
    }
    for plugin in &plugins {
        if let Some(problem) = &plugin.problem {
            writeln!(out, "\n{}: {}", printable(&plugin.info.name), printable(problem))?;
        }
    }
    Ok(())
}

/// The plugin on one line.
pub fn summary(plugin: &PluginStatus) -> String {
    let [name, version, origin, ..] = cells(plugin);
    format!("{name} {version}, {origin}")
}

fn cells(plugin: &PluginStatus) -> [String; 5] {
    let PluginStatus { info, origin, active, .. } = plugin;
    let origin = if *origin == Origin::Bundled { "bundled" } else { "installed" };
    let origin = if *active { origin.into() } else { format!("{origin}, set aside") };
    [
        info.name.clone(),
        info.version.clone(),
        origin,
        info.checks.join(" "),
        info.commands.join(" "),
    ]
    .map(|cell| if cell.is_empty() { "-".into() } else { cell })
}
