//! Reads the bundled confusion sets, in the format that `data/sets.txt` describes.

use gramd_plugin::LogProb;

/// Slips as rare as this are not worth the judge's time where the text is well attested as it stands.
pub const SPECULATIVE: LogProb = -3.5;

/// Each phrase in `written` may be a slip for each other phrase in `meant`.
#[derive(Debug, PartialEq)]
pub struct Set<'a> {
    pub written: Vec<&'a str>,
    pub meant: Vec<&'a str>,
    pub likelihood: LogProb,
}

/// The sets in the order of the file, or what is wrong with it.
pub fn bundled() -> Result<Vec<Set<'static>>, String> {
    parse(include_str!("../../data/sets.txt"))
}

fn parse(text: &str) -> Result<Vec<Set<'_>>, String> {
    let mut sets = Vec::new();
    let mut likelihood = None;
    for line in text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let fault = || format!("the bundled sets have a malformed line: {line}");
        if let Some(number) = line.strip_prefix('[').and_then(|line| line.strip_suffix(']')) {
            likelihood = number.parse().ok();
            continue;
        }
        let mut meant: Vec<&str> = line.split([',', '>']).map(str::trim).collect();
        if meant.len() < 2 || meant.contains(&"") {
            return Err(fault());
        }
        let written = if line.contains('>') { vec![meant.remove(0)] } else { meant.clone() };
        sets.push(Set { written, meant, likelihood: likelihood.ok_or_else(fault)? });
    }
    Ok(sets)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_set_has_the_likelihood_above_it() {
        let both = Set { written: vec!["a", "b c"], meant: vec!["a", "b c"], likelihood: -2.0 };
        let one_way = Set { written: vec!["d"], meant: vec!["e", "f"], likelihood: -3.0 };
        assert_eq!(parse("# note\n[-2]\na, b c\n\n[-3]\nd > e, f"), Ok(vec![both, one_way]));
    }

    #[test]
    fn a_malformed_line_is_refused() {
        for text in ["a, b", "[often]\na, b", "[-2]\na", "[-2]\na, , b"] {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}
