//! Sums of the colours under a mask and beside it, block by block.

use std::ops::Range;

use tintpaint_simd::Mask;

use crate::fitted::decontamination::ALPHA_EXPONENT;
use crate::source::is_visible;
use crate::vector::{Mean, Vector};
use crate::{Downsampled, Levels};

/// Of the foreground or of the background. A pixel's *purity* is its share of that: `α` or `1 − α`.
#[derive(Clone, Copy, Default)]
pub(super) struct Sums {
    color: Mean,
    purities: f32,
}

impl Sums {
    fn add(&mut self, color: Vector, purity: f32, count: f32) {
        let weight = count * purity.powi(ALPHA_EXPONENT);
        self.color.add(color, weight);
        self.purities += weight * purity;
    }

    fn join(&mut self, other: Self) {
        self.color.join(other.color);
        self.purities += other.purities;
    }

    /// The mean colour, and its purity.
    pub(super) fn get(self) -> Option<(Vector, f32)> {
        Some((self.color.get()?, self.purities / self.color.weight))
    }
}

/// What the mask makes of one block.
#[derive(Clone, Copy)]
enum Block {
    Background,
    Foreground,
    Mixed {
        /// In [`RowSums::mixed`].
        place: u32,
        /// Whether any pixel is partly covered.
        is_soft: bool,
    },
}

/// One row of the grid.
pub(super) struct RowSums {
    blocks: Vec<Block>,
    /// The foreground and the background of each mixed block.
    mixed: Vec<[Sums; 2]>,
}

impl RowSums {
    pub(super) fn new(image: &Downsampled<'_>, mask: Mask<'_>, row: usize) -> Self {
        let (grid, mut blocks, mut mixed) = (image.grid, Vec::new(), Vec::new());
        let [any, all, soft] = column_bits(mask, grid.ys(row));
        let (mut alphas, mut pixels) = (vec![0.0; grid.factor], vec![[0.0; 4]; grid.factor]);
        for xs in (0..grid.columns).map(|column| grid.xs(column..column + 1)) {
            blocks.push(if any[xs.clone()].iter().all(|&bits| bits == 0) {
                Block::Background
            } else if all[xs.clone()].iter().all(|&bits| bits == u8::MAX) {
                Block::Foreground
            } else {
                let scratch = (&mut alphas[..xs.len()], &mut pixels[..xs.len()]);
                mixed.push(sum_block(image, mask, xs.start, row, scratch));
                Block::Mixed { place: mixed.len() as u32 - 1, is_soft: soft[xs].contains(&1) }
            });
        }
        Self { blocks, mixed }
    }

    /// The columns that have a partly covered pixel.
    pub(super) fn soft_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.blocks.len())
            .filter(|&column| matches!(self.blocks[column], Block::Mixed { is_soft: true, .. }))
    }

    /// Adds these `columns` to the `sums`. `pixels` are this row of the grid.
    pub(super) fn add_to(&self, sums: &mut [Sums; 2], pixels: &[Levels], columns: Range<usize>) {
        let [foreground, background] = sums;
        for (block, &pixel) in self.blocks[columns.clone()].iter().zip(&pixels[columns]) {
            match *block {
                Block::Background => background.add(pixel.into(), 1.0, pixel[3]),
                Block::Foreground => foreground.add(pixel.into(), 1.0, pixel[3]),
                Block::Mixed { place, .. } => {
                    foreground.join(self.mixed[place as usize][0]);
                    background.join(self.mixed[place as usize][1]);
                }
            }
        }
    }
}

/// Of the block that starts at `x`. All its pixels together count for 1.
fn sum_block(
    image: &Downsampled<'_>,
    mask: Mask<'_>,
    x: usize,
    row: usize,
    (alphas, pixels): (&mut [f32], &mut [Levels]),
) -> [Sums; 2] {
    let grid = image.grid;
    let mut of_rows = |ys: &mut dyn Iterator<Item = usize>, count: usize| {
        let [mut foreground, mut background] = [Sums::default(); 2];
        let each = 1.0 / (count * grid.factor) as f32;
        for y in ys {
            mask.read(x, y, alphas);
            image.source.read(x, y, pixels);
            for (&pixel, &alpha) in pixels.iter().zip(&*alphas).filter(|pair| is_visible(*pair.0)) {
                foreground.add(pixel.into(), alpha, each * pixel[3]);
                background.add(pixel.into(), 1.0 - alpha, each * pixel[3]);
            }
        }
        [foreground, background]
    };
    let (sampled, all) = (grid.sampled_ys(row).count(), grid.ys(row).len());
    let sums = of_rows(&mut grid.sampled_ys(row), sampled);
    // A thin line may run between the rows that were sampled.
    let is_missed = sampled < all && sums.iter().any(|sums| sums.color.weight == 0.0);
    if is_missed { of_rows(&mut grid.ys(row), all) } else { sums }
}

/// For each column, the bits that any of its codes has in `rows`, those that all of them have, and
/// 1 if any is partial. A deeper mask's level counts as 0, as 255, or as 1 for anything between.
fn column_bits(mask: Mask<'_>, rows: Range<usize>) -> [Vec<u8>; 3] {
    let width = mask.size().0;
    let [mut any, mut all, mut soft] = [0, u8::MAX, 0].map(|bits| vec![bits; width]);
    let (mut alphas, mut narrowed) = (Vec::new(), Vec::new());
    let narrow = |&alpha: &f32| if alpha < 1.0 { u8::from(alpha > 0.0) } else { u8::MAX };
    for y in rows {
        let codes = mask.codes(y).unwrap_or_else(|| {
            alphas.resize(width, 0.0);
            mask.read(0, y, &mut alphas);
            narrowed.clear();
            narrowed.extend(alphas.iter().map(narrow));
            &narrowed
        });
        for (((any, all), soft), &code) in any.iter_mut().zip(&mut all).zip(&mut soft).zip(codes) {
            *any |= code;
            *all &= code;
            *soft |= u8::from((code != 0) & (code != u8::MAX));
        }
    }
    [any, all, soft]
}
