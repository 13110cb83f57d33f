//! SVGZ, which is SVG in gzip.

use std::io::{self, Read, Write};

use flate2::bufread::GzDecoder;
use flate2::{Compression, GzBuilder, GzHeader};

use super::limits::{MAX_BYTES, admit_bytes};
use crate::picture::{make_room, try_grow};
use crate::{Error, Result, error};

/// By gzip's signature, and its number for Deflate.
pub fn is_packed(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0x1F, 0x8B, 8])
}

/// As much of the first `len` bytes as the start of a packed file gives.
pub(crate) fn unpack_head(head: &[u8], len: usize) -> Vec<u8> {
    let mut start = Vec::new();
    GzDecoder::new(head).take(len as u64).read_to_end(&mut start).ok();
    start
}

pub(super) fn unpack(file: &[u8]) -> Result<(Vec<u8>, GzHeader)> {
    // The size is first counted, so that a refusal takes no memory. The file's own word may be a lie.
    let (mut bytes, len) = (Vec::new(), unpack_into(file, &mut io::sink())?);
    try_grow(&mut bytes, len)?;
    unpack_into(file, &mut bytes)?;
    Ok((bytes, GzDecoder::new(file).header().cloned().unwrap_or_default()))
}

/// Each member in turn, up to any padding.
fn unpack_into(mut file: &[u8], out: &mut impl Write) -> Result<usize> {
    let mut len = 0;
    while file.iter().any(|&byte| byte != 0) {
        let mut member = GzDecoder::new(&mut file).take((MAX_BYTES + 1 - len) as u64);
        len += io::copy(&mut member, out).map_err(error::decoding)? as usize;
        admit_bytes(len, "unpacks to")?;
    }
    Ok(len)
}

pub(super) fn pack(bytes: &[u8], header: &GzHeader) -> Result<Vec<u8>> {
    let _room = make_room(2 * bytes.len())?;
    let mut builder = GzBuilder::new().mtime(header.mtime());
    builder = builder.operating_system(header.operating_system());
    if let Some(name) = header.filename() {
        builder = builder.filename(name);
    }
    if let Some(comment) = header.comment() {
        builder = builder.comment(comment);
    }
    if let Some(extra) = header.extra() {
        builder = builder.extra(extra);
    }
    let mut encoder = builder.write(Vec::new(), Compression::default());
    encoder.write_all(bytes).and_then(|()| encoder.finish()).map_err(Error::writing)
}
