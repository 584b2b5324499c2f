//! LanguageTool's HTTP API, version 2.

mod annotated;
mod language;
mod request;
mod response;
mod rule;

use std::sync::Arc;

use axum::extract::State;
use axum::routing::get;
use axum::{Json, Router};
use gramd_protocol::Document;
use serde_json::{Value, json};

use self::request::Request;
use crate::App;
use crate::backend::blocking;
use crate::error::Result;
use crate::form::Form;

pub fn routes() -> Router<Arc<App>> {
    Router::new()
        .route("/v2/check", get(check).post(check))
        .route("/v2/languages", get(languages).post(languages))
}

async fn check(State(app): State<Arc<App>>, form: Form) -> Result<Json<Value>> {
    blocking(app, move |backend| {
        let mut settings = backend.settings()?;
        let request = Request::parse(&form, &settings)?;
        settings.level = request.level.unwrap_or(settings.level);
        settings.dialect = request.language.dialect.unwrap_or(settings.dialect);
        let document = Document { text: request.text.plain.clone(), format: None };
        Ok(Json(response::build(&request, &backend.check(document, settings)?)))
    })
    .await
}

async fn languages(State(app): State<Arc<App>>) -> Result<Json<Vec<Value>>> {
    blocking(app, |backend| {
        let languages = language::supported(&backend.settings()?);
        let listed = languages.iter().map(|language| {
            json!({ "name": language.name, "code": language.short_code(), "longCode": language.code })
        });
        Ok(Json(listed.collect()))
    })
    .await
}
