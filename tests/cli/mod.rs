//! The command line: checking, fixing, settings, git and hooks, queries.

mod accepting;
mod baseline;
mod changes;
mod files;
mod fixing;
mod hooks;
mod identifiers;
mod messages;
mod new_findings;
mod old_text;
mod output;
mod peer_complaints;
mod queries;
mod safe_fixes;
mod settings;
mod severity;
mod skipping;
mod stale;

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use crate::support::{Home, Run};

const WRONG: &str = "You will recieve a message.\n";
const RIGHT: &str = "You will receive a message.\n";
const FINE: &str = "The server starts when it is needed.\n";

/// Runs `gramd check` and gives each finding as `path:line:column`, once the exit status agrees.
#[track_caller]
fn places(home: &Home, args: &[&str]) -> Vec<String> {
    let run = home.run(&[&["check", "--format", "json"], args].concat());
    let places = places_in(&run);
    run.expect(i32::from(!places.is_empty()));
    places
}

fn places_in(run: &Run) -> Vec<String> {
    let place = |it: &serde_json::Value| {
        format!("{}:{}:{}", it["path"].as_str().unwrap(), it["line"], it["column"])
    };
    run.json_lines().iter().map(place).collect()
}

#[track_caller]
fn assert_says(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn set_mode(path: &Path, mode: u32) {
    fs::set_permissions(path, PermissionsExt::from_mode(mode)).unwrap();
}

/// A sandbox whose project is an empty repository.
fn repository() -> Home {
    let home = Home::new();
    git(&home, &["init", "--quiet", "--initial-branch=main"]);
    home
}

fn try_git(home: &Home, args: &[&str]) -> Run {
    Run::of(home.tool("git").args(args))
}

#[track_caller]
fn git(home: &Home, args: &[&str]) -> String {
    try_git(home, args).expect(0).stdout
}

fn stage(home: &Home, name: &str, content: impl AsRef<[u8]>) {
    home.write(name, content);
    git(home, &["--literal-pathspecs", "add", "--", name]);
}

/// Commits without asking any hook.
fn commit(home: &Home) {
    git(home, &["commit", "--quiet", "--no-verify", "--message", "Add a page"]);
}

fn run_in(home: &Home, folder: &str, args: &[&str]) -> Run {
    Run::of(home.command(args).current_dir(home.project().join(folder)))
}
