//! `gramd score`: how probable sentences and files are.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Result, bail};
use gramd_client::{Options, Service};
use gramd_protocol::{Answer, QueryParams, Row, Score, Settings, WordScore};
use indicatif::ProgressBar;
use serde_json::Value;

use crate::index::text::{Reading, Source, TextArgs};
use crate::terminal::{self, counted, printable};
use crate::{query, service, settings};

/// How many of a file's sentences go in one request.
const BATCH: usize = 20_000;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    #[command(flatten)]
    query: query::Args,
    /// Score each of these files as a whole, and each file in these folders
    #[arg(short, long, value_name = "PATH", num_args = 1.., conflicts_with = "inputs")]
    file: Vec<PathBuf>,
    /// Give each word's score too
    #[arg(short, long, visible_alias = "per-word")]
    words: bool,
    /// Score by the n-grams, with this estimate of what they never counted [default: the language model if there is
    /// one, or else kneser-ney]
    #[arg(long, value_name = "NAME", value_parser = Score::SMOOTHINGS)]
    smoothing: Option<String>,
    /// Use phrases of at most this many words [default: the index's longest]
    #[arg(long, value_name = "N")]
    order: Option<u8>,
    /// What add-lambda adds to each count [default: 0.01]
    #[arg(long, value_name = "X")]
    lambda: Option<f64>,
    /// The weight of each order in interpolation, single words first [default: all equal]
    #[arg(long, value_name = "X,…", value_delimiter = ',')]
    weights: Option<Vec<f64>>,
    /// What absolute-discounting takes from each count [default: 0.75]
    #[arg(long, value_name = "X")]
    discount: Option<f64>,
    #[command(flatten)]
    text: TextArgs,
}

impl Args {
    fn options(&self) -> BTreeMap<String, Value> {
        let is_tokenized = !self.file.is_empty() || self.text.input_format == Some(Reading::Tokens);
        // JSON has no infinity, so such a number goes as text, which the engine refuses by name.
        let number = |x: f64| if x.is_finite() { x.into() } else { Value::from(x.to_string()) };
        let format = match self.text.input_format {
            Some(Reading::Format(format)) => Some(format.name()),
            _ => None,
        };
        let options = [
            ("smoothing", self.smoothing.as_deref().map(Value::from)),
            ("words", Some(self.words.into())),
            ("format", if is_tokenized { Some("tokens") } else { format }.map(Value::from)),
            ("order", self.order.map(Value::from)),
            ("lambda", self.lambda.map(number)),
            ("weights", self.weights.as_ref().map(|all| all.iter().copied().map(number).collect())),
            ("discount", self.discount.map(number)),
        ];
        options.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?))).collect()
    }
}

pub fn run(args: Args) -> Result<ExitCode> {
    let mut flags = Settings::default();
    args.query.indexes.apply(&mut flags)?;
    if !flags.layers.is_empty() {
        bail!("scores come from one index alone; pass it with --index, not --layer");
    }
    let options = args.options();
    if args.file.is_empty() {
        if args.query.inputs.iter().any(|input| input.contains('.') && Path::new(input).is_file()) {
            terminal::note("Scoring this as a sentence. To score a file's text, use --file.");
        }
        return query::run_with("score", args.query, options, show);
    }

    let sources = args.text.sources(&args.file)?;
    let mut settings = (*settings::resolver()?.settings_in(Path::new("."))?).clone();
    args.query.indexes.apply(&mut settings)?;
    let mut params =
        QueryParams { command: "score".into(), options, settings, ..Default::default() };
    let mut service = service::open(args.query.no_daemon, Options::default())?;
    let mut out = terminal::stdout();
    for source in sources {
        let input = source.path.to_string_lossy().into_owned();
        let results = score_file(&mut *service, &mut params, &source)?.into_row(&input);
        let answer = Answer { input, results: results.into_iter().collect(), ..Answer::default() };
        if args.query.format == query::Style::Json {
            terminal::write_json(&mut out, &answer)?;
        } else {
            let bold = anstyle::Style::new().bold();
            writeln!(out, "{bold}{}{bold:#}", printable(&answer.input))?;
            show(&answer, &mut out)?;
        }
        out.flush()?;
    }
    Ok(ExitCode::SUCCESS)
}

fn score_file(
    service: &mut dyn Service,
    params: &mut QueryParams,
    source: &Source,
) -> Result<Score> {
    let mut total = Score::default();
    for piece in source.pieces(&ProgressBar::hidden())? {
        let sentences: Vec<_> =
            piece?.parse()?.sentences().map(|tokens| tokens.join(" ")).collect();
        for batch in sentences.chunks(BATCH) {
            params.inputs = batch.to_vec();
            for row in service.query(params)?.answers.iter().flat_map(|answer| &answer.results) {
                total += score_of(row)?;
            }
        }
    }
    Ok(total)
}

fn score_of(row: &Row) -> serde_json::Result<Score> {
    serde_json::from_value(row.fields.clone().into_iter().collect())
}

fn show(answer: &Answer, out: &mut dyn Write) -> io::Result<()> {
    let dim = anstyle::Style::new().dimmed();
    let Some(row) = answer.results.first() else {
        return writeln!(out, "  {dim}no prose to score{dim:#}");
    };
    let score = score_of(row)?;
    let width =
        score.words.iter().map(|word| word.token.chars().count()).max().unwrap_or(0).min(30);
    for WordScore { token, log10_probability, order, unknown } in &score.words {
        write!(out, "  {:width$}  {log10_probability:7.3}", printable(token))?;
        match (score.language_model, unknown) {
            (true, _) => writeln!(out)?,
            (false, true) => writeln!(out, "  {dim}unknown{dim:#}")?,
            (false, false) => writeln!(out, "  {dim}{order}-gram{dim:#}")?,
        }
    }
    let remark = match score.language_model {
        true => "by the language model".to_owned(),
        false => format!("{} unknown", score.unknown),
    };
    writeln!(
        out,
        "  log10 probability {:.3}, perplexity {:.2} {dim}({}, {remark}){dim:#}",
        score.log10_probability,
        score.perplexity(),
        counted(score.tokens, "token"),
    )
}
