//! The server of `tintpaint paint`, asked as the page asks it. `browser/` tests the page itself.

mod client;
mod editing;
mod faults;
mod guards;
#[cfg(unix)]
mod leaving;
mod preview;
#[path = "../../selection/sketch.rs"]
#[expect(dead_code, reason = "only the shirt is wanted here")]
mod sketch;
