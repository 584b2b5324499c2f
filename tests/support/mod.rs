//! What the end-to-end tests share: a sandbox, the real binary, a raw client and C plugins.

#![allow(dead_code, reason = "each topic uses its own part")]

mod home;
mod plugin;
mod run;
pub mod storage;
mod wire;

use std::time::{Duration, Instant};

pub use home::{GRAMD, Home};
pub use plugin::{Fixture, Gate};
pub use run::Run;
use serde_json::Value;
pub use wire::Wire;

/// Long enough for anything on a slow, loaded machine. It only ever bounds a failing test.
pub const PATIENCE: Duration = Duration::from_secs(300);

/// Asserts that the first replacements turn `wrong` into `right`.
#[track_caller]
pub fn assert_fixes(wrong: &str, right: &str) {
    Home::new().assert_fixes(wrong, right);
}

#[track_caller]
pub fn assert_clean(text: &str) {
    Home::new().assert_clean(text);
}

/// What `gramd check` finds in Markdown, with these further flags.
#[track_caller]
pub fn findings(text: &str, flags: &[&str]) -> Vec<Value> {
    Home::new().findings(text, flags)
}

#[track_caller]
pub fn wait_until(what: &str, mut condition: impl FnMut() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < PATIENCE, "gave up waiting until {what}");
        std::thread::sleep(Duration::from_millis(20));
    }
}

/// Sends a signal, such as `KILL`, to a process that the test started.
pub fn signal(pid: u32, name: &str) {
    let mut kill = std::process::Command::new("sh");
    Run::of(kill.args(["-c", &format!("kill -{name} {pid}")])).expect(0);
}

#[track_caller]
pub fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "expected {part:?} in:\n{text}");
}

/// The fenced blocks of a page of the manual: what follows the opening fence, and the content.
pub fn code_blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("\n```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
}
