//! The page's files, and the routes that it calls. All their offsets are in UTF-16 units.

use std::collections::BTreeSet;
use std::sync::Arc;

use axum::extract::State;
use axum::http::header;
use axum::routing::get;
use axum::{Json, Router};
use gramd_prose::Format;
use gramd_protocol::{Document, QueryParams};
use serde_json::{Value, json};

use crate::App;
use crate::backend::{Backend, Checked, blocking};
use crate::error::{Error, Result};
use crate::form::Form;
use crate::utf16::Utf16Map;

const MAX_ROWS: usize = 1000;

macro_rules! script {
    ($name:literal) => {
        (
            concat!("/", $name),
            "text/javascript; charset=utf-8",
            include_str!(concat!("../page/", $name)),
        )
    };
}

/// The path, media type and content of each file.
const FILES: &[(&str, &str, &str)] = &[
    ("/", "text/html; charset=utf-8", include_str!("../page/index.html")),
    ("/page.css", "text/css; charset=utf-8", include_str!("../page/page.css")),
    ("/icon.svg", "image/svg+xml", include_str!("../page/icon.svg")),
    script!("api.js"),
    script!("cards.js"),
    script!("check.js"),
    script!("dom.js"),
    script!("draft.js"),
    script!("edits.js"),
    script!("finding.js"),
    script!("format.js"),
    script!("mirror.js"),
    script!("popup.js"),
    script!("presses.js"),
    script!("search.js"),
    script!("textbox.js"),
    script!("tools.js"),
    script!("undo.js"),
];

pub fn routes() -> Router<Arc<App>> {
    let mut router = Router::new();
    for &(path, kind, content) in FILES {
        router = router.route(path, get(([(header::CONTENT_TYPE, kind)], content)));
    }
    let api = |answer: fn(&Backend, &Form) -> Result<Value>| {
        let handler = move |State(app), form: Form| {
            blocking(app, move |backend| answer(backend, &form).map(Json))
        };
        get(handler).post(handler)
    };
    router
        .route("/api/search", api(|backend, form| query("search", backend, form)))
        .route("/api/idiom", api(|backend, form| query("idiom", backend, form)))
        .route("/api/reorder", api(|backend, form| query("reorder", backend, form)))
        .route("/api/check", api(check))
}

fn query(command: &str, backend: &Backend, form: &Form) -> Result<Value> {
    let top = form.get("top").map(|top| {
        let top = top.parse().ok().filter(|top| (1..=MAX_ROWS).contains(top));
        top.ok_or_else(|| Error::bad_request(format!("'top' must be from 1 to {MAX_ROWS}")))
    });
    let (mut answer, lacks_language_model) = backend.query(&QueryParams {
        command: command.into(),
        inputs: vec![form.require("q")?.to_owned()],
        top: top.transpose()?,
        settings: backend.settings()?,
        ..Default::default()
    })?;
    for row in &mut answer.results {
        let map = Utf16Map::new(&row.text);
        for (start, end) in &mut row.highlights {
            (*start, *end) = (map.offset(*start), map.offset(*end));
        }
    }
    if let Some(error) = &mut answer.error {
        let map = Utf16Map::new(&answer.input);
        (error.start, error.end) = (map.offset(error.start), map.offset(error.end));
    }
    let mut shown = json!(answer);
    if lacks_language_model {
        shown["lacks_language_model"] = true.into();
    }
    Ok(shown)
}

fn check(backend: &Backend, form: &Form) -> Result<Value> {
    let text = form.require("text")?;
    let format = form.get("format").map(str::to_owned);
    if let Some(name) = &format
        && Format::from_name(name).is_none()
    {
        return Err(Error::bad_request(format!("Unknown format '{name}'")));
    }
    let mut settings = backend.settings()?;
    settings.level = form.level()?.unwrap_or(settings.level);
    let Checked { report, complete, problems } =
        backend.check(Document::new(text, format.as_deref()), settings)?;

    let map = Utf16Map::new(text);
    let findings = report.findings.iter().map(|finding| {
        let mut shown = json!(finding);
        shown["start"] = map.offset(finding.start).into();
        shown["end"] = map.offset(finding.end).into();
        shown["text"] = text[finding.start..finding.end].into();
        shown["confident"] = finding.fixable.into();
        shown["fix_note"] = finding.fix_note().into();
        shown
    });
    let skipped = report.foreign.iter().filter(|passage| !passage.checked);
    let skipped: BTreeSet<_> = skipped.map(|it| &it.language).collect();
    Ok(json!({
        "findings": findings.collect::<Vec<_>>(),
        "words": report.words,
        "skipped": skipped,
        "complete": complete,
        "problems": problems,
    }))
}
