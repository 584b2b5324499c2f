//! The shipped tagger, in whole numbers and in Rust, against the same network in PyTorch.

use std::ops::Range;

use gramd_tagger::{EXITS, Guesses, Input, Tagged, Tagger, Window};
use serde::Deserialize;

/// A window, with PyTorch's log-odds of an error in each word and each gap. The recipe writes them with the weights.
#[derive(Deserialize)]
struct Reference {
    pieces: Vec<[u16; Input::PIECES]>,
    traits: Vec<u64>,
    words: Vec<f32>,
    gaps: Vec<f32>,
    /// Each exit's guess for each word.
    guesses: Vec<Vec<f32>>,
}

fn references() -> Vec<Reference> {
    include_str!("tagger.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn inputs(reference: &Reference) -> Vec<Input> {
    reference
        .pieces
        .iter()
        .zip(&reference.traits)
        .map(|(&pieces, &traits)| Input { pieces, traits })
        .collect()
}

fn odds(tagged: &Tagged, words: usize) -> Vec<f32> {
    let of_words = (0..words).map(|place| tagged.error_odds(place)[0]);
    of_words.chain((0..=words).map(|place| tagged.error_odds(place)[1])).collect()
}

#[test]
fn inference_agrees_with_pytorch() {
    let (tagger, references) = (Tagger::new(gramd_model::TAGGER).unwrap(), references());
    let tagged = tagger.tag(&references.iter().map(inputs).collect::<Vec<_>>());
    let ours = tagged.iter().zip(&references).flat_map(|(tagged, it)| odds(tagged, it.words.len()));
    let theirs = references.iter().flat_map(|it| it.words.iter().chain(&it.gaps));
    let differences: Vec<f32> =
        ours.zip(theirs).map(|(ours, theirs)| (ours - theirs).abs()).collect();
    assert!(differences.len() > 400);
    // The log-odds range over about 20. Rounding the weights and the activations explains this much.
    let mean = differences.iter().sum::<f32>() / differences.len() as f32;
    let most = differences.iter().copied().fold(0.0, f32::max);
    assert!(mean < 0.12 && most < 1.5, "they differ by {mean} on average, and by {most} at most");
}

#[test]
fn a_window_gets_the_same_tags_in_any_batch() {
    let (tagger, references) = (Tagger::new(gramd_model::TAGGER).unwrap(), references());
    let windows: Vec<_> = references.iter().take(4).map(inputs).collect();
    for (window, together) in windows.iter().zip(tagger.tag(&windows)) {
        let alone = tagger.tag(std::slice::from_ref(window));
        assert_eq!(odds(&alone[0], window.len() - 1), odds(&together, window.len() - 1));
    }
}

/// A window with one word in doubt, whose reading stops at one of the exits or at none.
struct Doubted {
    inputs: Vec<Input>,
    word: Range<usize>,
    stop: usize,
    guesses: Vec<[f32; 2]>,
}

impl Window for Doubted {
    fn inputs(&self) -> &[Input] {
        &self.inputs
    }

    fn doubts(&self) -> impl Iterator<Item = &Range<usize>> {
        std::iter::once(&self.word)
    }

    fn goes_on(&mut self, exit: usize, guesses: &Guesses) -> bool {
        self.guesses.push(guesses.around(&self.word));
        exit < self.stop
    }
}

#[test]
fn the_exits_agree_with_pytorch_and_leave_the_other_windows_as_they_are() {
    let (tagger, references) = (Tagger::new(gramd_model::TAGGER).unwrap(), references());
    let doubted = |(number, reference): (usize, &Reference)| {
        let word = number % reference.words.len();
        Doubted {
            inputs: inputs(reference),
            word: word..word + 1,
            stop: number % (EXITS + 1),
            guesses: Vec::new(),
        }
    };
    let mut windows: Vec<_> = references.iter().take(12).enumerate().map(doubted).collect();
    let read = tagger.read(&mut windows);
    for ((window, tagged), reference) in windows.iter().zip(read).zip(&references) {
        let whole = tagger.tag(std::slice::from_ref(&window.inputs)).remove(0);
        let odds = |tagged: &Tagged| odds(tagged, reference.words.len());
        assert_eq!(tagged.as_ref().map(odds), (window.stop == EXITS).then(|| odds(&whole)));
        assert_eq!(window.guesses.len(), EXITS.min(window.stop + 1));
        for (exit, guess) in window.guesses.iter().enumerate() {
            assert_eq!(*guess, whole.guesses[exit].around(&window.word));
            assert!((guess[0] - reference.guesses[exit][window.word.start]).abs() < 0.5);
        }
    }
}

#[test]
fn damaged_weights_are_refused() {
    let bytes = gramd_model::TAGGER;
    assert!(
        [&bytes[..bytes.len() - 1], &bytes[..10], &bytes[1..]]
            .into_iter()
            .all(|it| Tagger::new(it).is_err())
    );
}
