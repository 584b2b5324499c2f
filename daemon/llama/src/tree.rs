//! Texts as a tree of pieces, so that a beginning is read once however many texts share it.

use std::collections::BTreeSet;
use std::sync::Arc;

use foldhash::HashMap;

use crate::LanguageModel;
use crate::layer::Row;
use crate::network::Memory;

/// The most pieces that are read in one pass through the network.
const BATCH: usize = 192;

/// A text, by its last piece.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct Node(pub u32);

/// Where a text begins. Its first word has a space before it, like every other.
#[derive(Clone, Copy, Debug)]
pub enum Start {
    Sentence,
    /// Anywhere in a sentence.
    Phrase,
}

#[derive(Debug, thiserror::Error)]
#[error(
    "it is too long for the language model, which reads at most {} pieces of words in a text, and {} in all",
    Tree::MOST_DEPTH,
    Tree::MOST_READ
)]
pub struct TooLong;

struct Entry {
    parent: Node,
    piece: u32,
    depth: u32,
    /// Where it is in the network's memory, once it has been read.
    slot: Option<u32>,
    /// log10 of the probability of all its pieces, once that was needed.
    score: Option<f32>,
}

/// Growing it costs next to nothing. The network runs only for [`Tree::scores`] and [`Tree::next_words`].
pub struct Tree {
    model: Arc<LanguageModel>,
    entries: Vec<Entry>,
    children: HashMap<(Node, u32), Node>,
    pieces: HashMap<Box<str>, Arc<[u32]>>,
    memory: Memory,
}

impl Tree {
    /// The piece that begins a document.
    const ROOT: Node = Node(0);
    pub const MOST_DEPTH: usize = 1024;
    /// Each piece that is read takes 48 KB with SmolLM2-135M.
    pub const MOST_READ: usize = 8192;
    const MOST_NODES: usize = 1 << 20;

    pub fn new(model: Arc<LanguageModel>) -> Self {
        let root =
            Entry { parent: Self::ROOT, piece: 0, depth: 0, slot: Some(0), score: Some(0.0) };
        let (children, pieces) = Default::default();
        Self { memory: model.network.first.clone(), model, entries: vec![root], children, pieces }
    }

    /// The empty text at such a place. Scores count from there.
    pub fn start(&mut self, start: Start) -> Result<Node, TooLong> {
        // With no words before it, the model would take any text for a document's title.
        let context = match start {
            Start::Sentence => "Yes.",
            Start::Phrase => "and",
        };
        let node = self.extend(Self::ROOT, context, usize::MAX)?;
        self.entries[node.0 as usize].score = Some(0.0);
        Ok(node)
    }

    pub fn has(&self, node: Node) -> bool {
        (1..self.entries.len()).contains(&(node.0 as usize))
    }

    /// How many pieces the network has read.
    pub fn pieces_read(&self) -> usize {
        self.memory.slots()
    }

    /// The node's text with this text after it, or with only so many of its pieces.
    pub fn extend(&mut self, mut node: Node, text: &str, most: usize) -> Result<Node, TooLong> {
        let pieces = self.pieces.get(text).cloned().unwrap_or_else(|| {
            let pieces: Arc<[u32]> = self.model.pieces.of(text).into();
            self.pieces.insert(text.into(), pieces.clone());
            pieces
        });
        for &piece in pieces.iter().take(most) {
            let (depth, new) = (self.entry(node).depth + 1, self.entries.len());
            if depth as usize > Self::MOST_DEPTH || new == Self::MOST_NODES {
                return Err(TooLong);
            }
            let parent = node;
            node = *self.children.entry((parent, piece)).or_insert_with(|| {
                self.entries.push(Entry { parent, piece, depth, slot: None, score: None });
                Node(new as u32)
            });
        }
        Ok(node)
    }

    /// log10 of the probability of each text. A text's last piece need not be read for that.
    pub fn scores(&mut self, nodes: &[Node]) -> Result<Vec<f32>, TooLong> {
        let parents: Vec<_> = nodes.iter().map(|&node| self.entry(node).parent).collect();
        self.read(&parents)?;
        Ok(nodes.iter().map(|&node| self.score(node)).collect())
    }

    /// The words of one piece that are likeliest to come next, best first.
    pub fn next_words(&mut self, node: Node, most: usize) -> Result<Vec<&str>, TooLong> {
        self.read(&[node])?;
        let logits = self.model.network.logits(&self.memory, self.slot(node) as usize);
        let mut words: Vec<_> = self.model.pieces.words.iter().collect();
        let likelier = |a: &&(u32, _), b: &&(u32, _)| {
            logits[b.0 as usize].total_cmp(&logits[a.0 as usize]).then(a.0.cmp(&b.0))
        };
        if most < words.len() {
            words.select_nth_unstable_by(most, likelier);
            words.truncate(most);
        }
        words.sort_by(likelier);
        Ok(words.into_iter().map(|(_, word)| &**word).collect())
    }

    fn entry(&self, node: Node) -> &Entry {
        &self.entries[node.0 as usize]
    }

    fn slot(&self, node: Node) -> u32 {
        self.entry(node).slot.expect("a node is read before it is used")
    }

    /// The node, its parent, and so on to the root.
    fn ancestry(&self, node: Node) -> impl Iterator<Item = Node> {
        std::iter::successors(Some(node), |&node| {
            (node != Self::ROOT).then(|| self.entry(node).parent)
        })
    }

    fn score(&mut self, node: Node) -> f32 {
        let Entry { parent, piece, score, .. } = *self.entry(node);
        score.unwrap_or_else(|| {
            let step = self.model.network.next(&self.memory, self.slot(parent) as usize, piece);
            let score = self.score(parent) + step;
            *self.entries[node.0 as usize].score.insert(score)
        })
    }

    /// Has the network read these nodes and all before them.
    fn read(&mut self, nodes: &[Node]) -> Result<(), TooLong> {
        // In the order of their numbers, parents come before their children.
        let mut unread = BTreeSet::new();
        for &node in nodes {
            let is_new = |&node: &Node| self.entry(node).slot.is_none() && unread.insert(node);
            self.ancestry(node).take_while(is_new).for_each(drop);
        }
        if self.pieces_read() + unread.len() > Self::MOST_READ {
            return Err(TooLong);
        }
        for batch in Vec::from_iter(unread).chunks(BATCH) {
            for (slot, node) in (self.pieces_read() as u32..).zip(batch) {
                self.entries[node.0 as usize].slot = Some(slot);
            }
            let row = |&node: &Node| {
                let mut path: Vec<_> = self.ancestry(node).map(|node| self.slot(node)).collect();
                path.reverse();
                Row { piece: self.entry(node).piece, path }
            };
            let rows: Vec<_> = batch.iter().map(row).collect();
            self.model.network.read(&rows, &mut self.memory);
        }
        Ok(())
    }
}
