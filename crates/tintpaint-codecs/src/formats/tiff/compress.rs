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
    match compression {
        UNCOMPRESSED => Ok(rows),
        LZW => Ok(lzw::encode(&rows)),
        PACKBITS => {
            let mut stored = Vec::new();
            // Runs may not cross rows.
            for row in rows.chunks(rows.len() / height) {
                Packbits.write_to(&mut stored, row).map_err(from_encoder)?;
            }
            Ok(stored)
        }
        _ => match effort {
            Effort::Fast => zlib::compress(&rows, 1),
            Effort::Normal => zlib::compress(&rows, 5),
            Effort::Small => zlib::compress(&rows, 10),
        },
    }
}
