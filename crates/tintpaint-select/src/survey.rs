//! A first look at an image: the colour of each cell.

use std::ops::{Range, RangeInclusive};

use tintpaint_simd::Threads;

use crate::grid::Grid;
use crate::source::{block, pixel_at, shows};
use crate::tone::Tone;
use crate::vector::Vector;
use crate::{Levels, Source, sharing};

/// An image with a small copy of it, on which parts are found.
pub struct Survey<'a> {
    pub(crate) source: &'a dyn Source,
    pub(crate) threads: Threads,
    pub(crate) grid: Grid,
    /// As stored. Where nothing shows, alpha is 0.
    pub(crate) cells: Vec<Levels>,
    /// Whether every pixel that was read shows.
    pub(crate) is_opaque: bool,
}

impl<'a> Survey<'a> {
    /// Reads some of the rows of `source`. All later work on it uses these `threads` too.
    pub fn new(source: &'a dyn Source, threads: Threads) -> Self {
        Self::on_grid(source, Grid::new(source.size()), threads)
    }

    pub(crate) fn on_grid(source: &'a dyn Source, grid: Grid, threads: Threads) -> Self {
        let (threads, mut cells) = (sharing::for_grid(threads, grid), vec![[0.0; 4]; grid.len()]);
        let rows = cells.chunks_mut(grid.columns.max(1)).enumerate();
        let opaque_rows = sharing::map(threads, rows, |line: &mut Vec<Levels>, (row, sums)| {
            line.resize(grid.image.0, [0.0; 4]);
            let mut is_opaque = true;
            for y in grid.sampled_ys(row) {
                source.read(0, y, line);
                for (sum, pixels) in sums.iter_mut().zip(line.chunks(grid.step)) {
                    is_opaque &= add_shown(sum, pixels);
                }
            }
            let count = (grid.sampled_ys(row).count() * grid.step) as f32;
            for sum in sums.iter_mut() {
                let mean = (Vector::from(*sum) * (1.0 / sum[3])).with_alpha(sum[3] / count);
                *sum = if shows(mean) { mean } else { [0.0; 4] };
            }
            is_opaque
        });
        Self { source, threads, grid, cells, is_opaque: !opaque_rows.contains(&false) }
    }

    /// The memory that any work on an image of this `size` takes, besides its mask: from enough for a
    /// photo to enough for noise.
    pub fn bytes_needed(size: (usize, usize), threads: Threads) -> RangeInclusive<usize> {
        /// Photos were measured at under 100, and noise, where each cell is a region, at up to 440.
        const CELL_BYTES: [usize; 2] = [128, 576];
        let grid = Grid::new(size);
        // Each thread reads a row of cells, into a list that doubles.
        let row_bytes = 2 * size_of::<Levels>() * size.0 * grid.ys(0).len();
        let threads = sharing::count(sharing::for_grid(threads, grid)).min(grid.rows);
        let [photo, noise] = CELL_BYTES.map(|bytes| bytes * grid.len() + threads * row_bytes);
        photo..=noise
    }

    pub(crate) fn shows(&self, cell: usize) -> bool {
        shows(self.cells[cell])
    }

    /// A cell in 8 bits, to tell whether the next frame is the same there.
    pub(crate) fn codes(&self, cell: usize) -> [u8; 4] {
        self.cells[cell].map(|level| (level * 255.0) as u8)
    }

    pub(crate) fn color(&self, cell: usize) -> Vector {
        self.cells[cell].into()
    }

    pub(crate) fn srgb(&self, mut levels: Levels) -> Levels {
        self.source.to_srgb(std::slice::from_mut(&mut levels));
        levels
    }

    pub(crate) fn tone(&self, cell: usize) -> Tone {
        Tone::of(self.srgb(self.cells[cell]))
    }

    /// The tone of each cell that shows.
    pub(crate) fn tones(&self) -> Vec<Option<Tone>> {
        let mut tones = vec![None; self.cells.len()];
        let batches = self.cells.chunks(Tone::BATCH).zip(tones.chunks_mut(Tone::BATCH));
        sharing::map(self.threads, batches, |srgb: &mut Vec<Levels>, (cells, tones)| {
            cells.clone_into(srgb);
            self.source.to_srgb(srgb);
            Tone::of_batch(srgb, tones);
        });
        tones
    }

    pub(crate) fn read_block(&self, xs: Range<usize>, ys: Range<usize>, pixels: &mut Vec<Levels>) {
        pixels.resize(xs.len() * ys.len(), [0.0; 4]);
        self.source.expect(block(&xs, &ys));
        for (y, line) in ys.zip(pixels.chunks_exact_mut(xs.len().max(1))) {
            self.source.read(xs.start, y, line);
        }
    }

    /// The cell that a point stands for: its own, or beside an edge the one on its side of it.
    pub(crate) fn cell_for(&self, point: (usize, usize)) -> Option<usize> {
        let (own, pixel) = (self.grid.cell_at(point), pixel_at(self.source, point));
        let miss = |&cell: &usize| {
            let squared = (self.color(cell) - pixel.into()).squared();
            // Another cell must be twice as near in colour, and then some, so that noise moves no point.
            (if cell == own { squared / 4.0 } else { squared + 0.01 }).to_bits()
        };
        let near = self.grid.around(own, 1).filter(|&cell| self.shows(cell));
        near.min_by_key(miss).filter(|_| shows(pixel))
    }

    /// In art of few colours, those that fill a square of cells, as no smoothed edge does.
    pub(crate) fn solid_colors(&self) -> Vec<Vector> {
        const FEW: usize = 64;
        let (columns, mut solids) = (self.grid.columns, Vec::new());
        let mut solid_cells = 0;
        for (cell, &color) in self.cells.iter().enumerate().skip(columns + 1) {
            let square = [cell - 1, cell - columns, cell - columns - 1];
            if square.iter().all(|&other| self.cells[other] == color) {
                solid_cells += 1;
                if !solids.contains(&color.into()) {
                    solids.push(color.into());
                }
                if solids.len() > FEW {
                    return Vec::new();
                }
            }
        }
        if 4 * solid_cells > self.cells.len() { solids } else { Vec::new() }
    }
}

/// Adds the colours of the `pixels` that show, times alpha, and their alpha. Says whether all do.
fn add_shown(sum: &mut Levels, pixels: &[Levels]) -> bool {
    let add = |sum: Levels, pixel: Levels| std::array::from_fn(|i| sum[i] + pixel[i]);
    let plain = pixels.iter().copied().fold([0.0; 4], add);
    if plain[3] == pixels.len() as f32 && shows(plain) {
        *sum = add(*sum, plain);
        return true;
    }
    let shown = pixels.iter().copied().filter(|&pixel| shows(pixel));
    let weighted = |pixel: Levels| (Vector::from(pixel) * pixel[3]).with_alpha(pixel[3]);
    *sum = shown.clone().map(weighted).fold(*sum, add);
    shown.count() == pixels.len()
}

impl std::fmt::Debug for Survey<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Survey").field("size", &self.grid.image).finish_non_exhaustive()
    }
}
