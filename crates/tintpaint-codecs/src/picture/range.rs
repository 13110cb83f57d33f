//! Samples whose codes do not simply run from black to white.

use super::{Bitmap, Depth, Levels, PixelType};
use crate::Result;

/// The level of black and the span up to white in narrow range: 16 and 219 of 255, with zeros
/// appended for more bits (ITU-T H.273, 8.3).
fn narrow_levels(depth: Depth) -> (f32, f32) {
    let code = if depth == Depth::U16 { 256.0 / 65535.0 } else { 1.0 / 255.0 };
    (16.0 * code, 219.0 * code)
}

/// From narrow range to full, for levels that were read at this depth.
pub fn widen_levels(levels: &mut [Levels], depth: Depth) {
    let (black, span) = narrow_levels(depth);
    for level in levels.iter_mut().flat_map(|pixel| &mut pixel[..3]) {
        *level = (*level - black) / span;
    }
}

/// From narrow range to full.
pub fn widen(bitmap: &Bitmap, depth: Depth) -> Result<Bitmap> {
    bitmap.remap(PixelType { depth, ..bitmap.pixel }, |row| {
        widen_levels(row, bitmap.pixel.depth);
        Ok(())
    })
}

/// From full range to narrow.
pub fn narrow(bitmap: &Bitmap, depth: Depth) -> Result<Bitmap> {
    let (black, span) = narrow_levels(depth);
    bitmap.map_pixels(PixelType { depth, ..bitmap.pixel }, |pixel| {
        pixel[..3].iter_mut().for_each(|level| *level = black + *level * span);
    })
}

/// Gives `after` the same holes as `before`: the pixels with every colour at the level `no_data`.
pub fn keep_no_data(before: &Bitmap, after: &mut Bitmap, no_data: f32) {
    let code = match before.pixel.depth {
        Depth::U8 => 1.0 / 255.0,
        Depth::U16 => 1.0 / 65535.0,
        Depth::F32 => (no_data.abs() * f32::EPSILON).max(f32::MIN_POSITIVE),
    };
    let neighbor = if no_data < 0.5 { no_data + code } else { no_data - code };
    let (mut old, mut new) = (before.run_buffer(), before.run_buffer());
    for run in before.runs() {
        let (old, new) = (&mut old[..run.len()], &mut new[..run.len()]);
        before.read_levels(run.start, old);
        after.read_levels(run.start, new);
        for (old, new) in old.iter().zip(&mut *new) {
            if old[..3] == [no_data; 3] {
                *new = *old;
            } else if new[..3] == [no_data; 3] {
                new[..3].fill(neighbor);
            }
        }
        after.write_levels(run.start, new);
    }
}
