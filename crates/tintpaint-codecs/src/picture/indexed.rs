//! Pixels in fewer than eight bits a sample: palettes and coarse greys.

use super::{Bitmap, Buffer, Depth, PixelType, Raster};
use crate::Result;

/// A file's own table of colours.
pub struct Palette {
    /// As one row.
    pub colors: Bitmap,
    /// For each entry, whether a visible pixel has it. Those beyond the list have none.
    pub shown: Vec<bool>,
}

/// Which of the 256 indices occur.
pub(crate) fn occurring(indices: &[u8]) -> [bool; 256] {
    let mut occurs = [false; 256];
    indices.iter().for_each(|&index| occurs[usize::from(index)] = true);
    occurs
}

/// The same, in a raster of one byte a pixel.
pub(crate) fn occurring_in(indices: &Raster) -> Result<[bool; 256]> {
    let mut occurs = [false; 256];
    let merge = |in_band: [bool; 256]| {
        occurs.iter_mut().zip(in_band).for_each(|(occurs, in_band)| *occurs |= in_band);
        Ok(())
    };
    indices.each_band(indices.pass(1, 1), |band| Ok(occurring(&band.bitmap.bytes)), merge)?;
    Ok(occurs)
}

/// A bitmap with at most 256 colours, held exactly.
pub(crate) struct Indexed {
    /// RGBA, least opaque first and then darkest first, so that near indices are near colours.
    pub(crate) palette: Vec<[u8; 4]>,
    /// One byte per pixel.
    pub(crate) indices: Bitmap,
}

impl Indexed {
    /// `None` unless `bitmap` is 8-bit with at most 256 colours.
    pub(crate) fn exactly(bitmap: &Bitmap) -> Result<Option<Self>> {
        if bitmap.pixel.depth != Depth::U8 {
            return Ok(None);
        }
        let mut indices = Bitmap::new(bitmap.size(), PixelType::new(Depth::U8, 1))?;
        let (pixels, slots) = (&bitmap.bytes[..], &mut indices.bytes[..]);
        let found = match bitmap.pixel.channels {
            1 => number_colors(pixels, slots, |[grey]| [grey, grey, grey, 255]),
            2 => number_colors(pixels, slots, |[grey, alpha]| [grey, grey, grey, alpha]),
            3 => number_colors(pixels, slots, |[r, g, b]| [r, g, b, 255]),
            _ => number_colors(pixels, slots, |rgba| rgba),
        };
        let Some(found) = found else { return Ok(None) };

        let mut order: Vec<([u8; 4], usize)> = found.into_iter().zip(0..).collect();
        order.sort_by_key(|&([r, g, b, alpha], _)| {
            (alpha, u32::from(r) + u32::from(g) + u32::from(b))
        });
        let mut renumbered = [0; 256];
        order.iter().zip(0..=255).for_each(|(&(_, old), new)| renumbered[old] = new);
        indices.bytes.iter_mut().for_each(|index| *index = renumbered[usize::from(*index)]);
        Ok(Some(Self { palette: order.into_iter().map(|(color, _)| color).collect(), indices }))
    }
}

/// Numbers the colours in order of appearance. `None` at the 257th.
fn number_colors<const N: usize>(
    pixels: &[u8],
    indices: &mut [u8],
    rgba: impl Fn([u8; N]) -> [u8; 4],
) -> Option<Vec<[u8; 4]>> {
    // An open-addressed table, sparse enough that nearly every pixel hits on the first probe.
    const SLOT_BITS: u32 = 12;
    // A prime near 2^32 over the golden ratio, whose multiples scatter well.
    const SCATTER: u32 = 0x9E37_79B1;
    let mut slots: Vec<Option<(u32, u8)>> = vec![None; 1 << SLOT_BITS];
    let mut colors = Vec::new();
    for (&pixel, index) in pixels.as_chunks().0.iter().zip(indices) {
        let key = u32::from_le_bytes(rgba(pixel));
        let mut slot = (key.wrapping_mul(SCATTER) >> (32 - SLOT_BITS)) as usize;
        *index = loop {
            match slots[slot] {
                Some((held, number)) if held == key => break number,
                Some(_) => slot = (slot + 1) % slots.len(),
                None => {
                    slots[slot] = Some((key, u8::try_from(colors.len()).ok()?));
                    colors.push(key.to_le_bytes());
                }
            }
        };
    }
    Some(colors)
}

/// The 8-bit code of the first step above black, in a grey of 1, 2 or 4 `bits`.
pub(crate) const fn grey_step(bits: usize) -> u8 {
    (255 / ((1 << bits) - 1)) as u8
}

/// Whether `bitmap` is a grey that fewer than eight `bits` hold exactly.
pub(crate) fn fits_coarse_grey(bitmap: &Bitmap, bits: usize) -> bool {
    matches!(bits, 1 | 2 | 4)
        && bitmap.pixel == PixelType::new(Depth::U8, 1)
        && bitmap.bytes.iter().all(|grey| grey.is_multiple_of(grey_step(bits)))
}

/// Appends the low 1, 2, 4 or 8 `bits` of each sample, leftmost highest, to a whole byte.
///
/// That serves indices, and greys that pass [`fits_coarse_grey`], whose bits repeat.
pub(crate) fn pack_row(samples: &[u8], bits: usize, packed: &mut Vec<u8>) {
    let keep = u8::MAX >> (8 - bits);
    let put = |byte, (i, sample): (usize, &u8)| byte | (sample & keep) << (8 - bits * (i + 1));
    packed.extend(samples.chunks(8 / bits).map(|group| group.iter().enumerate().fold(0, put)));
}

/// The reverse of [`pack_row`] for whole rows: one byte for each of `width` samples.
pub(crate) fn unpack_rows(
    packed: &[u8],
    (width, height): (usize, usize),
    bits: usize,
) -> Result<Buffer> {
    let mut samples = Buffer::new(width * height)?;
    let packed_rows = packed.chunks_exact((width * bits).div_ceil(8));
    for (row, packed) in samples.chunks_exact_mut(width).zip(packed_rows) {
        for (x, sample) in row.iter_mut().enumerate() {
            *sample = packed[x * bits / 8] << (x * bits % 8) >> (8 - bits);
        }
    }
    Ok(samples)
}
