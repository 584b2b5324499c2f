//! The socket, as scripts and ill-mannered clients use it.

use std::io::Write;
use std::net::Shutdown;
use std::os::unix::net::UnixStream;

use gramd_protocol::{MAX_BATCH, MAX_CONNECTIONS, MAX_DOCUMENT_BYTES, MAX_REQUEST_BYTES};
use serde_json::{Value, json};

use crate::support::{Fixture, Gate, Home, Run, Wire, assert_contains, code_blocks, wait_until};

const MANUAL: &str = include_str!("../docs/protocol.md");

#[test]
fn the_manuals_script_works() {
    let home = Home::new();
    let (_, script) = code_blocks(MANUAL).find(|(info, _)| *info == "python").unwrap();
    assert!(script.lines().count() <= 10);
    if home.shell("python3 --version").code != 0 {
        return eprintln!("skipped: there is no python3");
    }
    Run::of(home.tool("python3").args(["-c", script])).expect(0).prints("configuration");
}

#[test]
fn the_manuals_requests_get_answers_with_the_fields_that_it_shows() {
    let home = Home::new();
    let mut wire = Wire::to(&home);
    let exchanges: Vec<_> = code_blocks(MANUAL).filter(|(info, _)| *info == "json").collect();
    assert!(exchanges.len() >= 3);
    for (_, exchange) in exchanges {
        let (request, shown) = exchange.split_once('\n').unwrap();
        wire.write(format!("{request}\n"));
        assert_has_shape(&wire.receive(), &serde_json::from_str(shown).unwrap());
    }
}

fn assert_has_shape(real: &Value, shown: &Value) {
    let kind = std::mem::discriminant;
    assert_eq!(kind(real), kind(shown), "got {real} where the manual shows {shown}");
    for (name, field) in shown.as_object().into_iter().flatten() {
        assert_has_shape(&real[name], field);
    }
    if let Some(first) = shown.get(0) {
        assert_has_shape(&real[0], first);
    }
}

#[test]
fn the_handshake_refuses_another_version() {
    let home = Home::new();
    let mut wire = Wire::to(&home);
    wire.send("hello", json!({ "protocol": 2 }));
    assert_eq!(wire.receive()["error"]["data"], json!({ "protocol": 1 }));
    assert_eq!(wire.call("hello", json!({ "protocol": 1, "later": 1 }))["ready"], true);
}

#[test]
fn rubbish_gets_the_standard_errors_and_the_connection_lives_on() {
    let home = Home::new();
    let mut wire = Wire::to(&home);
    let cases: [(&[u8], i64); 9] = [
        (b"GET / HTTP/1.1", -32700),
        (b"\xff\xfe\0\x01", -32700),
        (br#"{"jsonrpc":"2.0","id":1,"method":"#, -32700),
        (br#"["2.0",1,"status"]"#, -32600),
        (br#"{"id":1,"method":"status"}"#, -32600),
        (br#"{"jsonrpc":"1.0","id":1,"method":"status"}"#, -32600),
        (br#"{"jsonrpc":"2.0","id":{},"method":"status"}"#, -32600),
        (br#"{"jsonrpc":"2.0","id":1,"method":"dance"}"#, -32601),
        (br#"{"jsonrpc":"2.0","id":1,"method":"check","params":{"documents":7}}"#, -32602),
    ];
    for (line, code) in cases {
        wire.write([line, b"\n"].concat());
        assert_eq!(wire.receive()["error"]["code"], code, "{}", line.escape_ascii());
    }
    assert_eq!(wire.check("The file is open.")["complete"], true);
}

#[test]
fn requests_are_answered_in_order_and_notifications_not_at_all() {
    let home = Home::new();
    let mut wire = Wire::to(&home);
    wire.write(concat!(
        "{\"jsonrpc\":\"2.0\",\"id\":\"a\",\"method\":\"plugins\"}\r\n\n",
        "{\"jsonrpc\":\"2.0\",\"method\":\"status\"}\n",
        "{\"jsonrpc\":\"2.0\",\"id\":null,\"method\":\"status\"}\n",
        "{\"jsonrpc\":\"2.0\",\"id\":3,\"method\":\"status\"}\n",
    ));
    assert_eq!([(); 3].map(|()| wire.receive()["id"].take()), [json!("a"), json!(null), json!(3)]);
}

#[track_caller]
fn assert_refused(wire: &mut Wire, limit: &str) {
    let error = wire.receive()["error"].take();
    assert_eq!(error["data"]["limit"], limit, "{error}");
    assert_contains(error["message"].as_str().unwrap(), limit);
}

#[test]
fn each_limit_is_refused_by_name() {
    let home = Home::new();
    let mut wire = Wire::to(&home);
    wire.write("[".repeat(100_000) + "\n");
    assert_refused(&mut wire, "nesting");
    wire.send("query", json!({ "command": "score", "inputs": vec![""; MAX_BATCH + 1] }));
    assert_refused(&mut wire, "batch size");
    wire.send("query", json!({ "command": "score", "inputs": ["a".repeat(2 << 20)] }));
    assert_refused(&mut wire, "input size");

    wire.write(r#"{"jsonrpc":"2.0","id":1,"method":"check","params":{"documents":[{"text":""#);
    wire.write("a".repeat(MAX_DOCUMENT_BYTES + 1) + "\"}]}}\n");
    assert_refused(&mut wire, "document size");

    // The line never ends, and the refusal comes all the same.
    let megabyte = vec![b'a'; 1 << 20];
    (0..=MAX_REQUEST_BYTES >> 20).for_each(|_| wire.write(&megabyte));
    assert_refused(&mut wire, "request size");
    assert!(wire.receive().is_null());
    home.assert_clean("The file is open.");
}

#[test]
fn a_connection_beyond_the_limit_is_refused_by_name() {
    let home = Home::new();
    let socket = home.start()["socket"].as_str().unwrap().to_owned();
    let mut crowd = Vec::new();
    wait_until("the daemon is full", || {
        while crowd.len() < MAX_CONNECTIONS {
            let mut wire = Wire::at(&socket);
            wire.send("status", json!({}));
            if wire.receive().get("result").is_none() {
                return false;
            }
            crowd.push(wire);
        }
        true
    });
    assert_refused(&mut Wire::at(&socket), "connection");
    home.check("The file is open.", &[]).expect(2).says("connection limit");
    drop(crowd);
    wait_until("there is room again", || home.check("The file is open.", &[]).code == 0);
}

#[test]
fn clients_that_stall_or_vanish_do_not_hold_up_others() {
    let home = Home::new().with("RAYON_NUM_THREADS", "1");
    let pid = home.start()["pid"].clone();
    let _silent = Wire::to(&home);
    let mut mid_line = Wire::to(&home);
    mid_line.write(r#"{"jsonrpc":"2.0","#);
    // Its answer is far larger than a socket holds, and it never reads.
    let mut deaf = Wire::to(&home);
    deaf.send("check", json!({ "documents": vec![json!({ "text": "" }); 30_000] }));
    Wire::to(&home).send("check", json!({ "documents": [{ "text": "Gone already." }] }));
    Wire::to(&home).write("{\"half");

    home.assert_clean("The file is open.");
    assert_eq!(home.start()["pid"], pid);
}

#[test]
fn a_huge_batch_does_not_starve_a_small_request() {
    let home = Home::new().with("RAYON_NUM_THREADS", "1");
    let gate = Gate::new(&home);
    Fixture::named("slow").with_gate(&gate).drop_into(&home);
    let mut batch = Wire::to(&home);
    let page = json!({ "text": format!("Open the gate.{}", " ".repeat(10_000)) });
    batch.send("check", json!({ "documents": vec![page; 100] }));
    gate.wait_for_arrival();

    home.assert_fixes("Take the zorp one.", "Take the first one.");
    gate.open();
    assert_eq!(batch.result()["documents"].as_array().unwrap().len(), 100);
}

#[test]
fn work_stops_once_its_client_has_gone() {
    let filler = vec!["The file is open, and so is the door."; 3000];
    // The plugin would crash on the last paragraph, and the daemon with it.
    let paragraphs = [&["Open the gate."], &filler[..], &["Take the zorp one."]].concat();
    let batch: Vec<_> = paragraphs.iter().map(|text| json!({ "text": text })).collect();
    for documents in [json!(batch), json!([{ "text": paragraphs.join("\n\n") }])] {
        let home = Home::new().with("RAYON_NUM_THREADS", "1");
        let gate = Gate::new(&home);
        Fixture::named("slow").with_gate(&gate).with_fault("segfault").drop_into(&home);
        let (mut client, mut other) = (Wire::to(&home), Wire::to(&home));
        client.send("check", json!({ "documents": documents }));
        gate.wait_for_arrival();
        drop(client);
        wait_until("the daemon has noticed", || home.log().contains("whose client has gone"));
        gate.open();
        wait_until("the work has ended", || other.call("status", json!({}))["requests"] == 1);
        assert_eq!(other.check("The file is open.")["complete"], true);
        assert!(!home.log().contains("panic"), "{}", home.log());
    }
}

#[test]
fn a_client_that_has_only_finished_sending_gets_its_answer() {
    let home = Home::new();
    let gate = Gate::new(&home);
    Fixture::named("slow").with_gate(&gate).drop_into(&home);
    let request = json!({ "jsonrpc": "2.0", "id": 1, "method": "check", "params": {
        "documents": [{ "text": "Open the gate for the zorp one." }],
    }});
    let socket = home.start()["socket"].as_str().unwrap().to_owned();
    let [waiting, leaving] = [(); 2].map(|()| {
        let mut client = UnixStream::connect(&socket).unwrap();
        writeln!(client, "{request}").unwrap();
        client.shutdown(Shutdown::Write).unwrap();
        gate.wait_for_arrival();
        client
    });
    // By the time that the daemon has looked at the second client, it has looked at the first.
    drop(leaving);
    wait_until("the daemon has noticed", || home.log().contains("whose client has gone"));
    gate.open();
    assert_contains(&std::io::read_to_string(waiting).unwrap(), "\"first\"");
    assert_eq!(home.log().matches("whose client has gone").count(), 1);
}
