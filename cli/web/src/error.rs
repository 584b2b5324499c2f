//! Errors as LanguageTool sends them: a status, and plain text that starts with `Error: `.

use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use gramd_protocol::rpc::Code;

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug)]
pub struct Error {
    pub status: StatusCode,
    pub message: String,
}

impl Error {
    pub fn new(status: StatusCode, message: impl Into<String>) -> Error {
        Error { status, message: message.into() }
    }

    pub fn bad_request(message: impl Into<String>) -> Error {
        Error::new(StatusCode::BAD_REQUEST, message)
    }

    pub fn internal(message: impl Into<String>) -> Error {
        Error::new(StatusCode::INTERNAL_SERVER_ERROR, message)
    }
}

impl From<gramd_client::Error> for Error {
    fn from(error: gramd_client::Error) -> Error {
        let status = match &error {
            gramd_client::Error::Failed(failure) if failure.code == Code::LIMIT => {
                StatusCode::PAYLOAD_TOO_LARGE
            }
            _ => StatusCode::INTERNAL_SERVER_ERROR,
        };
        Error::new(status, error.to_string())
    }
}

impl IntoResponse for Error {
    fn into_response(self) -> Response {
        (self.status, format!("Error: {}", self.message)).into_response()
    }
}
