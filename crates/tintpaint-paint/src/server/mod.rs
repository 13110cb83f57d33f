//! The HTTP server on the loopback address.

mod guard;
mod launch;
mod listen;
mod page;
mod protocol;
mod routes;
mod socket;
mod state;

pub use launch::open_browser;
pub use listen::Server;
