//! From the rows of one strip or tile to its stored bytes.

use libdeflater::{CompressionLvl, Compressor};
use tiff::encoder::compression::{CompressionAlgorithm, Packbits};

use super::lzw;
use super::tags::{LZW, PACKBITS, UNCOMPRESSED};
use crate::codec::{Effort, from_encoder};
use crate::error::Result;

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
            let mut compressor = Compressor::new(CompressionLvl::new(level).unwrap_or_default());
            stored.resize(compressor.zlib_compress_bound(rows.len()), 0);
            let len = compressor.zlib_compress(&rows, &mut stored).map_err(from_encoder)?;
            stored.truncate(len);
        }
    }
    Ok(stored)
}
