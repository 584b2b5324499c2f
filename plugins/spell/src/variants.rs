//! The words that have several spellings, from the table that the recipe's step `dialects` writes.

use std::collections::HashMap;
use std::sync::LazyLock;

use gramd_plugin::Dialect;

/// Each line has one word's spellings, the American one first. After a colon, a spelling may have marks: `C` or `A` if
/// Canada or Australia prefers it, `c` or `a` if it passes there too, and `*` if all dialects have it in some sense.
const TABLE: &str = include_str!("../data/dialects.txt");

/// The line of each spelling.
static LINES: LazyLock<HashMap<&str, Variants>> = LazyLock::new(|| {
    let lines = TABLE.lines().map(Variants);
    lines.flat_map(|line| line.all().map(move |(spelling, _)| (spelling, line))).collect()
});

/// The spellings of one word.
#[derive(Clone, Copy)]
pub struct Variants(&'static str);

impl Variants {
    pub fn of(key: &str) -> Option<Self> {
        LINES.get(key).copied()
    }

    /// Each with its marks.
    fn all(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.0.split(' ').map(|entry| entry.split_once(':').unwrap_or((entry, "")))
    }

    /// What a Canadian or an Australian writes in place of this spelling, unless it passes there.
    pub fn correction(self, key: &str, dialect: Dialect) -> Option<&'static str> {
        let (preferred, allowed) = if dialect == Dialect::Ca { ('C', 'c') } else { ('A', 'a') };
        let (_, marks) = self.all().find(|(spelling, _)| *spelling == key)?;
        let (right, _) = self.all().find(|(_, marks)| marks.contains(preferred))?;
        (!marks.contains([preferred, allowed, '*'])).then_some(right)
    }

    /// The American spelling and the first of the others. None if they can be different words, as `check` and `cheque` are.
    pub fn pair(self) -> Option<[&'static str; 2]> {
        let mut spellings = self.all().map(|(spelling, _)| spelling);
        Some([spellings.next()?, spellings.next()?]).filter(|_| !self.0.contains('*'))
    }
}
