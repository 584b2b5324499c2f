//! The language model, as host functions.

use gramd_llama::{Node, Start, TooLong, Tree};
use gramd_plugin::abi;

use super::model::room;
use super::{Call, Fault, Output, serve, slice, text};
use crate::language_model::Access;

/// The most hypotheses that a plugin may pass at once.
const MAX_HYPOTHESES: usize = 1 << 20;

/// What a command has had the language model read for one input.
pub(super) struct Reading<'a> {
    access: &'a Access<'a>,
    tree: Option<Box<Tree>>,
    /// Why the input is refused, whatever the command answers.
    refusal: &'a mut Option<TooLong>,
}

impl<'a> Reading<'a> {
    pub fn new(access: &'a Access<'a>, refusal: &'a mut Option<TooLong>) -> Self {
        Self { access, tree: None, refusal }
    }
}

impl Call<'_> {
    /// Does work whose time does not count as the plugin's: a large model is slow, but does not hang.
    fn off_the_clock<T>(&self, work: impl FnOnce() -> T) -> T {
        let Some(watch) = self.scope.watch else { return work() };
        let (mut work, mut outcome) = (Some(work), None);
        watch.excuse(&mut || outcome = work.take().map(|work| work()));
        outcome.expect("a watch does the work that it excuses")
    }

    /// Works on the hypotheses of this call, among which the given ones must be. None once the input is refused.
    fn with_tree<T>(
        &self,
        given: &[Node],
        work: impl FnOnce(&mut Tree) -> Result<T, TooLong>,
    ) -> Result<Option<T>, Fault> {
        const UNKNOWN: &str = "it passed a hypothesis that it did not get in this call";
        let Output::Command { reading, .. } = &mut *self.output.borrow_mut() else {
            return Err(UNKNOWN.into());
        };
        let tree = reading.tree.as_mut().filter(|tree| given.iter().all(|&node| tree.has(node)));
        let tree = tree.ok_or(UNKNOWN)?;
        if reading.refusal.is_some() {
            return Ok(None);
        }
        Ok(work(tree).map_err(|refusal| *reading.refusal = Some(refusal)).ok())
    }
}

pub(super) unsafe extern "C" fn start(call: *mut abi::Call, place: u32) -> u32 {
    serve(call, abi::HYPOTHESIS_NONE, |call| {
        let start = match place {
            abi::START_SENTENCE => Start::Sentence,
            abi::START_PHRASE => Start::Phrase,
            _ => return Ok(abi::HYPOTHESIS_NONE),
        };
        // A check never waits for the language model.
        let Output::Command { reading, .. } = &mut *call.output.borrow_mut() else {
            return Ok(abi::HYPOTHESIS_NONE);
        };
        if reading.tree.is_none() {
            let model = call.off_the_clock(|| reading.access.model());
            reading.tree = model.map(|model| Box::new(Tree::new(model)));
        }
        let node = reading.tree.as_mut().and_then(|tree| tree.start(start).ok());
        Ok(node.map_or(abi::HYPOTHESIS_NONE, |node| node.0))
    })
}

pub(super) unsafe extern "C" fn extend(
    call: *mut abi::Call,
    hypothesis: u32,
    addition: abi::Str,
    most_pieces: usize,
) -> u32 {
    serve(call, hypothesis, |call| {
        // SAFETY: the plugin lends its arguments until this function returns.
        let (node, addition) = (Node(hypothesis), unsafe { text(addition) }?);
        let longer = call.with_tree(&[node], |tree| tree.extend(node, addition, most_pieces))?;
        Ok(longer.unwrap_or(node).0)
    })
}

pub(super) unsafe extern "C" fn scores(
    call: *mut abi::Call,
    hypotheses: *const u32,
    length: usize,
    scores: *mut f32,
) -> usize {
    serve(call, Tree::MOST_READ, |call| {
        // SAFETY: the plugin lends two arrays of this length.
        let (given, room) =
            unsafe { (slice(hypotheses, length, MAX_HYPOTHESES)?, room(scores, length)?) };
        room.fill(std::mem::MaybeUninit::new(0.0));
        let nodes: Vec<_> = given.iter().copied().map(Node).collect();
        let read = call.with_tree(&nodes, |tree| {
            for (slot, score) in room.iter_mut().zip(call.off_the_clock(|| tree.scores(&nodes))?) {
                slot.write(score);
            }
            Ok(tree.pieces_read())
        })?;
        Ok(read.unwrap_or(Tree::MOST_READ))
    })
}

pub(super) unsafe extern "C" fn words(
    call: *mut abi::Call,
    hypothesis: u32,
    words: *mut abi::Str,
    capacity: usize,
) -> usize {
    serve(call, 0, |call| {
        // SAFETY: the plugin lends an array of this capacity.
        let (node, room) = (Node(hypothesis), unsafe { room(words, capacity) }?);
        let written = call.with_tree(&[node], |tree| {
            // The words are the model's, which the tree holds until the call ends.
            let found = call.off_the_clock(|| tree.next_words(node, capacity))?;
            for (slot, &word) in room.iter_mut().zip(&found) {
                slot.write(word.into());
            }
            Ok(found.len())
        })?;
        Ok(written.unwrap_or(0))
    })
}
