//! The colours under a mask and beside it, cell by cell.

use std::ops::Range;

use tintpaint_simd::Mask;

use crate::source::shows;
use crate::vector::{Mean, Vector};
use crate::{Levels, Survey};

/// The pixels of one side of an edge. Each counts by a high power of its share of that side.
#[derive(Clone, Copy, Default)]
pub(crate) struct Colors {
    color: Mean,
    shares: f32,
}

impl Colors {
    fn add(&mut self, color: Vector, share: f32, count: f32) {
        let weight = count * share.powi(8);
        self.color.add(color, weight);
        self.shares += weight * share;
    }

    fn join(&mut self, other: Self) {
        self.color.join(other.color);
        self.shares += other.shares;
    }

    /// The mean colour, and that side's share in it.
    pub(crate) fn get(self) -> Option<(Vector, f32)> {
        Some((self.color.get()?, self.shares / self.color.weight))
    }
}

/// What the mask does in one cell.
#[derive(Clone, Copy)]
enum Cover {
    None,
    Full,
    Mixed {
        /// Its place in [`Row::sides`].
        index: u32,
        /// Whether any pixel is partly covered.
        is_soft: bool,
    },
}

/// One row of cells.
#[derive(Default)]
pub(crate) struct Row {
    covers: Vec<Cover>,
    /// Under the mask and beside it, for each mixed cell.
    sides: Vec<[Colors; 2]>,
}

impl Row {
    pub(crate) fn new(survey: &Survey<'_>, mask: Mask<'_>, row: usize) -> Self {
        let (grid, mut made) = (survey.grid, Self::default());
        let [any, all, soft] = column_bits(mask, grid.ys(row));
        let (mut shares, mut pixels) = (vec![0.0; grid.step], vec![[0.0; 4]; grid.step]);
        for xs in (0..grid.columns).map(|column| grid.xs(column..column + 1)) {
            let cover = if any[xs.clone()].iter().all(|&bits| bits == 0) {
                Cover::None
            } else if all[xs.clone()].iter().all(|&bits| bits == u8::MAX) {
                Cover::Full
            } else {
                let room = (&mut shares[..xs.len()], &mut pixels[..xs.len()]);
                made.sides.push(measure(survey, mask, xs.start, row, room));
                Cover::Mixed { index: made.sides.len() as u32 - 1, is_soft: soft[xs].contains(&1) }
            };
            made.covers.push(cover);
        }
        made
    }

    /// The columns that have a partly covered pixel.
    pub(crate) fn soft_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.covers.len())
            .filter(|&column| matches!(self.covers[column], Cover::Mixed { is_soft: true, .. }))
    }

    /// Adds these `columns` to the fore and the back side. `cells` are this row's.
    pub(crate) fn gather(
        &self,
        cells: &[Levels],
        columns: Range<usize>,
        [fore, back]: &mut [Colors; 2],
    ) {
        for (cover, &cell) in self.covers[columns.clone()].iter().zip(&cells[columns]) {
            match *cover {
                Cover::None => back.add(cell.into(), 1.0, cell[3]),
                Cover::Full => fore.add(cell.into(), 1.0, cell[3]),
                Cover::Mixed { index, .. } => {
                    fore.join(self.sides[index as usize][0]);
                    back.join(self.sides[index as usize][1]);
                }
            }
        }
    }
}

/// Both sides of the cell that starts at `x`. All its pixels together count for 1.
fn measure(
    survey: &Survey<'_>,
    mask: Mask<'_>,
    x: usize,
    row: usize,
    (shares, pixels): (&mut [f32], &mut [Levels]),
) -> [Colors; 2] {
    let grid = survey.grid;
    let mut of_rows = |ys: &mut dyn Iterator<Item = usize>, count: usize| {
        let ([mut fore, mut back], each) =
            ([Colors::default(); 2], 1.0 / (count * grid.step) as f32);
        for y in ys {
            mask.read(x, y, shares);
            survey.source.read(x, y, pixels);
            for (&pixel, &share) in pixels.iter().zip(&*shares).filter(|pair| shows(*pair.0)) {
                fore.add(pixel.into(), share, each * pixel[3]);
                back.add(pixel.into(), 1.0 - share, each * pixel[3]);
            }
        }
        [fore, back]
    };
    let (sampled, all) = (grid.sampled_ys(row).count(), grid.ys(row).len());
    let sides = of_rows(&mut grid.sampled_ys(row), sampled);
    // A thin line may run between the rows that were sampled.
    let is_missed = sampled < all && sides.iter().any(|side| side.color.weight == 0.0);
    if is_missed { of_rows(&mut grid.ys(row), all) } else { sides }
}

/// For each column, the bits that any of its codes has in `rows`, those that all of them have, and
/// 1 if any is partial. A deeper mask's level counts as 0, as 255, or as 1 for anything between.
fn column_bits(mask: Mask<'_>, rows: Range<usize>) -> [Vec<u8>; 3] {
    let width = mask.size().0;
    let [mut any, mut all, mut soft] = [0, u8::MAX, 0].map(|bits| vec![bits; width]);
    let (mut shares, mut made) = (Vec::new(), Vec::new());
    for y in rows {
        let codes = mask.codes(y).unwrap_or_else(|| {
            shares.resize(width, 0.0);
            mask.read(0, y, &mut shares);
            made.clear();
            made.extend(
                shares
                    .iter()
                    .map(|&share| if share < 1.0 { u8::from(share > 0.0) } else { u8::MAX }),
            );
            &made
        });
        for (((any, all), soft), &code) in any.iter_mut().zip(&mut all).zip(&mut soft).zip(codes) {
            (*any, *all) = (*any | code, *all & code);
            *soft |= u8::from((code != 0) & (code != u8::MAX));
        }
    }
    [any, all, soft]
}
