//! From rows of samples to the data of `IDAT`: pick a row filter, then hand over to libdeflate.
//!
//! The `png` crate's own settings are either a third larger or many times slower. The usual
//! per-row guess at a filter also suits recoloured images badly: a tint has 256 colours, which
//! often compress best with no filter at all. So filters are tried on a sample instead.

use libdeflater::{CompressionLvl, Compressor};

use crate::codec::from_encoder;
use crate::error::Result;
use crate::picture::indexed::pack_row;
use crate::picture::{Bitmap, Buffer, Depth, PixelType, resample};

#[derive(Clone, Copy)]
enum Filter {
    None,
    Sub,
    Up,
    Average,
    Paeth,
}

/// Up to this many bytes, the fixed costs of a file outweigh thorough compression.
const SMALL: usize = 64 << 10;
const FAST_LEVEL: i32 = 2;
const THOROUGH_LEVEL: i32 = 7;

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

/// `bits` is the depth to write; below 8, each sample of `bitmap` is a byte.
pub(super) fn image_data(mut bitmap: Bitmap, bits: usize, interlaced: bool) -> Result<Buffer> {
    bitmap.swap_big_endian();
    let mut passes = if interlaced { split_passes(bitmap)? } else { vec![bitmap] };
    if bits < 8 {
        passes = passes.iter().map(|pass| pack(pass, bits)).collect::<Result<_>>()?;
    }
    let mut filtered = Buffer::new(passes.iter().map(|pass| pass.bytes.len() + pass.height).sum())?;
    let (mut filled, mut level, mut fast) = (0, THOROUGH_LEVEL, compressor(FAST_LEVEL));
    for pass in passes {
        let filter;
        (filter, level) = choose(&pass, &mut fast)?;
        let len = pass.bytes.len() + pass.height;
        filter_rows(&pass, 0, filter, &mut filtered[filled..filled + len]);
        filled += len;
    }
    deflate_with(if level == FAST_LEVEL { fast } else { compressor(level) }, &filtered)
}

fn split_passes(bitmap: Bitmap) -> Result<Vec<Bitmap>> {
    let passes =
        PASSES.into_iter().filter(|&[left, top, ..]| left < bitmap.width && top < bitmap.height);
    passes
        .map(|[left, top, across, down]| {
            let size =
                ((bitmap.width - left).div_ceil(across), (bitmap.height - top).div_ceil(down));
            resample(&bitmap, size, |x, y| (left + x * across, top + y * down))
        })
        .collect()
}

/// The packed bytes as pixels of their own, which is how filters see them.
fn pack(bitmap: &Bitmap, bits: usize) -> Result<Bitmap> {
    let mut packed = Vec::new();
    bitmap.rows().for_each(|row| pack_row(row, bits, &mut packed));
    let (width, height) = (packed.len() / bitmap.height, bitmap.height);
    Ok(Bitmap {
        width,
        height,
        pixel: PixelType::new(Depth::U8, 1),
        bytes: Buffer::copy_of(&packed)?,
    })
}

/// The filter under which a sample compresses best, and the level that the image deserves.
fn choose(bitmap: &Bitmap, compressor: &mut Compressor) -> Result<(Filter, i32)> {
    const BANDS: usize = 2;
    let line = bitmap.row_bytes() + 1;
    let small = bitmap.bytes.len() <= SMALL;
    let band_rows =
        ((bitmap.bytes.len() / 64).clamp(8 << 10, 128 << 10) / line).clamp(1, bitmap.height);
    let mut sample = vec![0; if small { bitmap.height } else { BANDS * band_rows } * line];
    let mut scratch = vec![0; compressor.deflate_compress_bound(sample.len())];

    let mut best = (usize::MAX, Filter::None);
    for filter in [Filter::None, Filter::Paeth, Filter::Sub, Filter::Up, Filter::Average] {
        // Where the best predictor does harm, the simpler ones are not worth the time.
        if !small && matches!((filter, best.1), (Filter::Sub, Filter::None)) {
            break;
        }
        if small {
            filter_rows(bitmap, 0, filter, &mut sample);
        } else {
            for (band, lines) in sample.chunks_mut(band_rows * line).enumerate() {
                filter_rows(
                    bitmap,
                    (bitmap.height - band_rows) * (band + 1) / (BANDS + 1),
                    filter,
                    lines,
                );
            }
        }
        let size = compressor.deflate_compress(&sample, &mut scratch).map_err(from_encoder)?;
        if size < best.0 {
            best = (size, filter);
        }
    }
    // Flat artwork gains most from a longer search, and that search is short.
    let flat = best.0 < sample.len() / 16;
    Ok((best.1, if small || flat { THOROUGH_LEVEL } else { FAST_LEVEL }))
}

/// Fills `lines` with filtered rows from row `first` on.
fn filter_rows(bitmap: &Bitmap, first: usize, filter: Filter, lines: &mut [u8]) {
    let (row_bytes, step) = (bitmap.row_bytes(), bitmap.pixel.bytes());
    let zeros = vec![0; row_bytes];
    let mut above =
        if first == 0 { &zeros } else { &bitmap.bytes[(first - 1) * row_bytes..][..row_bytes] };
    for (line, row) in lines.chunks_exact_mut(row_bytes + 1).zip(bitmap.rows().skip(first)) {
        line[0] = filter as u8;
        let line = &mut line[1..];
        match filter {
            Filter::None => line.copy_from_slice(row),
            Filter::Sub => subtract(row, above, step, line, |left, _, _| left),
            Filter::Up => subtract(row, above, step, line, |_, up, _| up),
            Filter::Average => subtract(row, above, step, line, |left, up, _| left.midpoint(up)),
            Filter::Paeth => subtract(row, above, step, line, paeth),
        }
        above = row;
    }
}

/// Each byte less its prediction from the bytes to the left, above, and above left.
fn subtract(
    row: &[u8],
    above: &[u8],
    step: usize,
    line: &mut [u8],
    predict: impl Fn(u8, u8, u8) -> u8,
) {
    for i in 0..step {
        line[i] = row[i].wrapping_sub(predict(0, above[i], 0));
    }
    let neighbors = row.iter().zip(&above[step..]).zip(above);
    for ((residue, byte), ((&left, &up), &corner)) in
        line[step..].iter_mut().zip(&row[step..]).zip(neighbors)
    {
        *residue = byte.wrapping_sub(predict(left, up, corner));
    }
}

fn paeth(left: u8, up: u8, corner: u8) -> u8 {
    let (across, down) = (i16::from(up) - i16::from(corner), i16::from(left) - i16::from(corner));
    let (from_left, from_up, from_corner) = (across.abs(), down.abs(), (across + down).abs());
    let runner_up = if from_up <= from_corner { up } else { corner };
    if from_left <= from_up.min(from_corner) { left } else { runner_up }
}

fn compressor(level: i32) -> Compressor {
    Compressor::new(CompressionLvl::new(level).unwrap_or_default())
}

pub(super) fn deflate(bytes: &[u8], level: i32) -> Result<Buffer> {
    deflate_with(compressor(level), bytes)
}

fn deflate_with(mut compressor: Compressor, bytes: &[u8]) -> Result<Buffer> {
    let mut compressed = Buffer::new(compressor.zlib_compress_bound(bytes.len()))?;
    let len = compressor.zlib_compress(bytes, &mut compressed).map_err(from_encoder)?;
    compressed.truncate(len);
    Ok(compressed)
}
