//! The image and its mask at one size.

use tintpaint_codecs::picture::{Bitmap, Depth, PixelType};
use tintpaint_core::simd::Threads;
use tintpaint_select::Edges;

use super::area::Area;
use super::reduce::reduce;
use tintpaint_core::Result;
use tintpaint_core::file::Interpretation;
use tintpaint_core::pipeline::{Views, edges_of};

pub(super) const MASK: PixelType = PixelType::new(Depth::U8, 1);

/// All of it is as stored.
pub(super) struct Level {
    /// How many pixels of the image lie along the side of one of these.
    pub(super) shrink: usize,
    pub(super) colors: Bitmap,
    pub(super) mask: Bitmap,
    /// Where the image's mask has changed since this one was made from it.
    stale: Area,
    edges: Option<Edges>,
    edges_are_stale: bool,
}

impl Level {
    /// With nothing covered.
    pub(super) fn full(colors: Bitmap) -> Result<Self> {
        let mask = Bitmap::new(colors.size(), MASK)?;
        Ok(Self {
            shrink: 1,
            colors,
            mask,
            stale: Area::default(),
            edges: None,
            edges_are_stale: false,
        })
    }

    pub(super) fn reduced(full: &Self, shrink: usize) -> Result<Self> {
        let whole = Area::whole(full.colors.size());
        let area = whole.shrunk(shrink);
        let mut colors = Bitmap::new(area.size(), full.colors.pixel)?;
        reduce(&full.colors, shrink, &mut colors, &area);
        Ok(Self { shrink, stale: whole, ..Self::full(colors)? })
    }

    /// Hears that the image's mask has changed in `area`.
    pub(super) fn touch(&mut self, area: &Area) {
        self.stale = self.stale.union(area);
        self.edges_are_stale |= !area.is_empty();
    }

    pub(super) fn catch_up(&mut self, full: &Self) {
        let stale = std::mem::take(&mut self.stale).shrunk(self.shrink);
        reduce(&full.mask, self.shrink, &mut self.mask, &stale);
    }

    /// Readies [`edges`](Self::edges) for a patch. Measuring them takes longer than a move of the
    /// brush may, so old ones serve unless they must be `fresh`.
    pub(super) fn find_edges(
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

    pub(super) const fn edges(&self) -> Option<&Edges> {
        self.edges.as_ref()
    }

    /// The bounds of what the mask covers `within` an area.
    pub(super) fn covered(&self, within: &Area) -> Area {
        let (mut columns, mut rows) = (vec![0u8; within.xs.len()], Vec::new());
        for row in self.mask.rows().take(within.ys.end).skip(within.ys.start) {
            let codes = &row[within.xs.clone()];
            columns.iter_mut().zip(codes).for_each(|(any, code)| *any |= code);
            rows.push(codes.iter().fold(0, |any, code| any | code));
        }
        let span = |lines: &[u8], start: usize| {
            let first = lines.iter().position(|&any| any != 0).unwrap_or(0);
            start + first
                ..start + lines.iter().rposition(|&any| any != 0).map_or(0, |last| last + 1)
        };
        Area::new(span(&columns, within.xs.start), span(&rows, within.ys.start))
    }

    /// A copy of the pixels of `area`, in colour even if the image is grey.
    pub(super) fn patch(&self, area: &Area) -> Result<Bitmap> {
        let pixel = self.colors.pixel;
        let mut patch = Bitmap::new(area.size(), pixel)?;
        for (copy, row) in patch.rows_mut().zip(self.colors.rows().skip(area.ys.start)) {
            copy.copy_from_slice(&row[area.xs.start * pixel.bytes()..area.xs.end * pixel.bytes()]);
        }
        Ok(patch.into_color()?)
    }
}
