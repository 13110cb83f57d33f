//! SVGZ, which is SVG in gzip.

use std::io::{self, Read, Write};

use flate2::read::MultiGzDecoder;
use flate2::{Compression, GzBuilder, GzHeader};

use super::limits::{MOST_BYTES, admit_bytes};
use crate::error::{Error, Result};

pub fn is_packed(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0x1F, 0x8B, 8])
}

/// As much of the first `len` bytes as the start of a packed file gives.
pub(crate) fn unpack_head(head: &[u8], len: usize) -> Vec<u8> {
    let mut start = Vec::new();
    MultiGzDecoder::new(head).take(len as u64).read_to_end(&mut start).ok();
    start
}

pub(super) fn unpack(file: &[u8]) -> Result<(Vec<u8>, GzHeader)> {
    // The size is first counted, so that a refusal takes no memory. The file's own word may be a lie.
    let mut counted = MultiGzDecoder::new(file).take(MOST_BYTES as u64 + 1);
    let len = io::copy(&mut counted, &mut io::sink()).map_err(Error::decoding)? as usize;
    admit_bytes(len, "unpacks to")?;
    let (mut decoder, mut bytes) = (MultiGzDecoder::new(file), Vec::new());
    bytes.try_reserve_exact(len).map_err(|_| Error::out_of_memory(len))?;
    let header = decoder.header().cloned().unwrap_or_default();
    decoder.read_to_end(&mut bytes).map_err(Error::decoding)?;
    Ok((bytes, header))
}

pub(super) fn pack(bytes: &[u8], header: &GzHeader) -> Result<Vec<u8>> {
    let builder =
        GzBuilder::new().mtime(header.mtime()).operating_system(header.operating_system());
    let builder = header.filename().into_iter().fold(builder, GzBuilder::filename);
    let builder = header.comment().into_iter().fold(builder, GzBuilder::comment);
    let builder = header.extra().into_iter().fold(builder, GzBuilder::extra);
    let mut encoder = builder.write(Vec::new(), Compression::default());
    encoder.write_all(bytes).and_then(|()| encoder.finish()).map_err(Error::writing)
}
