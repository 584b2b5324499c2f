//! `gramd model`. Only the real files have the pinned checksums, so a download that succeeds has a pin of its own.

use std::fs;

use gramd_hub::{Hub, Installation, Pin, PinnedFile, SMOLLM2};

use super::hub::{MockHub, Reply};
use super::{downloaded, with_model};
use crate::support::{Home, Run, assert_contains, wait_until};

/// Two files that both hold "abc".
const ABC: Pin =
    Pin { repository: "a/b", revision: "r1", licence: "", files: &[abc("one"), abc("two")] };

const fn abc(name: &str) -> PinnedFile<'_> {
    let sha256 = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
    PinnedFile { name, size: 3, sha256 }
}

fn using(home: Home, hub: &MockHub) -> Home {
    let cache = home.project().join("hub-cache");
    (home.with("HF_ENDPOINT", &hub.endpoint).with("HF_HUB_CACHE", cache.to_str().unwrap()))
        .with("HF_HUB_OFFLINE", "0")
        .with("HF_TOKEN", "")
        .with("NO_PROXY", "*")
}

/// Installs `ABC` in the project's folder `model`, with these further variables.
fn download_abc(home: &Home, hub: &MockHub, variables: &[(&str, &str)]) -> Result<(), String> {
    let cache = home.project().join("hub-cache");
    let usual = [("HF_ENDPOINT", &*hub.endpoint), ("HF_HUB_CACHE", cache.to_str().unwrap())];
    let find = |name: &str| variables.iter().chain(&usual).find(|(other, _)| *other == name);
    let hub = Hub::new(|name| find(name).map(|(_, value)| value.to_string())).unwrap();
    let installation = Installation { pin: &ABC, folder: &home.project().join("model") };
    let outcome = installation.download(&hub, &|_| ()).and_then(|()| installation.verify());
    outcome.map_err(|error| format!("{error:#}"))
}

fn models(home: &Home) -> Vec<String> {
    let entries = fs::read_dir(home.root().join("models")).unwrap().flatten();
    let names = entries.map(|entry| entry.file_name().into_string().unwrap());
    names.filter(|name| !name.ends_with(".lock")).collect()
}

#[test]
fn a_failed_download_says_why_and_leaves_nothing() {
    type Replier = fn(&str) -> Reply;
    let failures: [(Replier, &str); 5] = [
        (|_| Reply::Missing, "404"),
        (|_| Reply::Cut(vec![b'x'; 704]), "cut off after 352 of 704 bytes"),
        (|_| Reply::Whole(vec![b'x'; 704]), "checksum"),
        (|_| Reply::Whole(vec![b'x'; 100_000]), "checksum"),
        (|_| Reply::Silence, "timeout"),
    ];
    for (reply, cause) in failures {
        let hub = MockHub::start(reply);
        let patience = if cause == "timeout" { "1" } else { "300" };
        let home = using(Home::cold(), &hub).with("HF_HUB_DOWNLOAD_TIMEOUT", patience);
        let run = home.run(&["model", "download"]).expect(2);
        run.says("not installed").says("config.json").says(&hub.endpoint).says(cause);
        assert_eq!(models(&home), [""; 0]);
        home.run(&["model", "status"]).expect(1).prints("gramd model download");
        wait_until("the hub has the request", || !hub.requests().is_empty());
        let path = format!("/HuggingFaceTB/SmolLM2-135M/resolve/{}/config.json", SMOLLM2.revision);
        assert_contains(&hub.requests()[0], &path);
    }
}

#[test]
fn one_download_runs_at_a_time_and_a_killed_one_installs_nothing() {
    let hub = MockHub::start(|_| Reply::Silence);
    let home = using(Home::cold(), &hub).with("HF_HUB_DOWNLOAD_TIMEOUT", "300");
    let mut first = Run::start(home.command(&["model", "download"]));
    wait_until("the download has begun", || !hub.requests().is_empty());
    let second = home.run(&["model", "download"]);
    first.kill().unwrap();
    Run::finish(first);
    second.expect(2).says("another `gramd model download` is running");
    home.run(&["model", "status", "--format", "json"]).expect(1).prints(r#""state":"absent""#);
    home.run(&["model", "remove"]).expect(0).says("No model");
    assert_eq!(models(&home), [""; 0]);
}

#[test]
fn nothing_else_asks_the_hub_and_offline_is_honoured() {
    let hub = MockHub::start(|_| Reply::Missing);
    let home = using(Home::new(), &hub);
    home.write("gramd.toml", "language-model = true");
    home.run(&["search", "sorry for the ? reply"]).expect(0);
    home.run(&["model", "status"]).expect(1);
    home.write("gramd.toml", r#"language-model = "HuggingFaceTB/SmolLM2-135M""#);
    home.run(&["search", "sorry for the ? reply"]).expect(2).says("is not a folder");
    home.with("HF_HUB_OFFLINE", "1").run(&["model", "download"]).expect(2).says("HF_HUB_OFFLINE");
    assert_eq!(hub.requests(), [""; 0]);
}

#[test]
fn a_download_follows_redirects_and_gives_its_token_to_the_hub_alone() {
    let store = MockHub::start(|_| Reply::Whole(b"abc".into()));
    let elsewhere = store.endpoint.replace("127.0.0.1", "localhost");
    let hub = MockHub::start(move |path| Reply::Redirect(format!("{elsewhere}{path}")));
    let home = Home::cold();
    download_abc(&home, &hub, &[("HF_TOKEN", "made-up")]).unwrap();
    assert_eq!([home.read("model/one"), home.read("model/two")], ["abc"; 2]);
    assert!(hub.requests().iter().all(|head| head.contains("Bearer made-up")));
    assert_eq!(store.requests().iter().filter(|head| !head.contains("made-up")).count(), 2);
}

#[test]
fn only_what_is_damaged_comes_again_and_a_failure_keeps_the_rest() {
    let home = Home::cold();
    home.write("model/one", "abc");
    home.write("model/two", "abd");
    let error = download_abc(&home, &MockHub::start(|_| Reply::Missing), &[]).unwrap_err();
    assert_contains(&error, "cannot download two");
    assert_eq!(home.read("model/one"), "abc");
    let hub = MockHub::start(|_| Reply::Whole(b"abc".into()));
    download_abc(&home, &hub, &[]).unwrap();
    assert_eq!((home.read("model/two"), hub.requests().len()), ("abc".into(), 1));
}

#[test]
fn files_in_the_cache_of_the_hubs_own_tools_need_no_network() {
    let home = Home::cold();
    for name in ["one", "two"] {
        home.write(format!("hub-cache/models--a--b/snapshots/r1/{name}"), "abc");
    }
    download_abc(&home, &MockHub::start(|_| Reply::Missing), &[("HF_HUB_OFFLINE", "true")])
        .unwrap();
    assert_eq!(home.read("model/two"), "abc");
}

#[test]
fn status_sees_damage_and_remove_takes_effect_at_once() {
    let home = with_model();
    home.run(&["model", "status"]).expect(2).says("damaged").says("config.json");
    home.run(&["score", "purple juggle"]).expect(0).prints("by the language model");
    home.run(&["model", "remove"]).expect(0).says("Removed");
    assert!(!downloaded(&home).exists());
    home.run(&["score", "purple juggle"]).expect(0).prints("unknown");
}
