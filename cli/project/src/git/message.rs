//! Which lines of a commit message git will keep.

use std::iter;
use std::path::Path;
use std::process::Command;

use super::output;

const SCISSORS: &str = " ------------------------ >8 ------------------------";
/// How git's instructions say what becomes of comments.
const KEPT: &str = "will be kept;";
const IGNORED: &str = "will be ignored";
/// The characters that git chooses from when `core.commentChar` is `auto`.
const AUTOMATIC_MARKERS: &str = "#;@!$%^&|:";

/// Git's comment character and cleanup mode.
#[derive(Clone, Debug)]
pub struct MessageRules {
    marker: String,
    cleanup: String,
}

impl Default for MessageRules {
    fn default() -> Self {
        Self { marker: "#".into(), cleanup: "default".into() }
    }
}

impl MessageRules {
    /// Asks git, in a folder of the work tree or in the folder that holds the message. If git
    /// fails, its defaults hold.
    pub fn in_folder(folder: &Path) -> Self {
        let keys = r"^(core\.comment(char|string)|commit\.cleanup)$";
        let mut command = Command::new("git");
        command
            .args(["config", "-z", "--get-regexp", keys])
            .current_dir(Path::new(".").join(folder));
        let entries = output(&mut command).unwrap_or_default();
        let mut rules = Self::default();
        for entry in String::from_utf8_lossy(&entries).split('\0') {
            match entry.split_once('\n') {
                Some(("commit.cleanup", mode)) => rules.cleanup = mode.into(),
                Some((_, marker)) if !marker.is_empty() => rules.marker = marker.into(),
                _ => {}
            }
        }
        rules
    }

    /// The message down to the scissors line, with spaces in place of the lines that git drops or
    /// wrote itself. Every byte offset stays as it was.
    ///
    /// By default git drops comments only if the message went through an editor.
    pub fn without_comments(&self, text: &str, was_edited: bool) -> String {
        let mut lines: Vec<_> = text.split_inclusive('\n').collect();
        let marker =
            if self.marker == "auto" { chosen_marker(&lines) } else { Some(&*self.marker) };
        let Some(marker) = marker else { return text.to_owned() };
        let scissors = lines.iter().position(|line| after(line, marker) == Some(SCISSORS));
        lines.truncate(scissors.unwrap_or(lines.len()));

        let is_comment = |line: &str| line.starts_with(marker);
        let runs: Vec<_> = lines.chunk_by(|a, b| is_comment(a) == is_comment(b)).collect();
        let has_line = |run: &[&str], test: &dyn Fn(&str) -> bool| {
            run.iter().any(|line| after(line, marker).is_some_and(test))
        };
        // Git's instructions have a line that is only the marker, and its lists of files have tabs.
        // Without an editor it writes none, unless the user's editor is the one that stands for none.
        let are_instructions = |run| {
            let names_mode = |rest: &str| rest.contains(KEPT) || rest.contains(IGNORED);
            has_line(run, &str::is_empty)
                && (was_edited || scissors.is_some() || has_line(run, &names_mode))
        };
        let is_from_git =
            |run| are_instructions(run) || has_line(run, &|rest| rest.starts_with('\t'));
        let instructions = runs.last().filter(|run| are_instructions(run));

        // A hook cannot see `--cleanup`, but what git wrote into the message shows the mode.
        let drops_comments = match (self.cleanup.as_str(), instructions) {
            (_, Some(run)) if has_line(run, &|rest| rest.contains(KEPT)) => false,
            (_, Some(run)) if has_line(run, &|rest| rest.contains(IGNORED)) => true,
            ("whitespace" | "verbatim" | "scissors", _) => false,
            (_, None) if scissors.is_some() => false,
            ("strip", _) | (_, Some(_)) => true,
            (_, None) => was_edited,
        };

        let mut kept = String::new();
        for run in runs {
            let is_dropped = is_comment(run[0]) && (drops_comments || is_from_git(run));
            for line in run {
                let blanked =
                    if is_dropped { line.trim_end_matches(['\r', '\n']).len() } else { 0 };
                kept.extend(iter::repeat_n(' ', blanked));
                kept.push_str(&line[blanked..]);
            }
        }
        kept
    }

    /// Whether text that [`Self::without_comments`] kept would be lost in an editor session.
    pub fn looks_like_comment(&self, kept: &str) -> bool {
        kept.lines().any(|line| line.starts_with(&self.marker))
    }
}

/// The rest of a line that starts with the marker, without its ending.
fn after<'a>(line: &'a str, marker: &str) -> Option<&'a str> {
    Some(line.strip_prefix(marker)?.trim_end_matches(['\r', '\n']))
}

/// Git chooses a marker that starts no line of the message, so only its own comments show which.
fn chosen_marker<'a>(lines: &[&'a str]) -> Option<&'a str> {
    let marker_before = |rest: &str, line: &'a str| {
        line.get(..1).filter(|it| AUTOMATIC_MARKERS.contains(it) && after(line, it) == Some(rest))
    };
    let of_scissors = lines.iter().find_map(|line| marker_before(SCISSORS, line));
    of_scissors.or_else(|| lines.iter().rev().find_map(|line| marker_before("", line)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn kept(marker: &str, cleanup: &str, text: &str, was_edited: bool) -> String {
        let rules = MessageRules { marker: marker.into(), cleanup: cleanup.into() };
        rules.without_comments(text, was_edited)
    }

    #[test]
    fn blanking_keeps_byte_offsets_and_line_ends() {
        assert_eq!(kept("//", "default", "a\r\n// é\r\n#1 b", true), "a\r\n     \r\n#1 b");
    }

    #[test]
    fn a_list_of_conflicts_is_never_the_authors_text() {
        let text = "#1 a\n\n# Conflicts:\n#\tb\n";
        assert_eq!(kept("#", "default", text, false).trim_end(), "#1 a");
    }

    #[test]
    fn an_automatic_marker_is_the_one_that_gits_instructions_have() {
        assert_eq!(kept("auto", "default", "#1 a\n; b\n;\n", true), "#1 a\n   \n \n");
        assert_eq!(kept("auto", "strip", "#1 a\n", false), "#1 a\n");
    }
}
