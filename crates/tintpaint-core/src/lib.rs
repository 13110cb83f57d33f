//! The library behind `tintpaint`, which pins its exact version and re-exports the names that are
//! promised. The public modules here serve the command, the paint page and the bindings.
//!
//! Each module imports only those above it in this list:
//!
//! | Module | Job |
//! |---|---|
//! | `color`, `point`, `bounding_box`, `themes`, `lists` | Values, as people write them |
//! | [`disk`] | Reading files, replacing them safely, and the record of outputs |
//! | [`pipeline`] | Select, measure and paint, for any pixels |
//! | `recipe`, [`steps`] | What to do to an image, and the same as a list of named steps |
//! | `canvas`, `apply_pixels`, [`prepared`] | A recipe on pixels in memory |
//! | [`mod@file`], `lut` | A recipe on one file, and as a lookup table |
//! | [`batch`], `apply_file` | A recipe on many files |

#![allow(missing_docs, reason = "an internal interface, documented where names do not suffice")]

mod apply_file;
mod apply_pixels;
pub mod batch;
mod bounding_box;
mod canvas;
mod color;
pub mod disk;
pub mod file;
mod finish;
mod lists;
mod lut;
pub mod pipeline;
mod point;
pub mod prepared;
mod recipe;
pub mod steps;
mod themes;

pub use batch::{Batch, Destination, Existing, Outcome, Plan, Status, Summary};
pub use bounding_box::BoundingBox;
pub use canvas::Canvas;
pub use color::Color;
pub use file::{FileOptions, MainColor, Palette, Report};
pub use finish::Finish;
pub use image;
pub use lists::{
    NamedColor, decode_path_list, parse_color_list, parse_path_list, parse_swap_list, parse_theme,
};
pub use pipeline::{SelectedPart, Selection};
pub use point::Point;
pub use recipe::{Recipe, RecipeSize, judged};
pub use steps::Step;
pub use themes::{named_theme, theme_names};
pub use tintpaint_codecs::{Effort, Format, Subsampling};
pub use tintpaint_messages::{
    Error, ErrorKind, Message, NoteCode, Notes, Quoted, Result, Vocabulary, message,
};
pub use tintpaint_scalar as scalar;
pub use tintpaint_simd as simd;
pub use tintpaint_simd::{Layout, Mask, Painter, Pixels, PixelsMut, Threads};
