//! `gramd serve`. The tests with a real browser and real clients are in `tests/editors`.

mod languagetool;
mod server;

use serde_json::json;

use self::server::Server;
use crate::support::Home;

const ALLOW: &str = "access-control-allow-origin";

#[test]
fn only_loopback_names_are_served() {
    let home = Home::new();
    let server = Server::start(&home, &[]);
    assert!(server.address.starts_with("127.0.0.1:"));
    let get = |host: &str| server.send("GET /v2/languages", &[&format!("Host: {host}")], "");
    for host in ["localhost", "LocalHost:9000", "127.0.0.1:80", "[::1]", "[::1]:8081"] {
        assert_eq!(get(host).status, 200, "{host}");
    }
    for host in ["other.example", "localhost.other.example:8081", "localhost:1@other.example", ""] {
        get(host).assert_error(403, "host");
    }
}

#[test]
fn another_origin_needs_to_be_allowed() {
    let home = Home::new();
    let server = Server::start(&home, &["--allow-origin", "https://wiki.example/"]);
    let from = |origin: &str, method: &str| {
        server.send(
            &format!("{method} /v2/check"),
            &[&format!("Origin: {origin}")],
            "language=en&text=Hi",
        )
    };
    for origin in
        ["https://other.example", "https://wiki.example.other", "http://localhost:1", "null"]
    {
        for reply in [from(origin, "POST"), from(origin, "OPTIONS")] {
            reply.assert_error(403, "--allow-origin");
            assert_eq!(reply.header(ALLOW), None);
        }
    }
    for origin in ["https://wiki.example", "moz-extension://1234"] {
        for (method, status) in [("POST", 200), ("OPTIONS", 204)] {
            let reply = from(origin, method);
            assert_eq!((reply.status, reply.header(ALLOW)), (status, Some(origin)));
        }
    }
    assert_eq!(from(&format!("http://{}", server.address), "POST").status, 200);

    let linked =
        |path: &str| server.send(&format!("GET {path}"), &["Sec-Fetch-Site: cross-site"], "");
    assert_eq!(linked("/?q=a").status, 200);
    linked("/api/search?q=a").assert_error(403, "Other sites");
}

#[test]
fn an_overlong_body_is_refused_by_name() {
    let home = Home::new();
    let server = Server::start(&home, &["--max-body", "1"]);
    let form = "language=en&text=Hi&padding=";
    let body = |length: usize| form.to_owned() + &"x".repeat(length - form.len());
    assert_eq!(server.send("POST /v2/check", &[], &body(1 << 20)).status, 200);
    for long in [body((1 << 20) + 1), body(20 << 20)] {
        server.send("POST /v2/check", &[], &long).assert_error(413, "1 MiB");
        let chunked = format!("{:x}\r\n{long}\r\n0\r\n\r\n", long.len());
        server
            .send("POST /v2/check", &["Transfer-Encoding: chunked"], &chunked)
            .assert_error(413, "1 MiB");
    }
}

#[test]
fn a_failure_to_start_names_its_cause() {
    let home = Home::new();
    let server = Server::start(&home, &[]);
    let port = server.address.rsplit(':').next().unwrap();
    assert!(home.run(&["serve", "--port", port]).expect(2).stderr.contains("--port"));
    home.write("gramd.toml", "levle = 1");
    assert!(home.run(&["serve", "--port", "0"]).expect(2).stderr.contains("gramd.toml:1"));
}

#[test]
fn it_follows_the_settings_and_outlives_the_daemon() {
    let home = Home::new();
    let server = Server::start(&home, &[]);
    let check = || server.get("/api/check?text=Open+teh+file.");
    home.run(&["daemon", "stop"]).expect(0);
    assert_eq!(check().json()["findings"][0]["text"], "teh");
    home.write("a.md", "Open teh file.");
    home.run(&["check", "--update-baseline"]).expect(0);
    assert_eq!(check().json()["findings"], json!([]));
    home.write(".gramd-baseline", "");
    home.write("gramd.toml", "words = [\"teh\"]");
    assert_eq!(check().json()["findings"], json!([]));
    home.write("gramd.toml", "words = [");
    check().assert_error(500, "gramd.toml:1");
}

#[test]
fn the_page_may_load_only_its_own_files() {
    let home = Home::new();
    let server = Server::start(&home, &[]);
    let page = server.get("/");
    assert_eq!(page.header("content-type"), Some("text/html; charset=utf-8"));
    assert!(page.header("content-security-policy").unwrap().starts_with("default-src 'self';"));
    assert_eq!(server.get("/search.js").status, 200);
    server.get("/../Cargo.toml").assert_error(404, "Cargo.toml");
}

#[test]
fn the_pages_routes_count_in_utf16() {
    let home = Home::new();
    let server = Server::start(&home, &[]);
    let text = [("text", "🦊 Use `teh` for teh file."), ("format", "markdown")];
    let finding = server.post("/api/check", &text).json()["findings"][0].take();
    assert_eq!((&finding["start"], &finding["end"]), (&17.into(), &20.into()));

    assert_eq!(finding["confident"], true);
    let quoted = [("text", "She said, “Open teh file.”")];
    let kept = server.post("/api/check", &quoted).json()["findings"][0].take();
    assert_eq!([&kept["confident"], &kept["fixable"]], [false; 2]);
    assert_eq!(kept["fix_note"], "Not fixed automatically: it is in a quotation.");

    let found = server.get("/api/search?q=depends+%3F+the&top=2").json()["results"].take();
    assert_eq!(found.as_array().unwrap().len(), 2);
    assert_eq!(
        (&found[0]["text"], &found[0]["highlights"]),
        (&"depends on the".into(), &json!([[8, 10]]))
    );
    assert_eq!(server.post("/api/search", &[("q", "🦊 ] a")]).json()["error"]["start"], 3);

    server.get("/api/search?q=a&top=0").assert_error(400, "'top'");
    server.get("/api/check?text=a&format=docx").assert_error(400, "docx");
}
