//! One codec for each file format.

#[cfg(feature = "bmp")]
mod bmp;
mod boxes;
mod dispatch;
#[cfg(feature = "exr")]
mod exr;
#[cfg(feature = "gif")]
mod gif;
#[cfg(feature = "hdr")]
mod hdr;
#[cfg(any(feature = "avif", feature = "heic"))]
mod heif;
#[cfg(feature = "ico")]
mod ico;
mod indexed_file;
#[cfg(feature = "jpeg")]
mod jpeg;
mod jpeg_names;
#[cfg(feature = "jxl")]
mod jxl;
pub(crate) mod location;
#[cfg(feature = "png")]
mod png;
#[cfg(feature = "pnm")]
mod pnm;
#[cfg(feature = "qoi")]
mod qoi;
mod read_only;
mod rows;
#[cfg(feature = "tga")]
mod tga;
#[cfg(feature = "tiff")]
mod tiff;
mod trailer;
#[cfg(feature = "webp")]
mod webp;
#[cfg(any(feature = "png", feature = "tiff"))]
mod zlib;

pub(crate) use dispatch::location_edits;
pub use dispatch::{codec_of, outgrows_jpeg};
