//! Finds what is lined up by hand, in any format: the columns of a table, the side of a box, an underline.

/// How many bytes on each side of an edit hold its own line and the next one, if they are part of a table.
const REACH: usize = 1000;

pub fn changes_width(old: &str, new: &str) -> bool {
    let width = |line: &str| line.chars().count();
    !old.split('\n').map(width).eq(new.split('\n').map(width))
}

/// Whether something between `at` and the end of its line is lined up with the line above or below.
pub fn are_after(text: &str, at: usize) -> bool {
    let before = &text[text.ceil_char_boundary(at.saturating_sub(REACH))..at];
    let before = before.trim_start_matches('\u{feff}');
    let after = &text[at..text.floor_char_boundary(at + REACH)];
    let (mut upwards, mut downwards) = (before.rsplit('\n'), after.split('\n'));
    let [head, above] = [upwards.next(), upwards.next()].map(Option::unwrap_or_default);
    let [tail, below] = [downwards.next(), downwards.next()].map(Option::unwrap_or_default);
    let (line, column) = ([head, tail].concat(), head.chars().count());
    let neighbours = [columns(above), columns(below)].concat();
    is_underline(below.trim_end(), line.trim_end())
        || columns(&line).iter().any(|it| *it >= column && neighbours.contains(it))
}

fn is_underline(rule: &str, title: &str) -> bool {
    !changes_width(rule, title)
        && ["===", "---", "~~~", "^^^", "***", "###", "───"].iter().any(|it| rule.ends_with(it))
}

/// The places of a line's bars, and of what follows its gaps.
fn columns(line: &str) -> Vec<usize> {
    let is_border = !line.contains(char::is_alphanumeric);
    let (mut columns, mut gap, mut previous) = (Vec::new(), 0, ' ');
    for (column, character) in line.trim_end().chars().enumerate() {
        if character == ' ' {
            gap += 1;
            continue;
        }
        let is_joint = is_border && "+┼┬┴┤┐┘".contains(character);
        let least_gap = match previous {
            _ if is_border => 1,
            // Many put two spaces after a sentence.
            '.' | '?' | '!' => 3,
            _ => 2,
        };
        if "|│║".contains(character) || is_joint || gap >= least_gap {
            columns.push(column);
        }
        (gap, previous) = (0, character);
    }
    columns
}
