//! A plugin that misbehaves is named and set aside, and the others still answer.

use std::io::{BufRead, BufReader, Write};

use serde_json::json;

use crate::support::{Fixture, Home, Run, Wire, assert_contains};

const TEXT: &str = "Take the zorp one, and not the blick one.";

fn home_with(fault: &str) -> Home {
    let home = Home::new();
    Fixture::named("steady").replacing("blick", "second").drop_into(&home);
    Fixture::named("culprit").with_fault(fault).drop_into(&home);
    if fault.starts_with("hang") { home.with("GRAMD_PLUGIN_TIMEOUT", "4") } else { home }
}

#[track_caller]
fn assert_set_aside(fault: &str, reason: &str) {
    let home = home_with(fault);
    for flags in [&[][..], &[], &["--no-daemon"]] {
        let run = home.check(TEXT, flags).expect(2).says("culprit").says(reason).says("incomplete");
        let checks: Vec<_> = run.json_lines().iter().map(|it| it["check"].clone()).collect();
        assert!(checks.contains(&json!("steady")), "{run:#?}");
        assert!(!checks.contains(&json!("culprit")), "{run:#?}");
    }
}

macro_rules! faults {
    ($($test:ident: $fault:literal => $reason:literal,)*) => {$(
        #[test]
        fn $test() {
            assert_set_aside($fault, $reason);
        }
    )*};
}

faults! {
    a_segfault: "segfault" => "segmentation fault",
    a_segfault_on_the_plugins_own_thread: "own-thread" => "segmentation fault",
    a_stack_overflow: "stack-overflow" => "crashed",
    an_abort: "abort" => "aborted",
    a_call_of_exit: "exit" => "called exit",
    a_hang: "hang" => "hung for 4 s",
    a_reported_failure: "failure" => "out of cheese",
    a_span_beyond_the_sentence: "bad-span" => "token",
    a_sentence_beyond_the_passage: "bad-sentence" => "sentence",
    invalid_utf8: "bad-utf8" => "UTF-8",
    the_wrong_abi_version: "wrong-abi" => "99",
    a_short_struct: "short-struct" => "cannot load",
    a_name_that_is_a_path: "bad-name" => "name",
    a_need_for_a_newer_host: "needs-newer-host" => "newer",
    a_segfault_while_loading: "segfault-on-load" => "crashed while being loaded",
    a_hang_while_loading: "hang-on-load" => "hung while being loaded",
}

#[test]
fn several_crashing_plugins_are_all_set_aside() {
    let home = home_with("segfault");
    Fixture::named("accomplice").with_fault("abort").drop_into(&home);
    for flags in [&[][..], &["--no-daemon"]] {
        home.check(TEXT, flags).expect(2).says("culprit").says("accomplice").prints("second");
    }
}

#[test]
fn a_crashed_plugin_stays_aside_until_it_is_mended() {
    let home = home_with("segfault");
    home.check(TEXT, &[]).expect(2);
    let pid = home.pid();
    home.check("The file is open.", &[]).expect(2).says("culprit");
    home.run(&["plugin", "list"]).expect(0).prints("set aside");
    assert_contains(&home.log(), "plugin culprit: it crashed");

    Fixture::named("culprit").drop_into(&home);
    home.assert_fixes(TEXT, "Take the first one, and not the second one.");
    assert_eq!(home.pid(), pid);
}

#[test]
fn stopping_the_daemon_gives_a_crashed_plugin_another_chance() {
    let home = home_with("segfault");
    home.check(TEXT, &[]).expect(2);
    home.run(&["daemon", "stop"]).expect(0);
    home.assert_clean("The file is open.");
}

#[test]
fn a_project_that_does_not_use_the_broken_plugin_is_complete() {
    let home = home_with("wrong-abi");
    home.write("gramd.toml", "use-plugins = [\"steady\"]\n");
    home.check(TEXT, &[]).expect(1).prints("second");
}

#[test]
fn a_crash_in_a_command_is_an_error_that_names_the_plugin() {
    let home = Home::new();
    Fixture::named("culprit").with_fault("abort").drop_into(&home);
    let query = json!({ "command": "culprit", "inputs": ["x"] });
    let mut wire = Wire::to(&home);
    wire.send("query", query.clone());
    assert!(wire.receive().is_null());
    let mut wire = Wire::to(&home);
    wire.send("query", query);
    assert_contains(wire.receive()["error"]["message"].as_str().unwrap(), "aborted");
}

/// A plugin that arrives after the command has begun runs in its process, as the bundled ones do.
#[test]
fn a_crash_inside_the_command_itself_names_the_plugin_and_fails() {
    let home = Home::new();
    let mut query = Run::start(home.command(&["query", "culprit", "--no-daemon", "--format=json"]));
    writeln!(query.stdin.as_mut().unwrap(), "before").unwrap();
    BufReader::new(query.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    Fixture::named("culprit").with_fault("segfault").drop_into(&home);
    writeln!(query.stdin.as_mut().unwrap(), "after").unwrap();
    Run::finish(query).expect(2).says("incomplete: the plugin culprit crashed");
}

#[test]
fn what_a_plugin_prints_stays_out_of_the_findings() {
    let home = home_with("chatty");
    for flags in [&[][..], &["--no-daemon"]] {
        assert_eq!(home.findings(TEXT, flags).len(), 2);
    }
}

#[test]
fn a_hanging_plugin_does_not_hang_a_commit() {
    let home = home_with("hang");
    home.write("a.md", TEXT);
    home.shell("git init -q; gramd hook install; git add a.md").expect(0);
    home.shell("git commit -m 'Add a page'").says("culprit").says("hung");
}
