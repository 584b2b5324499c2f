//! The orders that are one move away from a given one.

/// Each way to move a block of words elsewhere, and to let two words change places.
pub fn neighbours(items: &[usize]) -> Vec<Vec<usize>> {
    let mut orders = Vec::new();
    for start in 0..items.len() {
        for last in start + 1..items.len() {
            for length in 1..=last - start {
                let mut moved = items.to_vec();
                moved[start..=last].rotate_left(length);
                orders.push(moved);
            }
            if last > start + 1 {
                let mut swapped = items.to_vec();
                swapped.swap(start, last);
                orders.push(swapped);
            }
        }
    }
    orders
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_other_order_of_three_is_one_move_away() {
        let mut orders = super::neighbours(&[0, 1, 2]);
        orders.sort();
        assert_eq!(orders, [[0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]]);
    }
}
