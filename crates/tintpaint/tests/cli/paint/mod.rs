//! The server of `tintpaint paint`, asked as the page asks it. `browser/` tests the page itself.

mod client;
mod editing;
#[cfg(unix)]
mod export;
mod faults;
mod guards;
mod preview;
#[path = "../../selection/sketch.rs"]
#[expect(dead_code, reason = "only the shirt is wanted here")]
mod sketch;
