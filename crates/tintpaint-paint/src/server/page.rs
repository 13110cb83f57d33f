//! The page's files, which are inside the binary.

use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Response};
use include_dir::{Dir, include_dir};

static FILES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/page");

pub const NOT_FOUND: (StatusCode, &str) = (StatusCode::NOT_FOUND, "There is no such page.");

pub fn file(name: &str) -> Response {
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
