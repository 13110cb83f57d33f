//! A program written against the release at commit f9402e9. It is frozen at that commit and only
//! ever added to: if it stops compiling or passing, mend the library.
//!
//! It uses every public item of the three crates, and shares no helper with the other tests, which
//! are free to change. The wording of messages and the bytes of encoded files are not promised.

#![allow(deprecated, reason = "a deprecated item must still work")]

mod batches;
mod buffers;
mod chains;
mod conversions;
mod features;
mod files;
mod models;
mod recipes;
mod support;
mod text;
mod traits;
