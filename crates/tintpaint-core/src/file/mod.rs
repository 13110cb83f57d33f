//! One file, from its bytes to new bytes: open, select, paint, fit to the format, encode.
//!
//! | Modules | Job |
//! |---|---|
//! | `options`, `report` | What goes in beside the file, and what comes out |
//! | `input`, `names`, `paths`, `reserved`, `output`, `text` | The disk: reading, recognising and safely replacing files |
//! | `digest`, `record`, `watch` | Knowing our own outputs, and whether a file has changed |
//! | `space`, `shown`, `first_frame` | What a picture's numbers mean, and what a viewer shows of it |
//! | `open`, `location`, `arrange`, `mask`, `cover`, `verdict`, `saved_mask` | Once for each file: its pictures, and what is covered in them |
//! | `write`, `paint`, `pass`, `change`, `convert`, `losses` | Once for each variant: painted, fitted to the format, and encoded |
//! | `drawing`, `nine_patch` | SVG, and Android's stretchable images |
//! | `palette`, `exact_colors` | An image's main colours, and all of them |

mod arrange;
mod change;
mod convert;
mod cover;
pub(crate) mod digest;
#[cfg(feature = "svg")]
mod drawing;
mod exact_colors;
mod first_frame;
pub(crate) mod input;
mod location;
mod losses;
pub(crate) mod mask;
pub(crate) mod names;
pub(crate) mod nine_patch;
mod open;
mod options;
pub(crate) mod output;
pub(crate) mod paint;
mod palette;
mod pass;
pub(crate) mod paths;
pub(crate) mod record;
mod report;
pub(crate) mod reserved;
pub(crate) mod saved_mask;
pub(crate) mod shown;
mod space;
pub(crate) mod text;
pub(crate) mod verdict;
pub(crate) mod watch;
mod write;

pub(crate) use first_frame::FirstFrame;
pub(crate) use open::{Opened, Opener};
pub use options::FileOptions;
pub(crate) use paint::Painters;
pub use palette::{MainColor, Palette};
pub use report::Report;
