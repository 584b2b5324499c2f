//! A client that speaks the protocol itself, and never retries.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::net::UnixStream;

use serde_json::{Value, json};

use super::{Home, PATIENCE};

pub struct Wire(BufReader<UnixStream>);

impl Wire {
    /// Starts the daemon unless it runs.
    pub fn to(home: &Home) -> Wire {
        Wire::at(home.start()["socket"].as_str().unwrap())
    }

    pub fn at(socket: &str) -> Wire {
        Wire::try_at(socket).expect("nothing listens")
    }

    pub fn try_at(socket: &str) -> Option<Wire> {
        let stream = UnixStream::connect(socket).ok()?;
        stream.set_read_timeout(Some(PATIENCE)).ok()?;
        Some(Wire(BufReader::new(stream)))
    }

    /// A daemon that refuses may hang up early, so only its answer tells whether this worked.
    pub fn write(&mut self, bytes: impl AsRef<[u8]>) {
        let _ = self.0.get_mut().write_all(bytes.as_ref());
    }

    pub fn send(&mut self, method: &str, params: Value) {
        let request = json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params });
        self.write(format!("{request}\n"));
    }

    /// The next message, or null if the daemon has hung up.
    pub fn receive(&mut self) -> Value {
        let mut line = String::new();
        match self.0.read_line(&mut line) {
            Err(error) if error.kind() == std::io::ErrorKind::WouldBlock => panic!("no answer"),
            Ok(0) | Err(_) => Value::Null,
            Ok(_) => serde_json::from_str(&line).unwrap(),
        }
    }

    /// The result of a request that must succeed.
    #[track_caller]
    pub fn call(&mut self, method: &str, params: Value) -> Value {
        self.send(method, params);
        self.result()
    }

    #[track_caller]
    pub fn result(&mut self) -> Value {
        let mut answer = self.receive();
        assert!(answer.get("result").is_some(), "expected a result, got {answer}");
        answer["result"].take()
    }

    #[track_caller]
    pub fn check(&mut self, text: &str) -> Value {
        self.call("check", json!({ "documents": [{ "text": text }] }))
    }
}
