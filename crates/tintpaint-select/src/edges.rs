//! Painting under a mask so that no rim of the old colour is left.
//!
//! An edge pixel is `αF + (1 − α)B`, part and neighbour. A plain blend would repaint some of `B`
//! and keep some of `F`. Here the pixel gains `α(F′ − F)`, where `F′` is `F` painted.

use std::ops::Range;
use std::sync::Arc;

use tintpaint_simd::{Error, Mask, Painter, PixelsMut, Rect, Threads};

use crate::grid::Grid;
use crate::repaint::Blends;
use crate::sides::{Colors, Row};
use crate::source::{block, shows};
use crate::vector::Vector;
use crate::{Levels, Source, Survey, sharing};

/// Enough pixels to be worth the painter's threads, with few enough blends to hold.
const BAND_PIXELS: usize = 1 << 20;

/// An image to paint. [`PixelsMut`] is one.
pub trait Target: Source {
    /// Stores the pixels from `x` on in row `y`. Their alpha is as it was read.
    fn write(&mut self, x: usize, y: usize, levels: &[Levels]);

    /// Paints some `rows`, blending by any `mask` of the whole image.
    ///
    /// # Errors
    /// The painter's.
    fn paint(
        &mut self,
        rows: Range<usize>,
        painter: &Painter,
        mask: Option<Mask<'_>>,
    ) -> Result<(), Error>;
}

impl Source for PixelsMut<'_> {
    fn size(&self) -> (usize, usize) {
        Self::size(self)
    }

    fn read(&self, x: usize, y: usize, levels: &mut [Levels]) {
        self.as_pixels().read(x, y, levels);
    }

    fn expect(&self, block: Rect) {
        self.as_pixels().warm(block);
    }
}

impl Target for PixelsMut<'_> {
    fn write(&mut self, x: usize, y: usize, levels: &[Levels]) {
        Self::write(self, x, y, levels);
    }

    fn paint(
        &mut self,
        rows: Range<usize>,
        painter: &Painter,
        mask: Option<Mask<'_>>,
    ) -> Result<(), Error> {
        let band = Rect { x: 0, y: rows.start, width: usize::MAX, height: rows.len() };
        let pixels = self.reborrow().crop(band);
        match mask {
            Some(mask) => painter.apply_masked(pixels, mask.crop(band))?,
            None => painter.apply(pixels),
        }
        Ok(())
    }
}

/// The colours on both sides of a mask's edges in one image.
#[derive(Clone, Debug)]
pub struct Edges {
    grid: Grid,
    threads: Threads,
    /// In the order of their cells.
    edges: Arc<[Edge]>,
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

impl Survey<'_> {
    /// Measures the colours along the edges of `mask`.
    ///
    /// # Panics
    /// If `mask` has another size than the image.
    pub fn edges(&self, mask: Mask<'_>) -> Edges {
        assert_eq!(mask.size(), self.grid.image, "the mask has another size than the image");
        let grid = self.grid;
        let rows = sharing::map(self.threads, 0..grid.rows, |(), row| Row::new(self, mask, row));
        // At least three pixels, to reach past an edge that a lens or a JPEG has softened.
        let radius = if grid.step == 1 { 3 } else { 2 };
        let near =
            |place: usize, end: usize| place.saturating_sub(radius)..end.min(place + radius + 1);
        let edge = |row: usize, column: usize| {
            let mut sides = [Colors::default(); 2];
            for other in near(row, grid.rows) {
                let cells = &self.cells[other * grid.columns..];
                rows[other].gather(cells, near(column, grid.columns), &mut sides);
            }
            Edge::new(row * grid.columns + column, sides)
        };
        let edges = sharing::map(self.threads, 0..grid.rows, |(), row| {
            rows[row].soft_columns().filter_map(|column| edge(row, column)).collect::<Vec<_>>()
        });
        Edges { grid, threads: self.threads, edges: edges.concat().into(), origin: (0, 0) }
    }
}

fn is_partial(share: f32) -> bool {
    share > 0.0 && share < 1.0
}

impl Edge {
    fn new(cell: usize, [fore, back]: [Colors; 2]) -> Option<Self> {
        let ((fore, fore_share), (back, back_share)) = (fore.get()?, back.get()?);
        // How far the mask rises from one side to the other.
        let swing = fore_share + back_share - 1.0;
        // A thin line has no pure pixel, so it is carried on to where it would be pure. If the other
        // side has none either, the mask is feathered and says nothing of that.
        let axis = (fore - back) * (1.0 / swing.max(0.5));
        // That sets in as the other side's share goes from 0.85 to 0.95.
        let missing = |own: f32, others: f32| (1.0 - own) * (10.0 * others - 8.5).clamp(0.0, 1.0);
        let (fore, back) = (
            fore + axis * missing(fore_share, back_share),
            back - axis * missing(back_share, fore_share),
        );
        // None for a swing of a quarter, and full for a half.
        let trust = (4.0 * swing - 1.0).min(1.0);
        (trust > 0.0).then_some(Self { cell, fore, back, trust })
    }

    /// The `α` and the `F` of one pixel that the mask gives this `share`.
    fn unmix(&self, pixel: Vector, share: f32) -> (f32, Vector) {
        // Between like colours, a pixel does not show how much it has of each.
        const CLEAR: f32 = 48.0 / 255.0;
        let axis = self.fore - self.back;
        let doubt = CLEAR * CLEAR;
        let seen = (((pixel - self.back).dot(axis) + doubt * share) / (axis.squared() + doubt))
            .clamp(0.0, 1.0);
        // A rough mask also covers pixels with little of the part, and cannot take more than is there.
        let taken = share.min(1.5 * seen);
        let held = taken.max(seen);
        // The local `F`, with its least-squares part of what is unexplained.
        let unexplained = pixel - self.back.toward(self.fore, held);
        let fore = self.fore + unexplained * (held / (held * held + (1.0 - held).powi(2)));
        let (unmixed, blended) = (self.trust * taken, (1.0 - self.trust) * share);
        let both = unmixed + blended;
        (both, pixel.toward(fore, unmixed / both.max(f32::MIN_POSITIVE)))
    }
}

impl Edges {
    /// The same edges, for painting a patch whose corner is at this pixel.
    #[must_use]
    pub fn for_patch(self, left: usize, top: usize) -> Self {
        Self { origin: (left, top), ..self }
    }

    /// The most memory that [`paint`](Self::paint) takes.
    pub fn most_bytes(&self) -> usize {
        /// A pixel as it is, unmixed and painted, and its run, in lists that double.
        const BLEND_BYTES: usize = 128;
        let Grid { image: (width, _), step, .. } = self.grid;
        BLEND_BYTES * (self.edges.len() * step * self.grid.ys(0).len()).min(BAND_PIXELS + width)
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
        const STRIPS: usize = 8;
        let height = BAND_PIXELS.div_ceil(target.size().0.max(1));
        for band in cut(rows, height) {
            let source: &dyn Source = target;
            let strips = sharing::map(
                self.threads,
                cut(band.clone(), height.div_ceil(STRIPS)),
                |(), strip| self.blends(source, strip, mask).painted(painter),
            );
            target.paint(band, painter, Some(mask))?;
            for strip in strips {
                strip?.write(target);
            }
        }
        Ok(())
    }

    fn blends(&self, source: &dyn Source, rows: Range<usize>, mask: Mask<'_>) -> Blends {
        let (grid, (left, top), (width, height)) = (self.grid, self.origin, source.size());
        let from_row =
            |row: usize| self.edges.partition_point(|edge| edge.cell < row * grid.columns);
        let cell_rows = (top + rows.start) / grid.step..(top + rows.end).div_ceil(grid.step);
        let edges = &self.edges[from_row(cell_rows.start)..from_row(cell_rows.end)];
        let (mut shares, mut pixels, mut blends) = (Vec::new(), Vec::new(), Blends::default());
        for run in edges.chunk_by(|a, b| a.cell + 1 == b.cell && b.cell % grid.columns != 0) {
            let (first, row) = grid.place(run[0].cell);
            let in_patch = |x: usize| x.saturating_sub(left).min(width);
            let start_of = |index: usize| in_patch(grid.xs(first..first + index).end);
            let xs = start_of(0)..start_of(run.len());
            shares.resize(xs.len(), 0.0);
            pixels.resize(xs.len(), [0.0; 4]);
            let ys = grid.ys(row);
            let ys = ys.start.saturating_sub(top).max(rows.start)
                ..ys.end.saturating_sub(top).min(rows.end).min(height);
            mask.warm(block(&xs, &ys));
            source.expect(block(&xs, &ys));
            for y in ys.filter(|_| !xs.is_empty()) {
                mask.read(xs.start, y, &mut shares);
                source.read(xs.start, y, &mut pixels);
                for (index, edge) in run.iter().enumerate() {
                    for x in start_of(index)..start_of(index + 1) {
                        let (share, pixel) = (shares[x - xs.start], pixels[x - xs.start]);
                        if is_partial(share) && shows(pixel) {
                            let (share, fore) = edge.unmix(pixel.into(), share);
                            blends.push((x, y), pixel, share, fore);
                        }
                    }
                }
            }
        }
        blends
    }
}

fn cut(rows: Range<usize>, height: usize) -> impl Iterator<Item = Range<usize>> {
    rows.clone().step_by(height).map(move |top| top..rows.end.min(top + height))
}
