//! The soak: `cargo test -p gramd --test e2e soak -- --ignored --nocapture`.

#![cfg(target_os = "linux")]

use std::fs;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::thread;

use serde_json::{Value, json};

use crate::support::{Fixture, Home, Wire, wait_until};

const REQUESTS: usize = 100_000;
const CLIENTS: usize = 16;
const RELOADS: usize = 40;
/// What the daemon may gain in private memory from the second quarter to the last, in KiB.
const DRIFT: u64 = 4 << 10;

/// Requests whose answers no reload changes.
fn steady_requests() -> Vec<(&'static str, Value)> {
    let check = |text| ("check", json!({ "documents": [{ "text": text, "format": "markdown" }] }));
    let query = |command, input| ("query", json!({ "command": command, "inputs": [input] }));
    vec![
        check("Please chekc the file."),
        check("# Title\n\nIt is faster then before."),
        check("The `file` is open."),
        query("spell", "recieve"),
        query("search", "one of ? most"),
        query("score", "The file is open."),
        query("choose", "It is faster [then than] before."),
    ]
}

#[test]
#[ignore = "takes minutes"]
fn no_answer_is_wrong_or_lost_and_memory_stays_flat() {
    let home = Home::new();
    let versions = ["first", "second"].map(|word| {
        home.write("corpus.txt", format!("the marker {word}\n").repeat(9));
        home.run(&["index", "build", "--text", "corpus.txt", "-o", "built.idx"]).expect(0);
        let library = Fixture::named("mine").replacing("zorp", word).build(&home);
        [library, home.project().join("built.idx")].map(|file| fs::read(file).unwrap())
    });
    let targets = [home.root().join("plugins/mine.so"), home.project().join("mine.idx")];
    let reload = |round: usize| {
        let put = |content: &[u8], target| fs::rename(home.write("next", content), target).unwrap();
        versions[round % 2].iter().zip(&targets).for_each(|(content, target)| put(content, target));
        put(
            format!("words = [\"Zorvik{round}\"]").as_bytes(),
            &home.root().join("config/gramd.toml"),
        );
    };
    home.write(home.root().join("plugins/.keep"), "");
    home.write(home.root().join("config/.keep"), "");
    reload(0);

    let status = home.start();
    let socket = status["socket"].as_str().unwrap();
    let mut wire = Wire::at(socket);
    let answered =
        |(method, params): (_, Value)| (method, params.clone(), wire.call(method, params));
    let steady: Vec<_> = steady_requests().into_iter().map(answered).collect();
    let next = AtomicUsize::new(0);
    let client = || {
        let mut wire = Wire::at(socket);
        while let number @ ..REQUESTS = next.fetch_add(1, Relaxed) {
            if number % 101 == 0 {
                wire = Wire::at(socket);
            }
            match steady.get(number % (steady.len() + 4)) {
                Some((method, params, answer)) => {
                    assert_eq!(wire.call(method, params.clone()), *answer);
                }
                None if number % 4 == 0 => search_changing_index(&mut wire, &targets[1]),
                None => check_new_text(&mut wire, number),
            }
        }
    };

    let mut memory = Vec::new();
    thread::scope(|scope| {
        let clients: Vec<_> = (0..CLIENTS).map(|_| scope.spawn(client)).collect();
        for round in 1..=RELOADS {
            let is_due = || next.load(Relaxed) >= round * REQUESTS / RELOADS;
            wait_until("a reload is due", || is_due() || clients.iter().any(|it| it.is_finished()));
            reload(round);
            memory.push(private_memory(&status["pid"]));
        }
    });
    println!("private memory at each reload, in KiB: {memory:?}");
    let end = home.start();
    assert_eq!((&end["pid"], &end["requests"]), (&status["pid"], &json!(REQUESTS + steady.len())));
    // The cache of paragraphs fills and turns over, so single samples rise and fall.
    let mean = |quarter: &[u64]| quarter.iter().sum::<u64>() / quarter.len() as u64;
    let quarters: Vec<_> = memory.chunks(RELOADS / 4).map(mean).collect();
    assert!(quarters[3] <= quarters[1] + DRIFT, "{quarters:?}");
    assert!(memory.iter().all(|&kib| kib < 64 << 10));
}

/// No two of these texts are alike, so they fill the cache of paragraphs.
fn check_new_text(wire: &mut Wire, number: usize) {
    let text = format!("Step {number} takes the zorp one.");
    let result = wire.check(&text);
    let findings = result["documents"][0]["findings"].as_array().unwrap();
    let mine = findings.iter().find(|finding| finding["check"] == "mine").unwrap();
    assert_eq!((&result["complete"], &mine["start"]), (&json!(true), &json!(text.find("zorp"))));
    assert!(["first", "second"].contains(&mine["replacements"][0].as_str().unwrap()));
}

fn search_changing_index(wire: &mut Wire, index: &std::path::Path) {
    let query =
        json!({ "command": "search", "inputs": ["marker ?"], "settings": { "index": index } });
    let best = wire.call("query", query)["answers"][0]["results"][0].take();
    assert!(["marker first", "marker second"].contains(&best["text"].as_str().unwrap()));
    assert_eq!(best["count"], 9);
}

fn private_memory(pid: &Value) -> u64 {
    let status = fs::read_to_string(format!("/proc/{pid}/status")).unwrap();
    let line = status.lines().find(|line| line.starts_with("RssAnon:")).unwrap();
    line.split_whitespace().nth(1).unwrap().parse().unwrap()
}
