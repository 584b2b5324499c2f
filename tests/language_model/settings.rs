//! Which model is used, and what happens when it is broken.

use std::fs;

use super::{best, downloaded, tiny, with_model};
use crate::support::{Fixture, Gate, Home, Run};

const SEARCH: [&str; 2] = ["search", "sorry for the ? reply"];
const BY_TINY: &str = "sorry for the soggy reply";
const ADVICE: &str = "gramd model download";

#[test]
fn only_answers_without_any_count_bring_the_advice_and_only_once() {
    let home = Home::new();
    let queries = "sorry for the ? reply\n".repeat(1100);
    let run = home.run_with_input(&["search", "--format", "json"], queries).expect(0);
    assert_eq!(run.stderr.matches(ADVICE).count(), 1, "{}", run.stderr);
    home.run(&["idiom", "afraid of zxqv"]).expect(0).says(ADVICE);
    assert_eq!(home.run(&["search", "looks good ? me"]).expect(0).stderr, "");
    home.write("gramd.toml", "language-model = false");
    assert_eq!(home.run(&SEARCH).expect(0).stderr, "");
    assert_eq!(with_model().run(&SEARCH).expect(0).stderr, "");
}

#[test]
fn the_setting_names_a_folder_or_switches_the_model_off() {
    let home = Home::new();
    tiny::write(&home, &home.root().join("config/mine"));
    assert_ne!(best(&home, &SEARCH), BY_TINY);
    home.write(home.root().join("config/gramd.toml"), r#"language-model = "mine""#);
    assert_eq!(best(&home, &SEARCH), BY_TINY);
    assert_eq!(best(&home, &[&SEARCH[..], &["--no-daemon"]].concat()), BY_TINY);
    home.run(&["model", "status"]).expect(0).prints("config/mine");
    home.write("gramd.toml", "language-model = false");
    assert_ne!(best(&home, &SEARCH), BY_TINY);
    home.run(&["model", "status"]).expect(1).prints("off");
    home.write("gramd.toml", "language-model = 3");
    home.run(&SEARCH).expect(2).says("a folder, true or false");
}

#[test]
fn a_project_can_name_only_a_folder_of_its_own() {
    let home = with_model();
    tiny::write(&home, "ours".as_ref());
    home.write("gramd.toml", r#"language-model = "ours""#);
    assert_eq!(best(&home, &SEARCH), BY_TINY);
    let weights = home.project().join("ours/model.safetensors");
    fs::remove_file(&weights).unwrap();
    std::os::unix::fs::symlink(downloaded(&home).join("model.safetensors"), weights).unwrap();
    home.run(&SEARCH).expect(2).says("is not a folder in this project");
    home.write("gramd.toml", format!("language-model = {:?}", downloaded(&home)));
    home.run(&SEARCH).expect(2).says("is not a folder in this project");
}

#[test]
fn a_broken_model_fails_the_queries_that_need_it_by_name_and_nothing_else() {
    let home = with_model();
    let config = home.read(downloaded(&home).join("config.json"));
    let weights = fs::read(downloaded(&home).join("model.safetensors")).unwrap();
    let with = |old, new| config.replace(old, new).into_bytes();
    for (file, content, cause) in [
        ("config.json", with("llama", "gpt2"), r#"model_type = "gpt2""#),
        ("config.json", with(r#"heads":4"#, r#"heads":0"#), "sizes do not fit"),
        ("config.json", with(r#"layers":1"#, r#"layers":2"#), "no tensor model.layers.1."),
        ("config.json", with(r#"ate_size":64"#, r#"ate_size":128"#), "must be BF16 [128, 64]"),
        ("tokenizer.json", b"{".into(), "tokenizer.json"),
        ("model.safetensors", weights[..weights.len() - 1].into(), "its header says"),
        ("model.safetensors", b"version https://git-lfs".into(), "not in the safetensors format"),
    ] {
        home.write(downloaded(&home).join(file), content);
        home.run(&SEARCH).expect(2).says(cause).says(ADVICE);
        home.run(&["score", "a word"]).expect(2).says(cause);
        home.run(&["search", "--exact", "looks good ? me"]).expect(0);
        home.assert_fixes("Open teh file.", "Open the file.");
        tiny::write(&home, &downloaded(&home));
        assert_eq!(best(&home, &SEARCH), BY_TINY);
    }
}

#[test]
fn a_check_does_not_wait_for_a_query_that_has_every_thread() {
    let home = Home::new().with("RAYON_NUM_THREADS", "1");
    let gate = Gate::new(&home);
    Fixture::named("slow").with_gate(&gate).drop_into(&home);
    let query = Run::start(home.command(&["query", "slow", "gate"]));
    gate.wait_for_arrival();
    home.assert_fixes("Open teh file.", "Open the file.");
    gate.open();
    Run::finish(query).expect(0);
}

#[test]
fn a_plugin_in_c_can_use_the_model_in_a_command_and_not_in_a_check() {
    let home = with_model();
    Fixture::named("reader").drop_into(&home);
    assert_eq!(best(&home, &["query", "reader", "purple juggle"]), "beneath");
    home.assert_fixes("It is the zorp one.", "It is the first one.");
    home.run(&["query", "reader", "forged"]).expect(2).says("a hypothesis that it did not get");
    home.run(&["query", "reader", &"9".repeat(2000)]).expect(2).says("at most 1024 pieces");
    home.write("gramd.toml", "language-model = false");
    assert_eq!(best(&home, &["query", "reader", "purple juggle"]), "first");
}
