//! Sampling-based alpha matting: each pixel is `αF + (1 − α)B`, foreground and background.
//!
//! ```text
//! trimap: a narrow band on both sides of the rough mask's contour is unknown
//! for each unknown grid pixel:
//!     F = the mean of the foreground nearby, weighted toward what is deep and pure
//!     B = the mean of the background nearby, weighted toward what explains the grid pixel
//!     for each pixel of its block: α = its projection onto the colour line from B to F
//! ```

mod color_line;
mod samples;
mod thin_lines;
mod trimap;

use color_line::ColorLine;
pub(crate) use thin_lines::thin_line_at;
use trimap::{Trimap, Zone};

use crate::fitted::matting::*;
use crate::source::{block, is_visible};
use crate::vector::Vector;
use crate::{Downsampled, Levels, RoughMask, sharing};

impl Downsampled<'_> {
    /// Writes how much of each pixel is the part, 0 to 255, row by row. Most of the background is
    /// not written, so `matte` must start as zeros. The true edge is sought within two or three
    /// grid pixels of the `rough` one.
    ///
    /// # Panics
    /// If `rough` is of an image of another size, or `matte` is not one byte for each pixel.
    pub fn write_matte(&self, rough: &RoughMask, matte: &mut [u8]) {
        let (grid, (width, height)) = (self.grid, self.grid.image);
        assert!(rough.grid == grid, "the mask is of an image of another size");
        assert_eq!(matte.len(), width * height, "one byte for each pixel");
        let (trimap, solids) =
            sharing::join(self.threads, || Trimap::new(self, rough), || self.solid_colors());
        let is_exact = rough.is_exact && grid.factor == 1;
        // The levels rise by a third in a block, and no edge is narrower than a pixel.
        let steepness = (3.0 * grid.factor as f32).min(VAGUE_STEEPNESS);
        let bands = matte.chunks_mut((grid.factor * width).max(1)).enumerate();
        sharing::map(self.threads, bands, |(pixels, codes): &mut (Vec<_>, Vec<_>), (row, band)| {
            for (columns, zone) in trimap.runs(row) {
                let (xs, ys) = (grid.xs(columns), grid.ys(row));
                let lines = band.chunks_exact_mut(width).map(|line| &mut line[xs.clone()]);
                if matches!(zone, Zone::Foreground) && self.is_opaque {
                    lines.for_each(|line| line.fill(u8::MAX));
                    continue;
                }
                pixels.resize(xs.len() * ys.len(), [0.0; 4]);
                self.source.expect(block(&xs, &ys));
                for (y, line) in ys.zip(pixels.chunks_exact_mut(xs.len())) {
                    self.source.read(xs.start, y, line);
                }
                codes.resize(pixels.len(), 0);
                match &zone {
                    Zone::Unknown(line) => {
                        line.write_alphas(pixels, codes);
                        harden(line, &solids, is_exact, pixels, codes);
                    }
                    Zone::Vague(corners) => {
                        interpolate(*corners, steepness, pixels, xs.len(), codes)
                    }
                    Zone::Foreground => interpolate([1.0; 4], 1.0, pixels, xs.len(), codes),
                }
                lines.zip(codes.chunks(xs.len())).for_each(|(line, own)| line.copy_from_slice(own));
            }
        });
    }
}

/// Fills a block of this `width` from the levels at its `corners`. The edge lies where they make a half.
fn interpolate(
    corners: [f32; 4],
    steepness: f32,
    pixels: &[Levels],
    width: usize,
    codes: &mut [u8],
) {
    let (height, lerp) = (codes.len() / width, |a: f32, b: f32, share: f32| a + share * (b - a));
    let share = |at: usize, len: usize| (at as f32 + 0.5) / len as f32;
    for (y, (codes, pixels)) in codes.chunks_mut(width).zip(pixels.chunks(width)).enumerate() {
        let [left, right] =
            [0, 1].map(|side| lerp(corners[side], corners[side + 2], share(y, height)));
        for (x, (code, &pixel)) in codes.iter_mut().zip(pixels).enumerate() {
            let alpha = 0.5 + steepness * (lerp(left, right, share(x, width)) - 0.5);
            *code = if is_visible(pixel) { (255.0 * alpha + 0.5) as u8 } else { 0 };
        }
    }
}

/// A solid colour of flat art is no mix, even if it lies between two others. If the rough mask
/// `is_exact` to the pixel, that says whether it is in or out.
fn harden(
    line: &ColorLine,
    solids: &[Vector],
    is_exact: bool,
    pixels: &[Levels],
    codes: &mut [u8],
) {
    if solids.is_empty() {
        return;
    }
    for (code, &pixel) in codes.iter_mut().zip(pixels) {
        if is_visible(pixel) && solids.contains(&pixel.into()) {
            let is_inside = if is_exact { line.outlier_alpha > 0.5 } else { *code > u8::MAX / 2 };
            *code = if is_inside { u8::MAX } else { 0 };
        }
    }
}
