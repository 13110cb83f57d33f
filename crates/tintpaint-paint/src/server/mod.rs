//! The HTTP server on the loopback address.

mod guard;
mod launch;
mod protocol;
mod routes;
mod socket;
mod state;

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::path::Path;

use axum::serve::Listener;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tintpaint_core::{Error, ErrorKind, FileOptions, Result};

use crate::document::Document;
use crate::input::Input;
use crate::session::Session;
use guard::Guard;
pub use launch::open_browser;
use routes::router;

/// A port on this computer, and the editing session that it serves.
pub struct Server {
    listener: TcpListener,
    guard: Guard,
    session: Session,
}

impl Server {
    /// Listens on `port`, or on any that is free, and opens any `image`.
    ///
    /// # Errors
    /// The port is taken, or the image cannot be read.
    pub fn new(port: Option<u16>, image: Option<&Path>, options: FileOptions) -> Result<Self> {
        let listener = listen(port.unwrap_or(0))?;
        let guard = Guard::new(listener.local_addr().map_err(cannot_serve)?.port())?;
        let mut session = Session::new(options.clone());
        if let Some(path) = image {
            let mut document = Document::open(Input::read(path, options)?)?;
            // This terminal is busy, so the copied command is likely to be run from another folder.
            document.input.path = std::path::absolute(path).map_err(Error::reading)?;
            session.open(document);
        }
        Ok(Self { listener, guard, session })
    }

    /// The page's address, with its secret token.
    pub fn address(&self) -> String {
        self.guard.address()
    }

    /// Serves until the process ends.
    ///
    /// # Errors
    /// It cannot start.
    pub fn run(self) -> Result<()> {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
        runtime.and_then(|runtime| runtime.block_on(self.serve())).map_err(cannot_serve)
    }

    /// `axum::serve` gives hyper no timer, so a client that never ends its headers would hold a
    /// connection for ever.
    async fn serve(self) -> io::Result<()> {
        self.listener.set_nonblocking(true)?;
        let mut listener = tokio::net::TcpListener::from_std(self.listener)?;
        let service = TowerToHyperService::new(router(self.guard, self.session));
        let mut http = http1::Builder::new();
        http.timer(TokioTimer::new());
        loop {
            let (stream, _) = Listener::accept(&mut listener).await;
            // A brush cannot wait for a packet to fill.
            stream.set_nodelay(true).ok();
            let connection = http.serve_connection(TokioIo::new(stream), service.clone());
            tokio::spawn(connection.with_upgrades());
        }
    }
}

fn listen(port: u16) -> Result<TcpListener> {
    TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(|cause| {
        let problem = match cause.kind() {
            io::ErrorKind::AddrInUse => "another program is using it".to_owned(),
            _ => cause.to_string(),
        };
        let fix = "give another --port, or none to take a free one";
        let words = format!("cannot listen on port {port}: {problem}; {fix}");
        Error::new(ErrorKind::Io, words).caused_by(cause)
    })
}

fn cannot_serve(cause: io::Error) -> Error {
    Error::io("serve the page", cause)
}
