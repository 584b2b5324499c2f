//! The language model: its download, its setting, and the queries that use it. `.ci/language-model` tries the real one.

mod download;
mod hub;
mod queries;
mod settings;
mod tiny;

use serde_json::Value;

use crate::support::Home;

/// A home in which the tiny model stands where a downloaded one would.
fn with_model() -> Home {
    let home = Home::new();
    tiny::write(&home, &downloaded(&home));
    home
}

fn downloaded(home: &Home) -> std::path::PathBuf {
    home.root().join("models/SmolLM2-135M")
}

#[track_caller]
fn answer(home: &Home, args: &[&str]) -> Value {
    home.run(&[args, &["--format", "json"]].concat()).expect(0).json_lines().remove(0)
}

#[track_caller]
fn results(home: &Home, args: &[&str]) -> Vec<Value> {
    answer(home, args)["results"].as_array().expect("a list of results").clone()
}

#[track_caller]
fn best(home: &Home, args: &[&str]) -> Value {
    results(home, args)[0]["text"].clone()
}
