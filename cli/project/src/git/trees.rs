//! Lists and reads the files of whole trees, without ever fetching an object.

use std::ffi::OsStr;
use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::thread;

use anyhow::{Context, Result, ensure};

use super::{Repository, into_path, output, output_with_input, succeeded};

/// A tracked path.
#[derive(Hash)]
pub(crate) struct Entry {
    pub path: PathBuf,
    /// Links and submodules have none.
    pub blob: Option<String>,
}

impl Entry {
    fn new(mode: &str, id: &str, path: &[u8]) -> Self {
        let blob = mode.starts_with("100").then(|| id.to_owned());
        Self { path: OsStr::from_bytes(path).into(), blob }
    }
}

impl Repository {
    /// The git folder that all linked work trees share, and the tree of a commit if there is one.
    pub(crate) fn find_tree(&self, commit: &str) -> Result<(PathBuf, Option<String>)> {
        let tree = format!("{commit}^{{tree}}");
        let args = ["rev-parse", "--git-common-dir", "--quiet", "--verify", &tree];
        let answer = self.offline(&args).stdin(Stdio::null()).output().context("cannot run git")?;
        let (folder, tree) = if answer.status.code() == Some(1) {
            (answer.stdout, None)
        } else {
            let mut folder = succeeded(answer)?;
            let end = folder.trim_ascii_end().iter().rposition(|&byte| byte == b'\n');
            let tree = folder.split_off(end.context("cannot understand git's tree")?);
            (folder, Some(str::from_utf8(&tree)?.trim().to_owned()))
        };
        Ok((self.top.join(into_path(folder)).canonicalize()?, tree))
    }

    pub(crate) fn tree_entries(&self, tree: &str) -> Result<Vec<Entry>> {
        entries(&output(&mut self.offline(&["ls-tree", "-r", "-z", "--full-tree", tree]))?, 2)
    }

    pub(crate) fn index_entries(&self) -> Result<Vec<Entry>> {
        entries(&output(&mut self.offline(&["ls-files", "--stage", "-z"]))?, 1)
    }

    /// The entries that only the old tree has, and those that only the new one has.
    pub(crate) fn tree_difference(&self, old: &str, new: &str) -> Result<[Vec<Entry>; 2]> {
        let args = ["diff-tree", "-r", "-z", "--no-renames", "--ignore-submodules=none", old, new];
        let raw = output(self.offline(&args).arg("--"))?;
        let fields: Vec<_> = raw.split(|&byte| byte == 0).collect();
        let mut sides = [Vec::new(), Vec::new()];
        for &[header, path] in fields.as_chunks().0 {
            let header: Vec<_> =
                str::from_utf8(header)?.trim_start_matches(':').split(' ').collect();
            ensure!(header.len() == 5, "cannot understand git's diff");
            for (side, entries) in sides.iter_mut().enumerate() {
                if header[side] != "000000" {
                    entries.push(Entry::new(header[side], header[side + 2], path));
                }
            }
        }
        Ok(sides)
    }

    /// The size of each blob. One that a partial clone lacks has none.
    pub(crate) fn blob_sizes(&self, ids: &[&str]) -> Result<Vec<Option<u64>>> {
        if ids.is_empty() {
            return Ok(Vec::new());
        }
        let mut command = self.offline(&["cat-file", "--buffer", "--batch-check=%(objectsize)"]);
        let answer = String::from_utf8(output_with_input(&mut command, &lines(ids))?)?;
        let sizes: Vec<_> = answer.lines().map(|line| line.parse().ok()).collect();
        ensure!(sizes.len() == ids.len(), "cannot understand git's list of sizes");
        Ok(sizes)
    }

    /// Visits each blob with its place in the list, while git unpacks the next ones.
    pub(crate) fn read_blobs(
        &self,
        ids: &[&str],
        mut visit: impl FnMut(usize, Vec<u8>),
    ) -> Result<()> {
        if ids.is_empty() {
            return Ok(());
        }
        let mut command = self.offline(&["cat-file", "--buffer", "--batch=%(objectsize)"]);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn().context("cannot run git")?;
        let pipes = child.stdin.take().zip(child.stdout.take());
        let (mut requests, answers) = pipes.context("cannot talk to git")?;
        let outcome = thread::scope(|scope| {
            scope.spawn(move || requests.write_all(&lines(ids)));
            // Dropping this pipe after an error ends git, and with it the writing thread.
            let mut answers = BufReader::with_capacity(64 << 10, answers);
            ids.iter().enumerate().try_for_each(|(place, id)| {
                let blob = next_blob(&mut answers);
                visit(place, blob.with_context(|| format!("git cannot read object {id}"))?);
                Ok(())
            })
        });
        child.wait()?;
        outcome
    }

    fn offline(&self, args: &[&str]) -> Command {
        let mut command = self.git(args);
        // A git that is too old for the first variable is left with no protocol to fetch by.
        command.env("GIT_NO_LAZY_FETCH", "1").env("GIT_ALLOW_PROTOCOL", "");
        command
    }
}

fn lines(ids: &[&str]) -> Vec<u8> {
    (ids.join("\n") + "\n").into_bytes()
}

fn next_blob(answers: &mut BufReader<impl Read>) -> Option<Vec<u8>> {
    let mut size = String::new();
    answers.read_line(&mut size).ok()?;
    let mut content = vec![0; size.trim_end().parse::<usize>().ok()? + 1];
    answers.read_exact(&mut content).ok()?;
    content.pop();
    Some(content)
}

/// Reads records that have a mode and other fields, then a tab and a path.
fn entries(raw: &[u8], id_field: usize) -> Result<Vec<Entry>> {
    let read = |record: &[u8]| {
        let tab = record.iter().position(|&byte| byte == b'\t')?;
        let header = str::from_utf8(&record[..tab]).ok()?;
        Some(Entry::new(header, header.split(' ').nth(id_field)?, &record[tab + 1..]))
    };
    let records = raw.split(|&byte| byte == 0).filter(|record| !record.is_empty());
    records.map(|record| read(record).context("cannot understand git's list of files")).collect()
}
