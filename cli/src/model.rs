//! `gramd model`: the language model that the phrase tools use if it is there.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result};
use gramd_config::Paths;
use gramd_hub::{Hub, Installation, SMOLLM2};
use gramd_llama::LanguageModel;
use gramd_protocol::{LanguageModelChoice, Settings};
use indicatif::{DecimalBytes, ProgressBar};
use serde::Serialize;

use crate::index::progress;
use crate::query::Style;
use crate::settings;
use crate::terminal::{self, printable};

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Fetch SmolLM2-135M (271 MB) from Hugging Face
    Download,
    /// Say which model the queries here use, and check it; the exit status is 1 if there is none
    Status {
        /// How to print it
        #[arg(long, value_enum, default_value_t)]
        format: Style,
    },
    /// Delete the downloaded model
    Remove,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let paths = Paths::from_env()?;
    let installation = Installation { pin: &SMOLLM2, folder: &paths.language_model() };
    let (name, folder) = (SMOLLM2.repository, installation.folder.display());
    match args.command {
        Command::Download if installation.verify().is_ok() => {
            terminal::note(format_args!("{name} is already in {folder}."));
        }
        Command::Download => {
            paths.make_private(&paths.models)?;
            download(&installation).context("the model was not installed")?;
            terminal::note(format_args!("Installed it in {folder}. The phrase tools now use it."));
        }
        Command::Remove if paths.models.exists() && installation.remove()? => {
            terminal::note(format_args!("Removed {folder}."));
        }
        Command::Remove => terminal::note("No model was downloaded."),
        Command::Status { format } => {
            let settings = settings::resolver()?.settings_in(Path::new("."))?;
            let status = Status::of(&paths, &settings)?;
            let mut out = anstream::stdout();
            match format {
                Style::Json => terminal::write_json(&mut out, &status)?,
                Style::Human => writeln!(out, "{}", printable(&status.to_string()))?,
            }
            return Ok(ExitCode::from(u8::from(status.folder.is_none())));
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn download(installation: &Installation) -> Result<()> {
    let (hub, pin) = (Hub::new(|name| std::env::var(name).ok())?, installation.pin);
    let (name, size, licence) = (pin.repository, DecimalBytes(pin.size()), pin.licence);
    terminal::note(format_args!("Downloading {name} ({size}, {licence}) from {hub}"));
    let bar =
        if hub.shows_progress { progress::download(pin.size()) } else { ProgressBar::hidden() };
    installation.download(&hub, &|bytes| bar.set_position(bytes))
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum State {
    Downloaded,
    /// The settings name a folder.
    Folder,
    Absent,
    Off,
}

/// The model that some settings lead to.
#[derive(Serialize)]
pub struct Status {
    state: State,
    folder: Option<PathBuf>,
}

impl Status {
    /// Fails if that model is damaged, or is of a kind that gramd cannot run.
    pub fn of(paths: &Paths, settings: &Settings) -> Result<Self> {
        let downloaded = paths.language_model();
        let (state, folder) = match &settings.language_model {
            LanguageModelChoice::Folder(folder) => {
                LanguageModel::load(folder)?;
                (State::Folder, Some(folder.clone()))
            }
            LanguageModelChoice::Downloaded(false) => (State::Off, None),
            LanguageModelChoice::Downloaded(true) if !downloaded.exists() => (State::Absent, None),
            LanguageModelChoice::Downloaded(true) => {
                (Installation { pin: &SMOLLM2, folder: &downloaded }.verify()).context(
                    "the language model is damaged, and `gramd model download` mends it",
                )?;
                (State::Downloaded, Some(downloaded))
            }
        };
        Ok(Self { state, folder })
    }
}

impl std::fmt::Display for Status {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let folder = self.folder.as_deref().unwrap_or(Path::new("")).display();
        let (name, revision) = (SMOLLM2.repository, SMOLLM2.revision);
        match self.state {
            State::Downloaded => write!(out, "{name} at {revision:.7} is in {folder}, intact"),
            State::Folder => {
                write!(out, "the setting `language-model` names {folder}, which loads")
            }
            State::Absent => write!(out, "no language model; `gramd model download` fetches one"),
            State::Off => write!(out, "the setting `language-model` switches it off"),
        }
    }
}
