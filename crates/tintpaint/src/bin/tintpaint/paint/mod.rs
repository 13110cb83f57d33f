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
mod socket;
mod state;

use std::io::{self, Write};
use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;

use clap::Args;
use guard::Guard;
use session::Session;
use tintpaint::FileOptions;
use tintpaint_core::easel::Easel;

use crate::messages::say;
use crate::{Stop, values};

#[derive(Args)]
#[command(after_help = "Example:\n  tintpaint paint shirt.jpg\n\n\
    The page is served to this computer alone, until Ctrl-C. Press ? in it for the shortcuts.")]
pub struct PaintArgs {
    /// The image to start with; or drop one on the page
    image: Option<PathBuf>,
    /// The port to listen on [default: any that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Print the page's address, and open no browser
    #[arg(long)]
    no_open: bool,
    /// Refuse files with more pixels, all frames together
    #[arg(long, value_name = "N", value_parser = values::count, default_value_t = FileOptions::default().max_pixels)]
    max_pixels: u64,
}

pub fn run(args: &PaintArgs) -> Result<(), Stop> {
    // A codec's panic comes back as that file's error, which says all there is to say.
    std::panic::set_hook(Box::new(|_| {}));
    crate::apply::keep_freed_memory();
    crate::threads::start_pool(None);
    let listener = listen(args.port.unwrap_or(0))?;
    let mut options = FileOptions::default();
    options.max_pixels = args.max_pixels;
    let mut session = Session::new(options.clone());
    if let Some(path) = &args.image {
        // This terminal is busy, so the copied command is likely to be run from another folder.
        session.open(Easel::open(path, options)?, std::path::absolute(path)?);
    }

    let guard = Guard::new(listener.local_addr()?.port())?;
    let address = guard.address();
    writeln!(io::stdout(), "{address}")?;
    say("Paint at that address. Download your work before you press Ctrl-C here to stop.");
    if !args.no_open {
        // Some systems' openers return only when the browser is closed.
        std::thread::spawn(move || {
            if launch::open_browser(&address).is_err() {
                say("note: no browser could be opened; paste the address into one");
            }
        });
    }
    server::serve(listener, guard, session)
        .map_err(|cause| Stop::Failed(format!("cannot serve the page: {cause}")))
}

fn listen(port: u16) -> Result<TcpListener, Stop> {
    TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(|cause| {
        let problem = match cause.kind() {
            io::ErrorKind::AddrInUse => "another program is using it".to_owned(),
            _ => cause.to_string(),
        };
        Stop::Failed(format!(
            "cannot listen on port {port}: {problem}; give another --port, or none to take a free one"
        ))
    })
}
