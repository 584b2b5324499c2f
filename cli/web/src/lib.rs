//! `gramd serve`: LanguageTool's HTTP API and a web page, as a front on the daemon.

mod backend;
mod error;
mod form;
mod guard;
mod languagetool;
mod page;
mod utf16;

use std::io::ErrorKind;
use std::net::{Ipv4Addr, Ipv6Addr};
use std::sync::Arc;

use anyhow::{Context, Result, anyhow};
use axum::http::{Method, StatusCode, Uri};
use axum::{Router, middleware};
use gramd_protocol::{Document, Finding, Settings};
use tokio::net::TcpListener;

use crate::backend::Backend;
use crate::error::Error;
pub use crate::guard::Origin;

pub struct Options {
    /// The port to listen on; 0 takes any free one.
    pub port: u16,
    /// The other sites whose pages may call the server.
    pub origins: Vec<Origin>,
    /// The longest request body, in bytes.
    pub max_body: usize,
    /// Asked on every request, so that a changed file takes effect at once.
    pub settings: Box<dyn Fn() -> Result<Settings> + Send + Sync>,
    pub hide: Hide,
}

/// Removes the findings of a text that the project has accepted.
pub type Hide = Box<dyn Fn(&Document, &mut Vec<Finding>) -> Result<()> + Send + Sync>;

struct App {
    backend: Backend,
    origins: Vec<Origin>,
    max_body: usize,
}

/// Serves until the process ends. `ready` is told the page's address once it answers.
pub fn serve(options: Options, ready: impl FnOnce(&str)) -> Result<()> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .max_blocking_threads(backend::MAX_CALLS)
        .build()?;
    runtime.block_on(async {
        let Options { port, origins, max_body, settings, hide } = options;
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await.map_err(|error| {
            let hint = if error.kind() == ErrorKind::AddrInUse {
                "; choose another with --port"
            } else {
                ""
            };
            anyhow!("cannot listen on port {port}: {error}{hint}")
        })?;
        let address = listener.local_addr()?;
        // Some clients take `localhost` for IPv6 only, and some machines have no IPv6.
        let second = TcpListener::bind((Ipv6Addr::LOCALHOST, address.port())).await;

        let router = router(App { backend: Backend::start(settings, hide)?, origins, max_body });
        if let Ok(second) = second {
            tokio::spawn(axum::serve(second, router.clone()).into_future());
        }
        ready(&format!("http://{address}/"));
        axum::serve(listener, router).await.context("the server stopped")
    })
}

fn router(app: App) -> Router {
    let app = Arc::new(app);
    page::routes()
        .merge(languagetool::routes())
        .fallback(async |uri: Uri| {
            Error::new(StatusCode::NOT_FOUND, format!("Unsupported action: '{}'", uri.path()))
        })
        .method_not_allowed_fallback(async |method: Method| {
            Error::new(StatusCode::METHOD_NOT_ALLOWED, format!("Unsupported method: {method}"))
        })
        .layer(middleware::from_fn_with_state(app.clone(), guard::admit))
        .with_state(app)
}
