//! The methods of the protocol.

use std::io;
use std::pin::pin;
use std::sync::Arc;

use gramd_protocol::rpc::{self, Code, Failure, Request};
use gramd_protocol::{CheckParams, HelloParams, PROTOCOL_VERSION, Problem, Progress, QueryParams};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::{Value, json};

use super::connection::Connection;
use super::lanes::Lane;
use super::state::{Readiness, Server};
use crate::Checker;
use crate::cancel::Cancellation;

/// Longer requests are parsed off the thread that serves all sockets, and count as bulk work.
const QUICK_BYTES: usize = 256 << 10;
/// A query with more inputs counts as bulk work, however short they are.
const QUICK_INPUTS: usize = 4;

enum Method {
    Hello(HelloParams),
    Ready,
    Status,
    Stop,
    Work(Box<Work>),
}

/// The methods that need the checker. The flag says whether the request brought its own settings.
enum Work {
    Check(CheckParams, bool),
    Query(QueryParams, bool),
    Plugins,
}

struct Call {
    /// Absent in a notification.
    id: Option<Value>,
    method: Result<Method, Failure>,
}

pub(super) async fn answer(
    server: &Arc<Server>,
    connection: &mut Connection,
    line: Vec<u8>,
) -> io::Result<()> {
    let long = line.len() > QUICK_BYTES;
    let call =
        if long { tokio::task::spawn_blocking(move || parse(&line)).await? } else { parse(&line) };
    let id = call.id.clone().unwrap_or_default();
    let reply = match call.method {
        Err(failure) => rpc::refusal(&id, &failure),
        Ok(Method::Hello(params)) => {
            connection.session = params.session.then(|| server.sessions.ticket());
            rpc::answer(&id, speaks(params.protocol).map(|()| server.hello()))
        }
        Ok(Method::Ready) => {
            let checker = wait_until_ready(server, Some(connection)).await?;
            rpc::answer(&id, checker.map(|_| server.hello()))
        }
        Ok(Method::Status) => rpc::answer(&id, Ok(server.status())),
        Ok(Method::Stop) => {
            server.stop.notify_one();
            rpc::answer(&id, Ok(json!({})))
        }
        Ok(Method::Work(work)) => {
            let lane = match &*work {
                Work::Query(params, _) if params.inputs.len() > QUICK_INPUTS => Lane::BulkQuery,
                Work::Query(..) => Lane::Query,
                _ if long && connection.session.is_none() => Lane::Bulk,
                _ => Lane::Quick,
            };
            let outcome = match wait_until_ready(server, None).await? {
                Ok(checker) => {
                    let (shared, id) = (server.clone(), id.clone());
                    let cancellation = Cancellation::default();
                    let flag = cancellation.clone();
                    let perform = move || work.perform(&shared, &checker, &flag, &id);
                    cancel_if_gone(connection, &cancellation, server.lanes.run(lane, perform)).await
                }
                Err(failure) => Err(failure),
            };
            server.count_request();
            outcome.unwrap_or_else(|failure| rpc::refusal(&id, &failure))
        }
    };
    if call.id.is_some() { connection.send(&reply).await } else { Ok(()) }
}

/// Waits for the work to end even after cancelling it, so that it keeps its turn while it runs.
async fn cancel_if_gone<T>(
    client: &Connection,
    cancellation: &Cancellation,
    work: impl Future<Output = T>,
) -> T {
    let mut work = pin!(work);
    tokio::select! {
        outcome = &mut work => outcome,
        () = client.wait_until_gone() => {
            cancellation.cancel();
            tracing::info!("cancelled a request whose client has gone");
            work.await
        }
    }
}

fn parse(line: &[u8]) -> Call {
    match Request::parse(line) {
        Ok(request) => Call { method: method(&request), id: request.id },
        Err(failure) => Call { id: Some(Value::Null), method: Err(failure) },
    }
}

fn method(request: &Request) -> Result<Method, Failure> {
    #[derive(Deserialize)]
    struct Given {
        settings: Option<IgnoredAny>,
    }
    let has_settings = || request.params().map(|given: Given| given.settings.is_some());
    let work = match &*request.method {
        "hello" => return Ok(Method::Hello(request.params()?)),
        "ready" => return Ok(Method::Ready),
        "status" => return Ok(Method::Status),
        "stop" => return Ok(Method::Stop),
        "plugins" => Work::Plugins,
        "check" => {
            let params: CheckParams = request.params()?;
            params.within_limits()?;
            Work::Check(params, has_settings()?)
        }
        "query" => {
            let params: QueryParams = request.params()?;
            params.within_limits()?;
            Work::Query(params, has_settings()?)
        }
        other => {
            return Err(Failure::new(Code::UNKNOWN_METHOD, format!("no method `{other:.64}`")));
        }
    };
    Ok(Method::Work(Box::new(work)))
}

fn speaks(protocol: u32) -> Result<(), Failure> {
    if protocol == PROTOCOL_VERSION {
        return Ok(());
    }
    let message = format!("this daemon speaks protocol {PROTOCOL_VERSION}, not {protocol}");
    let data = Some(json!({ "protocol": PROTOCOL_VERSION }));
    Err(Failure { code: Code::VERSION, message, data })
}

/// Waits for the checker, and tells the `listener` how the model's expansion goes.
async fn wait_until_ready(
    server: &Arc<Server>,
    mut listener: Option<&mut Connection>,
) -> io::Result<Result<Arc<Checker>, Failure>> {
    let mut readiness = server.open();
    loop {
        let now = readiness.borrow_and_update().clone();
        match (now, &mut listener) {
            (Readiness::Ready(checker), _) => return Ok(Ok(checker)),
            (Readiness::Failed(failure), _) => return Ok(Err(failure)),
            (Readiness::Opening(Some(fraction)), Some(listener)) => {
                listener.send(&rpc::call(None, "progress", Progress { fraction })?).await?;
            }
            _ => {}
        }
        readiness.changed().await.map_err(io::Error::other)?;
    }
}

impl Work {
    /// Returns the answer's line, since writing out a large result is work too.
    fn perform(
        self,
        server: &Server,
        checker: &Checker,
        cancellation: &Cancellation,
        id: &Value,
    ) -> Result<Vec<u8>, Failure> {
        Ok(match self {
            Work::Check(mut params, has_settings) => {
                let mut warning = None;
                if !has_settings {
                    (params.settings, warning) = server.user_settings.current()?;
                }
                server.watches.follow(&params.settings);
                let mut result = checker.check_until(cancellation, &params)?;
                result.problems.extend(warning.map(Problem::general));
                rpc::answer(id, Ok(result))
            }
            Work::Query(mut params, has_settings) => {
                if !has_settings {
                    (params.settings, _) = server.user_settings.current()?;
                }
                server.watches.follow(&params.settings);
                rpc::answer(id, checker.query_until(cancellation, &params))
            }
            Work::Plugins => rpc::answer(id, checker.plugins()),
        })
    }
}
