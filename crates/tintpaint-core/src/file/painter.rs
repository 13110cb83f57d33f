//! A recipe's painters on the pixels of one picture, be they a palette, frames or a raster.

use tintpaint_codecs::picture::{Bitmap, Depth, Frame, Palette, Raster, range};
use tintpaint_simd::{Painter, Rect, Threads};

use super::change::{self, Change, ChangeTracker};
use super::interpretation::Interpretation;
use super::{mask, nine_patch};
use crate::Result;
use crate::pipeline::{Cover, Greys, Matte, Views, paint};

/// A painter for each layer, and what one picture's numbers need around them.
#[derive(Clone)]
pub struct PicturePainter {
    pub(super) painters: Vec<Painter>,
    pub(super) narrow: bool,
    pub(super) no_data: Option<f32>,
    /// Whether the outermost pixels are a nine-patch's guides.
    pub(super) has_guides: bool,
    pub(super) tracker: ChangeTracker,
}

impl PicturePainter {
    pub fn new(
        painters: Vec<Painter>,
        &Interpretation { narrow, no_data, .. }: &Interpretation,
    ) -> Self {
        Self { painters, narrow, no_data, has_guides: false, tracker: ChangeTracker::default() }
    }

    /// For colours that no pixel need have, and that are therefore no change by themselves.
    pub(super) fn paint_untracked(&self, colors: &mut Bitmap) -> Result<()> {
        let untracked =
            Self { has_guides: false, tracker: ChangeTracker::default(), ..self.clone() };
        untracked.paint(colors, Cover::default())
    }

    pub(super) fn paint_palette(&self, Palette { colors, shown }: &mut Palette) -> Result<()> {
        let before = colors.duplicate()?;
        self.paint_untracked(colors)?;
        let len = colors.pixel.bytes();
        let mut entries = before.bytes.chunks(len).zip(colors.bytes.chunks(len)).zip(shown);
        if entries.any(|((old, new), shown)| *shown && old != new) {
            self.tracker.record(Change::Visible);
        }
        Ok(())
    }

    /// Each band will be painted as it is read. `given` is as stored.
    pub(super) fn paint_raster(
        self,
        raster: &Raster,
        given: Option<Raster>,
        matte: Option<&Matte>,
    ) -> Raster {
        // The bands are what the threads share.
        let alone = self.painters.into_iter().map(|painter| painter.with_threads(Threads::Calling));
        let own = Self { painters: alone.collect(), ..self };
        let Matte { mask: selected, edges, layers } = matte.cloned().unwrap_or_default();
        raster.edit(selected.map(Raster::from).or(given), move |band, mask| {
            let edges = edges.clone().map(|edges| edges.for_patch(0, band.top));
            let mask = mask.map(Bitmap::as_mask).transpose()?;
            let cover =
                Cover { mask, edges: edges.as_ref(), layers: &layers, corner: (0, band.top) };
            own.paint(&mut band.bitmap, cover)
        })
    }

    pub(super) fn paint_frame(
        &self,
        frame: &mut Frame,
        given: Option<&Bitmap>,
        matte: Option<&Matte>,
    ) -> Result<()> {
        let patch;
        let mask = match (matte.and_then(|matte| matte.mask.as_ref()), given) {
            (Some(selected), _) => Some(selected.as_mask()?),
            (None, Some(given)) => {
                let ((width, height), timing) = (frame.bitmap.size(), &frame.timing);
                let under =
                    given.as_mask()?.crop(Rect { x: timing.left, y: timing.top, width, height });
                if under.size() == (width, height) {
                    Some(under)
                } else {
                    patch = mask::patch(given, (timing.left, timing.top), (width, height))?;
                    Some(patch.as_mask()?)
                }
            }
            (None, None) => None,
        };
        let edges = matte.and_then(|matte| matte.edges.as_ref());
        let layers = matte.map_or(&[][..], |matte| &matte.layers);
        self.paint(&mut frame.bitmap, Cover { mask, edges, layers, corner: (0, 0) })
    }

    pub fn paint(&self, bitmap: &mut Bitmap, cover: Cover<'_>) -> Result<()> {
        let paint_rows = |bitmap: &mut Bitmap, rows| match bitmap.as_pixels_mut() {
            Some(mut colors) => paint(&mut colors, rows, &self.painters, cover),
            None => paint(&mut Greys(bitmap), rows, &self.painters, cover),
        };
        if !self.narrow && self.no_data.is_none() && !self.has_guides {
            let is_blank = |codes: &[u8]| codes.iter().fold(0, |any, code| any | code) == 0;
            let is_uncovered =
                |&y: &usize| cover.mask.is_some_and(|mask| mask.codes(y).is_some_and(is_blank));
            let top = (0..bitmap.height).take_while(is_uncovered).count();
            return change::paint(bitmap, top, &self.tracker, paint_rows);
        }
        // Floats hold the full range with no second rounding.
        let mut after =
            if self.narrow { range::widen(bitmap, Depth::F32)? } else { bitmap.duplicate()? };
        paint_rows(&mut after, 0..bitmap.height)?;
        if self.narrow {
            after = range::narrow(&after, bitmap.pixel.depth)?;
        }
        if let Some(level) = self.no_data {
            range::keep_no_data(bitmap, &mut after, level);
        }
        if self.has_guides {
            nine_patch::put_back_guides(bitmap, &mut after);
        }
        self.tracker.record(Change::between(&bitmap.bytes, &after.bytes, bitmap.pixel));
        *bitmap = after;
        Ok(())
    }
}
