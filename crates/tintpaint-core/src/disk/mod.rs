//! The disk, with no thought of colours.
//!
//! | Modules | Job |
//! |---|---|
//! | `input`, `names`, `paths`, `reserved` | Reading and recognising files |
//! | `digest`, `record`, `watch` | Knowing our own outputs, and whether a file has changed |
//! | `sync`, `output`, `text` | Replacing a file whole or not at all |

pub(crate) mod digest;
pub mod input;
pub mod names;
pub mod output;
pub(crate) mod paths;
pub(crate) mod record;
pub(crate) mod reserved;
mod sync;
pub(crate) mod text;
pub(crate) mod watch;
