//! Any line from a client is refused or understood, and the answer to it is one line that a client can read.

#![no_main]

use std::fmt::Debug;

use gramd_protocol::rpc::{self, Failure, Reply, Request};
use gramd_protocol::{CheckParams, CheckResult, HelloParams, QueryParams, QueryResult};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

libfuzzer_sys::fuzz_target!(|line: &[u8]| {
    match Request::parse(line) {
        Ok(request) => {
            echo::<CheckParams>(&request, CheckParams::within_limits);
            echo::<QueryParams>(&request, QueryParams::within_limits);
            echo::<HelloParams>(&request, |_| Ok(()));
        }
        Err(failure) => assert!(read(&rpc::refusal(&Value::Null, &failure)).error.is_some()),
    }
    // The same line, as a client would read it from a daemon.
    if let Ok(Reply { result: Some(result), .. }) = serde_json::from_slice(line) {
        let _ = serde_json::from_str::<CheckResult>(result.get());
        let _ = serde_json::from_str::<QueryResult>(result.get());
    }
});

/// Answers a request with its own parameters, or with the reason for refusing them.
fn echo<P>(request: &Request, within_limits: fn(&P) -> Result<(), Failure>)
where
    P: Debug + DeserializeOwned + Serialize,
{
    let outcome = request.params().and_then(|params| within_limits(&params).map(|()| params));
    let line = rpc::answer(
        request.id.as_ref().unwrap_or(&Value::Null),
        outcome.as_ref().map_err(Failure::clone),
    );
    let reply = read(&line);
    match outcome {
        Ok(_) => drop(serde_json::from_str::<P>(reply.result.unwrap().get()).unwrap()),
        Err(failure) => assert_eq!(reply.error, Some(failure)),
    }
}

fn read(line: &[u8]) -> Reply<'_> {
    assert_eq!(line.iter().position(|&byte| byte == b'\n'), Some(line.len() - 1));
    serde_json::from_slice(line).unwrap()
}
