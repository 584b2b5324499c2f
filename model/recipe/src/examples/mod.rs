//! Writes the training examples of the tagger on distilroberta, in numbered files.

mod align;
mod label;
mod mechanics;
mod patterns;
mod pool;
mod real;
mod tags;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
use gramd_lookup::Model;

use self::label::{Example, Pair};
use self::mechanics::Habits;
use self::patterns::Patterns;
use self::pool::Line;
use self::real::Revision;
use crate::errors::{self, Injector, Writer};
use crate::mined::Labels;
use crate::random::Random;
use crate::texts::{self, Learner, Text};
use crate::{extract, models};

const USAGE: &str = include_str!("../../../usage.txt");

#[derive(clap::Args)]
pub struct Args {
    /// The work folder. The examples go to `finetune/examples` in it.
    work: PathBuf,
    /// The folder with the accuracy sets.
    #[arg(long)]
    data: PathBuf,
    /// The folder with the sentences that were written for training.
    #[arg(long)]
    written: PathBuf,
    /// The files that the step `corrections` wrote.
    #[arg(long, num_args = 1.., required = true)]
    corrections: Vec<PathBuf>,
    /// How many files the steady stage has, and the last one.
    #[arg(long, num_args = 2, required = true)]
    files: Vec<usize>,
    /// About how many tokens a file has.
    #[arg(long)]
    tokens: usize,
}

/// Sentences that are dealt out in a random order, which starts over after the last.
struct Deck {
    pairs: Vec<Pair>,
    next: usize,
    /// Its share of the tokens in the steady stage, and in the last one.
    shares: [f32; 2],
    treatment: Treatment,
}

#[derive(Clone, Copy)]
enum Treatment {
    /// The sentence gets errors. This share of its writers are learners.
    Inject(f32),
    /// It has its errors. With this chance its correction is an example too.
    Contrast(f32),
}

pub fn run(args: &Args) -> Result<()> {
    let model = Model::english(&Arc::new(models::open(&args.work)?.0), None, Vec::new())?;
    let folder = args.work.join("finetune/examples");
    fs::create_dir_all(&folder)?;
    let random = &mut Random::new(5);

    let real = |learner| {
        anyhow::Ok(texts::real(&args.data, learner)?.into_iter().filter(|it| !it.edits.is_empty()))
    };
    let written = |learner| {
        let pair = |text: &Text| Pair { wrong: text.text.clone(), right: text.corrected().text };
        anyhow::Ok(Vec::from_iter(texts::written(&args.written, learner)?.iter().map(pair)))
    };
    let left_out =
        real::pairs(&model, &Vec::from_iter(real(Learner::Judge)?.map(|it| Revision::of(&it))));
    for (name, mut pairs) in [("real", left_out), ("written", written(Learner::Judge)?)] {
        random.shuffle(&mut pairs);
        let both = pairs.iter().flat_map(|pair| [pair.clone(), Pair::correct(&pair.right)]);
        let examples = both.flat_map(|pair| label::examples(&model, &pair, random));
        store(&folder.join(format!("left-out-{name}")), &Vec::from_iter(examples))?;
    }

    let own = Vec::from_iter(real(Learner::Tagger)?);
    let mut revisions = Revision::read(&args.corrections)?;
    revisions.extend(own.iter().map(Revision::of));
    let mut decks = decks(
        &model,
        &args.work,
        real::pairs(&model, &revisions),
        written(Learner::Tagger)?,
        random,
    )?;
    let shares = errors::shares(&model, &own);
    for (stage, name) in ["steady", "last"].into_iter().enumerate() {
        for file in 0..args.files[stage] {
            let seed = (1000 * (stage + 1) + file) as u64;
            let mut injector = Injector::new(&model, shares.clone(), seed);
            injector.keep_synonyms();
            let (random, mut examples) = (&mut Random::new(seed << 32), Vec::new());
            for deck in &mut decks {
                let mut left = (deck.shares[stage] * args.tokens as f32) as usize;
                while left > 0 && !deck.pairs.is_empty() {
                    for pair in deck.deal(&model, &mut injector, random) {
                        let own = label::examples(&model, &pair, random);
                        left = left.saturating_sub(
                            own.iter().map(|it| it.words.len()).sum::<usize>().max(1),
                        );
                        examples.extend(own);
                    }
                }
            }
            store(&folder.join(format!("{name}-{file:03}")), &examples)?;
        }
    }
    Ok(())
}

fn decks(
    model: &Model,
    work: &Path,
    real: Vec<Pair>,
    written: Vec<Pair>,
    random: &mut Random,
) -> Result<Vec<Deck>> {
    use Treatment::{Contrast, Inject};

    let (mut labels, mut labelled) = (Labels::read()?, Vec::new());
    let mut read = |kind, most| pool::read_kind(work, kind, most, &mut labels, &mut labelled);
    let (general, books) = (read("general", 1_500_000)?, read("books", 150_000)?);
    let (technical, reference) = (read("technical", 100_000)?, read("reference", 40_000)?);
    let terse = read(extract::TERSE, 150_000)?;
    let mut pool = Vec::from_iter([&general, &technical].into_iter().flatten());
    random.shuffle(&mut pool);
    let usage = Patterns::of_table(USAGE)?.apply(model, &pool, random);
    random.shuffle(&mut pool);
    let reversed =
        Patterns::of_corrections(real.iter().chain(&written)).apply(model, &pool, random);

    let correct = |lines: &[Line]| Vec::from_iter(lines.iter().map(|it| Pair::correct(&it.prose)));
    // Short sentences in the first and second person are the most like what learners write.
    let is_personal = |line: &&Line| {
        line.keys.split(' ').any(|key| matches!(key, "i" | "my" | "we" | "me" | "i'm"))
    };
    let personal =
        Vec::from_iter(general.iter().filter(is_personal).map(|it| Pair::correct(&it.prose)));
    let rewritten = Vec::from_iter(written.iter().map(|it| Pair::correct(&it.right)));
    let decks = [
        ("general", correct(&general), [0.18, 0.10], Inject(0.6)),
        ("personal", personal, [0.10, 0.05], Inject(0.8)),
        ("books", correct(&books), [0.01, 0.01], Inject(0.3)),
        ("technical", correct(&technical), [0.13, 0.06], Inject(0.25)),
        ("reference", correct(&reference), [0.04, 0.02], Inject(0.2)),
        ("terse", correct(&terse), [0.03, 0.02], Inject(0.0)),
        ("written, corrected", rewritten, [0.03, 0.01], Inject(1.0)),
        ("usage", usage, [0.14, 0.10], Contrast(0.3)),
        ("reversed", reversed, [0.08, 0.05], Contrast(0.2)),
        ("real", real, [0.12, 0.24], Contrast(0.4)),
        ("labelled", labelled, [0.07, 0.20], Contrast(0.3)),
        ("written", written, [0.07, 0.14], Contrast(0.15)),
    ];
    let decks = decks.into_iter().map(|(name, mut pairs, shares, treatment)| {
        eprintln!("{name}: {} sentences", pairs.len());
        random.shuffle(&mut pairs);
        Deck { pairs, next: 0, shares, treatment }
    });
    Ok(decks.collect())
}

impl Deck {
    fn deal(&mut self, model: &Model, injector: &mut Injector, random: &mut Random) -> Vec<Pair> {
        let pair = &self.pairs[self.next % self.pairs.len()];
        self.next += 1;
        match self.treatment {
            Treatment::Contrast(chance) => {
                let is_shown = pair.wrong != pair.right && random.unit() < chance;
                [pair.clone()]
                    .into_iter()
                    .chain(is_shown.then(|| Pair::correct(&pair.right)))
                    .collect()
            }
            Treatment::Inject(learners) => {
                let is_learner = random.unit() < learners;
                let (spacing, grammar, rate) =
                    [(150, 0.2, 0.2), (45, 0.5, 0.7), (24, 0.9, 1.2), (13, 1.3, 1.8)]
                        [random.below(4)];
                let writer = Writer { is_learner, spacing, grammar };
                let text = injector.damage_as(&Text::markdown(pair.right.clone()), writer).text;
                let haste = if random.below(150) == 0 { 0.6 } else { 0.0 };
                let wrong =
                    mechanics::damage(model, &text, Habits { rate, is_learner, haste }, random);
                vec![Pair { wrong, right: pair.right.clone() }]
            }
        }
    }
}

fn store(path: &Path, examples: &[Example]) -> Result<()> {
    let mut lines = Vec::new();
    for example in examples {
        serde_json::to_writer(&mut lines, example)?;
        lines.push(b'\n');
    }
    let unfinished = path.with_extension("part");
    fs::write(&unfinished, lines)?;
    Ok(fs::rename(unfinished, path.with_extension("jsonl"))?)
}
