//! The library behind `tintpaint`.

mod advice;
mod apply_file;
mod apply_pixels;
mod batch;
mod canvas;
mod color;
#[cfg(feature = "cli")]
pub mod easel;
mod error;
mod file;
mod format;
mod lists;
mod lut;
mod notes;
mod recipe;
mod selection;
mod settings;
pub mod skin;
mod terms;
mod themes;
mod views;

pub use batch::{Batch, Destination, Existing, Outcome, Plan, Status, Summary};
pub use canvas::Canvas;
pub use color::Color;
pub use error::{Error, ErrorKind};
pub use file::{FileOptions, MainColor, Palette, Report};
pub use format::Format;
/// The version of `image` whose buffers are a [`Canvas`]. It stays at 0.25.
pub use image;
pub use lists::{NamedColor, parse_color_list, parse_path_list, parse_swap_list, parse_theme};
pub use notes::NoteCode;
pub use recipe::Recipe;
pub use selection::{Point, Selection};
pub use settings::{Effort, Subsampling};
pub use themes::named_theme;
/// The colour models, one colour at a time.
pub use tintpaint_scalar as scalar;
/// The steps of a selection, for pixels that no [`Recipe`] takes.
pub use tintpaint_select as select;
/// The vector engine, with the conversions of whole buffers.
pub use tintpaint_simd as simd;
pub use tintpaint_simd::{
    Backend, Brush, Layout, Mask, Painter, Pixels, PixelsMut, Rect, Sample, Threads,
};

/// Whether this is the npm package's build, whose messages do without the bulky parts of formatting.
const LEAN: bool = cfg!(tintpaint_lean);
