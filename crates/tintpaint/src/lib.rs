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
//! `avif`, `heic`, `jxl`. `avif` needs Rust 1.94. `serde` lets a [`Recipe`] be serialised.

/// The version of `image` whose buffers are a [`Canvas`]. It stays at 0.25.
pub use tintpaint_core::image;
pub use tintpaint_core::{
    Batch, BoundingBox, Canvas, Color, Destination, Effort, Error, ErrorKind, Existing,
    FileOptions, Finish, Format, MainColor, NamedColor, NoteCode, Outcome, Palette, Plan, Point,
    Recipe, Report, SelectedPart, Selection, Status, Step, Subsampling, Summary, named_theme,
    parse_color_list, parse_path_list, parse_swap_list, parse_theme,
};
/// The colour models, one colour at a time.
pub use tintpaint_scalar as scalar;
/// The stages of a selection, for pixels that no [`Recipe`] takes.
pub use tintpaint_select as select;
/// The vector engine, with the conversions of whole buffers.
pub use tintpaint_simd as simd;
pub use tintpaint_simd::{
    Backend, Brush, Layout, Mask, Painter, Pixels, PixelsMut, Rect, Sample, Threads,
};
