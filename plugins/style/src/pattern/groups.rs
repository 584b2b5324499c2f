//! Vale joins a rule's tokens into one pattern, so the numbers of their groups run on from one token to the next.

use fancy_regex::Expr;

use super::dialect;

/// The tokens, each with the numbers that its `\1`, `\2` and so on have where it alone follows `before`.
pub fn separated(before: &str, tokens: &[&str]) -> Vec<String> {
    let (shared, mut passed) = (count(before), 0);
    let separate = |token: &&str| {
        let own = renumbered(token, |it| if it > shared + passed { it - passed } else { it });
        passed += count(token);
        own
    };
    tokens.iter().map(separate).collect()
}

/// How many groups a pattern has.
fn count(pattern: &str) -> usize {
    fn below(tree: &Expr) -> usize {
        usize::from(matches!(tree, Expr::Group(_))) + tree.children_iter().map(below).sum::<usize>()
    }
    if !pattern.contains('(') {
        return 0;
    }
    Expr::parse_tree(&dialect::translate(pattern)).map_or(0, |tree| below(&tree.expr))
}

fn renumbered(pattern: &str, new_number: impl Fn(usize) -> usize) -> String {
    let (mut new, mut rest) = (String::new(), pattern);
    while let Some((before, after)) = rest.split_once('\\') {
        new.extend([before, "\\"]);
        rest = after.trim_start_matches(|it: char| it.is_ascii_digit());
        match after[..after.len() - rest.len()].parse() {
            Ok(number) => new.push_str(&new_number(number).to_string()),
            Err(_) => {
                let (escaped, others) = after.split_at(after.ceil_char_boundary(1));
                new.push_str(escaped);
                rest = others;
            }
        }
    }
    new + rest
}
