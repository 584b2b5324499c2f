//! A small editor, which drives a real `gramd lsp`.

use std::collections::{HashMap, VecDeque};
use std::io::{BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};

use serde_json::{Value, json};

use crate::support::{Home, PATIENCE};

pub struct Editor {
    server: Child,
    messages: Receiver<Value>,
    /// Messages that came while another was awaited.
    unread: VecDeque<Value>,
    project: PathBuf,
    /// The text and version of each open document, by name.
    buffers: HashMap<String, (String, u64)>,
    requests: u64,
    pub capabilities: Value,
}

pub fn range(line: usize, start: usize, end: usize) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

fn read(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|&length| length > 0)?;
    }
    let length = header.trim().strip_prefix("Content-Length: ")?.parse().ok()?;
    serde_json::from_reader(output.take(length)).ok()
}

impl Editor {
    pub fn start(home: &Home) -> Editor {
        Editor::with(home, &[], json!({}))
    }

    pub fn with(home: &Home, flags: &[&str], capabilities: Value) -> Editor {
        Editor::initialized(home, flags, json!({ "capabilities": capabilities }))
    }

    /// With all the parameters of `initialize`. It ends lines at line feeds only, whatever it says.
    pub fn initialized(home: &Home, flags: &[&str], params: Value) -> Editor {
        let mut command = home.command(&["lsp"]);
        let mut server =
            command.args(flags).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read(&mut output)).all(|it| sender.send(it).is_ok())
        });
        let mut editor = Editor {
            server,
            messages,
            unread: VecDeque::new(),
            project: home.project().to_owned(),
            buffers: HashMap::new(),
            requests: 0,
            capabilities: Value::Null,
        };
        let greeting = editor.request("initialize", params);
        editor.capabilities = greeting["result"]["capabilities"].clone();
        editor.notify("initialized", json!({}));
        editor
    }

    pub fn send(&mut self, body: &[u8]) {
        let frame = [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat();
        self.server.stdin.as_mut().unwrap().write_all(&frame).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(
            json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string().as_bytes(),
        );
    }

    /// Sends a request, and gives its id.
    pub fn ask(&mut self, method: &str, params: Value) -> u64 {
        self.requests += 1;
        let request =
            json!({ "jsonrpc": "2.0", "id": self.requests, "method": method, "params": params });
        self.send(request.to_string().as_bytes());
        self.requests
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        self.next(|message| message["id"] == id)
    }

    /// The earliest message of a kind that has not been taken yet.
    pub fn next(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(at) = self.unread.iter().position(&wanted) {
                return self.unread.remove(at).unwrap();
            }
            let message = self.messages.recv_timeout(PATIENCE);
            self.unread
                .push_back(message.unwrap_or_else(|error| panic!("{error}: {:?}", self.unread)));
        }
    }

    pub fn exit(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }

    /// A name with a colon in it is a URI already.
    pub fn uri(&self, name: &str) -> String {
        if name.contains(':') {
            name.into()
        } else {
            format!("file://{}", self.project.join(name).display())
        }
    }

    pub fn text(&self, name: &str) -> &str {
        &self.buffers[name].0
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.open_as(name, "plaintext", text);
    }

    pub fn open_as(&mut self, name: &str, language: &str, text: &str) {
        self.buffers.insert(name.into(), (text.into(), 1));
        let document =
            json!({ "uri": self.uri(name), "languageId": language, "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn edit(&mut self, name: &str, range: &Value, new: &str) {
        let span = self.span(name, range);
        let (text, version) = self.buffers.get_mut(name).unwrap();
        text.replace_range(span, new);
        *version += 1;
        let document = json!({ "version": *version, "uri": self.uri(name) });
        let changes = json!([{ "range": range, "text": new }]);
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": changes }),
        );
    }

    /// The bytes of a range in UTF-16 units.
    fn span(&self, name: &str, range: &Value) -> std::ops::Range<usize> {
        let text = self.text(name);
        let [start, end] = [&range["start"], &range["end"]].map(|position| {
            let [line, column] =
                ["line", "character"].map(|it| position[it].as_u64().unwrap() as usize);
            let line: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
            let units: Vec<u16> = text[line..].encode_utf16().take(column).collect();
            line + String::from_utf16(&units).unwrap().len()
        });
        start..end
    }

    /// The range of the first `part` of a document.
    pub fn find(&self, name: &str, part: &str) -> Value {
        let mut lines = self.text(name).lines().enumerate();
        let (line, before) =
            lines.find_map(|(line, it)| Some((line, it.split_once(part)?.0))).unwrap();
        let start = before.encode_utf16().count();
        range(line, start, start + part.encode_utf16().count())
    }

    /// The next diagnostics for the document's present version.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        let (uri, version) = (self.uri(name), self.buffers[name].1);
        let message =
            self.next(|it| it["params"]["uri"] == uri && it["params"]["version"] == version);
        message["params"]["diagnostics"].as_array().unwrap().clone()
    }

    /// The text under each of the next diagnostics.
    pub fn underlined(&mut self, name: &str) -> Vec<String> {
        let diagnostics = self.diagnostics(name);
        diagnostics
            .iter()
            .map(|it| self.text(name)[self.span(name, &it["range"])].to_owned())
            .collect()
    }

    /// Waits until these are underlined, since one change on disk may come as several events.
    pub fn await_underlined(&mut self, name: &str, expected: &[&str]) {
        while self.underlined(name) != expected {}
    }

    pub fn actions(&mut self, name: &str, range: Value, context: Value) -> Vec<Value> {
        let params = json!({ "textDocument": { "uri": self.uri(name) }, "range": range, "context": context });
        self.request("textDocument/codeAction", params)["result"].as_array().unwrap().clone()
    }

    /// Carries out "Fix all", if it is offered.
    pub fn fix_all(&mut self, name: &str) {
        for action in self.actions(name, range(0, 0, 0), json!({ "only": ["source.fixAll"] })) {
            self.apply(name, &action);
        }
    }

    /// Selects `part`, and carries out the first action whose title holds `title`.
    pub fn act(&mut self, name: &str, part: &str, title: &str) {
        let actions = self.actions(name, self.find(name, part), json!({ "diagnostics": [] }));
        let action = actions.iter().find(|it| it["title"].as_str().unwrap().contains(title));
        self.apply(name, action.unwrap_or_else(|| panic!("no {title:?} in {actions:#?}")));
    }

    pub fn apply(&mut self, name: &str, action: &Value) {
        let edits = action["edit"]["changes"][self.uri(name)].as_array().cloned();
        for edit in edits.iter().flatten().rev() {
            self.edit(name, &edit["range"], edit["newText"].as_str().unwrap());
        }
        if let Some(command) = action.get("command") {
            assert_eq!(
                self.request("workspace/executeCommand", command.clone()).get("error"),
                None
            );
        }
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
