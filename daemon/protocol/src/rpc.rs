//! JSON-RPC 2.0, one message a line.

use std::borrow::Cow;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value;
use serde_json::value::RawValue;

use crate::MAX_NESTING;

/// The kind of a [`Failure`].
#[derive(Clone, Copy, Debug, Deserialize, Eq, PartialEq, Serialize)]
pub struct Code(pub i32);

impl Code {
    pub const PARSE: Code = Code(-32700);
    pub const INVALID_REQUEST: Code = Code(-32600);
    pub const UNKNOWN_METHOD: Code = Code(-32601);
    pub const INVALID_PARAMS: Code = Code(-32602);
    pub const INTERNAL: Code = Code(-32603);
    /// A request is beyond a limit, which `data.limit` names.
    pub const LIMIT: Code = Code(1);
    /// The daemon does not speak the protocol version asked for.
    pub const VERSION: Code = Code(2);
    /// The model or the plugins cannot be opened.
    pub const UNAVAILABLE: Code = Code(3);
    /// The check or query could not be done: a damaged index, an unknown command.
    pub const FAILED: Code = Code(4);
    /// The peer is another user.
    pub const DENIED: Code = Code(5);
}

/// JSON-RPC's error object.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize, thiserror::Error)]
#[error("{message}")]
pub struct Failure {
    pub code: Code,
    pub message: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub data: Option<Value>,
}

impl Failure {
    pub fn new(code: Code, message: impl ToString) -> Failure {
        Failure { code, message: message.to_string(), data: None }
    }
}

/// A request as read, its parameters not yet parsed.
#[derive(Debug, Deserialize)]
pub struct Request<'a> {
    #[serde(borrow)]
    jsonrpc: Cow<'a, str>,
    /// Absent in a notification, which gets no answer.
    #[serde(default, deserialize_with = "present")]
    pub id: Option<Value>,
    #[serde(borrow)]
    pub method: Cow<'a, str>,
    #[serde(borrow, default)]
    params: Option<&'a RawValue>,
}

/// Tells a `null` from an absent field.
fn present<'de, D: Deserializer<'de>>(field: D) -> Result<Option<Value>, D::Error> {
    Value::deserialize(field).map(Some)
}

impl<'a> Request<'a> {
    pub fn parse(line: &'a [u8]) -> Result<Request<'a>, Failure> {
        if nesting(line) > MAX_NESTING {
            return Err(Failure::limit("nesting", MAX_NESTING, "the request"));
        }
        let invalid = |why: &str| Failure::new(Code::INVALID_REQUEST, why);
        let json: &RawValue = serde_json::from_slice(line)
            .map_err(|error| Failure::new(Code::PARSE, format!("not JSON: {error}")))?;
        if !json.get().starts_with('{') {
            return Err(invalid("a request is one JSON object on one line"));
        }
        let request: Request = serde_json::from_str(json.get())
            .map_err(|error| invalid(&format!("not a JSON-RPC request: {error}")))?;
        match request.id {
            _ if request.jsonrpc != "2.0" => Err(invalid("`jsonrpc` must be \"2.0\"")),
            Some(Value::Array(_) | Value::Object(_) | Value::Bool(_)) => {
                Err(invalid("`id` must be a number or a string"))
            }
            _ => Ok(request),
        }
    }

    pub fn params<P: DeserializeOwned>(&self) -> Result<P, Failure> {
        serde_json::from_str(self.params.map_or("{}", RawValue::get)).map_err(|error| {
            let message = format!("bad parameters of `{}`: {error}", self.method);
            Failure::new(Code::INVALID_PARAMS, message)
        })
    }
}

/// The greatest depth of brackets outside strings.
fn nesting(json: &[u8]) -> usize {
    let (mut depth, mut deepest, mut at) = (0usize, 0, 0);
    let mut in_string = false;
    while at < json.len() {
        match json[at] {
            b'"' => in_string = !in_string,
            b'\\' => at += 1,
            b'[' | b'{' if !in_string => {
                depth += 1;
                deepest = deepest.max(depth);
            }
            b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        at += 1;
    }
    deepest
}

/// A line from the daemon: a result, an error or a notification.
#[derive(Debug, Deserialize)]
pub struct Reply<'a> {
    #[serde(borrow, default)]
    pub result: Option<&'a RawValue>,
    #[serde(default)]
    pub error: Option<Failure>,
    #[serde(default)]
    pub method: Option<String>,
    #[serde(borrow, default)]
    pub params: Option<&'a RawValue>,
}

#[derive(Serialize)]
struct Message<'a, T> {
    jsonrpc: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<&'a Value>,
    #[serde(flatten)]
    body: Body<'a, T>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Body<'a, T> {
    Call { method: &'a str, params: T },
    Result { result: T },
    Error { error: T },
}

fn line<T: Serialize>(id: Option<&Value>, body: Body<T>) -> serde_json::Result<Vec<u8>> {
    let mut line = serde_json::to_vec(&Message { jsonrpc: "2.0", id, body })?;
    line.push(b'\n');
    Ok(line)
}

/// The line of a request, or of a notification if it has no id.
pub fn call(
    id: Option<&Value>,
    method: &str,
    params: impl Serialize,
) -> serde_json::Result<Vec<u8>> {
    line(id, Body::Call { method, params })
}

/// The line of an answer.
pub fn answer(id: &Value, outcome: Result<impl Serialize, Failure>) -> Vec<u8> {
    let result = outcome.and_then(|result| {
        line(Some(id), Body::Result { result }).map_err(|why| Failure::new(Code::INTERNAL, why))
    });
    result.unwrap_or_else(|error| refusal(id, &error))
}

/// The line of an error.
pub fn refusal(id: &Value, error: &Failure) -> Vec<u8> {
    line(Some(id), Body::Error { error }).expect("a failure holds nothing but JSON")
}
