//! What the command and the Python, C and JavaScript packages are built on. It is no public API.
//!
//! [`steps`] describes a recipe once. The command makes its flags from that, `tools/bindings` writes
//! the other languages' methods from it, and those call [`add_step`].

mod draft;
mod prepared;
mod step;
mod table;

pub use draft::Draft;
pub use prepared::Prepared;
pub use step::{Method, Step, Unit, add_step, check_step};
pub use table::{FILTERS, PLACES, SETTINGS, steps};

pub use crate::recipe::Size;
pub use crate::terms::Caller;
pub use crate::themes::theme_names;
