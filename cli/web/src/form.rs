//! A request's parameters, from its query string and its URL-encoded body.

use std::collections::HashMap;
use std::future::poll_fn;
use std::pin::Pin;
use std::sync::Arc;
use std::time::Duration;

use axum::body::{Body, HttpBody};
use axum::extract::{FromRequest, Request};
use axum::http::{HeaderName, StatusCode, header};
use gramd_protocol::Level;

use crate::App;
use crate::error::{Error, Result};

const BODY_TIMEOUT: Duration = Duration::from_secs(30);
/// How much of an overlong body is read and thrown away. A client that is still sending when the
/// connection closes sees a reset in place of the reason.
const MAX_DISCARDED: usize = 256 << 20;

#[derive(Default)]
pub struct Form(HashMap<String, String>);

impl FromRequest<Arc<App>> for Form {
    type Rejection = Error;

    async fn from_request(request: Request, app: &Arc<App>) -> Result<Form> {
        let (head, body) = request.into_parts();
        let header = |name: HeaderName| head.headers.get(name).and_then(|it| it.to_str().ok());
        let announced = body.size_hint().lower();
        let awaits_consent = header(header::EXPECT).is_some();
        if announced > app.max_body as u64 && (awaits_consent || announced > MAX_DISCARDED as u64) {
            return Err(too_long(app.max_body));
        }
        let body = tokio::time::timeout(BODY_TIMEOUT, read(body, app.max_body)).await;
        let body = body.map_err(|_| {
            let seconds = BODY_TIMEOUT.as_secs();
            Error::new(
                StatusCode::REQUEST_TIMEOUT,
                format!("The body did not arrive within {seconds} s"),
            )
        })??;

        // Clients label their forms carelessly, so only what cannot be one is refused.
        let kind = header(header::CONTENT_TYPE).unwrap_or_default();
        if kind.starts_with("multipart/") || (kind.contains("json") && body.starts_with(b"{")) {
            return Err(Error::bad_request("Send the parameters as a URL-encoded form"));
        }
        let mut form = Form::default();
        form.add(head.uri.query().unwrap_or_default().as_bytes())?;
        form.add(&body)?;
        Ok(form)
    }
}

async fn read(mut body: Body, limit: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut length = 0;
    while length <= limit.max(MAX_DISCARDED)
        && let Some(frame) = poll_fn(|context| Pin::new(&mut body).poll_frame(context)).await
    {
        let frame =
            frame.map_err(|error| Error::bad_request(format!("Cannot read the body: {error}")))?;
        let data = frame.into_data().unwrap_or_default();
        length += data.len();
        if length <= limit {
            bytes.extend_from_slice(&data);
        }
    }
    if length > limit { Err(too_long(limit)) } else { Ok(bytes) }
}

fn too_long(limit: usize) -> Error {
    let message = format!(
        "The request exceeds the limit of {} MiB. Send less text, or raise --max-body",
        limit >> 20
    );
    Error::new(StatusCode::PAYLOAD_TOO_LARGE, message)
}

fn decode(encoded: &[u8]) -> Vec<u8> {
    let spaced: Vec<u8> =
        encoded.iter().map(|&byte| if byte == b'+' { b' ' } else { byte }).collect();
    percent_encoding::percent_decode(&spaced).collect()
}

impl Form {
    /// Refuses bad UTF-8, where the usual parsers would replace it and so shift every offset.
    pub fn add(&mut self, encoded: &[u8]) -> Result<()> {
        for pair in encoded.split(|&byte| byte == b'&').filter(|pair| !pair.is_empty()) {
            let mut parts = pair.splitn(2, |&byte| byte == b'=').map(decode);
            let name = String::from_utf8_lossy(&parts.next().unwrap_or_default()).into_owned();
            let value = String::from_utf8(parts.next().unwrap_or_default())
                .map_err(|_| Error::bad_request(format!("'{name}' is not valid UTF-8")))?;
            self.0.insert(name, value);
        }
        Ok(())
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }

    pub fn require(&self, name: &str) -> Result<&str> {
        self.get(name).ok_or_else(|| Error::bad_request(format!("Missing '{name}' parameter")))
    }

    /// The items of a comma-separated list.
    pub fn list(&self, name: &str) -> Vec<String> {
        let items = self.get(name).unwrap_or_default().split(',').map(str::trim);
        items.filter(|item| !item.is_empty()).map(str::to_owned).collect()
    }

    pub fn level(&self) -> Result<Option<Level>> {
        match self.get("level").unwrap_or_default().to_ascii_lowercase().as_str() {
            "" => Ok(None),
            "default" => Ok(Some(Level::Default)),
            "picky" => Ok(Some(Level::Picky)),
            other => Err(Error::bad_request(format!(
                "Unknown value '{other}' for parameter 'level'. Valid values: default, picky"
            ))),
        }
    }
}
