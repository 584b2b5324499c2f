//! The arithmetic in a `metric` rule. A comparison is 1 or 0.

use crate::definition::Result;

/// No formula is longer, so none is nested deep enough to overflow the stack.
const MOST_BYTES: usize = 1000;

type Binary = fn(f64, f64) -> f64;

/// From the weakest to the strongest. A sign comes before any other that it starts with.
const OPERATORS: [&[(&str, Binary)]; 5] = [
    &[("||", |a, b| f64::from(a != 0.0 || b != 0.0))],
    &[("&&", |a, b| f64::from(a != 0.0 && b != 0.0))],
    &[
        ("==", |a, b| f64::from(a == b)),
        ("!=", |a, b| f64::from(a != b)),
        ("<=", |a, b| f64::from(a <= b)),
        (">=", |a, b| f64::from(a >= b)),
        ("<", |a, b| f64::from(a < b)),
        (">", |a, b| f64::from(a > b)),
    ],
    &[("+", |a, b| a + b), ("-", |a, b| a - b)],
    &[("*", |a, b| a * b), ("/", |a, b| a / b), ("%", |a, b| a % b)],
];

/// Those with one argument ignore the second.
const FUNCTIONS: [(&str, Binary); 9] = [
    ("math.abs", |a, _| a.abs()),
    ("math.ceil", |a, _| a.ceil()),
    ("math.floor", |a, _| a.floor()),
    ("math.log", |a, _| a.ln()),
    ("math.log10", |a, _| a.log10()),
    ("math.max", f64::max),
    ("math.min", f64::min),
    ("math.pow", f64::powf),
    ("math.sqrt", |a, _| a.sqrt()),
];

pub enum Formula {
    Number(f64),
    Variable(usize),
    Applied(Binary, Box<[Formula; 2]>),
}

impl Formula {
    pub fn parse(text: &str, variables: &[&str]) -> Result<Self> {
        if text.len() > MOST_BYTES {
            return Err("its formula is too long".into());
        }
        let mut parser = Parser { rest: text, variables };
        let formula = parser.level(0).filter(|_| parser.rest.trim().is_empty());
        formula.ok_or_else(|| format!("its formula cannot be read at `{:.40}`", parser.rest.trim()))
    }

    pub fn value(&self, variables: &[f64]) -> f64 {
        match self {
            Self::Number(number) => *number,
            Self::Variable(place) => variables[*place],
            Self::Applied(function, both) => {
                function(both[0].value(variables), both[1].value(variables))
            }
        }
    }
}

struct Parser<'a> {
    rest: &'a str,
    variables: &'a [&'a str],
}

impl Parser<'_> {
    fn takes(&mut self, sign: &str) -> bool {
        self.rest.trim_start().strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn level(&mut self, level: usize) -> Option<Formula> {
        let Some(operators) = OPERATORS.get(level) else { return self.operand() };
        let mut left = self.level(level + 1)?;
        while let Some(&(_, operator)) = operators.iter().find(|(sign, _)| self.takes(sign)) {
            left = Formula::Applied(operator, [left, self.level(level + 1)?].into());
        }
        Some(left)
    }

    fn operand(&mut self) -> Option<Formula> {
        if self.takes("-") {
            return Some(Formula::Applied(
                |a, b| a - b,
                [Formula::Number(0.0), self.operand()?].into(),
            ));
        } else if self.takes("(") {
            return self.level(0).filter(|_| self.takes(")"));
        }
        let start = self.rest.trim_start();
        let after = start
            .trim_start_matches(|it: char| it.is_ascii_alphanumeric() || it == '.' || it == '_');
        let name = &start[..start.len() - after.len()];
        if let Some(&(_, function)) = FUNCTIONS.iter().find(|(known, _)| *known == name) {
            self.rest = after.trim_start().strip_prefix('(')?;
            let first = self.level(0)?;
            let second = if self.takes(",") { self.level(0)? } else { Formula::Number(f64::NAN) };
            return self.takes(")").then(|| Formula::Applied(function, [first, second].into()));
        }
        let variable =
            self.variables.iter().position(|&known| known == name).map(Formula::Variable);
        variable.or_else(|| name.parse().ok().map(Formula::Number)).inspect(|_| self.rest = after)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn operators_bind_as_in_arithmetic() {
        let value = |text| Formula::parse(text, &["words"]).map(|it| it.value(&[16.0]));
        assert_eq!(value("2 + 3 * math.sqrt(words) - -1"), Ok(15.0));
        assert_eq!(value("(words - 4 - 2) / 2 >= 5 && 1 < 2"), Ok(1.0));
        assert_eq!(value("2 * lines"), Err("its formula cannot be read at `lines`".into()));
    }
}
