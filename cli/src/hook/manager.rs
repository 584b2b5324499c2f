//! The arguments that a hook manager passes: those from its settings, and then the names of files.

use std::ffi::OsStr;
use std::path::PathBuf;

use clap::Parser;

use crate::check;

/// Check the files that a hook manager names
#[derive(Parser)]
#[command(name = "gramd hook run files --", no_binary_name = true)]
struct Passed {
    #[command(flatten)]
    check: check::Args,
}

/// pre-commit puts its `args` among the files, after any `--`. So what starts with a hyphen is an
/// option of `gramd check`, unless a file has that name. A wrong option ends the process, as elsewhere.
pub fn parse(passed: &[PathBuf]) -> check::Args {
    let looks_like_option = |it: &PathBuf| it.as_os_str().as_encoded_bytes().starts_with(b"-");
    let (files, rest): (Vec<_>, Vec<_>) =
        passed.iter().partition(|it| looks_like_option(it) && it.symlink_metadata().is_ok());
    let (rest, files) = (rest.into_iter().filter(|it| it.as_os_str() != "--"), files.into_iter());
    let words = rest.map(|it| it.as_os_str()).chain([OsStr::new("--")]);
    Passed::parse_from(words.chain(files.map(|it| it.as_os_str()))).check
}
