//! Takes windows through the network.
//!
//! Most of a layer's work is done for each position alone. So an exit is reached first by the few positions that are in
//! doubt, and the others follow only if the reading goes on.

use std::cell::Cell;
use std::ops::Range;

use crate::exit::Guesses;
use crate::layer::{BLOCK, Buffers, Position, State};
use crate::network::OUTPUTS;
use crate::{Input, Tagged, Tagger};

/// About how many positions go through the layers together.
const BATCH: usize = 96;

thread_local! {
    static BUFFERS: Cell<Buffers> = Cell::default();
}

/// Something to read.
pub trait Window {
    /// What [`Pieces::inputs`](crate::Pieces::inputs) made, of at most [`LONGEST_WINDOW`](crate::LONGEST_WINDOW) words.
    fn inputs(&self) -> &[Input];

    /// The words, and the gaps, that the next exit is to be asked about.
    fn doubts(&self) -> impl Iterator<Item = &Range<usize>>;

    /// Whether the reading goes on after this exit. Only the guesses around the doubts are filled in.
    fn goes_on(&mut self, exit: usize, guesses: &Guesses) -> bool;
}

impl Window for &[Input] {
    fn inputs(&self) -> &[Input] {
        self
    }

    fn doubts(&self) -> impl Iterator<Item = &Range<usize>> {
        std::iter::empty()
    }

    fn goes_on(&mut self, _: usize, _: &Guesses) -> bool {
        true
    }
}

/// A window whose reading has not stopped.
struct Open {
    number: usize,
    /// Its first position in the batch, and its length.
    window: (usize, usize),
    guesses: Vec<Guesses>,
}

impl Open {
    fn positions(&self) -> impl Iterator<Item = Position> + use<> {
        let window = self.window;
        (window.0..window.0 + window.1).map(move |at| Position { at, window })
    }
}

impl Tagger {
    /// Reads each window to the end.
    pub fn tag(&self, windows: &[Vec<Input>]) -> Vec<Tagged> {
        let mut windows: Vec<_> = windows.iter().map(Vec::as_slice).collect();
        self.read(&mut windows).into_iter().flatten().collect()
    }

    /// None for a window that stopped at an exit.
    pub fn read(&self, windows: &mut [impl Window]) -> Vec<Option<Tagged>> {
        let mut positions = 0;
        let batches = windows.split_inclusive_mut(|window| {
            positions = if positions >= BATCH { 0 } else { positions } + window.inputs().len();
            positions >= BATCH
        });
        // They are taken and not borrowed: while rten waits for other threads, this one may begin another reading.
        let mut buffers = BUFFERS.take();
        let tagged = batches.flat_map(|it| self.read_batch(it, &mut buffers)).collect();
        BUFFERS.set(buffers);
        tagged
    }

    fn read_batch(
        &self,
        windows: &mut [impl Window],
        buffers: &mut Buffers,
    ) -> Vec<Option<Tagged>> {
        let (mut states, mut open) = (Vec::with_capacity(BATCH + BLOCK), Vec::new());
        for (number, window) in windows.iter().enumerate() {
            open.push(Open {
                number,
                window: (states.len(), window.inputs().len()),
                guesses: Vec::new(),
            });
            self.begin(window.inputs(), &mut states);
        }
        for (depth, layer) in self.layers.iter().enumerate() {
            let all = |open: &[Open]| Vec::from_iter(open.iter().flat_map(Open::positions));
            layer.begin(&states, &all(&open), buffers);
            let Some(exit) = self.exits.get(depth) else {
                layer.finish(&mut states, &all(&open), buffers);
                continue;
            };
            let mut is_doubted = vec![false; states.len()];
            for Open { number, window: (first, length), guesses } in &mut open {
                let guesses = guesses.push_mut(Guesses(vec![[0.0; 3]; *length]));
                for words in windows[*number].doubts() {
                    is_doubted[*first..][guesses.positions(words)].fill(true);
                }
            }
            for are_doubted in [true, false] {
                let is_chosen = |position: &Position| is_doubted[position.at] == are_doubted;
                let chosen: Vec<_> = all(&open).into_iter().filter(is_chosen).collect();
                layer.finish(&mut states, &chosen, buffers);
                open.retain_mut(|own| {
                    for Position { at, window: (first, _) } in own.positions().filter(is_chosen) {
                        own.guesses[depth].0[at - first] = exit.guess(&states[at]);
                    }
                    !are_doubted || windows[own.number].goes_on(depth, &own.guesses[depth])
                });
            }
        }
        let mut tagged = vec![None; windows.len()];
        for Open { number, window: (first, length), guesses } in open {
            tagged[number] = Some(self.finish(&states[first..][..length], guesses, buffers));
        }
        tagged
    }

    fn finish(&self, states: &[State], guesses: Vec<Guesses>, buffers: &mut Buffers) -> Tagged {
        let mut logits = vec![0.0; states.len() * OUTPUTS];
        self.head.apply(states.as_flattened(), &mut logits, &mut buffers.linear);
        Tagged::new(&logits.chunks_exact(OUTPUTS).collect::<Vec<_>>(), guesses)
    }
}
