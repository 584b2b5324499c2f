//! Commit messages: a subject and a plain-text body, without what git and other tools add.

use super::text;
use crate::Role;
use crate::builder::Builder;
use crate::mentions::is_about_typos;
use crate::scan::{self, Line};

/// Subjects that git writes, or copies from another commit.
const GENERATED: &[&str] = &[
    "Merge branch",
    "Merge commit",
    "Merge pull request",
    "Merge remote-tracking",
    "Merge tag",
    "Reapply \"",
    "Revert \"",
    "amend!",
    "fixup!",
    "squash!",
];

const MAX_PREFIXES: usize = 6;

pub fn read(source: &str, has_comments: bool, out: &mut Builder) {
    // The scissors line also shows which character starts a comment.
    let scissors = scan::lines(source, 0).find(is_scissors);
    let comment = scissors.and_then(|line| line.text.chars().next()).unwrap_or('#');
    let diff = scan::lines(source, 0).find(|line| line.text.starts_with("diff --git a/"));
    let end = scissors.into_iter().chain(diff).map(|line| line.start).min();
    let source = text::take_directives(&source[..end.unwrap_or(source.len())], out);
    let mut lines = scan::lines(&source, 0)
        .filter(|line| !(has_comments && line.indent == 0 && line.text.starts_with(comment)))
        .skip_while(Line::is_blank);
    let Some(subject) = lines.next() else { return };
    if !GENERATED.iter().any(|start| subject.text.starts_with(start)) {
        out.start_block(Role::Subject);
        out.text(&source, without_prefixes(subject).range());
    }
    text::read_lines(&source, without_trailers(lines), out);
}

fn is_scissors(line: &Line) -> bool {
    line.text.contains("-- >8 --") && line.text.ends_with("--")
}

/// The subject without labels such as `[PATCH]`, `net:` or `fix(parser)!:`.
fn without_prefixes(mut subject: Line) -> Line {
    for _ in 0..MAX_PREFIXES {
        let Some((label, _)) = subject.text.split_once(' ') else { break };
        let length = match scan::past_brackets(subject.text, 0, 40) {
            Some(end) if label.starts_with('[') => end,
            // The word after `typo:` is only mentioned, and the label shows that.
            _ if label.split(['(', ')', ':']).any(|it| is_about_typos(&crate::key(it))) => break,
            _ if label.ends_with(':') => label.len(),
            _ => break,
        };
        subject = subject.skip(length);
    }
    subject
}

/// Blanks out trailers, such as `Signed-off-by: …`, and the lines that continue them.
fn without_trailers<'a>(lines: impl Iterator<Item = Line<'a>>) -> impl Iterator<Item = Line<'a>> {
    const KEYS: &[&str] = &["bcc", "bug", "cc", "closes", "fixes", "link", "refs", "resolves"];
    let mut in_trailer = false;
    // In the middle of a paragraph, a line that starts with "well-known:" is only wrapped so.
    let mut may_start = true;
    lines.map(move |line| {
        let key = line.text.split_once(':').map_or("", |(key, _)| key);
        let is_key = key.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
            && ((key.contains('-') && (may_start || key.starts_with(char::is_uppercase)))
                || KEYS.iter().any(|known| known.eq_ignore_ascii_case(key)));
        in_trailer = is_key
            || line.text.starts_with("(cherry picked from commit")
            || (in_trailer && line.indent > 0);
        may_start = in_trailer || line.is_blank();
        if in_trailer { Line { text: "", ..line } } else { line }
    })
}
