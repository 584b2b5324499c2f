//! The paper's edit distance between phrases, which knows particles from other words.

/// Inserting or deleting a word costs 1, replacing it by one of its kind 2, and by another 4.
pub fn distance<W: Copy + Eq>(from: &[W], to: &[W], is_particle: impl Fn(W) -> bool) -> u32 {
    let mut row: Vec<u32> = (0..=to.len() as u32).collect();
    for &old in from {
        let mut diagonal = row[0];
        row[0] += 1;
        for (place, &new) in to.iter().enumerate() {
            let replacing = match old == new {
                true => 0,
                false if is_particle(old) == is_particle(new) => 2,
                false => 4,
            };
            let best = (diagonal + replacing).min(row[place] + 1).min(row[place + 1] + 1);
            diagonal = std::mem::replace(&mut row[place + 1], best);
        }
    }
    row[to.len()]
}

#[cfg(test)]
mod tests {
    fn distance(from: &str, to: &str) -> u32 {
        let words = |phrase| str::split(phrase, ' ').collect::<Vec<_>>();
        super::distance(&words(from), &words(to), |word| word.len() <= 2)
    }

    #[test]
    fn edits_cost_what_the_paper_says() {
        assert_eq!(distance("wait in line", "wait in line"), 0);
        assert_eq!(distance("wait line", "wait in a line"), 2);
        assert_eq!(distance("wait in a line", "wait in line"), 1);
        assert_eq!(distance("wait on line", "waiting in line"), 4);
    }
}
