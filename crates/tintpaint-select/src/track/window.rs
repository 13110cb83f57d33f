//! A window around a small patch of an animation, which saves a look at the rest of the frame.

use std::ops::Range;

use tintpaint_scalar::Rgb;
use tintpaint_simd::{Rect, Threads};

use crate::downsample::{Downsampled, Grid};
use crate::fitted::tracking::MARGIN;
use crate::source::block;
use crate::{Levels, RoughMask, Source};

/// The blocks of an image around a patch, as an image of their own.
pub struct Window<'a> {
    source: &'a dyn Source,
    /// That of the whole image.
    outer: Grid,
    columns: Range<usize>,
    rows: Range<usize>,
    rect: Rect,
}

impl<'a> Window<'a> {
    /// Where `patch` hangs over the edge of `source`, it has the pixels at that edge.
    pub fn around(patch: Rect, source: &'a dyn Source) -> Self {
        let outer = Grid::new(source.size());
        let blocks = |start: usize, len: usize, count: usize| {
            let first = (start / outer.factor).min(count.saturating_sub(1));
            first.saturating_sub(MARGIN)..count.min((start + len).div_ceil(outer.factor) + MARGIN)
        };
        let columns = blocks(patch.x, patch.width, outer.columns);
        let rows = blocks(patch.y, patch.height, outer.rows);
        let ys = rows.start * outer.factor..(rows.end * outer.factor).min(outer.image.1);
        Self { source, outer, rect: block(&outer.xs(columns.clone()), &ys), columns, rows }
    }

    /// Its pixels in the whole image.
    pub const fn rect(&self) -> Rect {
        self.rect
    }

    /// As [`Downsampled::new`], on the grid of the whole image.
    pub fn downsample(&self, threads: Threads) -> Downsampled<'_> {
        Downsampled::on_grid(self, self.grid(), threads)
    }

    /// Brings the mask of the `whole` image up to date with what was `tracked` here.
    pub fn put_back(&self, tracked: RoughMask, whole: &mut RoughMask) {
        for (own, index) in self.indices().enumerate() {
            whole.owners[index] = tracked.owners[own];
            whole.excluded[index] = tracked.excluded[own];
            whole.codes[index] = tracked.codes[own];
        }
        whole.classes = tracked.classes;
    }

    pub(super) fn crop(&self, whole: &RoughMask) -> RoughMask {
        RoughMask {
            doubts: Vec::new(),
            candidates: None,
            grid: self.grid(),
            owners: self.crop_values(&whole.owners),
            classes: whole.classes.clone(),
            excluded: self.crop_values(&whole.excluded),
            codes: self.crop_values(&whole.codes),
            ..*whole
        }
    }

    pub(super) fn crop_values<T: Copy>(&self, whole: &[T]) -> Vec<T> {
        self.indices().map(|index| whole[index]).collect()
    }

    fn grid(&self) -> Grid {
        let (columns, rows) = (self.columns.len(), self.rows.len());
        Grid { image: self.size(), columns, rows, ..self.outer }
    }

    /// Those of its grid pixels in the whole image.
    fn indices(&self) -> impl Iterator<Item = usize> {
        let starts = self.rows.clone().map(|row| row * self.outer.columns);
        starts.flat_map(|start| start + self.columns.start..start + self.columns.end)
    }
}

impl Source for Window<'_> {
    fn size(&self) -> (usize, usize) {
        (self.rect.width, self.rect.height)
    }

    fn read(&self, x: usize, y: usize, levels: &mut [Levels]) {
        self.source.read(self.rect.x + x, self.rect.y + y, levels);
    }

    fn to_srgb(&self, levels: &mut [Levels]) {
        self.source.to_srgb(levels);
    }

    fn stored(&self, srgb: Rgb) -> Rgb {
        self.source.stored(srgb)
    }
}
