//! Boosted decision trees.

use crate::{Damaged, bytes::Reader};

/// Trees walked side by side, so that the processor overlaps their steps.
const LANES: usize = 8;

/// A test of one feature: against a threshold, or for membership of a set of categories.
///
/// Each node has both, one of which never holds, so that a step needs no branch. A leaf leads back to itself.
#[derive(Clone, Copy, Debug)]
struct Node {
    feature: u16,
    set: u16,
    threshold: f32,
    /// The next node if the test fails. The one after it is next if the test holds.
    next: u32,
    value: f32,
}

#[derive(Clone, Debug)]
struct Group {
    roots: [u32; LANES],
    depth: u32,
    /// Once the sum up to here is below this, the later trees cannot make it matter.
    floor: f32,
}

/// A linear term in some features plus a sum of trees, giving log-odds. That term carries the trend to values that
/// training seldom saw, where trees alone are erratic.
#[derive(Clone, Debug, Default)]
pub struct Forest {
    slopes: Vec<(usize, f32)>,
    nodes: Vec<Node>,
    sets: Vec<[u32; 8]>,
    groups: Vec<Group>,
}

impl Forest {
    /// Reads what `model/steps/judge/export.py` wrote, for rows of `width` features.
    pub(crate) fn read(reader: &mut Reader, width: usize) -> Result<Self, Damaged> {
        let slopes = reader.list(|reader| Ok((reader.u32()? as usize, reader.f32()?)))?;
        let nodes = reader.list(|reader| {
            Ok(Node {
                feature: reader.u16()?,
                set: reader.u16()?,
                threshold: reader.f32()?,
                next: reader.u32()?,
                value: reader.f32()?,
            })
        })?;
        let sets = reader.list(Reader::words)?;
        let groups = reader.list(|reader| {
            Ok(Group { roots: reader.words()?, depth: reader.u32()?, floor: reader.f32()? })
        })?;

        let is_sound = |(place, node): (usize, &Node)| {
            let is_leaf =
                node.next as usize == place && node.set == 0 && node.threshold == f32::INFINITY;
            usize::from(node.feature) < width
                && usize::from(node.set) < sets.len()
                && (is_leaf || node.next as usize + 1 < nodes.len())
        };
        let roots_exist =
            groups.iter().flat_map(|group| group.roots).all(|root| (root as usize) < nodes.len());
        if slopes.iter().all(|&(feature, _)| feature < width)
            && nodes.iter().enumerate().all(is_sound)
            && roots_exist
            && sets.first().is_none_or(|set| *set == [0; 8])
        {
            Ok(Self { slopes, nodes, sets, groups })
        } else {
            Err(Damaged)
        }
    }

    pub fn is_empty(&self) -> bool {
        self.groups.is_empty()
    }

    /// The log-odds of a row. Returns −∞ once the sum is `slack` under a floor.
    pub fn score(&self, row: &[f32], slack: f32) -> f32 {
        let mut sum: f32 = self.slopes.iter().map(|&(feature, slope)| slope * row[feature]).sum();
        for group in &self.groups {
            let mut places = group.roots;
            for _ in 0..group.depth {
                for place in &mut places {
                    let node = &self.nodes[*place as usize];
                    let value = row[usize::from(node.feature)];
                    // Adding this leaves a whole number in the low bits, far faster than a cast does.
                    let category = (value + (3 << 22) as f32).to_bits() as u8;
                    let in_set = self.sets[usize::from(node.set)][usize::from(category >> 5)]
                        >> (category & 31)
                        & 1;
                    *place = node.next + (u32::from(value > node.threshold) | in_set);
                }
            }
            sum += places.iter().map(|&place| self.nodes[place as usize].value).sum::<f32>();
            if sum + slack < group.floor {
                return f32::NEG_INFINITY;
            }
        }
        sum
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// One tree: is feature 0 over 1? Then 5. Else, is feature 1 category 40? Then 2, else -3.
    fn forest(floor: f32) -> Forest {
        let leaf = |next, value| Node { feature: 0, set: 0, threshold: f32::INFINITY, next, value };
        let nodes = vec![
            leaf(0, 0.0),
            Node { feature: 0, set: 0, threshold: 1.0, next: 2, value: 0.0 },
            Node { feature: 1, set: 1, threshold: f32::INFINITY, next: 4, value: 0.0 },
            leaf(3, 5.0),
            leaf(4, -3.0),
            leaf(5, 2.0),
        ];
        let groups = vec![Group { roots: [1, 0, 0, 0, 0, 0, 0, 0], depth: 2, floor }];
        Forest {
            slopes: vec![(0, 0.5)],
            nodes,
            sets: vec![[0; 8], [0, 1 << 8, 0, 0, 0, 0, 0, 0]],
            groups,
        }
    }

    #[test]
    fn rows_reach_their_leaves() {
        let scores =
            [[2.0, 0.0], [1.0, 40.0], [0.0, 41.0]].map(|row| forest(f32::MIN).score(&row, 0.0));
        assert_eq!(scores, [6.0, 2.5, -3.0]);
    }

    #[test]
    fn a_hopeless_row_is_dropped_unless_there_is_slack() {
        assert_eq!(forest(-1.0).score(&[0.0, 0.0], 0.0), f32::NEG_INFINITY);
        assert_eq!(forest(-1.0).score(&[0.0, 0.0], 2.5), -3.0);
    }
}
