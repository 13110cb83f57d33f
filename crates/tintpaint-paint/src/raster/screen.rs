//! From stored pixels to what a canvas takes: 8-bit sRGB with straight alpha.

use rayon::prelude::*;
use tintpaint_codecs::picture::{Bitmap, PixelType};
use tintpaint_core::file::Interpretation;
use tintpaint_core::{Mask, Result};
use tintpaint_select::Source;

pub fn to_rgba8(stored: Bitmap, interpretation: &Interpretation) -> Result<Bitmap> {
    if stored.pixel == PixelType::RGBA8 && interpretation.is_plain() {
        return Ok(stored);
    }
    let mut shown = Bitmap::new(stored.size(), PixelType::RGBA8)?;
    let pixels = shown.bytes.as_chunks_mut().0;
    if stored.pixel == PixelType::RGB8 && interpretation.is_plain() {
        for (pixel, &[r, g, b]) in pixels.iter_mut().zip(stored.bytes.as_chunks().0) {
            *pixel = [r, g, b, u8::MAX];
        }
        return Ok(shown);
    }
    let source = interpretation.read(&stored);
    let rows = pixels.par_chunks_mut(stored.width.max(1)).enumerate().with_min_len(32);
    let new_levels = || vec![[0.0; 4]; stored.width];
    rows.for_each_init(new_levels, |levels, (y, row)| {
        source.read(0, y, levels);
        interpretation.to_srgb(levels);
        let code = |level: f32| (level * 255.0 + 0.5) as u8;
        row.iter_mut().zip(&*levels).for_each(|(pixel, levels)| *pixel = levels.map(code));
    });
    Ok(shown)
}

/// Shows `mask` in white on black, with a quarter of the picture's green left to steer by.
pub fn overlay(shown: &mut Bitmap, mask: Mask<'_>) {
    for (y, row) in shown.rows_mut().enumerate() {
        let pixels = row.as_chunks_mut().0.iter_mut();
        for (pixel, &code) in pixels.zip(mask.codes(y).unwrap_or_default()) {
            let [_, green, _, alpha] = *pixel;
            let picture = u16::from(green) * u16::from(alpha) / 255;
            let grey = ((3 * u16::from(code) + picture) / 4) as u8;
            *pixel = [grey, grey, grey, u8::MAX];
        }
    }
}
