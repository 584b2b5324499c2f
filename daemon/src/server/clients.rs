//! Admits clients, and answers each one's requests in order.

use std::io;
use std::sync::Arc;
use std::time::Duration;

use gramd_config::paths::user_id;
use gramd_protocol::MAX_CONNECTIONS;
use gramd_protocol::rpc::{Code, Failure};
use interprocess::local_socket::tokio::Stream;
use interprocess::local_socket::traits::StreamCommon;
use tokio::net::UnixStream;

use super::connection::{Connection, STALL};
use super::methods;
use super::state::Server;

/// Serves a new client, or tells it why not.
pub(super) fn admit(server: &Arc<Server>, stream: Stream) {
    let peer = stream.peer_creds().ok().and_then(|peer| peer.euid());
    let Stream::UdSocket(stream) = stream;
    let stream = UnixStream::from(stream);
    let refusal = if peer != Some(user_id()) {
        Failure::new(Code::DENIED, "this daemon belongs to another user")
    } else if server.connections.count() >= MAX_CONNECTIONS {
        Failure::limit("connection", MAX_CONNECTIONS, "the number of clients")
    } else {
        let (server, ticket) = (server.clone(), server.connections.ticket());
        tokio::spawn(async move {
            serve(server, stream).await;
            drop(ticket);
        });
        return;
    };
    tokio::spawn(async move { Connection::new(stream).refuse(&refusal).await });
}

/// Answers requests in order until the client leaves or misbehaves.
pub(super) async fn serve(server: Arc<Server>, stream: UnixStream) {
    let mut connection = Connection::new(stream);
    if let Err(error) = converse(&server, &mut connection).await {
        tracing::info!("dropped a client: {error}");
    }
}

async fn converse(server: &Arc<Server>, connection: &mut Connection) -> io::Result<()> {
    let mut patience = STALL;
    while let Some(line) = connection.receive(patience).await? {
        if server.is_draining() {
            break;
        }
        patience = Duration::MAX;
        if !line.trim_ascii().is_empty() {
            let _active = server.active.ticket();
            methods::answer(server, connection, line).await?;
        }
        // A client with endless short lines must not keep the others waiting.
        tokio::task::yield_now().await;
    }
    Ok(())
}
