//! The model's file, which is used as it is.
//!
//! After the magic come the numbers of words, of features and of weights, and then these lists. All numbers are
//! little-endian, and a weight is a signed byte in steps of 1/16.
//!
//! | list | each item |
//! |---|---|
//! | transitions | a weight, for each tag and each tag after it |
//! | words, by hash | the hash (4 bytes), the class (2) and the cluster (2) |
//! | features, by hash | the hash (4 bytes), and where its weights end (4) |
//! | weights | a tag (1 byte) and its weight |

use crate::{Profile, Scores, TAGS};

const MAGIC: &[u8; 8] = b"gramdps1";
const STEP: f32 = 1.0 / 16.0;

#[derive(Debug)]
pub struct Damaged;

impl std::fmt::Display for Damaged {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("the model of the parts of speech is damaged")
    }
}

impl std::error::Error for Damaged {}

pub struct Tagger<'a> {
    /// By the earlier tag.
    pub(crate) transitions: Vec<Scores>,
    words: &'a [[u8; 8]],
    features: &'a [[u8; 8]],
    weights: &'a [[u8; 2]],
}

/// An item's hash, and the number after it.
fn halves(item: &[u8; 8]) -> (u32, u32) {
    let both = u64::from_le_bytes(*item);
    (both as u32, (both >> 32) as u32)
}

fn weight(byte: u8) -> f32 {
    f32::from(byte as i8) * STEP
}

impl<'a> Tagger<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self, Damaged> {
        let mut rest = bytes.strip_prefix(MAGIC).ok_or(Damaged)?;
        let mut take = |length: usize| rest.split_off(..length).ok_or(Damaged);
        let counts: &[[u8; 4]] = take(12)?.as_chunks().0;
        let count = |place: usize| u32::from_le_bytes(counts[place]) as usize;
        let rows: &[[u8; TAGS.len()]] = take(TAGS.len() * TAGS.len())?.as_chunks().0;
        Ok(Self {
            transitions: rows.iter().map(|row| row.map(weight)).collect(),
            words: take(count(0).saturating_mul(8))?.as_chunks().0,
            features: take(count(1).saturating_mul(8))?.as_chunks().0,
            weights: take(count(2).saturating_mul(2))?.as_chunks().0,
        })
    }

    pub(crate) fn profile(&self, hash: u32) -> Profile {
        let found = self.words.binary_search_by_key(&hash, |word| halves(word).0);
        let both = found.map_or(0, |place| halves(&self.words[place]).1);
        Profile { class: both as u16, cluster: (both >> 16) as u16 }
    }

    pub(crate) fn add_weights(&self, feature: u32, scores: &mut Scores) {
        let Ok(place) = self.features.binary_search_by_key(&feature, |it| halves(it).0) else {
            return;
        };
        let end = |place: usize| halves(&self.features[place]).1 as usize;
        let own = self.weights.get(place.checked_sub(1).map_or(0, end)..end(place));
        for &[tag, byte] in own.unwrap_or_default() {
            scores[usize::from(tag) % TAGS.len()] += weight(byte);
        }
    }
}

/// A model on its way into a file.
pub struct Parts {
    pub transitions: Vec<Scores>,
    /// By [`word_hash`](crate::word_hash).
    pub words: std::collections::BTreeMap<u32, Profile>,
    pub features: std::collections::BTreeMap<u32, Scores>,
}

impl Parts {
    /// Weights that are closer to 0 than `least` are left out.
    pub fn to_bytes(&self, least: f32) -> Vec<u8> {
        let byte = |weight: f32| (weight / STEP).round() as i8 as u8;
        let (mut features, mut weights) = (Vec::new(), Vec::new());
        for (&hash, scores) in &self.features {
            let before = weights.len();
            let kept = (0..).zip(scores).filter(|(_, weight)| weight.abs() >= least);
            weights.extend(kept.map(|(tag, &weight)| [tag, byte(weight)]));
            features.extend((weights.len() > before).then_some([hash, weights.len() as u32]));
        }
        let word = |(&hash, it): (&u32, &Profile)| {
            [hash, u32::from(it.class) | u32::from(it.cluster) << 16]
        };
        let counts = [self.words.len(), features.len(), weights.len()].map(|count| count as u32);
        let mut bytes = MAGIC.to_vec();
        bytes.extend(counts.into_iter().flat_map(u32::to_le_bytes));
        bytes.extend(self.transitions.iter().flatten().map(|&weight| byte(weight)));
        bytes.extend(
            self.words.iter().map(word).chain(features).flatten().flat_map(u32::to_le_bytes),
        );
        bytes.extend(weights.into_iter().flatten());
        bytes
    }
}
