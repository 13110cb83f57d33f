//! The square cells that an image is cut into, so that the work does not grow with its size.

use std::ops::Range;

/// About 400 by 320: a strap or a finger is still a few cells wide.
const MOST_CELLS: usize = 1 << 17;

/// Cells are numbered row by row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Grid {
    /// The image's size in pixels.
    pub(crate) image: (usize, usize),
    /// Pixels on a cell's side.
    pub(crate) step: usize,
    pub(crate) columns: usize,
    pub(crate) rows: usize,
}

impl Grid {
    pub(crate) fn new(image: (usize, usize)) -> Self {
        let with_step = |step: usize| {
            let (columns, rows) = (image.0.div_ceil(step), image.1.div_ceil(step));
            Self { image, step, columns, rows }
        };
        let mut grid = with_step((image.0.saturating_mul(image.1) / MOST_CELLS).isqrt().max(1));
        while grid.len() > MOST_CELLS {
            grid = with_step(grid.step + 1);
        }
        grid
    }

    pub(crate) const fn len(self) -> usize {
        self.columns * self.rows
    }

    /// The side of a square with as many cells: what lengths are shares of.
    pub(crate) fn side(self) -> f32 {
        (self.len() as f32).sqrt()
    }

    pub(crate) const fn place(self, cell: usize) -> (usize, usize) {
        (cell % self.columns, cell / self.columns)
    }

    pub(crate) const fn cell_at(self, (x, y): (usize, usize)) -> usize {
        y / self.step * self.columns + x / self.step
    }

    /// The pixel columns of these cell columns.
    pub(crate) fn xs(self, columns: Range<usize>) -> Range<usize> {
        columns.start * self.step..(columns.end * self.step).min(self.image.0)
    }

    /// The pixel rows of one row of cells.
    pub(crate) fn ys(self, row: usize) -> Range<usize> {
        row * self.step..((row + 1) * self.step).min(self.image.1)
    }

    /// The few of those rows that a mean is taken from, evenly spread.
    pub(crate) fn sampled_ys(self, row: usize) -> impl Iterator<Item = usize> {
        let ys = self.ys(row);
        // The mean of sixteen pixels has a quarter of their noise, and two rows span a weave.
        let count = ys.len().min(16usize.div_ceil(self.step).max(2));
        (0..count).map(move |index| ys.start + (2 * index + 1) * ys.len() / (2 * count))
    }

    pub(crate) fn middle(self, cell: usize) -> (usize, usize) {
        let (column, row) = self.place(cell);
        let middle = |range: Range<usize>| range.start + range.len() / 2;
        (middle(self.xs(column..column + 1)), middle(self.ys(row)))
    }

    /// The cell of `other` that lies at the same share of the width and the height.
    pub(crate) const fn cell_in(self, other: Self, cell: usize) -> usize {
        let (column, row) = self.place(cell);
        (2 * row + 1) * other.rows / (2 * self.rows) * other.columns
            + (2 * column + 1) * other.columns / (2 * self.columns)
    }

    /// The square of cells within `radius` of `cell`, itself included.
    pub(crate) fn around(self, cell: usize, radius: usize) -> impl Iterator<Item = usize> + Clone {
        let (column, row) = self.place(cell);
        let (left, right) = (column.saturating_sub(radius), self.columns.min(column + radius + 1));
        (row.saturating_sub(radius)..self.rows.min(row + radius + 1))
            .flat_map(move |row| row * self.columns + left..row * self.columns + right)
    }

    /// The cells that share a side with `cell`.
    pub(crate) fn beside(self, cell: usize) -> impl Iterator<Item = usize> {
        let (column, row) = self.place(cell);
        let sides = [
            (column > 0).then(|| cell - 1),
            (column + 1 < self.columns).then_some(cell + 1),
            (row > 0).then(|| cell - self.columns),
            (row + 1 < self.rows).then_some(cell + self.columns),
        ];
        sides.into_iter().flatten()
    }

    /// The cells along the image's four sides. A corner comes twice.
    pub(crate) fn frame(self) -> impl Iterator<Item = usize> + Clone {
        let (columns, rows) = if self.len() == 0 { (0, 0) } else { (self.columns, self.rows) };
        let across = (0..columns).flat_map(move |column| [column, (rows - 1) * columns + column]);
        across.chain((0..rows).flat_map(move |row| [row * columns, (row + 1) * columns - 1]))
    }

    /// Each cell's distance, in a king's moves, from the nearest for which `is_origin` holds.
    pub(crate) fn distances(self, is_origin: impl Fn(usize) -> bool) -> Vec<u16> {
        let mut distances: Vec<u16> =
            (0..self.len()).map(|cell| if is_origin(cell) { 0 } else { u16::MAX }).collect();
        // A sweep down and to the right, then the same with the grid turned half round.
        for _ in 0..2 {
            let mut above = vec![u16::MAX; self.columns + 2];
            for row in distances.chunks_exact_mut(self.columns.max(1)) {
                let mut left = u16::MAX;
                for (distance, three) in row.iter_mut().zip(above.windows(3)) {
                    let nearest = three[0].min(three[1]).min(three[2]).min(left);
                    left = (*distance).min(nearest.saturating_add(1));
                    *distance = left;
                }
                above[1..=self.columns].copy_from_slice(row);
            }
            distances.reverse();
        }
        distances
    }
}
