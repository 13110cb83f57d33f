//! Mask refinement: moving a rough mask onto the picture's own edges.
//!
//! ```text
//! trimap: a wide band on both sides of the mask's contour is unknown
//! from the contour outward, a grid pixel changes side if only the other side has its colour nearby
//! for each grid pixel near the new contour, or on a strand of the mask:
//!     F, B = the nearest pure colours of both sides
//!     for each pixel of its block: α = its place on the line from B to F
//! the mask stays as it was where it fades slowly, and where the picture shows no edge or a third colour
//! ```

mod blocks;
mod contour;
mod ends;
mod sides;

use blocks::Blocks;
pub(crate) use ends::{Ends, chroma, spill};
use sides::{Sides, band, zone};

use crate::fitted::fitting::*;
use crate::source::is_visible;
use crate::{Downsampled, Levels, sharing};

impl Downsampled<'_> {
    /// Moves the edges of a `mask`, with a level from 0 to 255 for each pixel, onto those of the
    /// image. They may be off by about a fortieth of its side. Paint it with
    /// [`fitted_edges`](Self::fitted_edges).
    ///
    /// # Panics
    /// If `mask` is not one byte for each pixel.
    pub fn fit_mask(&self, mask: &mut [u8]) {
        let (grid, width) = (self.grid, self.grid.image.0);
        let mut blocks = Blocks::new(self, mask);
        let moved = contour::move_to_edges(self, &mut blocks);
        let (zone, band) = (zone(grid), band(grid));
        let (sides, peak) = (Sides::new(self, &blocks, zone), blocks.peak);
        let bands = mask.chunks_mut((grid.factor * width).max(1)).enumerate();
        sharing::map(self.threads, bands, |pixels: &mut Vec<Levels>, (row, codes)| {
            for (column, index) in (row * grid.columns..(row + 1) * grid.columns).enumerate() {
                let (block, depth) = (blocks.list[index], sides.depths[index]);
                let is_mixed = block.has_strand() || depth <= band && !block.is_solid(peak);
                let is_unknown = (depth <= zone || is_mixed) && !blocks.is_fade(index);
                let ends = is_unknown.then(|| sides.ends(index)).flatten();
                if ends.is_none() && !moved[index] {
                    continue;
                }
                let xs = grid.xs(column..column + 1);
                pixels.resize(xs.len(), [0.0; 4]);
                for (y, line) in grid.ys(row).zip(codes.chunks_exact_mut(width)) {
                    let line = &mut line[xs.clone()];
                    if moved[index] {
                        line.fill(block.mean);
                    }
                    if let Some(ends) = &ends {
                        self.source.read(xs.start, y, pixels);
                        unmix_line(ends, pixels, line, peak);
                    }
                }
            }
        });
    }
}

/// Shows `visit` the colours that mix in each grid pixel at an edge of a fitted `mask`.
pub(crate) fn each_edge(image: &Downsampled<'_>, mask: &[u8], visit: &mut dyn FnMut(usize, Ends)) {
    let (blocks, zone) = (Blocks::new(image, mask), zone(image.grid));
    let sides = Sides::new(image, &blocks, zone);
    for (index, block) in blocks.list.iter().enumerate() {
        if !block.is_solid(u8::MAX)
            && (sides.depths[index] <= zone && blocks.is_pure(index) || !blocks.is_level(index))
            && let Some(ends) = sides.ends(index)
        {
            visit(index, ends);
        }
    }
}

/// `peak` is the code of full coverage.
fn unmix_line(ends: &Ends, pixels: &[Levels], codes: &mut [u8], peak: u8) {
    for (code, &pixel) in codes.iter_mut().zip(pixels).filter(|(_, pixel)| is_visible(**pixel)) {
        let (alpha, confidence) = ends.alpha(pixel.into());
        let (given, full) = (f32::from(*code), f32::from(peak));
        let change = alpha * full - given;
        // Two estimates of a mix that agree are as good as each other, and their mean has less noise.
        let are_mixes = alpha > 0.0 && alpha < 1.0 && (1..peak).contains(code);
        let share = if are_mixes && change.abs() < MAX_ALPHA_NOISE * full { 0.5 } else { 1.0 };
        *code = (given + share * confidence * change + 0.5) as u8;
        // Only a covered pixel may change, so one that the colour has spilled onto gets the least code.
        if *code == 0 && spill(pixel.into(), ends.foreground, ends.background) > MIN_SPILL {
            *code = 1;
        }
    }
}
