//! Whole zlib streams (RFC 1950), by libdeflate.

use libdeflater::{CompressionLvl, Compressor};

use crate::Error;
use crate::codec::from_encoder;
use crate::error::Result;

/// `level` is from 1 to 12.
pub(super) fn compress(bytes: &[u8], level: i32) -> Result<Vec<u8>> {
    let mut compressor = Compressor::new(CompressionLvl::new(level).unwrap_or_default());
    let most = compressor.zlib_compress_bound(bytes.len());
    let mut compressed = bytemuck::try_zeroed_vec(most).map_err(|()| Error::out_of_memory(most))?;
    let len = compressor.zlib_compress(bytes, &mut compressed).map_err(from_encoder)?;
    compressed.truncate(len);
    Ok(compressed)
}
