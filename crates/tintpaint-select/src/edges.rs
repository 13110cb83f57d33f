//! Painting under a mask so that no rim of the old colour is left.
//!
//! An edge pixel is `αF + (1 − α)B`, part and neighbour. A plain blend would repaint some of `B`
//! and keep some of `F`. Here the pixel gains `α(F′ − F)`, where `F′` is `F` painted.

use std::ops::Range;

use tintpaint_simd::{Error, Layout, Mask, Painter, PixelsMut, Rect};

use crate::grid::Grid;
use crate::source::shows;
use crate::vector::{Mean, Vector};
use crate::{Levels, Source, Survey};

/// An image to paint. [`PixelsMut`] is one.
pub trait Target: Source {
    /// Stores one pixel. Its alpha is as it was read.
    fn write(&mut self, x: usize, y: usize, pixel: Levels);

    /// Paints some `rows`, blending by a `mask` of the whole image.
    ///
    /// # Errors
    /// The painter's.
    fn paint(&mut self, rows: Range<usize>, painter: &Painter, mask: Mask<'_>)
    -> Result<(), Error>;
}

impl Source for PixelsMut<'_> {
    fn size(&self) -> (usize, usize) {
        Self::size(self)
    }

    fn read(&self, x: usize, y: usize, levels: &mut [Levels]) {
        self.as_pixels().read(x, y, levels);
    }
}

impl Target for PixelsMut<'_> {
    fn write(&mut self, x: usize, y: usize, pixel: Levels) {
        Self::write(self, x, y, &[pixel]);
    }

    fn paint(
        &mut self,
        rows: Range<usize>,
        painter: &Painter,
        mask: Mask<'_>,
    ) -> Result<(), Error> {
        let band = Rect { x: 0, y: rows.start, width: usize::MAX, height: rows.len() };
        painter.apply_masked(self.reborrow().crop(band), mask.crop(band))
    }
}

/// The colours on both sides of a mask's edges in one image.
#[derive(Clone, Debug)]
pub struct Edges {
    grid: Grid,
    /// In the order of their cells.
    edges: Vec<Edge>,
    /// Where the image to paint lies in the one that was surveyed.
    origin: (usize, usize),
}

#[derive(Clone, Copy, Debug)]
struct Edge {
    cell: usize,
    fore: Vector,
    back: Vector,
    /// 1 where the mask goes from none to all, and 0 where it is a fade and no edge.
    trust: f32,
}

/// The pixels of one side of an edge. Each counts by a high power of its share of that side.
#[derive(Clone, Copy, Default)]
struct Side {
    color: Mean,
    shares: f32,
}

impl Side {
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
    fn get(self) -> Option<(Vector, f32)> {
        Some((self.color.get()?, self.shares / self.color.weight))
    }
}

/// What the mask does in one cell.
#[derive(Clone, Copy)]
enum Cover {
    None,
    Full,
    /// The number of its fore and back sides in a list, and whether any pixel is partly covered.
    Mixed(u32, bool),
}

impl Survey<'_> {
    /// Measures the colours along the edges of `mask`.
    ///
    /// # Panics
    /// If `mask` has another size than the image.
    pub fn edges(&self, mask: Mask<'_>) -> Edges {
        assert_eq!(mask.size(), self.grid.image, "the mask has another size than the image");
        let grid = self.grid;
        let (covers, sides) = self.covers(mask);
        // At least three pixels, to reach past an edge that a lens or a JPEG has softened.
        let radius = if grid.step == 1 { 3 } else { 2 };
        let edge = |cell: usize| {
            let [mut fore, mut back] = [Side::default(); 2];
            for other in grid.around(cell, radius) {
                let count = self.cells[other][3] * (grid.step * grid.step) as f32;
                match covers[other] {
                    Cover::None => back.add(self.color(other), 1.0, count),
                    Cover::Full => fore.add(self.color(other), 1.0, count),
                    Cover::Mixed(index, _) => {
                        fore.join(sides[index as usize][0]);
                        back.join(sides[index as usize][1]);
                    }
                }
            }
            let ((fore, fore_share), (back, back_share)) = (fore.get()?, back.get()?);
            let swing = fore_share + back_share - 1.0;
            // A thin line has no pure pixel, so each side is carried on to where it would be pure.
            let axis = (fore - back) * (1.0 / swing.max(0.5));
            let (fore, back) = (fore + axis * (1.0 - fore_share), back - axis * (1.0 - back_share));
            (swing > 0.25).then(|| Edge { cell, fore, back, trust: (4.0 * swing - 1.0).min(1.0) })
        };
        let soft = (0..grid.len()).filter(|&cell| matches!(covers[cell], Cover::Mixed(_, true)));
        Edges { grid, edges: soft.filter_map(edge).collect(), origin: (0, 0) }
    }

    fn covers(&self, mask: Mask<'_>) -> (Vec<Cover>, Vec<[Side; 2]>) {
        let (grid, width) = (self.grid, self.grid.image.0);
        let (mut covers, mut sides) = (Vec::with_capacity(grid.len()), Vec::new());
        let (mut shares, mut sums, mut pixels) = (Vec::new(), Vec::new(), Vec::new());
        for row in 0..grid.rows {
            let ys = grid.ys(row);
            shares.resize(ys.len() * width, 0.0);
            sums.clear();
            sums.resize(width, 0.0);
            for (y, line) in ys.clone().zip(shares.chunks_exact_mut(width.max(1))) {
                mask.read(0, y, line);
                sums.iter_mut().zip(line).for_each(|(sum, share)| *sum += *share);
            }
            for (column, sums) in sums.chunks(grid.step).enumerate() {
                let sum: f32 = sums.iter().sum();
                if sum == 0.0 || sum == (sums.len() * ys.len()) as f32 {
                    covers.push(if sum == 0.0 { Cover::None } else { Cover::Full });
                    continue;
                }
                let xs = grid.xs(column..column + 1);
                self.read_block(xs.clone(), ys.clone(), &mut pixels);
                let shares = shares.chunks_exact(width).flat_map(|line| &line[xs.clone()]);
                let ([mut fore, mut back], mut is_soft) = ([Side::default(); 2], false);
                for (&pixel, &share) in
                    pixels.iter().zip(shares).filter(|(pixel, _)| shows(**pixel))
                {
                    fore.add(pixel.into(), share, pixel[3]);
                    back.add(pixel.into(), 1.0 - share, pixel[3]);
                    is_soft |= is_partial(share);
                }
                covers.push(Cover::Mixed(sides.len() as u32, is_soft));
                sides.push([fore, back]);
            }
        }
        (covers, sides)
    }
}

fn is_partial(share: f32) -> bool {
    share > 0.0 && share < 1.0
}

impl Edge {
    /// The `F` of one pixel: the local one, with its least-squares part of what is unexplained.
    fn unmix(&self, pixel: Vector, share: f32) -> Vector {
        let unexplained = pixel - self.back.toward(self.fore, share);
        let fore = self.fore + unexplained * (share / (share * share + (1.0 - share).powi(2)));
        pixel.toward(fore, self.trust)
    }
}

impl Edges {
    /// The same edges, for painting a patch whose corner is at this pixel.
    #[must_use]
    pub fn for_patch(self, left: usize, top: usize) -> Self {
        Self { origin: (left, top), ..self }
    }

    /// Paints some `rows` of `target` under `mask`, which has the target's size.
    ///
    /// # Errors
    /// A mask of another size.
    pub fn paint(
        &self,
        target: &mut dyn Target,
        rows: Range<usize>,
        painter: &Painter,
        mask: Mask<'_>,
    ) -> Result<(), Error> {
        // Enough pixels to be worth the painter's threads, with few enough blends to hold.
        const BAND_PIXELS: usize = 1 << 20;
        let height = BAND_PIXELS.div_ceil(target.size().0.max(1));
        for top in rows.clone().step_by(height) {
            let band = top..rows.end.min(top + height);
            let (blends, fores) = self.blends(target, band.clone(), mask);
            let mut painted = fores.clone();
            painter.apply(PixelsMut::new(
                painted.as_flattened_mut(),
                fores.len(),
                1,
                Layout::Rgba,
            )?);
            target.paint(band, painter, mask)?;
            for ((blend, fore), painted) in blends.iter().zip(fores).zip(painted) {
                let gain = (Vector::from(painted) - fore.into()) * blend.share;
                // Never below black, unless the pixel was.
                let new = (Vector::from(blend.pixel) + gain).with_alpha(blend.pixel[3]);
                let new = std::array::from_fn(|i| new[i].max(blend.pixel[i].min(0.0)));
                target.write(blend.x, blend.y, new);
            }
        }
        Ok(())
    }

    /// The partly covered pixels at the edges in `rows`, and the `F` of each.
    fn blends(
        &self,
        source: &dyn Source,
        rows: Range<usize>,
        mask: Mask<'_>,
    ) -> (Vec<Blend>, Vec<Levels>) {
        let (grid, (left, top), (width, height)) = (self.grid, self.origin, source.size());
        let (mut blends, mut fores) = (Vec::new(), Vec::new());
        let (mut shares, mut pixels) = (vec![0.0; grid.step], vec![[0.0; 4]; grid.step]);
        let from_row =
            |row: usize| self.edges.partition_point(|edge| edge.cell < row * grid.columns);
        let cell_rows = (top + rows.start) / grid.step..(top + rows.end).div_ceil(grid.step);
        for edge in &self.edges[from_row(cell_rows.start)..from_row(cell_rows.end)] {
            let (column, row) = grid.place(edge.cell);
            let (xs, ys) = (grid.xs(column..column + 1), grid.ys(row));
            let xs = xs.start.saturating_sub(left)..xs.end.saturating_sub(left).min(width);
            let ys = ys.start.saturating_sub(top).max(rows.start)
                ..ys.end.saturating_sub(top).min(rows.end).min(height);
            for y in ys.filter(|_| !xs.is_empty()) {
                let (shares, pixels) = (&mut shares[..xs.len()], &mut pixels[..xs.len()]);
                mask.read(xs.start, y, shares);
                source.read(xs.start, y, pixels);
                for ((x, &share), &pixel) in xs.clone().zip(&*shares).zip(&*pixels) {
                    if is_partial(share) && shows(pixel) {
                        blends.push(Blend { x, y, share, pixel });
                        fores.push(edge.unmix(pixel.into(), share).with_alpha(1.0));
                    }
                }
            }
        }
        (blends, fores)
    }
}

/// A partly covered pixel, as it was.
struct Blend {
    x: usize,
    y: usize,
    share: f32,
    pixel: Levels,
}
