//! The default model's search lists and word clusters, which the first query that needs them writes.

use std::fs::{self, File};
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::PathBuf;

use gramd_engine::Engine;
use gramd_index::Index;

use crate::support::storage::{FULL_DISK, names_in, unprivileged};
use crate::support::{Home, Run};
#[cfg(target_os = "linux")]
use crate::support::{Wire, signal, wait_until};

const QUERY: &str = "? the ? of";
const SEARCH: &[&str] = &["search", QUERY, "--exact", "--format", "json"];
const SEARCH_SCRIPT: &str = "gramd search '? the ? of' --exact --format json";

/// A home with the expanded model, and the place of the lists that it lacks.
fn unsearched() -> (Home, PathBuf) {
    let home = Home::with_own_cache();
    let lists = Engine::default_search_lists(&home.cache());
    // The lock is a link to the one that other tests use.
    for file in [&lists, &lists.with_file_name("lock")] {
        let _ = fs::remove_file(file);
    }
    (home, lists)
}

#[track_caller]
fn assert_answers(run: Run) {
    let usual = Home::new().run(SEARCH).expect(0).prints(" the ");
    let phrases = |run: Run| -> Vec<_> {
        let results = run.json_lines()[0]["results"].as_array().unwrap().clone();
        results.iter().map(|it| (it["text"].clone(), it["count"].clone())).collect()
    };
    assert_eq!(phrases(run.expect(0)), phrases(usual));
}

/// Takes the lock as a process does that is writing the model's files.
#[cfg(target_os = "linux")]
fn hold_lock(lists: &std::path::Path) -> File {
    let lock = File::create(lists.with_file_name("lock")).unwrap();
    lock.lock().unwrap();
    lock
}

#[cfg(target_os = "linux")]
fn wait_until_expanding(home: &Home) {
    let threads = PathBuf::from(format!("/proc/{}/task", home.pid().unwrap()));
    let name = |id: &String| fs::read_to_string(threads.join(id).join("comm")).unwrap_or_default();
    wait_until("the daemon expands the lists", || {
        names_in(&threads).iter().any(|id| name(id).starts_with("expand"))
    });
}

#[test]
fn a_check_needs_no_lists_and_searches_that_come_at_once_share_them() {
    let (home, lists) = unsearched();
    home.assert_fixes("Please recieve the file.", "Please receive the file.");
    let index = Engine::default_index(&home.cache());
    let info = home.run(&["index", "info", index.to_str().unwrap()]).expect(0);
    assert!(info.stdout.contains("indexed") && !info.stdout.contains("not indexed"), "{info:?}");
    home.run(&["doctor"]).expect(0);
    home.write("corpus.txt", "Take the first of them.\n");
    home.run(&["index", "build", "--text", "corpus.txt", "-o", "own.idx"]).expect(0);
    home.run(&[SEARCH, &["--index", "own.idx"]].concat()).expect(0).prints("first");
    assert!(!lists.exists());

    // With more inputs than threads, every thread of the pool waits for the lists.
    let many = Run::start(home.command(&[&["search"], &[QUERY; 64][..]].concat()));
    let others = [&[][..], &["--no-daemon"]];
    let others = others.map(|flags| Run::start(home.command(&[SEARCH, flags].concat())));
    Run::finish(many).expect(0).prints(" the ");
    others.into_iter().map(Run::finish).for_each(assert_answers);
    let written = lists.metadata().unwrap().ino();
    assert_answers(home.run(&[SEARCH, &["--no-daemon"]].concat()));
    assert_eq!(lists.metadata().unwrap().ino(), written);

    let index = Index::open(&index).unwrap();
    let lists = index.open_search_lists(&lists, home.project()).unwrap();
    for query in [QUERY, "? of", "? ? ? ? the", "in ? ? of"] {
        let pattern: Vec<_> =
            query.split(' ').map(|word| index.id(word).filter(|_| word != "?")).collect();
        let found = |lists| index.matches_with(lists, &pattern).take(100).collect::<Vec<_>>();
        assert_eq!((found(Some(&lists)), found(None).len()), (found(None), 100), "{query}");
    }
}

#[test]
fn damaged_lists_are_written_again_whether_or_not_they_are_in_use() {
    let (home, lists) = unsearched();
    fs::write(&lists, "junk").unwrap();
    assert_answers(home.run(SEARCH));
    let damages: [fn(&File, u64); 2] = [
        |file, len| file.write_all_at(b"damage", len / 2).unwrap(),
        |file, len| file.set_len(len / 2).unwrap(),
    ];
    for damage in damages {
        let file = File::options().write(true).open(&lists).unwrap();
        let before = file.metadata().unwrap();
        damage(&file, before.len());
        assert_answers(home.run(SEARCH));
        let after = lists.metadata().unwrap();
        assert!(after.ino() != before.ino() && after.len() == before.len());
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_search_outlives_a_daemon_that_is_killed_while_it_expands_the_lists() {
    let (home, lists) = unsearched();
    home.start();
    let lock = hold_lock(&lists);
    let client = Run::start(home.command(SEARCH));
    wait_until_expanding(&home);
    let (pid, unfinished) = (home.pid().unwrap(), home.write(lists.with_file_name(".half"), ""));
    drop(lock);
    wait_until("it has the lock", || !unfinished.exists());
    signal(pid, "KILL");
    assert_answers(Run::finish(client));
    assert!(lists.exists());
}

#[test]
#[cfg(target_os = "linux")]
fn the_wait_for_the_lists_is_no_hang_of_an_installed_plugin() {
    let (home, lists) = unsearched();
    let home = home.with("GRAMD_PLUGIN_TIMEOUT", "4");
    let copies = home.cache().join("plugins");
    home.start();
    let listed = Wire::to(&home).call("plugins", serde_json::json!({})).to_string();
    let in_use = |name: &String| name.contains("wildcard") && listed.contains(name);
    let library = fs::read(copies.join(names_in(&copies).into_iter().find(in_use).unwrap()));
    home.run(&["daemon", "stop"]).expect(0);
    home.write(home.root().join("plugins/wildcard.so"), library.unwrap());
    let pid = home.start()["pid"].clone();
    home.run(&["plugin", "list", "--format", "json"]).expect(0).prints("wildcard.so");

    let lock = hold_lock(&lists);
    let client = Run::start(home.command(SEARCH));
    wait_until_expanding(&home);
    std::thread::sleep(std::time::Duration::from_secs(6));
    drop(lock);
    assert_answers(Run::finish(client));
    assert_eq!(home.start()["pid"], pid);
}

#[test]
fn a_full_disk_fails_the_search_clearly_and_no_plugin_is_blamed() {
    let (home, lists) = unsearched();
    let folder = lists.parent().unwrap();
    home.findings("The file is open.", &["--no-daemon"]);
    let before = names_in(folder);
    for flag in ["", "--no-daemon"] {
        let run = home.shell(&format!("{FULL_DISK}; gramd search '{QUERY}' {flag}")).expect(2);
        let run = run.says("search lists").says("cache").says("too large");
        assert!(run.stdout.is_empty() && !run.stderr.contains("plugin"), "{run:?}");
    }
    assert!(names_in(folder).iter().all(|name| before.contains(name) || name == "lock"));
    home.assert_fixes("Please recieve the file.", "Please receive the file.");
}

#[test]
fn a_read_only_cache_is_searched_through_a_temporary_file_as_soon_as_there_is_room() {
    let (home, lists) = unsearched();
    let (folder, temporary) = (lists.parent().unwrap(), home.project().join("temporary"));
    home.findings("The file is open.", &["--no-daemon"]);
    let home = home.with("TMPDIR", temporary.to_str().unwrap());
    home.shell(&format!("chmod 500 {folder:?}")).expect(0);
    let is_enforced = unprivileged(&home, &format!("touch {folder:?}/x")).code != 0;
    let runs = is_enforced.then(|| {
        let without_room = unprivileged(&home, SEARCH_SCRIPT);
        fs::create_dir(&temporary).unwrap();
        (without_room, unprivileged(&home, SEARCH_SCRIPT))
    });
    home.shell(&format!("chmod 700 {folder:?}")).expect(0);
    let Some((without_room, with_room)) = runs else {
        return eprintln!("skipped: nothing is read-only");
    };
    without_room.expect(2).says("search lists").says("Permission denied").says("temporary");
    assert_answers(with_room);
    assert!(!lists.exists() && names_in(&temporary).is_empty());
}

#[test]
fn a_check_needs_no_word_clusters_and_a_query_expands_them() {
    let (home, lists) = unsearched();
    let clusters = lists.with_file_name("clusters.gramd");
    fs::remove_file(&clusters).unwrap();
    home.findings("This is one the of best ways.", &["--level", "picky", "--no-daemon"]);
    assert!(!clusters.exists());
    let query = "gramd reorder 'store the to go to want I' --no-daemon";
    home.shell(&format!("{FULL_DISK}; {query}")).expect(2).says("word clusters");
    home.shell(query).expect(0).prints("I want to go to the store");
    assert!(clusters.exists());
}
