//! A stand-in for the hub, on loopback.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};

pub enum Reply {
    Whole(Vec<u8>),
    /// The first half of these bytes, and then the connection closes.
    Cut(Vec<u8>),
    /// Nothing, with the connection left open.
    Silence,
    Redirect(String),
    Missing,
}

/// It serves until the tests end.
pub struct MockHub {
    pub endpoint: String,
    requests: Arc<Mutex<Vec<String>>>,
}

impl MockHub {
    /// `reply` is given each request's path.
    pub fn start(reply: impl Fn(&str) -> Reply + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let endpoint = format!("http://{}", listener.local_addr().unwrap());
        let requests = Arc::new(Mutex::new(Vec::new()));
        let heard = Arc::clone(&requests);
        std::thread::spawn(move || {
            let mut left_open = Vec::new();
            for mut stream in listener.incoming().flatten() {
                let lines = BufReader::new(&stream).lines().map_while(Result::ok);
                let head = Vec::from_iter(lines.take_while(|line| !line.is_empty())).join("\n");
                let reply = reply(head.split(' ').nth(1).unwrap_or_default());
                heard.lock().unwrap().push(head);
                let (status, length, body) = match &reply {
                    Reply::Whole(bytes) => ("200 OK".into(), bytes.len(), &bytes[..]),
                    Reply::Cut(bytes) => ("200 OK".into(), bytes.len(), &bytes[..bytes.len() / 2]),
                    Reply::Redirect(to) => (format!("302 Found\r\nLocation: {to}"), 0, &[][..]),
                    Reply::Missing => ("404 Not Found".into(), 0, &[][..]),
                    Reply::Silence => {
                        left_open.push(stream);
                        continue;
                    }
                };
                let head = format!(
                    "HTTP/1.1 {status}\r\nConnection: close\r\nContent-Length: {length}\r\n\r\n"
                );
                let _ = stream.write_all(&[head.as_bytes(), body].concat());
            }
        });
        Self { endpoint, requests }
    }

    /// The head of each request so far.
    pub fn requests(&self) -> Vec<String> {
        self.requests.lock().unwrap().clone()
    }
}
