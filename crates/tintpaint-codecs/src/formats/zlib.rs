//! Whole zlib streams (RFC 1950), by libdeflate.

use libdeflater::{CompressionLvl, Compressor};

use crate::codec::from_encoder;
use crate::picture::make_room;
use crate::{Error, Result, error};

/// The most bytes that one byte of Deflate gives: four matches of 258, at two bits each.
pub(super) const BEST_RATIO: usize = 4 * 258;

/// `level` is from 1 to 12.
pub(super) fn compress(bytes: &[u8], level: i32) -> Result<Vec<u8>> {
    /// From level 10 up, the search keeps all the matches of a block.
    const THOROUGH_BYTES: usize = 10 << 20;
    let _room = make_room(bytes.len() + if level >= 10 { THOROUGH_BYTES } else { 0 })?;
    let mut compressor = Compressor::new(CompressionLvl::new(level).unwrap_or_default());
    let most = compressor.zlib_compress_bound(bytes.len());
    let mut compressed = bytemuck::try_zeroed_vec(most).map_err(|()| error::out_of_memory(most))?;
    let len = compressor.zlib_compress(bytes, &mut compressed).map_err(from_encoder)?;
    compressed.truncate(len);
    Ok(compressed)
}
