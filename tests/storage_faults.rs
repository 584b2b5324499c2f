//! Full disks, killed writers, damaged indexes and missing caches.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::{FileExt, MetadataExt};
use std::os::unix::net::UnixListener;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use gramd_engine::Engine;
use serde_json::json;

use crate::support::storage::{FULL_DISK, names_in, unprivileged};
use crate::support::{Fixture, Gate, Home, Run, Wire, assert_contains, signal, wait_until};

const WRONG: &str = "Please chekc the file.";
const RIGHT: &str = "Please check the file.";

/// Removes the default model's main index, so that the next start has to expand it.
fn unexpanded() -> (Home, PathBuf) {
    let home = Home::with_own_cache();
    let index = Engine::default_index(&home.cache());
    fs::remove_file(&index).unwrap();
    (home, index)
}

/// One test, since a whole expansion is slow.
#[test]
fn a_damaged_model_is_expanded_again_despite_a_kill_and_every_waiting_client_is_told() {
    let (home, index) = unexpanded();
    fs::copy(Engine::default_index(&Home::new().cache()), &index).unwrap();
    home.start();
    let file = File::options().write(true).open(&index).unwrap();
    file.write_all_at(b"damage", file.metadata().unwrap().len() / 2).unwrap();
    let folder = index.parent().unwrap();
    home.write("a.md", WRONG);
    let start = || Run::start(home.command(&["check", "a.md", "--format", "json"]));
    // The lexicon is written long before the main index is.
    let lexicon = || fs::metadata(folder.join("lexicon.bin")).unwrap().ino();
    let old_lexicon = lexicon();
    let clients = [start(), start(), start()];
    let is_unfinished = |name: &String| name.starts_with('.');
    wait_until("the expansion is under way", || lexicon() != old_lexicon);
    fs::write(folder.join(".half-written"), "").unwrap();
    signal(home.pid().unwrap(), "KILL");

    for client in clients {
        Run::finish(client).expect(1).prints("\"check\"").says("Expanding");
    }
    assert!(!names_in(folder).iter().any(is_unfinished), "{:?}", names_in(folder));
    home.run(&["index", "verify", index.to_str().unwrap()]).expect(0);
    assert!(!gramd_index::Index::open(&index).unwrap().info().search, "it holds posting lists");
}

#[test]
fn a_full_disk_during_expansion_is_a_clear_error_and_leaves_no_part() {
    let (home, index) = unexpanded();
    let before = names_in(index.parent().unwrap());
    home.write("a.md", WRONG);
    let run = home.shell(&format!("{FULL_DISK}; gramd check a.md")).expect(2);
    run.says("cannot").says("cache").says("too large");
    home.run(&["daemon", "stop"]).expect(0);
    assert!(names_in(index.parent().unwrap()).iter().all(|it| before.contains(it) || it == "lock"));
}

#[test]
fn a_running_daemon_outlives_its_cache() {
    let home = Home::with_own_cache();
    let pid = home.start()["pid"].clone();
    fs::remove_file(home.cache()).unwrap();
    home.assert_fixes(WRONG, RIGHT);
    Fixture::named("mine").drop_into(&home);
    home.assert_fixes("Take the zorp one.", "Take the first one.");
    assert_eq!(home.start()["pid"], pid);
}

fn days_ago(days: u64) -> SystemTime {
    SystemTime::now() - Duration::from_secs(days * 24 * 60 * 60)
}

fn set_last_use(path: &Path, days: u64) {
    let times = fs::FileTimes::new().set_accessed(days_ago(days)).set_modified(days_ago(days));
    File::open(path).unwrap().set_times(times).unwrap();
}

/// Makes a folder in the cache that was last marked as used, and its file read, so many days ago.
fn old_folder(home: &Home, name: &str, marked: u64, read: u64) -> PathBuf {
    let folder = home.cache().join(name);
    set_last_use(&home.write(folder.join("words.index"), "counts"), read);
    set_last_use(&folder, marked);
    folder
}

#[test]
fn a_model_that_nobody_has_used_for_a_month_is_removed() {
    let home = Home::with_own_cache();
    let own = Engine::default_index(&home.cache()).parent().unwrap().to_owned();
    set_last_use(&own, 90);
    let unused = old_folder(&home, "model-0a", 31, 31);
    let kept = [
        old_folder(&home, "model-0b", 29, 90),
        old_folder(&home, "model-0c", 90, 29),
        old_folder(&home, "model-notes", 90, 90),
    ];
    home.assert_fixes(WRONG, RIGHT);
    assert!(!unused.exists());
    assert!(kept.iter().all(|folder| folder.join("words.index").exists()));
    assert!(own.metadata().unwrap().modified().unwrap() > days_ago(1));
}

#[test]
fn a_model_that_a_daemon_has_open_stays_however_old() {
    let home = Home::with_own_cache();
    let socket = PathBuf::from(home.start()["socket"].as_str().unwrap());
    // The folder that the daemon has locked becomes that of another model.
    let own = Engine::default_index(&home.cache()).parent().unwrap().to_owned();
    let locked = home.cache().join("model-0a");
    fs::rename(&own, &locked).unwrap();
    home.shell(&format!("mkdir -m 700 {own:?}; mv {locked:?}/* {own:?}")).expect(0);
    set_last_use(&locked, 90);
    // A daemon of the first release takes no lock, and only names its model.
    let named = old_folder(&home, "model-0b", 90, 90);
    let listener = UnixListener::bind(socket.with_file_name("v1-first.sock")).unwrap();
    let first_release = std::thread::spawn(move || {
        let (mut stream, _) = listener.accept().unwrap();
        BufReader::new(&stream).read_line(&mut String::new()).unwrap();
        writeln!(stream, "{}", json!({ "id": 1, "result": { "model": "0b" } })).unwrap();
    });
    home.findings(RIGHT, &["--no-daemon"]);
    assert!(locked.exists() && named.exists());

    first_release.join().unwrap();
    home.run(&["daemon", "stop"]).expect(0);
    wait_until("both are removed", || {
        home.findings(RIGHT, &["--no-daemon"]);
        !locked.exists() && !named.exists()
    });
}

#[test]
fn a_damaged_copy_of_a_bundled_plugin_is_written_again() {
    let home = Home::with_own_cache();
    for name in names_in(&home.cache().join("plugins")) {
        let copy = home.cache().join("plugins").join(name);
        fs::remove_file(&copy).unwrap();
        fs::write(copy, "junk").unwrap();
    }
    home.assert_fixes(WRONG, RIGHT);
}

#[test]
fn what_a_plugin_says_of_the_sample_sentence_for_a_new_cache_is_dropped() {
    let home = Home::with_own_cache();
    fs::remove_dir_all(Engine::default_index(&home.cache()).with_file_name("tables")).unwrap();
    Fixture::named("fussy").replacing("sample", "example").with_fault("failure").drop_into(&home);
    assert!(home.check("All is well here.", &[]).expect(0).json_lines().is_empty());
    home.check("This is a sample.", &[]).expect(2).says("out of cheese");
}

#[test]
fn a_plugins_long_unused_copies_and_tables_go_when_it_gets_new_ones() {
    let home = Home::with_own_cache();
    let tables = Engine::default_index(&home.cache()).with_file_name("tables");
    let copies = home.cache().join("plugins");
    for folder in [&tables, &copies] {
        let ours = names_in(folder).into_iter().filter(|name| name.contains("spell-"));
        ours.for_each(|name| fs::remove_file(folder.join(name)).unwrap());
    }
    let old = [tables.join("spell-old"), copies.join("libgramd_spell-old")];
    for file in &old {
        home.shell(&format!("touch -t 200101010000 '{}'", file.display())).expect(0);
    }
    let recent = home.write(tables.join("spell-recent"), "");
    home.assert_fixes(WRONG, RIGHT);
    assert!(recent.exists() && !old.iter().any(|file| file.exists()));
}

#[test]
fn a_read_only_cache_serves_if_it_has_the_model_and_is_an_error_if_not() {
    let set_folders = |home: &Home, mode| {
        home.shell(&format!("find \"$GRAMD_HOME/cache/\" -type d -exec chmod {mode} {{}} +"))
            .expect(0)
    };
    let warm = Home::with_own_cache();
    fs::remove_dir_all(warm.cache().join("plugins")).unwrap();
    let cold = Home::cold();
    fs::create_dir(cold.cache()).unwrap();
    let runs = [&warm, &cold].map(|home| {
        home.write("a.md", WRONG);
        set_folders(home, "500");
        let is_enforced = unprivileged(home, "touch \"$GRAMD_HOME/cache/x\"").code != 0;
        let check = |flag| unprivileged(home, &format!("gramd check a.md --format json {flag}"));
        let runs = is_enforced.then(|| ["", "--no-daemon"].map(check));
        set_folders(home, "700");
        runs
    });
    let [Some(warm), Some(cold)] = runs else { return eprintln!("skipped: nothing is read-only") };
    warm.into_iter().for_each(|run| drop(run.expect(1).prints("\"check\"]")));
    cold.into_iter().for_each(|run| drop(run.expect(2).says("cache").says("Permission denied")));
}

/// Builds an index of many pages, in which `word` follows "marker".
fn build_index(home: &Home, word: &str, file: &str) -> PathBuf {
    write_corpus(home, word);
    home.run(&["index", "build", "--text", "corpus.txt", "-o", file]).expect(0);
    home.project().join(file)
}

fn write_corpus(home: &Home, word: &str) {
    let letters = |number: u32| number.to_string().bytes().map(|it| char::from(it + 49)).collect();
    let filler: Vec<String> = (0..3000).map(letters).collect();
    let marked = format!("the marker {word}\n\n").repeat(9);
    home.write("corpus.txt", marked + &filler.join(" is here.\n\n"));
}

fn search(home: &Home, index: &str) -> Run {
    home.run(&["search", "marker ?", "--index", index, "--exact", "--top", "1"])
}

#[test]
fn a_damaged_index_is_an_error_that_names_it() {
    let home = Home::new();
    let whole = fs::read(build_index(&home, "first", "whole.idx")).unwrap();
    let changed = |at: usize, byte: u8| [&whole[..at], &[byte], &whole[at + 1..]].concat();
    let middle = whole.len() / 2;
    // The header holds the format's version at byte 8, and its own checksum at byte 56.
    let mut newer = changed(8, 99);
    let checksum = xxhash_rust::xxh3::xxh3_64(&newer[..56]);
    newer[56..64].copy_from_slice(&checksum.to_le_bytes());
    for (file, content, fault) in [
        ("short.idx", whole[..middle].to_vec(), "cut short"),
        ("empty.idx", Vec::new(), "empty.idx"),
        ("flipped.idx", changed(middle, !whole[middle]), "damaged"),
        ("newer.idx", newer, "upgrade gramd"),
        ("text.idx", b"some text\n".repeat(99), "not a gramd index"),
    ] {
        home.write(file, content);
        search(&home, file).expect(2).says(file).says(fault);
        for flags in [&["--index", file][..], &["--index", file, "--no-daemon"]] {
            home.check(WRONG, flags).expect(2).says(file).says(fault);
        }
    }
    search(&home, "absent.idx").expect(2).says("absent.idx");
}

#[test]
fn a_replaced_index_is_used_at_once_unless_it_is_broken() {
    let home = Home::new();
    let index = build_index(&home, "first", "a.idx");
    search(&home, "a.idx").expect(0).prints("first");
    build_index(&home, "second", "a.idx");
    search(&home, "a.idx").expect(0).prints("second");

    fs::rename(home.write("next", "broken"), &index).unwrap();
    search(&home, "a.idx").expect(0).prints("second").says("a.idx").says("stays in use");
    let run = home.check("The marker second.", &["--index", "a.idx"]).says("stays in use");
    assert_ne!(run.code, 2);

    fs::remove_file(index).unwrap();
    search(&home, "a.idx").expect(2).says("a.idx");
}

#[test]
#[cfg(target_os = "linux")]
fn a_deleted_index_does_not_stay_mapped() {
    let home = Home::new();
    let index = build_index(&home, "first", "a.idx");
    let map = format!("/proc/{}/maps", home.start()["pid"]);
    wait_until("it watches", || home.log().contains("watching"));
    search(&home, "a.idx").expect(0);
    assert_contains(&fs::read_to_string(&map).unwrap(), "a.idx");
    fs::remove_file(index).unwrap();
    wait_until("the index is let go", || !fs::read_to_string(&map).unwrap().contains("a.idx"));
}

#[test]
fn an_index_overwritten_in_place_is_read_anew() {
    let home = Home::new();
    let index = build_index(&home, "first", "a.idx");
    search(&home, "a.idx").expect(0).prints("first");
    fs::copy(build_index(&home, "second", "b.idx"), &index).unwrap();
    search(&home, "a.idx").expect(0).prints("second");
    File::options().write(true).open(&index).unwrap().set_len(100).unwrap();
    search(&home, "a.idx").expect(2).says("cut short");
}

/// Changes a mapped index in place while a request is using it, and returns what the client says.
fn change_in_mid_request(change: impl FnOnce(&Path)) -> (Home, Run) {
    let home = Home::new();
    let gate = Gate::new(&home);
    Fixture::named("a-gate").with_gate(&gate).drop_into(&home);
    let index = build_index(&home, "first", "a.idx");
    home.write("a.md", "Open the gate and chekc the marker.");
    let client = Run::start(home.command(&["check", "a.md", "--index", "a.idx"]));
    gate.wait_for_arrival();
    change(&index);
    gate.open();
    let run = Run::finish(client);
    (home, run)
}

#[test]
fn an_index_cut_short_in_mid_request_is_an_error_and_no_plugin_is_blamed() {
    let (home, run) = change_in_mid_request(|index| fs::write(index, "").unwrap());
    run.expect(2).says("a.idx");
    assert_eq!(Wire::to(&home).check("The file is open.")["problems"], json!([]));
}

#[test]
fn an_index_overwritten_in_mid_request_gives_no_answer_from_the_rubbish() {
    let (home, run) = change_in_mid_request(|index| {
        let rubbish = vec![0x55; index.metadata().unwrap().len() as usize];
        let file = File::options().write(true).open(index).unwrap();
        file.write_all_at(&rubbish, 0).unwrap();
    });
    run.expect(2).says("a.idx");
    home.assert_fixes(WRONG, RIGHT);
}

#[test]
fn a_build_that_runs_out_of_room_or_is_killed_leaves_the_old_index() {
    let home = Home::new();
    let before = fs::read(build_index(&home, "first", "a.idx")).unwrap();
    write_corpus(&home, "second");
    let build = "gramd index build --text corpus.txt -o a.idx";
    home.shell(&format!("{FULL_DISK}; {build}")).expect(2).says("too large");
    assert_eq!(names_in(home.project()), ["a.idx", "corpus.txt"]);

    // Without the trap, the limit kills the process in the middle of its writing.
    assert_ne!(home.shell(&format!("ulimit -c 0; ulimit -f 16; {build}")).code, 0);
    assert!(fs::read(home.project().join("a.idx")).unwrap() == before);
    home.shell(build).expect(0);
    search(&home, "a.idx").expect(0).prints("second");
}

#[test]
fn a_fix_that_runs_out_of_room_or_is_killed_leaves_the_file() {
    let home = Home::new();
    Fixture::named("mine").drop_into(&home);
    home.start();
    let text = format!("Take the zorp one.\n{}", "\n".repeat(50_000));
    home.write("a.md", &text);
    home.shell(&format!("{FULL_DISK}; gramd check --fix a.md")).expect(2).says("too large");
    assert_eq!(names_in(home.project()).iter().filter(|it| !it.starts_with(".built")).count(), 1);
    assert_ne!(home.shell("ulimit -c 0; ulimit -f 16; gramd check --fix a.md").code, 0);
    assert!(home.read("a.md") == text);
}
