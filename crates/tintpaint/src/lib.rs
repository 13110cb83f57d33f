//! Recolours images: Alvy Ray Smith's tint paint, HWB whiten and blacken, and what grows from them.
//!
//! A [`Recipe`] says what to do. It applies to:
//!
//! | What | How |
//! |---|---|
//! | An `image` buffer | [`Recipe::apply`] |
//! | Any buffer of pixels | [`Recipe::prepare`] once, then [`Painter::apply`] on a [`PixelsMut`] |
//! | Part of one | [`Painter::apply_masked`], or a [`Brush`] |
//! | A part that is pointed at | [`Recipe::at`] and [`Recipe::recolor`], then [`Recipe::apply_pixels`] |
//! | A file, with all its metadata | [`Recipe::apply_file`], [`Recipe::apply_bytes`] |
//! | Folders | [`Batch`] |
//!
//! ```
//! use tintpaint::{Layout, PixelsMut, Recipe};
//!
//! let painter = Recipe::new().tint("#ff8000".parse()?).prepare()?;
//! let mut bgra = [90u8, 200, 10, 77];
//! painter.apply(PixelsMut::new(&mut bgra, 1, 1, Layout::Bgra)?);
//! assert_eq!(bgra, [0, 100, 200, 77]);
//! # Ok::<(), tintpaint::Error>(())
//! ```
//!
//! # Features
//!
//! `cli`, the default, builds the binary, with its server, and turns on `all-formats`. Without it,
//! name the codecs you need:
//! `png`, `jpeg`, `webp`, `gif`, `tiff`, `bmp`, `tga`, `qoi`, `pnm`, `ico`, `exr`, `hdr`, `svg`,
//! `avif`, `heic`, `jxl`. `avif` needs Rust 1.94.

mod advice;
mod apply_file;
mod apply_pixels;
mod batch;
mod canvas;
mod color;
#[cfg(feature = "cli")]
#[doc(hidden)]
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
#[doc(hidden)]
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
