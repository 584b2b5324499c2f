//! Counts and names the paths that a run passes over.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use gramd_project::Skip;

use super::input::Skipped;
use crate::terminal::{self, counted};

/// How many extensions of unknown format the summary names.
const MOST_EXTENSIONS: usize = 3;

#[derive(Default)]
pub struct Skips {
    /// Whether each path is printed.
    pub are_listed: bool,
    /// Whether any of them got a warning.
    pub has_warned: bool,
    counts: BTreeMap<Skip, usize>,
    unknown_extensions: BTreeMap<String, usize>,
}

impl Skips {
    pub fn add(&mut self, Skipped { path, reason, is_unexpected }: Skipped) {
        *self.counts.entry(reason).or_default() += 1;
        if let Some(extension) = path.extension().filter(|_| reason == Skip::UnknownFormat) {
            let extension = extension.to_string_lossy().to_lowercase();
            *self.unknown_extensions.entry(extension).or_default() += 1;
        }
        let line = || format!("{}: skipped{}", path.display(), explanation(reason));
        if is_unexpected {
            self.has_warned = true;
            let hint =
                if reason == Skip::UnknownFormat { "; `--as text` checks all of it" } else { "" };
            terminal::warning(line() + hint);
        } else if self.are_listed {
            // In a CI log, a line that starts with "::" is a command.
            terminal::note(format_args!("note: {}", line()));
        }
    }

    /// A phrase for each reason, such as "2 binary files".
    pub fn phrases(&self) -> impl Iterator<Item = String> {
        self.counts.iter().map(|(reason, &number)| match reason {
            Skip::Excluded => counted(number, "excluded path"),
            Skip::Binary => counted(number, "binary file"),
            Skip::UnknownEncoding => counted(number, "file") + " of unknown encoding",
            Skip::UnknownFormat => {
                counted(number, "file") + " of unknown format" + &self.commonest()
            }
            Skip::LargeData => counted(number, "large data file"),
            Skip::Generated => counted(number, "generated file"),
            Skip::Vendored => counted(number, "vendored file"),
            Skip::Licence => counted(number, "licence"),
            Skip::Hidden => counted(number, "hidden path"),
            Skip::Link => counted(number, "symbolic link"),
            Skip::Untracked => counted(number, "untracked path"),
        })
    }

    /// Whether `--list-skipped` would tell more.
    pub fn has_unlisted(&self) -> bool {
        !self.are_listed && self.counts.values().sum::<usize>() > usize::from(self.has_warned)
    }

    fn commonest(&self) -> String {
        let mut extensions = Vec::from_iter(&self.unknown_extensions);
        extensions.sort_by_key(|&(_, count)| Reverse(count));
        let named = extensions.iter().take(MOST_EXTENSIONS);
        let named: Vec<_> =
            named.map(|(extension, count)| format!("{count} .{extension}")).collect();
        if named.is_empty() { String::new() } else { format!(" ({})", named.join(", ")) }
    }
}

fn explanation(reason: Skip) -> &'static str {
    match reason {
        Skip::Excluded => ", as the settings exclude it",
        Skip::Binary => " as binary; it has a NUL byte",
        Skip::UnknownEncoding => ", as its encoding is unknown; save it as UTF-8",
        Skip::UnknownFormat => ", as its format is unknown",
        Skip::LargeData => ", as it is data over the document size limit",
        Skip::Generated => ", as it is generated",
        Skip::Vendored => ", as it is vendored",
        Skip::Licence => ", as it is a licence",
        Skip::Hidden => ", as it is hidden and git does not track it",
        Skip::Link => ", as it is a symbolic link",
        Skip::Untracked => ", as git does not track it; stage it with `git add`",
    }
}
