//! The geometry of the downsampled grid.

use std::ops::Range;

use crate::fitted::downsampling::*;

/// Each grid pixel stands for a square *block* of the image. Its `index` counts row by row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Grid {
    /// The image's size in pixels.
    pub(crate) image: (usize, usize),
    /// The image's pixels on a block's side.
    pub(crate) factor: usize,
    pub(crate) columns: usize,
    pub(crate) rows: usize,
}

impl Grid {
    pub(crate) fn new(image: (usize, usize)) -> Self {
        let mut factor = (image.0.saturating_mul(image.1) / MAX_GRID_PIXELS).isqrt().max(1);
        let limit =
            |factor: usize| if factor == 1 { MAX_FULL_SIZE_PIXELS } else { MAX_GRID_PIXELS };
        while image.0.div_ceil(factor) * image.1.div_ceil(factor) > limit(factor) {
            factor += 1;
        }
        Self { image, factor, columns: image.0.div_ceil(factor), rows: image.1.div_ceil(factor) }
    }

    pub(crate) const fn len(self) -> usize {
        self.columns * self.rows
    }

    /// The side of a square with as many grid pixels: what lengths are shares of.
    pub(crate) fn side(self) -> f32 {
        (self.len() as f32).sqrt()
    }

    /// How many grid pixels [`border`](Self::border) gives.
    pub(crate) const fn perimeter(self) -> f32 {
        (2 * (self.columns + self.rows)) as f32
    }

    pub(crate) const fn middle(self) -> usize {
        self.rows / 2 * self.columns + self.columns / 2
    }

    pub(crate) const fn place(self, index: usize) -> (usize, usize) {
        (index % self.columns, index / self.columns)
    }

    /// The longer side of the box around some grid pixels.
    pub(crate) fn extent(self, pixels: &[usize]) -> usize {
        let (mut least, mut most) = ((usize::MAX, usize::MAX), (0, 0));
        for (x, y) in pixels.iter().map(|&index| self.place(index)) {
            (least, most) = ((least.0.min(x), least.1.min(y)), (most.0.max(x), most.1.max(y)));
        }
        most.0.saturating_sub(least.0).max(most.1.saturating_sub(least.1))
    }

    pub(crate) const fn index_at(self, (x, y): (usize, usize)) -> usize {
        y / self.factor * self.columns + x / self.factor
    }

    /// The image's columns in these of the grid.
    pub(crate) fn xs(self, columns: Range<usize>) -> Range<usize> {
        columns.start * self.factor..(columns.end * self.factor).min(self.image.0)
    }

    /// The image's rows in one of the grid.
    pub(crate) fn ys(self, row: usize) -> Range<usize> {
        row * self.factor..((row + 1) * self.factor).min(self.image.1)
    }

    /// The few of those rows that a mean is taken from, evenly spread.
    pub(crate) fn sampled_ys(self, row: usize) -> impl Iterator<Item = usize> {
        let ys = self.ys(row);
        let count = ys.len().min(MIN_SAMPLES.div_ceil(self.factor).max(MIN_SAMPLED_ROWS));
        (0..count).map(move |nth| ys.start + (2 * nth + 1) * ys.len() / (2 * count))
    }

    /// The pixel of the image in the middle of a block.
    pub(crate) fn center(self, index: usize) -> (usize, usize) {
        let (column, row) = self.place(index);
        let middle = |range: Range<usize>| range.start + range.len() / 2;
        (middle(self.xs(column..column + 1)), middle(self.ys(row)))
    }

    /// The pixel of `other` that lies at the same share of the width and the height.
    pub(crate) const fn index_in(self, other: Self, index: usize) -> usize {
        let (column, row) = self.place(index);
        (2 * row + 1) * other.rows / (2 * self.rows) * other.columns
            + (2 * column + 1) * other.columns / (2 * self.columns)
    }

    /// The square within `radius` of `index`, itself included.
    pub(crate) fn around(self, index: usize, radius: usize) -> impl Iterator<Item = usize> + Clone {
        let (column, row) = self.place(index);
        let (left, right) = (column.saturating_sub(radius), self.columns.min(column + radius + 1));
        (row.saturating_sub(radius)..self.rows.min(row + radius + 1))
            .flat_map(move |row| row * self.columns + left..row * self.columns + right)
    }

    /// The 4-connected neighbours.
    pub(crate) fn neighbors(self, index: usize) -> impl Iterator<Item = usize> {
        let (column, row) = self.place(index);
        let sides = [
            (column > 0).then(|| index - 1),
            (column + 1 < self.columns).then_some(index + 1),
            (row > 0).then(|| index - self.columns),
            (row + 1 < self.rows).then_some(index + self.columns),
        ];
        sides.into_iter().flatten()
    }

    /// The grid pixels along the image's four sides. A corner comes twice.
    pub(crate) fn border(self) -> impl Iterator<Item = usize> + Clone {
        let (columns, rows) = if self.len() == 0 { (0, 0) } else { (self.columns, self.rows) };
        let across = (0..columns).flat_map(move |column| [column, (rows - 1) * columns + column]);
        across.chain((0..rows).flat_map(move |row| [row * columns, (row + 1) * columns - 1]))
    }
}
