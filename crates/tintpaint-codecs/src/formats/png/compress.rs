//! From a raster to the zlib stream (RFC 1950) that `IDAT` holds.

use zlib_rs::adler32::adler32_combine;

use super::band::{self, Filtered};
use super::deflate::Search;
use super::file::Header;
use super::filter::{self, Filter, Trial};
use crate::formats::zlib;
use crate::picture::indexed::pack_row;
use crate::picture::{Band, Bitmap, Depth, Pass, PixelType, Raster, resample, try_grow};
use crate::{Effort, Result};

/// Matches cannot reach into the band above, so a band is many times Deflate's window of 32 KiB.
const BAND_BYTES: usize = 640 << 10;
/// A band's first row cannot be filtered by the one above.
const MIN_ROWS: usize = 8;
/// Deflate with that window, and the check bits for it.
const ZLIB_HEADER: [u8; 2] = [0x78, 0x01];

/// The first column and row of each Adam7 pass, and its steps across and down.
const PASSES: [[usize; 4]; 7] = [
    [0, 0, 8, 8],
    [4, 0, 8, 8],
    [0, 4, 4, 8],
    [2, 0, 4, 4],
    [0, 2, 2, 4],
    [1, 0, 2, 2],
    [0, 1, 1, 2],
];

const fn trial(effort: Effort) -> Trial {
    use Filter::{Average, None, Paeth, Sub, Up};
    match effort {
        Effort::Fast => Trial {
            filters: &[None, Sub, Average],
            search: Search::Runs,
            sample_bytes: 6 << 10,
            share: 6,
        },
        Effort::Normal => Trial {
            filters: &[None, Sub, Paeth],
            search: Search::Matches,
            sample_bytes: 12 << 10,
            share: 6,
        },
        Effort::Small => Trial {
            filters: &[None, Sub, Up, Average, Paeth],
            search: Search::Matches,
            sample_bytes: BAND_BYTES,
            share: 1,
        },
    }
}

/// The level at which libdeflate takes all of an image of so many `bytes` at once, if it does.
const fn library_level(effort: Effort, bytes: usize) -> Option<i32> {
    // An icon is mostly flat art, for which one thorough search costs less than trying two.
    const ICON_BYTES: usize = 64 << 10;
    match effort {
        Effort::Small => Some(10),
        Effort::Normal if bytes <= ICON_BYTES => Some(7),
        Effort::Normal | Effort::Fast => None,
    }
}

/// One band's share of the stream.
struct Deflated {
    blocks: Vec<u8>,
    /// The checksum and the length of what they inflate to.
    adler32: u32,
    len: usize,
    is_last: bool,
}

/// Hands `write` the stream in pieces. Below 8 bits, each sample of `raster` is a byte.
pub(super) fn image_data(
    raster: &Raster,
    header: Header,
    effort: Effort,
    workers: usize,
    mut write: impl FnMut(&[&[u8]]) -> Result<()> + Send,
) -> Result<()> {
    let (level, trial) = (library_level(effort, raster.bytes()), trial(effort));
    let passes = if header.interlaced {
        split_passes(&*raster.whole(workers)?)?
    } else {
        vec![raster.clone()]
    };
    let (mut whole, mut start, mut checksum) = (Vec::new(), &ZLIB_HEADER[..], 1);
    for (index, raster) in passes.iter().enumerate() {
        let height = raster.size.1;
        let bands = (raster.bytes() * header.bits.min(8) / 8).div_ceil(BAND_BYTES).max(1);
        let pass =
            Pass { band_rows: height.div_ceil(bands).max(MIN_ROWS), ..raster.pass(1, workers) };
        if level.is_some() {
            let filter = |band: Band| {
                let band = as_stored(band.bitmap, header.bits)?;
                Filtered::new(&band, filter::choose(&band, &trial))
            };
            raster.each_band(pass, filter, |filtered| {
                try_grow(&mut whole, filtered.unpadded().len())?;
                whole.extend_from_slice(filtered.unpadded());
                Ok(())
            })?;
            continue;
        }
        let compress = |band: Band| {
            let is_last = index + 1 == passes.len() && band.rows().end == height;
            let (blocks, filtered) =
                band::compress(&as_stored(band.bitmap, header.bits)?, &trial, is_last)?;
            let lines = filtered.unpadded();
            Ok(Deflated { blocks, adler32: libdeflater::adler32(lines), len: lines.len(), is_last })
        };
        raster.each_band(pass, compress, |Deflated { blocks, adler32, len, is_last }| {
            checksum = adler32_combine(checksum, adler32, len as u64);
            let end = checksum.to_be_bytes();
            write(&[std::mem::take(&mut start), &blocks, if is_last { &end } else { &[] }])
        })?;
    }
    let Some(level) = level else { return Ok(()) };
    zlib::compress(&whole, level)?.chunks(BAND_BYTES).try_for_each(|piece| write(&[piece]))
}

/// With the bytes that the file has. Packed ones are pixels of their own, which is how filters see them.
fn as_stored(mut band: Bitmap, bits: usize) -> Result<Bitmap> {
    band.swap_big_endian();
    if bits >= 8 {
        return Ok(band);
    }
    let mut packed = Vec::new();
    band.rows().for_each(|row| pack_row(row, bits, &mut packed));
    let row = Bitmap::row_of(&packed, PixelType::new(Depth::U8, 1))?;
    Ok(Bitmap { width: packed.len() / band.height, height: band.height, ..row })
}

fn split_passes(bitmap: &Bitmap) -> Result<Vec<Raster>> {
    let mut passes = Vec::new();
    for [left, top, across, down] in PASSES {
        if left < bitmap.width && top < bitmap.height {
            let size =
                ((bitmap.width - left).div_ceil(across), (bitmap.height - top).div_ceil(down));
            passes.push(resample(bitmap, size, |x, y| (left + x * across, top + y * down))?.into());
        }
    }
    Ok(passes)
}
