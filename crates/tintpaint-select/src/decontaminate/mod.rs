//! Foreground estimation and edge decontamination: painting with no rim of the old colour.
//!
//! An edge pixel is `αF + (1 − α)B`, foreground and background. A plain blend by the mask would
//! repaint some of `B` and keep some of `F`.
//!
//! ```text
//! for each grid pixel where the mask is soft: F, B = the means of the purest pixels nearby
//! for each partly covered pixel: refine α and F by its own colour, and add α(painted F − F)
//! paint all other pixels plainly
//! ```

mod estimate;
mod layered;
mod mixed_pixels;
mod row_sums;

use std::ops::Range;
use std::sync::Arc;

use estimate::Estimate;
pub use layered::Layer;
use mixed_pixels::MixedPixels;
use row_sums::{RowSums, Sums};
use tintpaint_simd::{Error, Mask, Painter, Threads};

use crate::downsample::{Downsampled, Grid};
use crate::fitted::decontamination::*;
use crate::source::{block, is_visible};
use crate::{Source, Target, fit, sharing};

/// Enough pixels to be worth the painter's threads, with few enough mixed ones to hold.
const BAND_PIXELS: usize = 1 << 20;

/// The foreground and the background along a mask's edges in one image.
#[derive(Clone, Debug)]
pub struct Edges {
    grid: Grid,
    threads: Threads,
    /// In the order of their grid pixels.
    estimates: Arc<[Estimate]>,
    /// Where the image to paint lies in the one that was downsampled.
    origin: (usize, usize),
}

impl Downsampled<'_> {
    /// Estimates the colours along the edges of any `mask`.
    ///
    /// # Panics
    /// If `mask` has another size than the image.
    pub fn edges(&self, mask: Mask<'_>) -> Edges {
        let Self { grid, threads, .. } = *self;
        assert_eq!(mask.size(), grid.image, "the mask has another size than the image");
        let rows = sharing::map(threads, 0..grid.rows, |(), row| RowSums::new(self, mask, row));
        let radius = if grid.factor == 1 { FULL_SIZE_RADIUS } else { RADIUS };
        let near = |at: usize, end: usize| at.saturating_sub(radius)..end.min(at + radius + 1);
        let estimate = |row: usize, column: usize| {
            let mut sums = [Sums::default(); 2];
            for other in near(row, grid.rows) {
                let pixels = &self.pixels[other * grid.columns..];
                rows[other].add_to(&mut sums, pixels, near(column, grid.columns));
            }
            Estimate::new(row * grid.columns + column, sums)
        };
        let estimates = sharing::map(threads, 0..grid.rows, |(), row| {
            rows[row].soft_columns().filter_map(|column| estimate(row, column)).collect::<Vec<_>>()
        });
        Edges { grid, threads, estimates: estimates.concat().into(), origin: (0, 0) }
    }

    /// The same for a mask that [`fit_mask`](Self::fit_mask) has made. Its strands take their colours
    /// from what is solid, and lose the chroma that has spilled onto them.
    ///
    /// # Panics
    /// If `mask` is not one byte for each pixel.
    pub fn fitted_edges(&self, mask: &[u8]) -> Edges {
        let (&Self { grid, threads, .. }, mut estimates) = (self, Vec::new());
        fit::each_edge(self, mask, &mut |index, ends| {
            estimates.push(Estimate::of_ends(index, ends))
        });
        Edges { grid, threads, estimates: estimates.into(), origin: (0, 0) }
    }
}

impl Edges {
    /// The same edges, for painting a patch whose corner is at this pixel.
    #[must_use]
    pub fn for_patch(self, left: usize, top: usize) -> Self {
        Self { origin: (left, top), ..self }
    }

    /// The most memory that [`paint`](Self::paint) takes.
    pub fn max_bytes(&self) -> usize {
        /// A pixel as it is, unmixed and painted, and its run, in lists that double.
        const MIXED_PIXEL_BYTES: usize = 136;
        let mixed = self.estimates.len() * self.grid.factor * self.grid.ys(0).len();
        MIXED_PIXEL_BYTES * mixed.min(BAND_PIXELS + self.grid.image.0)
    }

    /// Paints some `rows` of `target` under `mask`, and fails if that has another size.
    pub fn paint(
        &self,
        target: &mut dyn Target,
        rows: Range<usize>,
        painter: &Painter,
        mask: Mask<'_>,
    ) -> Result<(), Error> {
        const STRIPS: usize = 8;
        let height = BAND_PIXELS.div_ceil(target.size().0.max(1));
        for band in cut(rows, height) {
            let strips = cut(band.clone(), height.div_ceil(STRIPS));
            let painted = sharing::map(self.threads, strips, |(), strip| {
                self.unmix(target, strip, mask).painted(painter)
            });
            target.paint(band, painter, Some(mask))?;
            painted.iter().for_each(|strip| strip.write(target));
        }
        Ok(())
    }

    fn unmix(&self, source: &dyn Source, rows: Range<usize>, mask: Mask<'_>) -> MixedPixels {
        let (grid, (left, top), (width, height)) = (self.grid, self.origin, source.size());
        let from_row = |row| self.estimates.partition_point(|at| at.index < row * grid.columns);
        let grid_rows = (top + rows.start) / grid.factor..(top + rows.end).div_ceil(grid.factor);
        let estimates = &self.estimates[from_row(grid_rows.start)..from_row(grid_rows.end)];
        let (mut alphas, mut pixels, mut mixed) = (Vec::new(), Vec::new(), MixedPixels::default());
        for run in estimates.chunk_by(|a, b| a.index + 1 == b.index && b.index % grid.columns != 0)
        {
            let (first, row) = grid.place(run[0].index);
            let start_of = |nth| grid.xs(first..first + nth).end.saturating_sub(left).min(width);
            let xs = start_of(0)..start_of(run.len());
            alphas.resize(xs.len(), 0.0);
            pixels.resize(xs.len(), [0.0; 4]);
            let ys = grid.ys(row);
            let ys = ys.start.saturating_sub(top).max(rows.start)
                ..ys.end.saturating_sub(top).min(rows.end).min(height);
            mask.warm(block(&xs, &ys));
            source.expect(block(&xs, &ys));
            for y in ys.filter(|_| !xs.is_empty()) {
                mask.read(xs.start, y, &mut alphas);
                source.read(xs.start, y, &mut pixels);
                for (nth, estimate) in run.iter().enumerate() {
                    for x in start_of(nth)..start_of(nth + 1) {
                        let (alpha, pixel) = (alphas[x - xs.start], pixels[x - xs.start]);
                        if alpha > 0.0 && alpha < 1.0 && is_visible(pixel) {
                            mixed.push((x, y), pixel, estimate.unmix_spill(pixel.into(), alpha));
                        }
                    }
                }
            }
        }
        mixed
    }
}

fn cut(rows: Range<usize>, height: usize) -> impl Iterator<Item = Range<usize>> {
    rows.clone().step_by(height).map(move |top| top..rows.end.min(top + height))
}
