//! Which address does what, and the headers that every reply has.

use std::future::poll_fn;
use std::pin::Pin;
use std::sync::{Arc, Mutex};

use axum::Router;
use axum::body::{Body, HttpBody};
use axum::extract::{Path, Request, State};
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::middleware::{Next, from_fn_with_state};
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::{MethodRouter, get, post};
use include_dir::{Dir, include_dir};

use super::guard::Guard;
use super::protocol::{self, Handler, MAX_MESSAGE_BYTES, MAX_UPLOAD_BYTES, Refusal, Shared};
use super::socket;
use crate::session::Session;

static FILES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/page");

const NOT_FOUND: (StatusCode, &str) = (StatusCode::NOT_FOUND, "There is no such page.");

const HEADERS: [(&str, &str); 6] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
         base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
    ),
    ("cache-control", "no-store"),
    ("cross-origin-opener-policy", "same-origin"),
    ("cross-origin-resource-policy", "same-origin"),
    ("referrer-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
];

pub fn router(guard: Guard, session: Session) -> Router {
    let file = async |Path((_, name)): Path<(String, String)>| page_file(&name);
    // These match any token. The guard checks it, which the router could not do in constant time.
    Router::new()
        .route("/{token}", get(Redirect::temporary(&guard.address())))
        .route("/{token}/", get(async || page_file("index.html")))
        .route("/{token}/{name}", get(file))
        .route("/{token}/edit", get(socket::accept))
        .route("/{token}/setup", post(async || protocol::setup()))
        .route("/{token}/open", posted(protocol::open, MAX_UPLOAD_BYTES))
        .route("/{token}/download", posted(protocol::download, MAX_MESSAGE_BYTES))
        .fallback(NOT_FOUND)
        .layer(from_fn_with_state(guard, guarded))
        .with_state(Arc::new(Mutex::new(session)))
}

async fn guarded(State(guard): State<Guard>, request: Request, next: Next) -> impl IntoResponse {
    let reply = match guard.admit(&request) {
        Ok(()) => next.run(request).await,
        Err(why) => (StatusCode::FORBIDDEN, why).into_response(),
    };
    (HEADERS, reply)
}

fn page_file(name: &str) -> Response {
    let media_type = match name.rsplit_once('.') {
        Some((_, "html")) => "text/html; charset=utf-8",
        Some((_, "css")) => "text/css; charset=utf-8",
        Some((_, "svg")) => "image/svg+xml",
        // Only the type checker reads `types.js`.
        Some((stem, "js")) if stem != "types" => "text/javascript; charset=utf-8",
        _ => return NOT_FOUND.into_response(),
    };
    let found = FILES.get_file(name).map(|file| ([(CONTENT_TYPE, media_type)], file.contents()));
    found.ok_or(NOT_FOUND).into_response()
}

/// The `handler` has a thread of its own, so that edits go on meanwhile.
fn posted(handler: Handler, max_bytes: usize) -> MethodRouter<Shared> {
    post(move |State(session): State<Shared>, body: Body| async move {
        let parcel = read(body, max_bytes).await?;
        let reply = tokio::task::spawn_blocking(move || protocol::run(handler, &session, parcel));
        reply.await.map_err(|cause| (StatusCode::INTERNAL_SERVER_ERROR, cause.to_string()))?
    })
}

/// Unlike axum's own limit, this refuses a stated length at once, and survives a lack of memory.
async fn read(mut body: Body, max_bytes: usize) -> Result<Vec<u8>, Refusal> {
    let mut bytes = Vec::new();
    loop {
        if body.size_hint().lower().saturating_add(bytes.len() as u64) > max_bytes as u64 {
            return Err((StatusCode::PAYLOAD_TOO_LARGE, protocol::over_limit(max_bytes)));
        }
        let frame = poll_fn(|context| Pin::new(&mut body).poll_frame(context)).await;
        let data = match frame {
            Some(Ok(frame)) => frame.into_data().unwrap_or_default(),
            Some(Err(cause)) => {
                return Err((StatusCode::BAD_REQUEST, format!("the upload broke off: {cause}")));
            }
            None => return Ok(bytes),
        };
        if bytes.try_reserve(data.len()).is_err() {
            let words = "not enough memory for the upload; free some";
            return Err((StatusCode::INSUFFICIENT_STORAGE, words.to_owned()));
        }
        bytes.extend_from_slice(&data);
    }
}
