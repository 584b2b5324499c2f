//! Clusters of words that are used alike, by the exchange algorithm (Kneser and Ney 1993): each word in turn moves to
//! the cluster where a model of cluster bigrams likes the corpus best.

use gramd_index::{Counts, RESERVED_WORDS, WordId};

pub const COUNT: usize = 600;

const PASSES: usize = 7;

/// Rarer words have too few neighbours to go by. They join the rare words of their tag class.
const LEAST_COUNT: u64 = 25;
const RARE_COUNT: u64 = 200;

/// The cost of mixing tag classes in a cluster, as so many more neighbours that stand for a word's tag class.
const TAG_WEIGHT: f32 = 8.0;

type Neighbours = Vec<(u32, f32)>;

/// Each word's cluster.
pub fn assign(counts: &Counts, tags: &[u8]) -> Vec<u16> {
    let frequency = |word: usize| counts.count(&[WordId(word as u32)]);
    let reserved = RESERVED_WORDS.len();
    let (mut before, mut after) =
        (vec![Neighbours::new(); tags.len()], vec![Neighbours::new(); tags.len()]);
    for (gram, count) in counts.iter() {
        if let [first, second] = *gram
            && first != second
        {
            after[first.0 as usize].push((second.0, count as f32));
            before[second.0 as usize].push((first.0, count as f32));
        }
    }

    // The commonest words start alone, and the others with their tag class.
    let alone = COUNT - 100;
    let start = |word: usize| {
        if word < alone {
            word
        } else {
            COUNT - 1 - (255 - usize::from(tags[word])) % (COUNT - alone)
        }
    };
    let mut clusters: Vec<u16> = (0..tags.len()).map(|word| start(word) as u16).collect();
    let movable: Vec<usize> =
        (reserved..tags.len()).filter(|&word| frequency(word) >= LEAST_COUNT).collect();
    for pass in 0..PASSES {
        let mut table = Table::new(&clusters, &after, tags, &movable);
        let mut moved = 0;
        for &word in &movable {
            let profile = Profile {
                before: by_cluster(&before[word], &clusters),
                after: by_cluster(&after[word], &clusters),
                tag: tags[word],
            };
            table.add(&profile, clusters[word].into(), -1.0);
            let best = table.best(&profile, reserved);
            table.add(&profile, best, 1.0);
            moved += usize::from(best != usize::from(clusters[word]));
            clusters[word] = best as u16;
        }
        eprintln!("clusters: pass {} moved {moved} of {} words", pass + 1, movable.len());

        let mut votes = vec![[0u32; COUNT]; 256];
        for &word in &movable {
            votes[usize::from(tags[word])][usize::from(clusters[word])] +=
                if frequency(word) < RARE_COUNT { 100 } else { 1 };
        }
        let homes: Vec<_> = votes
            .iter()
            .map(|votes| {
                (reserved..COUNT).max_by_key(|&cluster| votes[cluster]).unwrap_or(reserved) as u16
            })
            .collect();
        for word in (reserved..tags.len()).filter(|&word| frequency(word) < LEAST_COUNT) {
            clusters[word] = homes[usize::from(tags[word])];
        }
    }
    clusters
}

/// A word's neighbours by cluster, and its tag class.
struct Profile {
    before: Vec<(usize, f32)>,
    after: Vec<(usize, f32)>,
    tag: u8,
}

fn by_cluster(neighbours: &Neighbours, clusters: &[u16]) -> Vec<(usize, f32)> {
    let mut sums = [0.0; COUNT];
    neighbours
        .iter()
        .for_each(|&(word, count)| sums[usize::from(clusters[word as usize])] += count);
    sums.into_iter().enumerate().filter(|&(_, sum)| sum > 0.0).collect()
}

/// Counts with a column for each cluster.
struct Table {
    /// By the cluster before it, by the one after it, and by tag class.
    following: Vec<[f32; COUNT]>,
    preceding: Vec<[f32; COUNT]>,
    tagged: Vec<[f32; COUNT]>,
    /// Each column's sum in those three.
    totals: [[f32; COUNT]; 3],
}

impl Table {
    fn new(clusters: &[u16], after: &[Neighbours], tags: &[u8], movable: &[usize]) -> Self {
        let rows = |count| vec![[0.0; COUNT]; count];
        let mut table = Self {
            following: rows(COUNT),
            preceding: rows(COUNT),
            tagged: rows(256),
            totals: [[0.0; COUNT]; 3],
        };
        for (neighbours, &first) in after.iter().zip(clusters) {
            by_cluster(neighbours, clusters)
                .into_iter()
                .for_each(|(second, count)| table.add_pair(first.into(), second, count));
        }
        movable
            .iter()
            .for_each(|&word| table.add_tag(tags[word], clusters[word].into(), TAG_WEIGHT));
        table
    }

    fn add_pair(&mut self, first: usize, second: usize, count: f32) {
        self.following[first][second] += count;
        self.totals[0][second] += count;
        self.preceding[second][first] += count;
        self.totals[1][first] += count;
    }

    fn add_tag(&mut self, tag: u8, cluster: usize, count: f32) {
        self.tagged[usize::from(tag)][cluster] += count;
        self.totals[2][cluster] += count;
    }

    fn add(&mut self, word: &Profile, cluster: usize, sign: f32) {
        word.before.iter().for_each(|&(first, count)| self.add_pair(first, cluster, sign * count));
        word.after.iter().for_each(|&(second, count)| self.add_pair(cluster, second, sign * count));
        self.add_tag(word.tag, cluster, sign * TAG_WEIGHT);
    }

    fn best(&self, word: &Profile, first_cluster: usize) -> usize {
        let mut gains = [0.0; COUNT];
        let tag = [(usize::from(word.tag), TAG_WEIGHT)];
        let parts = [
            (&self.following, &word.before[..]),
            (&self.preceding, &word.after[..]),
            (&self.tagged, &tag[..]),
        ];
        for ((rows, counts), totals) in parts.into_iter().zip(&self.totals) {
            counts.iter().for_each(|&(row, count)| add_growth(&mut gains, &rows[row], count, 1.0));
            add_growth(&mut gains, totals, counts.iter().map(|&(_, count)| count).sum(), -1.0);
        }
        (first_cluster..COUNT)
            .max_by(|&first, &second| gains[first].total_cmp(&gains[second]))
            .unwrap_or(first_cluster)
    }
}

/// Adds, for each cell n, how much n log n grows when `count` is added, but for a term that is the same for all.
fn add_growth(gains: &mut [f32; COUNT], cells: &[f32; COUNT], count: f32, sign: f32) {
    // The growth is count * (log m + 1) for an m between n + count / e and n + count / 2.
    for (gain, cell) in gains.iter_mut().zip(cells) {
        *gain += sign * count * log2(cell.max(0.0) + 0.4 * count + f32::MIN_POSITIVE);
    }
}

/// Good to four places, and plain enough for the compiler to do several at once.
#[inline]
fn log2(value: f32) -> f32 {
    let bits = value.to_bits();
    let mantissa = f32::from_bits(bits & 0x007F_FFFF | 0x3F80_0000);
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    let square = ratio * ratio;
    ((bits >> 23) as i32 - 127) as f32
        + 2.0 * std::f32::consts::LOG2_E * ratio * (1.0 + square * (1.0 / 3.0 + square * 0.215))
}
