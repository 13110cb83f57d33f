//! A mask on the downsampled grid.

use crate::downsample::Grid;
use crate::fitted::fitting::*;
use crate::{Downsampled, sharing};

/// The codes of the mask under one grid pixel.
#[derive(Clone, Copy)]
pub(super) struct Block {
    pub(super) mean: u8,
    min: u8,
    max: u8,
}

pub(super) struct Blocks {
    grid: Grid,
    pub(super) list: Vec<Block>,
    /// The highest code. A faint mask stays as faint as it was.
    pub(super) peak: u8,
}

impl Block {
    pub(super) const fn flat(code: u8) -> Self {
        Self { mean: code, min: code, max: code }
    }

    /// Whether it is wholly outside, or has this code for full coverage throughout.
    pub(super) const fn is_solid(self, peak: u8) -> bool {
        self.max == 0 || self.min == peak
    }

    /// Whether the mask changes sharply within it.
    pub(super) const fn has_strand(self) -> bool {
        self.max - self.min > MIN_STRAND_CODES
    }
}

impl Blocks {
    pub(super) fn new(image: &Downsampled<'_>, mask: &[u8]) -> Self {
        let (grid, (width, height)) = (image.grid, image.grid.image);
        assert_eq!(mask.len(), width * height, "one byte for each pixel");
        let mut list = vec![Block::flat(0); grid.len()];
        let rows = list.chunks_mut(grid.columns.max(1)).enumerate();
        sharing::map(image.threads, rows, |(), (row, blocks)| {
            for (column, block) in blocks.iter_mut().enumerate() {
                let (xs, ys) = (grid.xs(column..column + 1), grid.ys(row));
                let (count, mut sum, mut min, mut max) = (xs.len() * ys.len(), 0, u8::MAX, 0);
                for y in ys {
                    for &code in &mask[y * width..][xs.clone()] {
                        sum += usize::from(code);
                        min = min.min(code);
                        max = max.max(code);
                    }
                }
                *block = Block { mean: (sum / count) as u8, min, max };
            }
        });
        Self { grid, peak: list.iter().fold(0, |peak, block| peak.max(block.max)), list }
    }

    pub(super) fn is_inside(&self, index: usize) -> bool {
        self.list[index].mean > self.peak / 2
    }

    /// Whether the mask hardly changes around it.
    pub(super) fn is_level(&self, index: usize) -> bool {
        let (mut min, mut max) = (u8::MAX, 0);
        for block in self.grid.around(index, 1).map(|other| self.list[other]) {
            min = min.min(block.min);
            max = max.max(block.max);
        }
        max - min <= self.peak / PEAK_PER_LEVEL_STEP
    }

    /// Whether it is on a slope so gentle that it must be meant.
    pub(super) fn is_fade(&self, index: usize) -> bool {
        !self.is_pure(index) && self.is_level(index)
    }

    /// Whether it is so nearly all one side that its colour is that side's.
    pub(super) fn is_pure(&self, index: usize) -> bool {
        let mean = self.list[index].mean;
        mean.min(self.peak - mean) <= self.peak / PEAK_PER_IMPURITY
    }
}
