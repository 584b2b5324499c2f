//! The merge, rebase, cherry-pick or revert that is under way, whose text was written earlier.
//!
//! Refs are asked of git, since a reftable repository has no files for them. Three things exist
//! only as files, in every repository: the heads of a merge after its first, the commits of a
//! squash, and the message of `cherry-pick --no-commit`. Git tells where those files are.

use std::fs;

use anyhow::{Result, bail};

use super::{Repository, output_with_input};

/// The most commits whose ids or messages are read for one operation.
const MOST_COMMITS: usize = 1000;

pub(super) struct Operation {
    /// `None` before the first commit.
    pub head: Option<String>,
    /// The other commits whose files the next commit takes its text from.
    pub sources: Vec<String>,
    pub is_revert: bool,
    is_rebase: bool,
    /// The message that git offers after a squash, which quotes commits and their authors.
    squashed: String,
}

impl Repository {
    pub(super) fn operation(&self) -> Result<Operation> {
        let merge_head = self.git_path("MERGE_HEAD")?;
        let file = |name| merge_head.with_file_name(name);
        let read = |name| String::from_utf8_lossy(&fs::read(file(name)).unwrap_or_default()).into();
        let [merged, squashed, message]: [String; 3] =
            ["MERGE_HEAD", "SQUASH_MSG", "MERGE_MSG"].map(read);
        let [head, picked, rebased, reverted] =
            self.commits(["HEAD", "CHERRY_PICK_HEAD", "REBASE_HEAD", "REVERT_HEAD"])?;

        let mut sources: Vec<_> = merged.lines().filter(is_id).map(str::to_owned).collect();
        let is_rebase = file("rebase-merge").exists();
        // Git can leave `REBASE_HEAD` behind when a rebase has ended.
        let rebased = rebased.filter(|_| is_rebase || file("rebase-apply").exists());
        sources.extend(picked.into_iter().chain(rebased));
        sources.extend(self.squashed_tips(&squashed));
        if let Some(reverted) = &reverted {
            sources.extend(self.lines(&["rev-parse", &format!("{reverted}^@")]));
        }
        if let Some(subject) = message.lines().next().filter(|_| sources.is_empty()) {
            sources.extend(self.unmerged_commit_named(subject));
        }
        Ok(Operation { head, sources, is_revert: reverted.is_some(), is_rebase, squashed })
    }

    /// The messages of the commits being merged, squashed, picked or rebased, one after another.
    /// Git quotes them in the message that it offers.
    pub fn earlier_messages(&self) -> Result<String> {
        let operation = self.operation()?;
        let mut messages = Vec::new();
        let most = format!("--max-count={MOST_COMMITS}");
        if !operation.sources.is_empty() && !operation.is_revert {
            let mut args = vec!["rev-list", "--format=%B", &most];
            args.extend(operation.sources.iter().map(String::as_str));
            args.extend(operation.head.iter().flat_map(|head| ["--not", head]));
            messages.extend(self.lines(&args));
        }
        if operation.is_rebase {
            messages.extend(self.lines(&["rev-list", "--format=%B", &most, "ORIG_HEAD", "--"]));
        }
        messages.push(operation.squashed);
        Ok(messages.join("\n"))
    }

    /// The id of each name that is a commit.
    fn commits<const N: usize>(&self, names: [&str; N]) -> Result<[Option<String>; N]> {
        let input = names.map(|name| format!("{name}^{{commit}}\n")).concat();
        let mut command = self.git(["cat-file", "--batch-check=%(objectname)"]);
        let answer = String::from_utf8(output_with_input(&mut command, input.as_bytes())?)?;
        let ids: Vec<_> = answer.lines().map(|line| is_id(&line).then(|| line.into())).collect();
        let Ok(ids) = ids.try_into() else { bail!("cannot understand git's list of commits") };
        Ok(ids)
    }

    /// The commits in a squash's message that are not ancestors of others in it. The message lists
    /// no merges, so the branches that end in a merge of those commits count too.
    fn squashed_tips(&self, message: &str) -> Vec<String> {
        let ids =
            message.lines().filter_map(|line| line.strip_prefix("commit ")?.split(' ').next());
        let mut args = vec!["merge-base", "--independent"];
        args.extend(ids.filter(is_id).take(MOST_COMMITS));
        let mut tips = if args.len() == 2 { Vec::new() } else { self.lines(&args) };
        if let Some(tip) = tips.first() {
            let search = ["for-each-ref", "--format=%(objectname) %(parent)", "--contains", tip];
            let scope = ["--count=20", "--sort=-committerdate", "refs/heads", "refs/remotes"];
            for branch in self.lines(&[search, scope].concat()) {
                if let [id, _, _, ..] = branch.split(' ').collect::<Vec<_>>()[..] {
                    tips.push(id.to_owned());
                }
            }
        }
        tips
    }

    /// The newest commit on another branch, or just fetched, that has this subject.
    fn unmerged_commit_named(&self, subject: &str) -> Option<String> {
        let pattern = format!("--grep={subject}");
        let search = ["rev-list", "--format=%H %s", "--max-count=20", "--fixed-strings", &pattern];
        let scope = ["--ignore-missing", "--branches", "--remotes", "--tags", "FETCH_HEAD"];
        self.lines(&[&search[..], &scope, &["--not", "HEAD", "--"]].concat()).iter().find_map(
            |line| {
                let (id, found) = line.split_once(' ')?;
                (is_id(&id) && found.starts_with(subject)).then(|| id.to_owned())
            },
        )
    }

    /// Nothing if git fails, in which case more text counts as new and is checked.
    fn lines(&self, args: &[&str]) -> Vec<String> {
        self.text(args).unwrap_or_default().lines().map(str::to_owned).collect()
    }
}

fn is_id(text: &&str) -> bool {
    text.len() >= 40 && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}
