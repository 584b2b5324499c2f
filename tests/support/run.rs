//! A finished command.

use std::borrow::BorrowMut;
use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};

use serde_json::Value;

#[derive(Debug)]
pub struct Run {
    /// The exit status, or 128 plus the signal's number.
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: impl BorrowMut<Command>) -> Run {
        Run::with_input(command, "")
    }

    pub fn with_input(command: impl BorrowMut<Command>, input: impl AsRef<[u8]>) -> Run {
        let mut child = Run::start(command);
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
        std::thread::scope(|scope| {
            // The command may rightly fail before it has read everything.
            scope.spawn(move || stdin.write_all(input));
            Run::finish(child)
        })
    }

    /// Starts a command, for [`Run::finish`].
    pub fn start(mut command: impl BorrowMut<Command>) -> Child {
        let command = command.borrow_mut();
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command.spawn().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"))
    }

    pub fn finish(child: Child) -> Run {
        let output = child.wait_with_output().unwrap();
        Run {
            code: output.status.code().or(output.status.signal().map(|it| 128 + it)).unwrap(),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    #[track_caller]
    pub fn expect(self, code: i32) -> Run {
        assert_eq!(self.code, code, "\nstdout:\n{}\nstderr:\n{}", self.stdout, self.stderr);
        self
    }

    /// Asserts that standard error holds `part`.
    #[track_caller]
    pub fn says(self, part: &str) -> Run {
        super::assert_contains(&self.stderr, part);
        self
    }

    /// Asserts that standard output holds `part`.
    #[track_caller]
    pub fn prints(self, part: &str) -> Run {
        assert!(self.stdout.contains(part), "expected {part:?} on stdout of {self:#?}");
        self
    }

    pub fn json_lines(&self) -> Vec<Value> {
        let parse = |line| serde_json::from_str(line).unwrap_or_else(|why| panic!("{why}: {line}"));
        self.stdout.lines().map(parse).collect()
    }
}
