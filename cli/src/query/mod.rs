//! The commands that put a question to a plugin: `search`, `spell` and the others.

mod first_search;
mod inputs;
mod table;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use anyhow::{Result, ensure};
use gramd_client::{Error, Options, Service};
use gramd_protocol::{Answer, InputError, MAX_INPUT_BYTES, QueryParams, QueryResult};
use serde_json::Value;

use crate::settings::{self, IndexArgs};
use crate::terminal::{self, printable};
use crate::{FAILURE, service};

/// What every query takes.
#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// The input; without one, each line of standard input
    #[arg(value_name = "INPUT")]
    pub inputs: Vec<String>,
    /// The most results for each input [default: 10]
    #[arg(short = 'n', long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub top: Option<u32>,
    /// How to print the results
    #[arg(long, value_enum, default_value_t)]
    pub format: Style,
    #[command(flatten)]
    pub indexes: IndexArgs,
    /// Answer in this process, and start no daemon
    #[arg(long)]
    pub no_daemon: bool,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Style {
    /// A table
    #[default]
    Human,
    /// One JSON object for each input
    Json,
}

#[derive(clap::Args)]
pub struct SearchArgs {
    #[command(flatten)]
    query: Args,
    /// Give only phrases that the index counted, and no estimates
    #[arg(long)]
    exact: bool,
    /// Let wildcards stand for punctuation too
    #[arg(long)]
    punctuation: bool,
}

#[derive(clap::Args)]
pub struct MethodArgs {
    #[command(flatten)]
    query: Args,
    /// Rank by another of the plugin's methods than its best
    #[arg(long, value_name = "NAME")]
    method: Option<String>,
}

#[derive(clap::Args)]
pub struct AnyArgs {
    /// A command that `gramd plugin list` shows
    command: String,
    #[command(flatten)]
    query: Args,
    /// An option for the command; the value is JSON, or else text
    #[arg(short, long, value_name = "KEY[=VALUE]", value_parser = option)]
    option: Vec<(String, Value)>,
}

fn option(text: &str) -> Result<(String, Value)> {
    let (key, value) = text.split_once('=').unwrap_or((text, "true"));
    ensure!(!key.is_empty(), "the key is missing");
    Ok((key.to_owned(), serde_json::from_str(value).unwrap_or_else(|_| value.into())))
}

pub fn search(args: SearchArgs) -> Result<ExitCode> {
    let flags = [("exact", args.exact), ("punctuation", args.punctuation)];
    let set = flags.into_iter().filter(|&(_, is_set)| is_set);
    let options = set.map(|(name, _)| (name.to_owned(), true.into())).collect();
    run_with("search", args.query, options, table::write)
}

pub fn spell(args: Args) -> Result<ExitCode> {
    run_with("spell", args, BTreeMap::new(), table::write)
}

pub fn with_method(command: &str, args: MethodArgs) -> Result<ExitCode> {
    let options = args.method.map(|method| ("method".to_owned(), method.into()));
    run_with(command, args.query, options.into_iter().collect(), table::write)
}

pub fn any(args: AnyArgs) -> Result<ExitCode> {
    run_with(&args.command, args.query, args.option.into_iter().collect(), table::write)
}

/// Answers each input in turn. `show` prints an answer for a reader.
pub fn run_with(
    command: &str,
    args: Args,
    options: BTreeMap<String, Value>,
    show: impl Fn(&Answer, &mut dyn Write) -> io::Result<()>,
) -> Result<ExitCode> {
    let mut settings = (*settings::resolver()?.settings_in(Path::new("."))?).clone();
    args.indexes.apply(&mut settings)?;
    let top = args.top.map(|top| top as usize);
    let mut params =
        QueryParams { command: command.to_owned(), inputs: Vec::new(), top, options, settings };
    let given = inputs::from_arguments(args.inputs, command == "spell");
    let has_headings = given.len() != 1;
    let mut service = service::open(args.no_daemon, Options::default())?;

    let mut out = terminal::stdout();
    let mut status = ExitCode::SUCCESS;
    let (mut last_failure, mut has_advised) = (None, false);
    for batch in inputs::batches(given) {
        let (result, failure) = ask(&mut service, &mut params, batch?)?;
        if let Some(message) = failure.as_ref().filter(|_| failure != last_failure) {
            terminal::error(message);
        }
        for answer in &result.answers {
            if args.format == Style::Json {
                terminal::write_json(&mut out, answer)?;
            } else if answer.error.is_none() {
                if has_headings {
                    let bold = anstyle::Style::new().bold();
                    writeln!(out, "{bold}{}{bold:#}", printable(&answer.input))?;
                }
                show(answer, &mut out)?;
            }
            if let Some(error) = &answer.error {
                status = ExitCode::from(FAILURE);
                out.flush()?;
                if failure.is_none() {
                    table::report_refusal(&answer.input, error);
                }
            }
        }
        out.flush()?;
        last_failure = failure;
        if result.lacks_language_model && !std::mem::replace(&mut has_advised, true) {
            terminal::note("For better estimates, run `gramd model download` (271 MB).");
        }
    }
    Ok(status)
}

/// An answer for every input, and the reason if the request was refused as a whole.
fn ask(
    service: &mut dyn Service,
    params: &mut QueryParams,
    inputs: Vec<String>,
) -> Result<(QueryResult, Option<String>)> {
    let fits = |input: &String| input.len() <= MAX_INPUT_BYTES;
    params.inputs = inputs.iter().filter(|input| fits(input)).cloned().collect();
    let outcome = first_search::explaining(params, || service.query(params));
    let (result, failure) = match outcome {
        Ok(result) => (result, None),
        Err(Error::Failed(failure)) => (QueryResult::default(), Some(failure.message)),
        Err(error) => return Err(error.into()),
    };
    result.problems.iter().for_each(terminal::warning);
    let mut answers = result.answers.into_iter();
    let too_long = format!("the input exceeds the size limit of {} MiB", MAX_INPUT_BYTES >> 20);
    let answer = |input: String| {
        let message = if fits(&input) {
            match answers.next() {
                Some(answer) => return answer,
                None => failure.as_deref().unwrap_or("the daemon gave no answer"),
            }
        } else {
            &too_long
        };
        let error = InputError { message: message.to_owned(), start: 0, end: input.len() };
        Answer { input, error: Some(error), ..Answer::default() }
    };
    let answers = inputs.into_iter().map(answer).collect();
    Ok((QueryResult { answers, ..result }, failure))
}
