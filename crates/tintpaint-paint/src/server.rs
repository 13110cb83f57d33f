//! Connections, and the headers that every reply has.

use std::convert::Infallible;
use std::io;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use http_body_util::{BodyExt, Full};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{CONTENT_TYPE, HeaderValue, LOCATION};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Method, Request, Response, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::TcpListener;

use super::guard::Guard;
use super::routes::{self, Refusal};
use super::session::Session;
use super::{page, socket};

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

type Reply = Response<Full<Bytes>>;

struct Server {
    guard: Guard,
    session: Arc<Mutex<Session>>,
}

/// Returns only if it cannot start.
pub fn serve(listener: std::net::TcpListener, guard: Guard, session: Session) -> io::Result<()> {
    let server = Arc::new(Server { guard, session: Arc::new(Mutex::new(session)) });
    listener.set_nonblocking(true)?;
    tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
        let listener = TcpListener::from_std(listener)?;
        loop {
            let Ok((stream, _)) = listener.accept().await else {
                // Out of file handles, most likely, until some connection ends.
                tokio::time::sleep(Duration::from_millis(100)).await;
                continue;
            };
            // A brush cannot wait for a packet to fill.
            stream.set_nodelay(true).ok();
            let server = server.clone();
            let service = service_fn(move |request| server.clone().answer(request));
            let mut builder = http1::Builder::new();
            builder.timer(TokioTimer::new());
            tokio::spawn(builder.serve_connection(TokioIo::new(stream), service).with_upgrades());
        }
    })
}

impl Server {
    async fn answer(self: Arc<Self>, request: Request<Incoming>) -> Result<Reply, Infallible> {
        let mut reply = self
            .route(request)
            .await
            .unwrap_or_else(|(status, words)| reply(status, "text/plain; charset=utf-8", words));
        for (name, value) in HEADERS {
            reply.headers_mut().insert(name, HeaderValue::from_static(value));
        }
        Ok(reply)
    }

    async fn route(self: Arc<Self>, request: Request<Incoming>) -> Result<Reply, Refusal> {
        let path =
            self.guard.admit(&request).map_err(|why| (StatusCode::FORBIDDEN, why.to_owned()))?;
        let missing = || (StatusCode::NOT_FOUND, "There is no such page.".to_owned());
        let Some(name) = path.strip_prefix('/') else {
            let mut moved = reply(StatusCode::TEMPORARY_REDIRECT, "text/plain", "");
            moved
                .headers_mut()
                .extend(self.guard.address().parse().map(|address| (LOCATION, address)));
            return Ok(moved);
        };
        if name == "edit" {
            return socket::accept(request, self.session.clone())
                .map_err(|words| (StatusCode::BAD_REQUEST, words));
        }
        if request.method() != Method::POST {
            let (kind, text) = page::file(name).ok_or_else(missing)?;
            return Ok(reply(StatusCode::OK, kind, text));
        }
        let route = routes::find(name).ok_or_else(missing)?;
        let body = read(request.into_body(), route.limit).await?;
        let running = tokio::task::spawn_blocking(move || route.run(&self.session, body));
        let stopped = |cause| (StatusCode::INTERNAL_SERVER_ERROR, format!("{cause}"));
        let parcel = running.await.map_err(stopped)?;
        Ok(reply(StatusCode::OK, "application/octet-stream", parcel?))
    }
}

fn reply(status: StatusCode, kind: &'static str, body: impl Into<Bytes>) -> Reply {
    let mut reply = Response::new(Full::new(body.into()));
    *reply.status_mut() = status;
    reply.headers_mut().insert(CONTENT_TYPE, HeaderValue::from_static(kind));
    reply
}

/// Stops as soon as the body is known to be over the `limit`.
async fn read(mut body: Incoming, limit: usize) -> Result<Vec<u8>, Refusal> {
    let mut bytes = Vec::new();
    loop {
        if body.size_hint().lower().saturating_add(bytes.len() as u64) > limit as u64 {
            return Err((StatusCode::PAYLOAD_TOO_LARGE, routes::over_limit(limit)));
        }
        let Some(frame) = body.frame().await else { return Ok(bytes) };
        let frame = frame
            .map_err(|cause| (StatusCode::BAD_REQUEST, format!("the upload broke off: {cause}")))?;
        let data = frame.into_data().unwrap_or_default();
        let no_room = |_| {
            (StatusCode::INSUFFICIENT_STORAGE, "not enough memory for the upload; free some".into())
        };
        bytes.try_reserve(data.len()).map_err(no_room)?;
        bytes.extend_from_slice(&data);
    }
}
