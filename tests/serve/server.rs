//! A real `gramd serve` on a free port, and just enough HTTP to call it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use serde_json::Value;

use crate::support::Home;

pub struct Server {
    process: Child,
    /// Such as `127.0.0.1:8081`.
    pub address: String,
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    head: String,
    pub body: String,
}

pub fn form(fields: &[(&str, &str)]) -> String {
    let encode = |text: &str| text.bytes().map(|byte| format!("%{byte:02X}")).collect::<String>();
    let pairs = fields.iter().map(|(name, value)| format!("{name}={}", encode(value)));
    pairs.collect::<Vec<_>>().join("&")
}

impl Server {
    pub fn start(home: &Home, flags: &[&str]) -> Server {
        let mut command = home.command(&["serve", "--port", "0"]);
        let process = command.args(flags).stdout(Stdio::piped()).spawn().unwrap();
        let mut server = Server { process, address: String::new() };
        let mut line = String::new();
        BufReader::new(server.process.stdout.take().unwrap()).read_line(&mut line).unwrap();
        server.address = line.split('/').nth(2).expect("an address").to_owned();
        server
    }

    /// `request` is a method and a target. `Host` is the server's own unless `headers` has one.
    pub fn send(&self, request: &str, headers: &[&str], body: &str) -> Reply {
        let mut head = format!("{request} HTTP/1.1\r\nConnection: close\r\n");
        if !headers.iter().any(|header| header.starts_with("Host:")) {
            head += &format!("Host: {}\r\n", self.address);
        }
        if !headers.iter().any(|header| header.starts_with("Transfer-Encoding:")) {
            head += &format!("Content-Length: {}\r\n", body.len());
        }
        head.extend(headers.iter().flat_map(|header| [header, "\r\n"]));
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.write_all(format!("{head}\r\n{body}").as_bytes()).unwrap();
        let mut reply = String::new();
        stream.read_to_string(&mut reply).unwrap();
        let (head, body) = reply.split_once("\r\n\r\n").unwrap();
        Reply { status: head[9..12].parse().unwrap(), head: head.into(), body: body.into() }
    }

    pub fn get(&self, target: &str) -> Reply {
        self.send(&format!("GET {target}"), &[], "")
    }

    pub fn post(&self, path: &str, fields: &[(&str, &str)]) -> Reply {
        let kind = "Content-Type: application/x-www-form-urlencoded";
        self.send(&format!("POST {path}"), &[kind], &form(fields))
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

impl Reply {
    pub fn header(&self, name: &str) -> Option<&str> {
        self.head.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "))
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        assert_eq!(
            (self.status, self.header("content-type")),
            (200, Some("application/json")),
            "{self:?}"
        );
        serde_json::from_str(&self.body).unwrap()
    }

    #[track_caller]
    pub fn assert_error(&self, status: u16, cause: &str) {
        assert_eq!(self.status, status, "{self:?}");
        assert_eq!(self.header("content-type"), Some("text/plain; charset=utf-8"));
        assert!(self.body.starts_with("Error: ") && self.body.contains(cause), "{self:?}");
    }
}
