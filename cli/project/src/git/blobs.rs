//! Reads stored content through one long-lived `git cat-file`.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Stdio};
use std::thread;

use anyhow::{Context, Result, ensure};

use super::{Repository, output, succeeded};

pub struct Blobs {
    repository: Repository,
    child: Child,
    requests: ChildStdin,
    answers: BufReader<ChildStdout>,
}

impl Blobs {
    pub fn open(repository: &Repository) -> Result<Self> {
        let mut command = repository.git(["cat-file", "--batch"]);
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .context("cannot run git")?;
        let pipes = child.stdin.take().zip(child.stdout.take());
        let (requests, answers) = pipes.context("cannot talk to git")?;
        Ok(Self {
            repository: repository.clone(),
            child,
            requests,
            answers: BufReader::new(answers),
        })
    }

    /// A blob's content, cut after `most` bytes.
    pub fn read(&mut self, id: &str, most: usize) -> Result<Vec<u8>> {
        let unreadable = || format!("git cannot read object {id}");
        self.requests.write_all(format!("{id}\n").as_bytes()).with_context(unreadable)?;
        let mut header = String::new();
        self.answers.read_line(&mut header)?;
        let size = header.split_whitespace().nth(2).and_then(|size| size.parse::<u64>().ok());
        let size = size.with_context(unreadable)?;

        let mut content = vec![0; size.min(most as u64) as usize];
        self.answers.read_exact(&mut content).with_context(unreadable)?;
        let rest_and_line_feed = size - content.len() as u64 + 1;
        let passed = io::copy(&mut (&mut self.answers).take(rest_and_line_feed), &mut io::sink())?;
        ensure!(passed == rest_and_line_feed, unreadable());
        Ok(content)
    }

    /// A blob as git would check it out at `path`, after any smudge filter, cut after `most` bytes.
    pub fn read_smudged(&self, id: &str, path: &Path, most: usize) -> Result<Vec<u8>> {
        let mut option = OsString::from("--path=");
        option.push(self.repository.path_from_top(path));
        let mut command = self.repository.git(["cat-file", "--filters"]);
        command.arg(option).arg(id).stdin(Stdio::null()).stdout(Stdio::piped());
        let mut child = command.stderr(Stdio::piped()).spawn().context("cannot run git")?;
        let answer = child.stdout.take().context("cannot talk to git")?;
        thread::scope(|scope| {
            let finished = scope.spawn(|| child.wait_with_output());
            let mut content = Vec::new();
            // Git ends when this closes the pipe, so a huge file is never held whole.
            answer.take(most as u64).read_to_end(&mut content)?;
            let outcome = finished.join().ok().context("cannot wait for git")??;
            if content.len() < most {
                succeeded(outcome)?;
            }
            Ok(content)
        })
    }

    /// Whether staging the file at `path` would give this blob.
    pub fn is_in_work_tree(&self, id: &str, path: &Path) -> bool {
        let mut command = self.repository.git(["hash-object", "--"]);
        !path.is_symlink()
            && output(command.arg(self.repository.path_from_top(path)))
                .is_ok_and(|found| found.trim_ascii() == id.as_bytes())
    }
}

impl Drop for Blobs {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
