//! Writes the tagged sentences that the tagger learns from, in numbered files.

mod label;
mod tempting;

use std::fs;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;
use gramd_lookup::Model;
use gramd_tagger::Pieces;

use self::label::{Labeller, Lesson};
use crate::corpus::Deck;
use crate::errors::{self, Injector, Writer};
use crate::random::Random;
use crate::texts::{self, Learner, Text};
use crate::{extract, mined, models, study};

/// About how many tokens a file has.
const FILE_TOKENS: usize = 500_000;

#[derive(clap::Args)]
pub struct Args {
    /// The work folder. The lessons go to `tagger/lessons` in it.
    work: PathBuf,
    /// The folder with the accuracy sets.
    #[arg(long)]
    data: PathBuf,
    /// The folder with the sentences that were written for training.
    #[arg(long)]
    written: PathBuf,
    /// The numbers of the first file and of the one after the last.
    #[arg(long, num_args = 2)]
    files: Vec<usize>,
    /// The judge's early stages, to find the correct sentences that they doubt.
    #[arg(long)]
    judge: PathBuf,
    /// The plugins' libraries.
    #[arg(long, num_args = 1.., required = true)]
    plugins: Vec<PathBuf>,
}

pub fn run(args: &Args) -> Result<()> {
    let model = Model::english(&Arc::new(models::open(&args.work)?.0), None, Vec::new())?;
    let pieces = Pieces::new(&models::read(&args.work.join("tagger/pieces.txt"))?);
    let labeller = Labeller { model: &model, pieces: &pieces };
    let real = texts::real(&args.data, Learner::Tagger)?;
    let written = texts::written(&args.written, Learner::Tagger)?;
    let shares = errors::shares(&model, &real);
    let folder = args.work.join("tagger/lessons");
    fs::create_dir_all(&folder)?;
    let store = |name: String, lessons: &[Lesson]| {
        let mut bytes = Vec::new();
        lessons.iter().for_each(|lesson| lesson.write(&mut bytes));
        eprintln!("{name}: {} tokens", lessons.iter().map(Lesson::len).sum::<usize>());
        fs::write(folder.join("unfinished"), bytes)?;
        fs::rename(folder.join("unfinished"), folder.join(name))
    };

    let random = &mut Random::new(4);
    let mut label_all = |texts: &[Text]| -> Vec<Lesson> {
        texts.iter().flat_map(|text| labeller.lessons(text, random)).collect()
    };
    // A sentence beside a corrected one may have an error too, which nobody labelled.
    let mut pairs = |texts: &[Text]| {
        let mut lessons = Vec::new();
        for text in texts.iter().filter(|text| !text.edits.is_empty()) {
            let [before, after] =
                [text, &text.corrected()].map(|it| label_all(std::slice::from_ref(it)));
            let is_paired = before.len() == after.len();
            let pairs =
                before.into_iter().zip(after).filter(|(before, _)| is_paired && before.has_error());
            lessons.extend(pairs.flat_map(<[Lesson; 2]>::from));
        }
        lessons
    };
    store("real".into(), &pairs(&real))?;
    store("real-check".into(), &pairs(&texts::real(&args.data, Learner::Judge)?))?;
    let labelled = mined::labelled(&args.work)?;
    let (mut mined, correct) =
        (pairs(&labelled), labelled.into_iter().filter(|it| it.edits.is_empty()));
    mined.extend(label_all(&Vec::from_iter(correct)));
    store("mined".into(), &mined)?;
    store("written".into(), &label_all(&written))?;
    store("written-check".into(), &label_all(&texts::written(&args.written, Learner::Judge)?))?;

    let technical = Deck::read(&args.work, &["technical", "reference"], 160_000)?;
    let general = Deck::read(&args.work, &["general"], 600_000)?;
    let terse = Deck::read(&args.work, &[extract::TERSE], 150_000)?;
    // Each deck with its share of the tokens, and the share of learners among its writers.
    let mut decks = [
        (tempting_deck(args, &[&technical, &general, &terse])?, 0.32, 0.4),
        (technical, 0.29, 0.3),
        (general, 0.25, 0.7),
        (Deck::read(&args.work, &["books"], 150_000)?, 0.01, 0.7),
        (terse, 0.06, 0.1),
        (Deck::new(written.iter().map(|text| text.corrected().text).collect()), 0.07, 0.8),
    ];
    let files: Range<usize> = args.files[0]..args.files[1];
    for file in 0..files.end {
        let mut injector = Injector::new(&model, shares.clone(), 100 + file as u64);
        let random = &mut Random::new(file as u64);
        let mut lessons = Vec::new();
        for (deck, share, learners) in &mut decks {
            let sentences = deck.deal((*share * FILE_TOKENS as f32) as usize);
            for sentence in sentences.into_iter().filter(|_| files.contains(&file)) {
                let is_learner = random.unit() < *learners;
                let (spacing, grammar) =
                    [(120, 0.25), (30, 0.6), (16, 1.0), (9, 1.5)][random.below(4)];
                let text = injector
                    .damage_as(&Text::markdown(sentence), Writer { is_learner, spacing, grammar });
                lessons.extend(labeller.lessons(&text, random));
            }
        }
        if files.contains(&file) {
            store(format!("{file:03}"), &lessons)?;
        }
    }
    Ok(())
}

/// The decks' tempting sentences. The search takes minutes, so its result is kept in the work folder.
fn tempting_deck(args: &Args, decks: &[&Deck]) -> Result<Deck> {
    let path = args.work.join("tagger/tempting.txt");
    if !path.exists() {
        let engine = study::engine(&args.work, Some(&args.judge), false)?;
        let plugins = study::load(&args.plugins)?;
        let found = decks.iter().map(|deck| tempting::select(&engine, &plugins, deck.sentences()));
        fs::write(&path, found.collect::<Result<Vec<_>>>()?.concat().join("\n"))?;
    }
    Ok(Deck::new(models::read(&path)?.lines().map(String::from).collect()))
}
