//! `--diff`: the fixes of `--fix` as a patch.

use std::io::{self, Write};
use std::time::Duration;

use anstyle::{AnsiColor, Style};
use gramd_protocol::Finding;
use similar::{ChangeTag, TextDiff};

use super::input::Source;
use crate::terminal::printable;

/// The start of a text with its fixes made.
#[derive(Default)]
pub struct Patch {
    new: String,
    /// How much of the old text that stands for.
    done: usize,
}

impl Patch {
    /// The findings must come after those that were added before.
    pub fn add(&mut self, source: &Source, findings: &[Finding]) {
        for finding in findings {
            if let Some(replacement) = finding.fix()
                && let Some(between) = source.content.text.get(self.done..finding.start)
            {
                self.new.extend([between, replacement]);
                self.done = finding.end;
            }
        }
    }

    /// Writes nothing if there is no fix.
    pub fn write(self, out: &mut dyn Write, source: &Source) -> io::Result<()> {
        if self.done == 0 {
            return Ok(());
        }
        write(out, source, &(self.new + &source.content.text[self.done..]))
    }
}

fn write(out: &mut dyn Write, source: &Source, new: &str) -> io::Result<()> {
    let old = source.content.text.as_str();
    let name = source.path.to_string_lossy();
    let (name, bold) = (printable(name.trim_start_matches('/')), Style::new().bold());
    // The tab tells `patch` where a name with spaces ends.
    let tab = if name.contains(' ') { "\t" } else { "" };
    writeln!(out, "{bold}--- a/{name}{tab}{bold:#}\n{bold}+++ b/{name}{tab}{bold:#}")?;
    let has_mark = source.content.stored_offsets().at(0) > 0;
    let [old, new] =
        [old, new].map(|text| if has_mark { "\u{feff}" } else { "" }.to_owned() + text);
    let diff = TextDiff::configure().timeout(Duration::from_secs(2)).diff_lines(&old, &new);
    for hunk in diff.unified_diff().iter_hunks() {
        let cyan = AnsiColor::Cyan.on_default();
        writeln!(out, "{cyan}{}{cyan:#}", hunk.header())?;
        for change in hunk.iter_changes() {
            write_line(out, change.tag(), change.value())?;
        }
    }
    Ok(())
}

/// Tabs and CRLF stay, so that the patch applies; other control characters do not.
fn write_line(out: &mut dyn Write, tag: ChangeTag, line: &str) -> io::Result<()> {
    let style = match tag {
        ChangeTag::Equal => Style::new(),
        ChangeTag::Delete => AnsiColor::Red.on_default(),
        ChangeTag::Insert => AnsiColor::Green.on_default(),
    };
    let body = line.trim_end_matches(['\r', '\n']);
    let ending = match &line[body.len()..] {
        "" => "\n\\ No newline at end of file\n",
        "\r\n" => "\r\n",
        _ => "\n",
    };
    let body = body.split('\t').map(printable).collect::<Vec<_>>().join("\t");
    write!(out, "{style}{tag}{body}{style:#}{ending}")
}
