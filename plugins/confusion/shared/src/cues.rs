//! What a sentence shows around a gap, as hashes.
//!
//! An n-gram model sees only the nearest words. These cues also reach the "and" after "between", the comparative
//! before "than", and the noun that ends the phrase after "amount of".

use gramd_plugin::Tags;

const CLOSED: Tags = Tags::DETERMINER
    .or(Tags::PRONOUN)
    .or(Tags::PREPOSITION)
    .or(Tags::CONJUNCTION)
    .or(Tags::AUXILIARY)
    .or(Tags::MODAL)
    .or(Tags::CONTRACTION);
/// How many tokens on each side count.
const WINDOW: usize = 14;
const EDGE: Neighbour = Neighbour { word: 1, class: 1, is_open: false, is_adverb: false };

/// A token near the gap.
#[derive(Clone, Copy)]
pub struct Neighbour {
    word: u32,
    /// A function word or mark itself; for other words, their tags.
    class: u32,
    is_open: bool,
    is_adverb: bool,
}

impl Neighbour {
    pub fn new(key: &str, tags: Tags) -> Neighbour {
        let word = hash(key);
        let is_open = key.contains(char::is_alphabetic) && !tags.any(CLOSED);
        let class = if is_open && key != "<num>" { combine(&[tags.0]) } else { word };
        Neighbour { word, class, is_open, is_adverb: tags == Tags::ADVERB }
    }
}

pub fn hash(key: &str) -> u32 {
    key.bytes().fold(0x811C_9DC5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

pub fn combine(parts: &[u32]) -> u32 {
    let mixed = parts.iter().fold(0_u64, |mixed, &part| {
        (mixed.rotate_left(29) ^ u64::from(part) ^ 0xA076_1D64_78BD_642F)
            .wrapping_mul(0x9E37_79B9_7F4A_7C15)
    });
    (mixed >> 32) as u32
}

/// The cues of the gap between two runs of tokens, each in reading order.
pub fn around(before: &[Neighbour], after: &[Neighbour]) -> Vec<u32> {
    let left: Vec<Neighbour> = before.iter().rev().take(WINDOW).copied().collect();
    let right = &after[..after.len().min(WINDOW)];
    let (l, r) = (first::<2>(left.iter()), first::<2>(right.iter()));
    let mut cues = vec![0];
    let across: [&[u32]; 8] = [
        &[l[0].word, r[0].word],
        &[l[0].class, r[0].class],
        &[l[0].word, r[0].class],
        &[l[0].class, r[0].word],
        &[l[1].class, l[0].class, r[0].class],
        &[l[0].class, r[0].class, r[1].class],
        &[l[1].class, l[0].class, r[0].class, r[1].class],
        &[l[1].word, l[0].class, r[0].class],
    ];
    cues.extend((0..).zip(across).map(|(kind, parts)| combine(&[0, kind, combine(parts)])));
    add_side(1, &left, &mut cues);
    add_side(2, right, &mut cues);
    cues.sort_unstable();
    cues.dedup();
    cues
}

fn first<'a, const N: usize>(mut tokens: impl Iterator<Item = &'a Neighbour>) -> [Neighbour; N] {
    std::array::from_fn(|_| tokens.next().copied().unwrap_or(EDGE))
}

/// `tokens` lead away from the gap.
fn add_side(side: u32, tokens: &[Neighbour], cues: &mut Vec<u32>) {
    let near = first::<4>(tokens.iter());
    let plain = first::<2>(tokens.iter().filter(|token| !token.is_adverb));
    let frame = first::<3>(tokens.iter().filter(|token| !token.is_open));
    // The first run of content words, of which the far end is a noun phrase's head, and what follows it.
    let from_run = &tokens[tokens.iter().position(|token| token.is_open).unwrap_or(tokens.len())..];
    let (run, rest) = from_run.split_at(from_run.iter().take_while(|token| token.is_open).count());
    let ([start], [head], beyond) =
        (first(run.iter()), first(run.iter().rev()), first::<2>(rest.iter()));
    let shapes: [&[u32]; 21] = [
        &[near[0].word],
        &[near[1].word],
        &[near[0].class],
        &[near[1].class],
        &[near[2].class],
        &[near[0].word, near[1].word],
        &[near[0].word, near[1].class],
        &[near[0].class, near[1].word],
        &[near[0].class, near[1].class],
        &[near[0].class, near[1].class, near[2].class],
        &[near[0].class, near[1].class, near[2].class, near[3].class],
        &[plain[0].word],
        &[plain[0].class, plain[1].class],
        &[frame[0].word],
        &[frame[0].word, frame[1].word],
        &[frame[0].word, frame[1].word, frame[2].word],
        &[start.word],
        &[head.word],
        &[head.class],
        &[head.class, beyond[0].word],
        &[head.class, beyond[0].word, beyond[1].class],
    ];
    cues.extend((0..).zip(shapes).map(|(kind, parts)| combine(&[side, kind, combine(parts)])));
    for (distance, token) in tokens.iter().enumerate() {
        cues.extend([
            combine(&[side, 100, token.word]),
            combine(&[side, 101, token.class, u32::from(distance < 6)]),
        ]);
    }
}
