//! From stored pixels to what a canvas takes: upright 8-bit sRGB with straight alpha.

use rayon::prelude::*;
use tintpaint_codecs::metadata::Orientation;
use tintpaint_codecs::picture::{Bitmap, PixelType};
use tintpaint_core::simd::Mask;
use tintpaint_select::Source;

use tintpaint_core::file::Interpretation;

pub(super) type Rgba = [u8; 4];

/// Still as stored.
pub(super) fn colors(bitmap: &Bitmap, interpretation: &Interpretation) -> Vec<Rgba> {
    match bitmap.pixel {
        PixelType::RGBA8 if interpretation.is_plain() => bitmap.bytes.as_chunks().0.to_vec(),
        PixelType::RGB8 if interpretation.is_plain() => {
            bitmap.bytes.as_chunks().0.iter().map(|&[r, g, b]| [r, g, b, u8::MAX]).collect()
        }
        _ => converted(bitmap, interpretation),
    }
}

fn converted(bitmap: &Bitmap, interpretation: &Interpretation) -> Vec<Rgba> {
    let (source, mut pixels) =
        (interpretation.read(bitmap), vec![[0; 4]; bitmap.width * bitmap.height]);
    let rows = pixels.par_chunks_mut(bitmap.width.max(1)).enumerate().with_min_len(32);
    rows.for_each_init(
        || vec![[0.0; 4]; bitmap.width],
        |levels, (y, row)| {
            source.read(0, y, levels);
            interpretation.to_srgb(levels);
            let code = |level: f32| (level * 255.0 + 0.5) as u8;
            row.iter_mut().zip(&*levels).for_each(|(pixel, levels)| *pixel = levels.map(code));
        },
    );
    pixels
}

/// Shows `mask` in white on black, with a quarter of the picture's green left to steer by.
pub(super) fn overlay(pixels: &mut [Rgba], mask: Mask<'_>) {
    for (y, row) in pixels.chunks_mut(mask.size().0.max(1)).enumerate() {
        for (pixel, &code) in row.iter_mut().zip(mask.codes(y).unwrap_or_default()) {
            let picture = u16::from(pixel[1]) * u16::from(pixel[3]) / 255;
            let grey = ((3 * u16::from(code) + picture) / 4) as u8;
            *pixel = [grey, grey, grey, u8::MAX];
        }
    }
}

/// Turns the `pixels` of a stored image of this size.
pub(super) fn upright(
    pixels: Vec<Rgba>,
    size: (usize, usize),
    orientation: Orientation,
) -> Vec<Rgba> {
    if orientation == Orientation::UPRIGHT {
        return pixels;
    }
    let (width, height) = orientation.displayed_size(size);
    let mut turned = Vec::with_capacity(pixels.len());
    for y in 0..height {
        let stored = (0..width).map(|x| orientation.stored_place((x, y), size));
        turned.extend(stored.map(|(x, y)| pixels[y * size.0 + x]));
    }
    turned
}
