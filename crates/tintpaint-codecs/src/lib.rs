//! Image files to bands of pixels and back, keeping everything else that they hold.
//!
//! This crate serves `tintpaint`, which pins its exact version. It promises no stable interface.
//!
//! Each module imports only those above it in this list:
//!
//! | Module | Job |
//! |---|---|
//! | [`error`], `format`, `settings`, [`parallel`], `cursor`, `edits`, `source` | What all the rest need |
//! | [`metadata`] | EXIF, XMP, profiles and text, in terms that move between formats |
//! | [`picture`] | Bitmaps, frames, and rasters, whose rows are read a band at a time |
//! | `cmyk` | From inks to sRGB |
//! | [`codec`] | The interface of a format |
//! | `formats` | One codec for each [`Format`] |
//! | `svg` | The colours of a drawing, which has no pixels and so no codec |
//! | [`sniff`] | Telling the format from a file's first bytes |
//! | [`location`] | Taking the place where a photo was taken out of its file |

#![allow(missing_docs, reason = "an internal interface, documented where names do not suffice")]
#![cfg_attr(
    not(feature = "all-formats"),
    allow(dead_code, unused_imports, reason = "helpers of the codecs that are off")
)]

mod cmyk;
pub mod codec;
mod cursor;
mod edits;
pub mod error;
mod format;
mod formats;
pub mod location;
pub mod metadata;
pub mod parallel;
pub mod picture;
mod settings;
pub mod sniff;
mod source;
#[cfg(feature = "svg")]
pub mod svg;

pub use format::Format;
pub use formats::{codec_of, outgrows_jpeg};
pub use settings::{Effort, Subsampling};
pub use source::Source;
use tintpaint_messages::{Error, ErrorKind, Loss, NoteCode, Notes, Result, message};
