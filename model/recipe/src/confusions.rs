//! Trains the weights with which `gramd choose` tells the commonest confusions apart.

use std::f32::consts::LOG10_E;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use foldhash::HashMap;
use gramd_confusion_shared::cues::{self, Neighbour, combine, hash};
use gramd_lexicon::Lexicon;
use gramd_plugin::Tags;
use rayon::prelude::*;

/// No word is in two sets.
pub const SETS: &str = "accept except, affect effect, among between, amount number, begin being, cite sight site, \
    country county, fewer less, its it's, lead led, passed past, peace piece, principal principle, quiet quite, \
    raise rise, than then, their there they're, weather whether, your you're, i me, who whom, whose who's, \
    lose loose, choose chose, advice advise, to too two, were where we're, much many, though through thought, \
    later latter, lets let's, farther further, lay lie, affects effects, affected effected, know now";
const MOST_MEMBERS: usize = 3;
/// The kinds of text that are read, and whether each is general English.
const KINDS: [(&str, bool); 4] =
    [("general", true), ("books", true), ("technical", false), ("reference", false)];
/// For each word, in general and in technical text.
const MOST_EXAMPLES: usize = 40_000;
/// Five bytes each.
const MOST_WEIGHTS: usize = 150_000;
const LEAST_SIGHTINGS: u32 = 3;
const EPOCHS: usize = 3;
const LEARNING_RATE: f32 = 0.15;

#[derive(clap::Args)]
pub struct Args {
    /// The corpus, as `<kind>/<name>.txt`.
    text: PathBuf,
    lexicon: PathBuf,
    output: PathBuf,
}

/// All sentences' word ids end to end, with 0 before and after each.
struct Corpus {
    ids: HashMap<String, u32>,
    tokens: Vec<u32>,
    /// General English ends here.
    general: usize,
}

struct Example {
    cues: Vec<u32>,
    member: usize,
    is_general: bool,
}

/// A weight for each member but the first, which the others are measured against.
#[derive(Clone, Copy, Default)]
struct Cue {
    sightings: u32,
    weights: [f32; MOST_MEMBERS],
    squared_gradients: [f32; MOST_MEMBERS],
}

struct Set<'a> {
    members: Vec<&'a str>,
    examples: Vec<Example>,
    /// The logarithm of the share of each member's uses that was sampled, in technical and in general text.
    sampled: [[f32; MOST_MEMBERS]; 2],
    cues: HashMap<u32, Cue>,
}

pub fn run(args: &Args) -> Result<()> {
    let corpus = Corpus::read(&args.text)?;
    let neighbours = corpus.neighbours(&args.lexicon)?;
    let mut sets: Vec<Set> =
        SETS.split(", ").map(|members| Set::sample(members, &corpus, &neighbours)).collect();
    sets.par_iter_mut().for_each(Set::train);

    // The cues that matter most are kept, and learn to do without the others.
    let mut worth: Vec<f32> = sets
        .iter()
        .flat_map(|set| set.cues.values().flat_map(|cue| vec![cue.worth(); set.members.len() - 1]))
        .collect();
    worth.sort_unstable_by(|a, b| b.total_cmp(a));
    let least = worth.get(MOST_WEIGHTS).copied().unwrap_or(0.0);
    sets.par_iter_mut().for_each(|set| {
        set.cues.retain(|_, cue| cue.worth() > least);
        set.train();
    });

    let mut records: Vec<(u32, i8)> = sets.iter().flat_map(Set::records).collect();
    records.sort_unstable();
    records.dedup_by_key(|&mut (key, _)| key);
    println!("{} weights for {} sets", records.len(), sets.len());
    let bytes = records
        .iter()
        .flat_map(|(key, weight)| key.to_le_bytes().into_iter().chain(weight.to_le_bytes()));
    fs::write(&args.output, bytes.collect::<Vec<u8>>())
        .with_context(|| args.output.display().to_string())
}

impl Corpus {
    fn read(folder: &Path) -> Result<Corpus> {
        let mut corpus =
            Corpus { ids: HashMap::from_iter([(String::new(), 0)]), tokens: vec![0], general: 0 };
        for (kind, is_general) in KINDS {
            let folder = folder.join(kind);
            let entries = fs::read_dir(&folder).with_context(|| folder.display().to_string())?;
            let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
            paths.sort();
            for path in paths {
                let text = fs::read_to_string(&path).with_context(|| path.display().to_string())?;
                text.to_lowercase().lines().for_each(|sentence| corpus.add(sentence));
            }
            if is_general {
                corpus.general = corpus.tokens.len();
            }
        }
        Ok(corpus)
    }

    fn add(&mut self, sentence: &str) {
        for key in sentence.split_ascii_whitespace() {
            let id = self.ids.get(key).copied().unwrap_or_else(|| {
                self.ids.insert(key.to_owned(), self.ids.len() as u32);
                self.ids.len() as u32 - 1
            });
            self.tokens.push(id);
        }
        self.tokens.push(0);
    }

    /// Each word as the cues see it, by id.
    fn neighbours(&self, lexicon: &Path) -> Result<Vec<Neighbour>> {
        let tsv = fs::read_to_string(lexicon).with_context(|| lexicon.display().to_string())?;
        let compiled =
            gramd_lexicon::compile(&tsv, |key| self.ids.get(key).copied(), self.ids.len())?;
        let lexicon = Lexicon::new(&compiled)?;
        let mut neighbours = vec![Neighbour::new("", Tags::default()); self.ids.len()];
        for (key, &id) in &self.ids {
            neighbours[id as usize] = Neighbour::new(key, Tags(lexicon.entry(id).tags));
        }
        Ok(neighbours)
    }

    fn cues_at(&self, place: usize, neighbours: &[Neighbour]) -> Vec<u32> {
        let before = self.tokens[..place].rsplit(|&id| id == 0).next().unwrap_or_default();
        let after = self.tokens[place + 1..].split(|&id| id == 0).next().unwrap_or_default();
        let [before, after] = [before, after]
            .map(|ids| Vec::from_iter(ids.iter().map(|&id| neighbours[id as usize])));
        cues::around(&before, &after)
    }
}

impl Cue {
    fn worth(&self) -> f32 {
        self.weights
            .iter()
            .zip(self.squared_gradients)
            .map(|(weight, squares)| weight * weight * squares.sqrt())
            .sum()
    }
}

impl<'a> Set<'a> {
    fn sample(members: &'a str, corpus: &Corpus, neighbours: &[Neighbour]) -> Set<'a> {
        let members: Vec<&str> = members.split(' ').collect();
        let mut sampled = [[0.0; MOST_MEMBERS]; 2];
        let mut chosen = Vec::new();
        for (member, key) in members.iter().enumerate() {
            let id = corpus.ids.get(*key).copied().unwrap_or(u32::MAX);
            for (is_general, range) in
                [(true, 0..corpus.general), (false, corpus.general..corpus.tokens.len())]
            {
                let places: Vec<usize> =
                    range.filter(|&place| corpus.tokens[place] == id).collect();
                let step = places.len().div_ceil(MOST_EXAMPLES).max(1);
                sampled[usize::from(is_general)][member] = -(step as f32).ln();
                chosen.extend(
                    places.into_iter().step_by(step).map(|place| (place, member, is_general)),
                );
            }
        }
        chosen.sort_unstable_by_key(|&(place, ..)| (combine(&[place as u32]), place));
        let example = |(place, member, is_general)| Example {
            cues: corpus.cues_at(place, neighbours),
            member,
            is_general,
        };
        let examples: Vec<Example> = chosen.into_iter().map(example).collect();
        let mut cues: HashMap<u32, Cue> = HashMap::default();
        examples
            .iter()
            .flat_map(|example| &example.cues)
            .for_each(|&cue| cues.entry(cue).or_default().sightings += 1);
        cues.retain(|_, cue| cue.sightings >= LEAST_SIGHTINGS);
        cues.shrink_to_fit();
        Set { members, examples, sampled, cues }
    }

    /// Logistic regression by AdaGrad. Technical text has a bias of its own, which is not kept.
    fn train(&mut self) {
        let hashes: Vec<u32> = self.cues.keys().copied().collect();
        let places: HashMap<u32, u32> = hashes.iter().copied().zip(0..).collect();
        let technical = hashes.len() as u32;
        let mut table = vec![Cue::default(); hashes.len() + 1];
        let active = |example: &Example| -> Vec<u32> {
            let found = example.cues.iter().filter_map(|cue| places.get(cue).copied());
            found.chain((!example.is_general).then_some(technical)).collect()
        };
        let actives: Vec<Vec<u32>> = self.examples.iter().map(active).collect();
        let size = self.members.len();
        for (example, active) in (0..EPOCHS).flat_map(|_| self.examples.iter().zip(&actives)) {
            let odds: [f32; MOST_MEMBERS] = std::array::from_fn(|member| {
                let sum: f32 = active.iter().map(|&cue| table[cue as usize].weights[member]).sum();
                (sum + self.sampled[usize::from(example.is_general)][member])
                    .clamp(-40.0, 40.0)
                    .exp()
            });
            let total: f32 = odds[..size].iter().sum();
            for (member, odds) in odds.iter().enumerate().take(size).skip(1) {
                let gradient = f32::from(member == example.member) - odds / total;
                for &cue in active {
                    let cue = &mut table[cue as usize];
                    cue.squared_gradients[member] += gradient * gradient;
                    cue.weights[member] +=
                        LEARNING_RATE * gradient / (cue.squared_gradients[member] + 0.5).sqrt();
                }
            }
        }
        self.cues = hashes.into_iter().zip(table).collect();
    }

    /// In the format of `plugins/confusion/src/weights.rs`.
    fn records(&self) -> Vec<(u32, i8)> {
        let mut records = Vec::new();
        for (member, word) in self.members.iter().map(|&word| hash(word)).enumerate() {
            records.extend(self.members.iter().map(|&other| (combine(&[word, hash(other)]), 0)));
            let weights = self
                .cues
                .iter()
                .map(|(&cue, learned)| (cue, learned.weights[member] * LOG10_E * 64.0));
            let weights =
                weights.map(|(cue, weight)| (combine(&[word, cue]), weight.round() as i8));
            records.extend(weights.filter(|&(_, weight)| weight != 0));
        }
        records
    }
}
