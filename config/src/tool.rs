//! The other checkers whose settings can be imported.

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Tool {
    Typos,
    Codespell,
    Cspell,
    Vale,
}

impl Tool {
    pub const NAMED: [(&str, Tool); 4] = [
        ("typos", Tool::Typos),
        ("codespell", Tool::Codespell),
        ("cspell", Tool::Cspell),
        ("vale", Tool::Vale),
    ];
}
