//! A first look at an image: the colour of each cell.

use std::ops::Range;

use crate::grid::Grid;
use crate::source::shows;
use crate::tone::Tone;
use crate::vector::{Mean, Vector};
use crate::{Levels, Source};

/// A cell's mean is taken from at most this many of its rows.
const SAMPLED_ROWS: usize = 4;

/// An image with a small copy of it, on which parts are found.
pub struct Survey<'a> {
    pub(crate) source: &'a dyn Source,
    pub(crate) grid: Grid,
    /// As stored. Where nothing shows, alpha is 0.
    pub(crate) cells: Vec<Levels>,
    /// Whether every pixel that was read shows.
    pub(crate) is_opaque: bool,
}

impl<'a> Survey<'a> {
    /// Reads some of the rows of `source`.
    pub fn new(source: &'a dyn Source) -> Self {
        let grid = Grid::new(source.size());
        let mut cells = Vec::with_capacity(grid.len());
        let mut line = vec![[0.0; 4]; grid.image.0];
        let mut means = vec![Mean::default(); grid.columns];
        let mut is_opaque = true;
        for row in 0..grid.rows {
            let ys = grid.ys(row);
            let count = ys.len().min(SAMPLED_ROWS);
            for index in 0..count {
                source.read(0, ys.start + (2 * index + 1) * ys.len() / (2 * count), &mut line);
                for (mean, pixels) in means.iter_mut().zip(line.chunks(grid.step)) {
                    for &pixel in pixels {
                        if shows(pixel) {
                            mean.add(pixel.into(), pixel[3])
                        } else {
                            is_opaque = false
                        }
                    }
                }
            }
            cells.extend(means.iter_mut().map(std::mem::take).map(|mean| {
                let alpha = mean.weight / (count * grid.step) as f32;
                mean.get().map_or([0.0; 4], |color| color.with_alpha(alpha))
            }));
        }
        Self { source, grid, cells, is_opaque }
    }

    pub(crate) fn shows(&self, cell: usize) -> bool {
        shows(self.cells[cell])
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
        let mut tones = Vec::with_capacity(self.cells.len());
        for cells in self.cells.chunks(1024) {
            let mut cells = cells.to_vec();
            self.source.to_srgb(&mut cells);
            tones.extend(cells.into_iter().map(|cell| shows(cell).then(|| Tone::of(cell))));
        }
        tones
    }

    pub(crate) fn read_block(&self, xs: Range<usize>, ys: Range<usize>, pixels: &mut Vec<Levels>) {
        pixels.resize(xs.len() * ys.len(), [0.0; 4]);
        for (y, line) in ys.zip(pixels.chunks_exact_mut(xs.len().max(1))) {
            self.source.read(xs.start, y, line);
        }
    }

    /// The cell that a point stands for: its own, or beside an edge the one on its side of it.
    pub(crate) fn cell_for(&self, point: (usize, usize)) -> Option<usize> {
        let (own, mut pixel) = (self.grid.cell_at(point), [[0.0; 4]]);
        self.source.read(point.0, point.1, &mut pixel);
        let miss = |&cell: &usize| {
            let squared = (self.color(cell) - pixel[0].into()).squared();
            (if cell == own { squared / 4.0 } else { squared + 0.01 }).to_bits()
        };
        let near = self.grid.around(own, 1).filter(|&cell| self.shows(cell));
        near.min_by_key(miss).filter(|_| shows(pixel[0]))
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

impl std::fmt::Debug for Survey<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Survey").field("size", &self.grid.image).finish_non_exhaustive()
    }
}
