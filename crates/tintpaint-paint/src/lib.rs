//! `tintpaint paint`: a page in the browser, and the server behind it.
//!
//! The page sends edits and draws what comes back. All the work is kept here, so a reload loses none.
//!
//! | Module | Job |
//! |---|---|
//! | `server`, `socket`, `guard`, `launch`, `routes`, `page` | Connections: who may ask, and for what |
//! | `session`, `edit`, `history`, `state` | One image, the changes to it, and what the page is told |
//! | `part`, `finish`, `colorway` | What is selected and how it is painted, as the flags of `apply` |
//! | `command`, `download`, `names` | The ways out |

mod colorway;
mod command;
mod download;
mod easel;
mod edit;
mod finish;
mod guard;
mod history;
mod launch;
mod names;
mod page;
mod part;
mod routes;
mod server;
mod session;
mod shell;
mod socket;
mod state;

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::path::Path;

use easel::Easel;
use guard::Guard;
pub use launch::open_browser;
use session::Session;
use tintpaint_core::{Error, ErrorKind, FileOptions, Result};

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
        let mut session = Session::new(options.clone());
        if let Some(path) = image {
            // This terminal is busy, so the copied command is likely to be run from another folder.
            session.open(
                Easel::open(path, options)?,
                std::path::absolute(path).map_err(Error::reading)?,
            );
        }
        let guard = Guard::new(listener.local_addr().map_err(cannot_serve)?.port())?;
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
        server::serve(self.listener, self.guard, self.session).map_err(cannot_serve)
    }
}

fn cannot_serve(cause: io::Error) -> Error {
    Error::io("serve the page", cause)
}

fn listen(port: u16) -> Result<TcpListener, Error> {
    TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(|cause| {
        let problem = match cause.kind() {
            io::ErrorKind::AddrInUse => "another program is using it".to_owned(),
            _ => cause.to_string(),
        };
        Error::new(ErrorKind::Io, format!(
            "cannot listen on port {port}: {problem}; give another --port, or none to take a free one"
        ))
    })
}
