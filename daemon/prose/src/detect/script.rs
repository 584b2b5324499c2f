//! The `#!` line of a script.

use crate::{Format, Language};

/// Interpreters that are not named as their language is, without any version number.
const INTERPRETERS: &[(Language, &[&str])] = &[
    (Language::Clojure, &["bb"]),
    (Language::Elixir, &["elixir"]),
    (Language::Haskell, &["runghc", "runhaskell", "stack", "cabal"]),
    (Language::JavaScript, &["node", "nodejs", "deno", "bun", "ts-node", "tsx", "zx", "gjs"]),
    (Language::Lua, &["luajit", "texlua"]),
    (Language::Make, &["gmake", "just"]),
    (Language::Python, &["pypy", "uv", "pipx", "ipython", "micropython"]),
    (Language::R, &["rscript"]),
    (Language::Ruby, &["jruby", "crystal"]),
    (Language::Rust, &["rust-script", "cargo"]),
    (Language::Shell, &["ash", "dash", "ksh", "mksh", "csh", "tcsh", "fish", "bats", "busybox"]),
];

/// The command in the text's `#!` line, if it has one. Rust's `#![…]` is none.
pub fn command(text: &str) -> Option<&str> {
    let command = text.strip_prefix("#!")?.split(['\n', '\r']).next()?.trim();
    let program = command.split_whitespace().next()?;
    let is_path = program.contains(['/', '\\']) || program.starts_with(['@', '$']);
    (!program.starts_with('[') && (is_path || language(command).is_some())).then_some(command)
}

/// The language of the interpreter that a command such as `/usr/bin/env -S python3 -u` runs.
pub fn language(command: &str) -> Option<Language> {
    let mut words = command.split_whitespace();
    let program = loop {
        let word = words.next()?;
        let name = word.rsplit(['/', '\\']).next()?;
        if matches!(word, "-u" | "-C" | "-P") {
            words.next();
        } else if name != "env" && !word.starts_with('-') && !word.contains('=') {
            break name.trim_matches('@').to_ascii_lowercase();
        }
    };
    let name = program.trim_end_matches(".exe");
    let name = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
    match (INTERPRETERS.iter().find(|(_, names)| names.contains(&name)), Format::from_name(name)) {
        (Some(&(language, _)), _) | (None, Some(Format::Code(language))) => Some(language),
        _ => None,
    }
}
