//! The image and its mask, at full size and at the smaller sizes that are on screen.

use tintpaint_codecs::picture::{Bitmap, Depth, PixelType};
use tintpaint_core::simd::Threads;
use tintpaint_select::Edges;

use super::area::Area;
use super::reduce::reduce;
use tintpaint_core::Result;
use tintpaint_core::file::Interpretation;
use tintpaint_core::pipeline::{Views, edges_of};

pub const MASK: PixelType = PixelType::new(Depth::U8, 1);

pub struct Pyramid {
    pub full: Level,
    /// Those that were used lately, the latest first.
    reduced: Vec<Level>,
}

/// All of it is as stored.
pub struct Level {
    /// How many pixels of the image lie along the side of one of these.
    pub shrink: usize,
    pub colors: Bitmap,
    pub mask: Bitmap,
    /// Where the image's mask has changed since this one was made from it.
    stale: Area,
    pub edges: Option<Edges>,
    edges_are_stale: bool,
}

impl Pyramid {
    /// With an empty mask.
    pub fn new(colors: Bitmap) -> Result<Self> {
        Ok(Self { full: Level::new(colors, 1, Area::default())?, reduced: Vec::new() })
    }

    /// Hears that the full-size mask has changed in `area`.
    pub fn invalidate(&mut self, area: &Area) {
        for level in self.reduced.iter_mut().chain([&mut self.full]) {
            level.stale = level.stale.union(area);
            level.edges_are_stale |= !area.is_empty();
        }
    }

    /// The level of this `shrink`, up to date.
    pub fn level(&mut self, shrink: usize) -> Result<&mut Level> {
        // A view, its three drafts, and the zoom before.
        const MAX_REDUCED: usize = 5;
        let Self { full, reduced } = self;
        let shrink = shrink.min(full.colors.width.max(full.colors.height));
        if shrink == 1 {
            return Ok(full);
        }
        let mut level = match reduced.iter().position(|level| level.shrink == shrink) {
            Some(index) => reduced.remove(index),
            None => full.reduced(shrink)?,
        };
        let stale = std::mem::take(&mut level.stale).shrunk(shrink);
        reduce(&full.mask, shrink, &mut level.mask, &stale);
        reduced.truncate(MAX_REDUCED - 1);
        reduced.insert(0, level);
        Ok(&mut reduced[0])
    }
}

impl Level {
    fn new(colors: Bitmap, shrink: usize, stale: Area) -> Result<Self> {
        let mask = Bitmap::new(colors.size(), MASK)?;
        Ok(Self { shrink, colors, mask, stale, edges: None, edges_are_stale: false })
    }

    fn reduced(&self, shrink: usize) -> Result<Self> {
        let whole = Area::whole(self.colors.size());
        let area = whole.shrunk(shrink);
        let mut colors = Bitmap::new(area.size(), self.colors.pixel)?;
        reduce(&self.colors, shrink, &mut colors, &area);
        Self::new(colors, shrink, whole)
    }

    /// Readies `edges` for a patch. Measuring them takes longer than a move of the
    /// brush may, so old ones serve unless they must be `fresh`.
    pub fn find_edges(
        &mut self,
        interpretation: &Interpretation,
        patch: &Area,
        fresh: bool,
    ) -> Result<()> {
        let edges = match self.edges.take() {
            Some(edges) if !(fresh && self.edges_are_stale) => edges,
            _ => {
                self.edges_are_stale = false;
                edges_of(&interpretation.read(&self.colors), self.mask.as_mask()?, Threads::Pool)
            }
        };
        self.edges = Some(edges.for_patch(patch.xs.start, patch.ys.start));
        Ok(())
    }

    /// The bounds of the mask's non-zero pixels `within` an area.
    pub fn mask_bounds(&self, within: &Area) -> Area {
        let (mut columns, mut rows) = (vec![0u8; within.xs.len()], Vec::new());
        for row in self.mask.rows().take(within.ys.end).skip(within.ys.start) {
            let codes = &row[within.xs.clone()];
            columns.iter_mut().zip(codes).for_each(|(any, code)| *any |= code);
            rows.push(codes.iter().fold(0, |any, code| any | code));
        }
        let span = |lines: &[u8], start: usize| {
            let first = lines.iter().position(|&any| any != 0).unwrap_or(0);
            let end = lines.iter().rposition(|&any| any != 0).map_or(0, |last| last + 1);
            start + first..start + end
        };
        Area::new(span(&columns, within.xs.start), span(&rows, within.ys.start))
    }

    /// A copy of the pixels of `area`, in colour even if the image is grey.
    pub fn patch(&self, area: &Area) -> Result<Bitmap> {
        let pixel = self.colors.pixel;
        let mut patch = Bitmap::new(area.size(), pixel)?;
        for (copy, row) in patch.rows_mut().zip(self.colors.rows().skip(area.ys.start)) {
            copy.copy_from_slice(&row[area.xs.start * pixel.bytes()..area.xs.end * pixel.bytes()]);
        }
        patch.into_color()
    }
}
