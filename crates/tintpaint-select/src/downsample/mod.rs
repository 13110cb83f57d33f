//! Downsampling by a box filter, so that the work does not grow with the image's size.
//!
//! ```text
//! for each square block of the image:
//!     grid pixel = the mean of a few of its rows, weighted by alpha
//!     feature    = its Oklab, with a and b over lightness, and its likeness to a plain backdrop
//! ```

mod backdrop;
mod chroma;
mod distances;
mod feature;
mod flat_art;
mod grid;
mod paths;

use std::ops::RangeInclusive;

pub(crate) use backdrop::Backdrop;
pub(crate) use chroma::Chroma;
pub(crate) use feature::Feature;
pub(crate) use grid::Grid;
use tintpaint_simd::Threads;

use crate::fitted::downsampling::*;
use crate::source::{is_visible, pixel_at};
use crate::vector::Vector;
use crate::{Levels, Source, sharing};

/// An image with a small copy of it, on which all but the edges are decided.
pub struct Downsampled<'a> {
    pub(crate) source: &'a dyn Source,
    pub(crate) threads: Threads,
    pub(crate) grid: Grid,
    /// Those of the grid, as stored. Where nothing is visible, alpha is 0.
    pub(crate) pixels: Vec<Levels>,
    /// Whether every pixel that was read is visible.
    pub(crate) is_opaque: bool,
}

impl<'a> Downsampled<'a> {
    /// Reads some of the rows of `source`. All later work on it uses these `threads` too.
    pub fn new(source: &'a dyn Source, threads: Threads) -> Self {
        Self::on_grid(source, Grid::new(source.size()), threads)
    }

    pub(crate) fn on_grid(source: &'a dyn Source, grid: Grid, threads: Threads) -> Self {
        let threads = sharing::worth_using(threads, grid.len());
        let mut pixels = vec![[0.0; 4]; grid.len()];
        let rows = pixels.chunks_mut(grid.columns.max(1)).enumerate();
        let opaque_rows = sharing::map(threads, rows, |line: &mut Vec<Levels>, (row, sums)| {
            line.resize(grid.image.0, [0.0; 4]);
            // Fresh memory that is read before it is written faults twice, and stalls every core.
            sums.fill([0.0; 4]);
            let mut is_opaque = true;
            for y in grid.sampled_ys(row) {
                source.read(0, y, line);
                for (sum, pixels) in sums.iter_mut().zip(line.chunks(grid.factor)) {
                    is_opaque &= add_visible(sum, pixels);
                }
            }
            let count = (grid.sampled_ys(row).count() * grid.factor) as f32;
            for sum in sums.iter_mut() {
                let mean = (Vector::from(*sum) * (1.0 / sum[3])).with_alpha(sum[3] / count);
                *sum = if is_visible(mean) { mean } else { [0.0; 4] };
            }
            is_opaque
        });
        Self { source, threads, grid, pixels, is_opaque: !opaque_rows.contains(&false) }
    }

    /// The image at its full size.
    pub fn source(&self) -> &'a dyn Source {
        self.source
    }

    /// The memory that this crate's work on an image of this `size` takes, besides its mask: from
    /// enough for a photo to enough for noise.
    pub fn bytes_needed(size: (usize, usize), threads: Threads) -> RangeInclusive<usize> {
        /// Photos were measured at under 100, and noise, where each is a region, at up to 440.
        const GRID_PIXEL_BYTES: [usize; 2] = [128, 576];
        let grid = Grid::new(size);
        // Each thread reads a row of blocks, into a list that doubles.
        let row_bytes = 2 * size_of::<Levels>() * size.0 * grid.ys(0).len();
        let is_alone = sharing::worth_using(threads, grid.len()) == Threads::Calling;
        let threads = if is_alone { 1 } else { rayon::current_num_threads() }.min(grid.rows);
        let [photo, noise] = GRID_PIXEL_BYTES.map(|bytes| bytes * grid.len() + threads * row_bytes);
        photo..=noise
    }

    pub(crate) fn is_visible(&self, index: usize) -> bool {
        is_visible(self.pixels[index])
    }

    /// A grid pixel in 8 bits, to tell whether the next frame is the same there.
    pub(crate) fn codes(&self, index: usize) -> [u8; 4] {
        self.pixels[index].map(|level| (level * 255.0) as u8)
    }

    pub(crate) fn color(&self, index: usize) -> Vector {
        self.pixels[index].into()
    }

    pub(crate) fn srgb(&self, mut levels: Levels) -> Levels {
        self.source.to_srgb(std::slice::from_mut(&mut levels));
        levels
    }

    /// The feature of each grid pixel that is visible, and the chroma of each.
    pub(crate) fn features(&self) -> (Vec<Option<Feature>>, Vec<Chroma>) {
        let mut features = vec![None; self.pixels.len()];
        let mut chromas = vec![Chroma::default(); self.pixels.len()];
        let outputs = features.chunks_mut(Feature::BATCH).zip(chromas.chunks_mut(Feature::BATCH));
        let batches = self.pixels.chunks(Feature::BATCH).zip(outputs);
        sharing::map(
            self.threads,
            batches,
            |srgb: &mut Vec<Levels>, (pixels, (features, chromas))| {
                pixels.clone_into(srgb);
                self.source.to_srgb(srgb);
                Feature::of_batch(srgb, features);
                chromas
                    .iter_mut()
                    .zip(&*srgb)
                    .for_each(|(chroma, &color)| *chroma = Chroma::of(color));
            },
        );
        (features, chromas)
    }

    /// The grid pixel that a point stands for: its own, or at an edge the one on its side.
    pub(crate) fn index_for(&self, point: (usize, usize)) -> Option<usize> {
        let (own, pixel) = (self.grid.index_at(point), pixel_at(self.source, point));
        let error = |&index: &usize| {
            let squared = (self.color(index) - pixel.into()).squared();
            (if index == own { squared / OWN_PIXEL_BIAS } else { squared + MOVE_PENALTY }).to_bits()
        };
        let near = self.grid.around(own, 1).filter(|&index| self.is_visible(index));
        near.min_by_key(error).filter(|_| is_visible(pixel))
    }
}

/// Adds the colours of the visible `pixels`, times alpha, and their alpha. Says whether all are.
fn add_visible(sum: &mut Levels, pixels: &[Levels]) -> bool {
    let add = |sum: Levels, pixel: Levels| std::array::from_fn(|i| sum[i] + pixel[i]);
    let plain = pixels.iter().copied().fold([0.0; 4], add);
    if plain[3] == pixels.len() as f32 && is_visible(plain) {
        *sum = add(*sum, plain);
        return true;
    }
    let visible = pixels.iter().copied().filter(|&pixel| is_visible(pixel));
    let weighted = |pixel: Levels| (Vector::from(pixel) * pixel[3]).with_alpha(pixel[3]);
    *sum = visible.clone().map(weighted).fold(*sum, add);
    visible.count() == pixels.len()
}
