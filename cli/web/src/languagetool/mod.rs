//! LanguageTool's HTTP API, version 2.

mod annotated;
mod info;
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
        .route("/v2/configinfo", get(configuration).post(configuration))
        .route("/v2/maxtextlength", get(max_text_length).post(max_text_length))
        .route("/v2/info", get(software).post(software))
}

async fn check(State(app): State<Arc<App>>, form: Form) -> Result<Json<Value>> {
    blocking(app, move |backend| {
        let mut settings = backend.settings()?;
        let request = Request::parse(&form, &settings)?;
        settings.level = request.level.unwrap_or(settings.level);
        settings.dialect = request.dialect.unwrap_or(settings.dialect);
        let document = Document::new(&request.text.plain, None);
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

async fn configuration(State(app): State<Arc<App>>, form: Form) -> Result<Json<Value>> {
    let max_body = app.max_body;
    blocking(app, move |backend| {
        let (code, settings) = (form.require("language")?, backend.settings()?);
        if !code.eq_ignore_ascii_case("auto") && language::find(code, &settings).is_none() {
            return Err(request::unknown_language(code, &settings));
        }
        Ok(Json(info::configuration(&backend.plugins()?, &settings, max_body)))
    })
    .await
}

async fn max_text_length(State(app): State<Arc<App>>, _: Form) -> String {
    info::max_text_length(app.max_body).to_string()
}

async fn software() -> Json<Value> {
    Json(json!({ "software": info::software() }))
}
