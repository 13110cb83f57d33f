//! What becomes of the formats that are read but not written.

use std::path::Path;

use tintpaint_codecs::{Source, outgrows_jpeg};

use crate::{Error, ErrorKind, Format, Result, message};

/// What `file`, which has this `format`, is written as when nothing says otherwise.
pub fn default_target(format: Format, file: &Source, name: Option<&Path>) -> Result<Format> {
    if !format.is_read_only() {
        return Ok(format);
    }
    // Phones and chat programs call some HEIC files `.jpg`, and the output keeps that name.
    let named = name.and_then(Format::of_path).filter(|named| !named.is_read_only());
    let by_content = || Ok(if outgrows_jpeg(format, file)? { Format::Png } else { Format::Jpeg });
    named.map_or_else(by_content, Ok)
}

pub(crate) fn not_replaced(format: Format) -> Error {
    let message =
        message!("{} is read but not written, so it cannot be replaced; use {--out-dir}", format);
    Error::new(ErrorKind::Unsupported, message)
}
