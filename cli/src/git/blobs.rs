//! Reads stored content through one long-lived `git cat-file`.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Stdio};

use anyhow::{Context, Result, ensure};

use super::Repository;

pub struct Blobs {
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
        Ok(Self { child, requests, answers: BufReader::new(answers) })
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
}

impl Drop for Blobs {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
