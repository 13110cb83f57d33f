//! A recipe as a list of named steps.
//!
//! [`kinds`] describes each step once. The command makes its flags from that, `tools/bindings` writes
//! the other languages' methods from it, and those call [`add_step`].

mod add;
mod kind;
mod table;
mod text;
pub mod values;

pub use add::{add_step, check_step};
pub use kind::{Method, StepKind, Unit};
pub use table::{FILTERS, PLACES, SETTINGS, kinds};
pub use text::Step;
