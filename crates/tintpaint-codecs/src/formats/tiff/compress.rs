//! From the rows of one strip or tile to its stored bytes.

use tiff::encoder::compression::{CompressionAlgorithm, Packbits};

use super::lzw;
use super::tags::{LZW, PACKBITS, UNCOMPRESSED};
use crate::Effort;
use crate::codec::from_encoder;
use crate::error::Result;
use crate::formats::zlib;

/// Any other `compression` than these three is Deflate.
pub(super) fn compress(
    rows: Vec<u8>,
    height: usize,
    compression: u64,
    effort: Effort,
) -> Result<Vec<u8>> {
    let mut stored = Vec::new();
    match compression {
        UNCOMPRESSED => stored = rows,
        LZW => stored = lzw::encode(&rows),
        // Runs may not cross rows.
        PACKBITS => {
            for row in rows.chunks(rows.len() / height) {
                Packbits.write_to(&mut stored, row).map_err(from_encoder)?;
            }
        }
        _ => {
            let level = match effort {
                Effort::Fast => 1,
                Effort::Normal => 5,
                Effort::Small => 10,
            };
            stored = zlib::compress(&rows, level)?;
        }
    }
    Ok(stored)
}
