//! Keeps other sites' pages away from the server.
//!
//! Listening on loopback is not enough, because any page that the user opens can send requests
//! there. `Host` shows up a site that points its own name at loopback, and `Origin` shows up the
//! rest.

use std::str::FromStr;
use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::uri::Authority;
use axum::http::{HeaderMap, HeaderValue, Method, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

use crate::App;
use crate::error::{Error, Result};

const LOOPBACK_NAMES: [&str; 3] = ["localhost", "127.0.0.1", "[::1]"];
/// The origins of browser add-ons, which the user installed and which no site can take on.
const ADD_ONS: [&str; 3] = ["chrome-extension://", "moz-extension://", "safari-web-extension://"];
const CONTENT_POLICY: &str = "default-src 'self'; base-uri 'none'; form-action 'self'; \
    frame-ancestors 'none'; require-trusted-types-for 'script'";

/// A site that may call the server, as browsers write it in `Origin`, or `*` for all.
#[derive(Clone, Debug, PartialEq)]
pub struct Origin(String);

impl FromStr for Origin {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Origin, Self::Err> {
        let text = text.trim_end_matches('/').to_ascii_lowercase();
        let default_port = match text.split_once("://") {
            None if text == "*" => "",
            Some((scheme, host)) if !host.contains('*') && host.parse::<Authority>().is_ok() => {
                match scheme {
                    "http" => ":80",
                    "https" => ":443",
                    _ => "",
                }
            }
            _ => {
                return Err(
                    "expected a scheme and a host with no path, such as https://example.org",
                );
            }
        };
        Ok(Origin(text.strip_suffix(default_port).unwrap_or(&text).to_owned()))
    }
}

pub async fn admit(State(app): State<Arc<App>>, request: Request, next: Next) -> Response {
    let mut response = match vet(&request, &app.origins) {
        Err(refusal) => refusal.into_response(),
        Ok(None) => next.run(request).await,
        Ok(Some(origin)) => {
            let mut response = match *request.method() {
                Method::OPTIONS => preflight(request.headers()),
                _ => next.run(request).await,
            };
            response.headers_mut().insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, origin);
            response
        }
    };
    for (name, value) in [
        (header::CONTENT_SECURITY_POLICY, CONTENT_POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::REFERRER_POLICY, "same-origin"),
        (header::CACHE_CONTROL, "no-store"),
        (header::VARY, "Origin"),
    ] {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

/// Refuses the request, or gives the other origin that may read its answer.
fn vet(request: &Request, allowed: &[Origin]) -> Result<Option<HeaderValue>> {
    let refuse = |message: String| Err(Error::new(StatusCode::FORBIDDEN, message));
    let header = |name: &str| {
        let value = request.headers().get(name).map(HeaderValue::as_bytes);
        String::from_utf8_lossy(value.unwrap_or_default()).to_ascii_lowercase()
    };

    // Any port passes, so that a forwarded one works.
    let host = header("host");
    let name = match host.rsplit_once(':') {
        Some((name, port)) if port.parse::<u16>().is_ok() => name,
        _ => &host,
    };
    if !LOOPBACK_NAMES.contains(&name) {
        return refuse(format!("The host '{host}' is not served. Use localhost or 127.0.0.1"));
    }

    let origin = header("origin");
    if origin.is_empty() {
        // Browsers name no origin for links, images and scripts. Only a link to the page is fine.
        let foreign = matches!(header("sec-fetch-site").as_str(), "cross-site" | "same-site");
        if foreign && request.uri().path() != "/" {
            return refuse("Other sites may link to the page only".into());
        }
        Ok(None)
    } else if origin.strip_prefix("http://") == Some(&host) {
        Ok(None)
    } else if ADD_ONS.iter().any(|scheme| origin.starts_with(scheme))
        || allowed.iter().any(|Origin(allowed)| allowed == "*" || *allowed == origin)
    {
        Ok(request.headers().get(header::ORIGIN).cloned())
    } else {
        refuse(format!("The origin '{origin}' is not allowed. See --allow-origin"))
    }
}

fn preflight(asked: &HeaderMap) -> Response {
    let headers = [
        ("access-control-allow-methods", "GET, POST"),
        ("access-control-allow-private-network", "true"),
        ("access-control-max-age", "600"),
    ];
    let mut response = (StatusCode::NO_CONTENT, headers).into_response();
    if let Some(names) = asked.get(header::ACCESS_CONTROL_REQUEST_HEADERS) {
        response.headers_mut().insert(header::ACCESS_CONTROL_ALLOW_HEADERS, names.clone());
    }
    response
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_origin_is_written_as_browsers_send_it() {
        for (given, sent) in [
            ("HTTPS://Wiki.Example:443/", "https://wiki.example"),
            ("http://localhost:8080", "http://localhost:8080"),
            ("app://obsidian.md", "app://obsidian.md"),
            ("*", "*"),
        ] {
            assert_eq!(given.parse(), Ok(Origin(sent.into())));
        }
        for bad in ["wiki.example", "https://wiki.example/docs", "https://*.example", "null", ""] {
            assert!(bad.parse::<Origin>().is_err(), "{bad}");
        }
    }
}
