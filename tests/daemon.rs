//! The daemon's life: start, stop, races, and what it must not inherit.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::net::UnixListener;
use std::path::Path;

use serde_json::json;

use crate::support::{Fixture, GRAMD, Gate, Home, Run, Wire, assert_contains, signal, wait_until};

#[test]
fn it_starts_on_demand_and_stops_on_request() {
    let home = Home::new();
    home.run(&["daemon", "status"]).expect(1).prints("not running");
    home.assert_clean("The file is open.");
    let status = home.run(&["daemon", "status", "--format", "json"]).expect(0).json_lines();
    let socket = Path::new(status[0]["socket"].as_str().unwrap());
    assert!(socket.starts_with(home.root()) && socket.exists());
    assert_eq!(home.start()["pid"], status[0]["pid"]);

    home.run(&["daemon", "stop"]).expect(0).says("Stopped");
    assert!(!socket.exists());
    home.run(&["daemon", "status"]).expect(1);
    home.run(&["daemon", "stop"]).expect(0).says("No daemon");
}

#[test]
fn no_daemon_gives_the_same_findings_and_starts_none() {
    let home = Home::new();
    let text = "Please chekc the confguration file before you start.";
    let alone = home.findings(text, &["--no-daemon"]);
    assert_eq!(home.pid(), None);
    assert!(!alone.is_empty());
    assert_eq!(alone, home.findings(text, &[]));
}

#[test]
#[cfg(target_os = "linux")]
fn its_memory_map_shows_the_index_and_every_plugin() {
    let home = Home::new();
    let map = fs::read_to_string(format!("/proc/{}/maps", home.start()["pid"])).unwrap();
    assert_contains(
        &map,
        gramd_engine::Engine::default_index(&home.cache())
            .canonicalize()
            .unwrap()
            .to_str()
            .unwrap(),
    );
    let plugins = home.run(&["plugin", "list", "--format", "json"]).expect(0).json_lines();
    assert!(!plugins.is_empty());
    for plugin in plugins {
        assert_contains(&map, &format!("libgramd_{}-", plugin["name"].as_str().unwrap()));
    }
}

#[test]
fn sixty_four_cold_clients_share_one_daemon() {
    let home = Home::new();
    Fixture::named("steady").drop_into(&home);
    home.write("a.md", "Take the zorp one.\n");
    let start = |_| Run::start(home.command(&["check", "a.md", "--format", "json"]));
    for client in (0..64).map(start).collect::<Vec<_>>() {
        Run::finish(client).expect(1).prints("first");
    }
    assert_eq!(home.log().matches("listens on").count(), 1, "{}", home.log());
    assert_eq!(home.start()["requests"], 64);
}

#[test]
fn a_daemon_killed_in_mid_request_is_replaced_and_asked_again() {
    let home = Home::new();
    let gate = Gate::new(&home);
    Fixture::named("slow").with_gate(&gate).drop_into(&home);
    home.write("a.md", "Open the gate for the zorp one.\n");
    let client = Run::start(home.command(&["check", "a.md", "--format", "json"]));
    gate.wait_for_arrival();
    let first = home.pid().unwrap();
    signal(first, "KILL");
    gate.open();
    Run::finish(client).expect(1).prints("first");
    assert_ne!(home.pid().unwrap(), first);
}

#[test]
fn a_request_under_way_is_answered_despite_a_stop() {
    let home = Home::new();
    let gate = Gate::new(&home);
    Fixture::named("slow").with_gate(&gate).drop_into(&home);
    home.write("a.md", "Open the gate for the zorp one.\n");
    let client = Run::start(home.command(&["check", "a.md", "--format", "json"]));
    gate.wait_for_arrival();
    home.run(&["daemon", "stop"]).expect(0);
    gate.open();
    Run::finish(client).expect(1).prints("first");
}

#[test]
fn a_frozen_daemon_fails_a_check_and_can_still_be_stopped() {
    let home = Home::new();
    let status = home.start();
    // That is where `stop` finds the process on systems other than Linux.
    let lock = Path::new(status["socket"].as_str().unwrap()).with_extension("lock");
    assert_eq!(home.read(lock), format!("{}\n", status["pid"]));
    signal(home.pid().unwrap(), "STOP");
    home.check("The file is open.", &[]).expect(2).says("does not answer");
    home.run(&["daemon", "stop"]).expect(0).says("Stopped");
    home.assert_clean("The file is open.");
}

#[test]
fn a_hook_does_without_a_daemon_that_freezes_in_mid_request() {
    let home = Home::new();
    let gate = Gate::new(&home);
    Fixture::named("slow").with_gate(&gate).drop_into(&home);
    home.write("a.md", "Open the gate for the zorp one.\n");
    home.shell("git init -q; git add a.md").expect(0);
    let hook = Run::start(home.command(&["check", "--staged", "--format", "json"]));
    gate.wait_for_arrival();
    let pid = home.pid().unwrap();
    signal(pid, "STOP");
    gate.open();
    let run = Run::finish(hook);
    signal(pid, "KILL");
    run.expect(1).prints("first").says("without the daemon");
}

#[test]
fn a_hook_gives_up_at_its_deadline() {
    let home = Home::new().with("GRAMD_HOOK_TIMEOUT", "1");
    let gate = Gate::new(&home);
    Fixture::named("slow").with_gate(&gate).drop_into(&home);
    home.write("a.md", "Open the gate.\n");
    home.shell("git init -q; git add a.md").expect(0);
    home.run(&["check", "--staged"]).expect(2).says("within 1 s");
    gate.open();
}

#[test]
fn it_exits_when_idle_but_not_during_a_session() {
    let home = Home::new().with("GRAMD_IDLE_TIMEOUT", "1");
    let paths = gramd_config::Paths::under(home.root());
    let mut editor = None;
    // On a slow machine the daemon may go idle before the session opens.
    wait_until("a session is open", || {
        home.start();
        editor = paths.sockets().first().and_then(|socket| Wire::try_at(socket.to_str()?));
        editor.as_mut().is_some_and(|editor| {
            editor.send("hello", json!({ "protocol": 1, "session": true }));
            !editor.receive().is_null()
        })
    });
    std::thread::sleep(std::time::Duration::from_secs(3));
    assert_eq!(editor.take().unwrap().check("The file is open.")["complete"], true);
    wait_until("the daemon has gone idle", || paths.sockets().is_empty());
    assert_contains(&home.log(), "Idle");
}

#[test]
fn it_exits_when_its_socket_is_deleted() {
    let home = Home::new();
    let mut wire = Wire::to(&home);
    wire.call("status", json!({}));
    fs::remove_dir_all(home.root().join("run")).unwrap();
    assert!(wire.receive().is_null());
    home.assert_clean("The file is open.");
}

#[test]
fn a_home_too_long_for_a_socket_path_works() {
    let home = Home::named(&"long".repeat(50));
    home.assert_clean("The file is open.");
    let socket = home.start()["socket"].as_str().unwrap().to_owned();
    assert!(Path::new(&socket).canonicalize().unwrap().starts_with(home.root()));
    assert_eq!(Wire::at(&socket).check("The file is open.")["complete"], true);
    home.run(&["daemon", "stop"]).expect(0).says("Stopped");
    assert!(!Path::new(&socket).ancestors().nth(2).unwrap().exists());
}

#[test]
fn a_relative_home_works() {
    let home = Home::new().with("GRAMD_HOME", "../home");
    assert!(Path::new(home.start()["socket"].as_str().unwrap()).exists());
    home.run(&["daemon", "stop"]).expect(0).says("Stopped");
}

#[test]
fn it_keeps_nothing_of_its_first_caller() {
    let home = Home::new().with("GIT_DIR", "/elsewhere").with("GRAMD_IDLE_TIMEOUT", "600");
    // If the daemon held any of these pipes, reading the output would last until it went idle.
    home.shell("gramd daemon start 7>&1 9>&2").expect(0);
    let pid = home.pid().unwrap();
    if cfg!(target_os = "linux") {
        let environment = fs::read_to_string(format!("/proc/{pid}/environ")).unwrap();
        assert!(environment.contains("GRAMD_HOME") && !environment.contains("GIT_"));
        assert_eq!(fs::read_link(format!("/proc/{pid}/cwd")).unwrap(), Path::new("/"));
        let stat = fs::read_to_string(format!("/proc/{pid}/stat")).unwrap();
        assert_eq!(stat.split(' ').nth(5).unwrap(), pid.to_string(), "it leads its own session");
    }
}

#[test]
fn two_installations_keep_their_own_daemons_and_stop_ends_both() {
    let home = Home::new();
    let ours = home.start()["pid"].clone();
    home.shell(&format!("cp '{GRAMD}' other; touch -t 200101010000 other")).expect(0);
    let theirs = home.shell("./other daemon start --format json").expect(0).json_lines();
    assert_ne!(theirs[0]["pid"], ours);
    assert_eq!(home.start()["pid"], ours);
    home.run(&["daemon", "status"]).expect(0).says("Another installation");
    home.run(&["daemon", "stop"]).expect(0).says("2 daemons");
}

#[test]
fn a_daemon_of_another_protocol_is_an_error_and_not_a_clean_result() {
    let home = Home::new();
    let socket = home.start()["socket"].as_str().unwrap().to_owned();
    home.run(&["daemon", "stop"]).expect(0);
    let listener = UnixListener::bind(socket).unwrap();
    let stranger = std::thread::spawn(move || {
        let (mut stream, _) = listener.accept().unwrap();
        BufReader::new(&stream).read_line(&mut String::new()).unwrap();
        let hello = json!({ "protocol": 9, "version": "9", "build": "", "model": "", "pid": 0, "ready": true });
        writeln!(stream, "{}", json!({ "jsonrpc": "2.0", "id": 1, "result": hello })).unwrap();
    });
    home.check("The file is open.", &[]).expect(2).says("protocol 9");
    stranger.join().unwrap();
}

#[test]
fn a_failed_start_tells_the_real_cause() {
    let home = Home::new().with("GRAMD_IDLE_TIMEOUT", "soon");
    home.check("The file is open.", &[]).expect(2).says("GRAMD_IDLE_TIMEOUT must be");
}

#[test]
fn it_runs_in_the_foreground_once_and_ends_on_a_signal() {
    let home = Home::new();
    let daemon = Run::start(home.command(&["daemon", "run", "--threads", "3"]));
    wait_until("it listens", || home.pid() == Some(daemon.id()));
    assert_eq!(home.start()["threads"], 3);
    home.run(&["daemon", "run"]).expect(2).says("already running");
    signal(daemon.id(), "TERM");
    Run::finish(daemon).expect(0).says("listens on");
}

#[test]
fn the_systemd_unit_restarts_a_daemon_that_exits_to_be_replaced() {
    let unit = include_str!("../release/gramd.service");
    let value = |key| unit.lines().find_map(|line| line.strip_prefix(key)).unwrap();
    let home = Home::new();
    let command: Vec<_> = value("ExecStart=gramd ").split(' ').collect();
    let daemon = Run::start(home.command(&command));
    wait_until("it listens", || home.pid() == Some(daemon.id()));
    fs::remove_dir_all(home.root().join("run")).unwrap();
    // Of systemd's policies, only this one restarts both after a clean exit and after a crash.
    assert_eq!((Run::finish(daemon).code, value("Restart=")), (0, "always"));
}

#[test]
fn doctor_reports_the_places_and_fails_on_a_problem() {
    let home = Home::new();
    home.write("gramd.toml", "level = \"picky\"\n");
    let report = home.run(&["doctor"]).expect(0).stdout;
    for part in [
        ".sock",
        "protocol 1",
        "intact",
        "bundled",
        "project/gramd.toml",
        "level picky",
        "daemon.log",
    ] {
        assert_contains(&report, part);
    }
    Fixture::named("crasher").with_fault("wrong-abi").drop_into(&home);
    home.run(&["doctor"]).expect(2).prints("problem: plugin crasher");
}
