//! The running daemon takes up changed plugins, indexes and settings.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Fixture, Gate, Home, Wire, assert_contains, wait_until};

const TEXT: &str = "Take the zorp one.";

/// The first replacement that the plugin `mine` offers.
fn replacement(result: &Value) -> Option<&str> {
    let findings = result["documents"][0]["findings"].as_array().unwrap();
    findings.iter().find(|it| it["check"] == "mine")?["replacements"][0].as_str()
}

#[test]
fn the_next_request_sees_a_plugin_come_change_and_go() {
    let home = Home::new();
    let mut wire = Wire::to(&home);
    assert_eq!(replacement(&wire.check(TEXT)), None);
    let file = Fixture::named("mine").drop_into(&home);
    assert_eq!(replacement(&wire.check(TEXT)), Some("first"));
    // Overwriting in place is what `cp` does, and would crash a process that had mapped the file.
    fs::copy(Fixture::named("mine").replacing("zorp", "second").build(&home), &file).unwrap();
    assert_eq!(replacement(&wire.check(TEXT)), Some("second"));
    fs::remove_file(file).unwrap();
    assert_eq!(replacement(&wire.check(TEXT)), None);
}

#[test]
fn a_plugin_is_loaded_before_any_request_asks_for_it() {
    let home = Home::new();
    home.start();
    wait_until("it watches", || home.log().contains("watching"));
    Fixture::named("mine").drop_into(&home);
    wait_until("it has loaded the plugin", || home.log().contains("mine"));
}

#[test]
fn a_request_under_way_finishes_with_the_plugin_that_it_began_with() {
    let home = Home::new().with("RAYON_NUM_THREADS", "2");
    let gate = Gate::new(&home);
    Fixture::named("mine").with_gate(&gate).drop_into(&home);
    let mut early = Wire::to(&home);
    early.send("check", json!({ "documents": [{ "text": "Open the gate for the zorp one." }] }));
    gate.wait_for_arrival();
    Fixture::named("mine").replacing("zorp", "second").drop_into(&home);
    home.run(&["plugin", "list"]).expect(0).prints("second");
    gate.open();
    assert_eq!(replacement(&early.result()), Some("first"));
    assert_eq!(replacement(&early.check("Open the gate for the zorp one.")), Some("second"));
}

#[test]
fn a_broken_new_plugin_leaves_the_working_one_in_place() {
    let home = Home::new();
    let file = Fixture::named("mine").drop_into(&home);
    home.start();
    fs::write(file, "not a library").unwrap();
    home.check(TEXT, &[]).expect(1).prints("first").says("mine.so").says("stays in use");
    Fixture::named("mine").with_fault("segfault-on-load").drop_into(&home);
    home.check(TEXT, &[]).expect(1).prints("first").says("crashed while being loaded");
}

#[test]
fn an_installed_plugin_hides_the_bundled_one_of_its_name() {
    let home = Home::new();
    let origins = || {
        let plugins = home.run(&["plugin", "list", "--format", "json"]).expect(0).json_lines();
        let named = plugins.iter().filter(|plugin| plugin["name"] == "spell");
        named.map(|plugin| plugin["origin"].to_string()).collect::<String>()
    };
    assert_eq!(origins(), "\"bundled\"");
    Fixture::named("spell").drop_into(&home);
    assert_eq!(origins(), "\"installed\"");
    home.run(&["plugin", "remove", "spell"]).expect(0);
    assert_eq!(origins(), "\"bundled\"");
}

#[test]
fn after_many_reloads_a_fresh_daemon_takes_over() {
    let home = Home::with_own_cache();
    let file = Fixture::named("mine").drop_into(&home);
    let mut library = fs::read(&file).unwrap();
    let first = home.start()["pid"].clone();
    wait_until("another daemon answers", || {
        library.push(0);
        fs::rename(home.write("next.so", &library), &file).unwrap();
        home.check(TEXT, &[]).expect(1).prints("first");
        home.start()["pid"] != first
    });
    assert_contains(&home.log(), "Worn");
}

#[test]
fn a_request_without_settings_gets_the_users_last_good_ones() {
    let home = Home::new();
    Fixture::named("mine").drop_into(&home);
    let config = home.root().join("config/gramd.toml");
    let mut wire = Wire::to(&home);
    assert_eq!(replacement(&wire.check(TEXT)), Some("first"));
    home.write(&config, "use-plugins = []\n");
    assert_eq!(replacement(&wire.check(TEXT)), None);

    home.write("broken.toml", "use-plugins = [\n");
    fs::rename(home.project().join("broken.toml"), &config).unwrap();
    let result = wire.check(TEXT);
    assert_eq!((replacement(&result), &result["complete"]), (None, &json!(true)));
    assert_contains(result["problems"][0]["message"].as_str().unwrap(), "gramd.toml:");

    let own = wire.call("check", json!({ "documents": [{ "text": TEXT }], "settings": {} }));
    assert_eq!(replacement(&own), Some("first"));
    fs::remove_file(config).unwrap();
    assert_eq!(replacement(&wire.check(TEXT)), Some("first"));
}
