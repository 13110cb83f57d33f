//! One recipe on pictures of any colour space.

use std::sync::{Arc, Mutex, PoisonError};

use tintpaint_scalar::Rgb;
use tintpaint_select::Edges;
use tintpaint_simd::{Mask, Painter, Rect};

use super::change::{self, Change};
use super::cover::Cover;
use super::mask;
use super::space::Space;
use crate::error::Result;
use crate::metadata::{Coding, Metadata};
use crate::notes::Notes;
use crate::picture::{Bitmap, Depth, Frame, Palette, Picture, range};
use crate::selection::Covered;
use crate::{NoteCode, Recipe, advice};

/// A recipe, prepared for the colour spaces met lately. A folder seldom has many.
pub(crate) struct Painters {
    pub(super) recipe: Recipe,
    raw_colors: bool,
    recent: Mutex<Vec<Arc<Prepared>>>,
}

pub(super) struct Prepared {
    key: (Coding, Option<Vec<u8>>),
    pub(super) space: Arc<Space>,
    painter: Painter,
    adds_color: bool,
}

impl Painters {
    pub(crate) fn new(recipe: Recipe, raw_colors: bool) -> Result<Self> {
        let painters = Self { recipe, raw_colors, recent: Mutex::default() };
        painters.prepared(&Metadata::default())?;
        Ok(painters)
    }

    pub(super) fn prepared(&self, metadata: &Metadata) -> Result<Arc<Prepared>> {
        const REMEMBERED: usize = 8;
        let mut recent = self.recent.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = recent
            .iter()
            .find(|known| known.key.0 == metadata.coding && known.key.1 == metadata.icc)
        {
            return Ok(known.clone());
        }
        let space = Space::shared(metadata);
        let painter = self.painter(&space, None)?;
        let key = (metadata.coding, metadata.icc.clone());
        let prepared =
            Arc::new(Prepared { key, space, adds_color: painter.chain().adds_color(), painter });
        recent.insert(0, prepared.clone());
        recent.truncate(REMEMBERED);
        Ok(prepared)
    }

    fn painter(&self, space: &Space, typical: Option<Rgb>) -> Result<Painter> {
        let convert = |paint| if self.raw_colors { paint } else { space.paint(paint) };
        self.recipe.prepare_in(convert, matches!(space, Space::Linear(_)), typical)
    }

    pub(super) fn advice_for_no_change(&self, masked: bool) -> Result<String> {
        Ok(advice::for_no_change(self.prepared(&Metadata::default())?.painter.chain(), masked))
    }

    /// `mask` is as displayed. `cover` is there if the recipe has a request.
    pub(super) fn paint(
        &self,
        picture: &mut Picture,
        mask: Option<&Bitmap>,
        cover: Option<&Cover>,
        notes: &mut Notes,
    ) -> Result<Change> {
        let Prepared { space, painter, adds_color, .. } = &*self.prepared(&picture.metadata)?;
        if matches!(**space, Space::Unknown) && !self.raw_colors {
            let words = "used the paint's numbers as they are, since the colour profile cannot convert them";
            notes.add(NoteCode::ProfileUnusable, words);
        }
        if *adds_color {
            into_color(picture, notes)?;
        }
        let measured = match cover {
            Some(Cover { typical: None, .. }) => return Ok(Change::Nothing),
            Some(cover) => Some(self.painter(space, cover.typical)?),
            None => None,
        };
        let narrow = picture.metadata.coding.is_narrow() && !self.raw_colors;
        let painter = measured.as_ref().unwrap_or(painter);
        let pass = Pass { painter, narrow, no_data: picture.no_data };
        let fitted = mask.map(|mask| mask::fit(mask, picture)).transpose()?.flatten();
        let mut change = Change::Nothing;
        for (index, frame) in picture.frames.iter_mut().enumerate() {
            let covered = cover.map(|cover| &cover.frames[index]);
            change = change.max(pass.paint_frame(frame, fitted.as_ref().or(mask), covered)?);
        }
        if let Some(palette) = &mut picture.palette {
            change = change.max(pass.paint_palette(palette)?);
        }
        Ok(change)
    }
}

/// Paints a colour bitmap by itself, as [`Painters::paint`] would within its picture.
#[cfg(feature = "cli")]
pub(crate) fn paint_patch(
    bitmap: &mut Bitmap,
    super::shown::Meaning { space, narrow, no_data }: &super::shown::Meaning,
    (recipe, typical): (&Recipe, Option<Rgb>),
    mask: Option<Mask<'_>>,
    edges: Option<&Edges>,
) -> Result<()> {
    let is_linear = matches!(**space, Space::Linear(_));
    let painter = &recipe.prepare_in(|paint| space.paint(paint), is_linear, typical)?;
    Pass { painter, narrow: *narrow, no_data: *no_data }.paint(bitmap, mask, edges).map(drop)
}

/// A painter, and what one picture's numbers need around it.
struct Pass<'a> {
    painter: &'a Painter,
    narrow: bool,
    no_data: Option<f32>,
}

impl Pass<'_> {
    fn paint_palette(&self, Palette { colors, shown }: &mut Palette) -> Result<Change> {
        let before = colors.duplicate()?;
        self.paint(colors, None, None)?;
        let len = colors.pixel.bytes();
        let mut entries = before.bytes.chunks(len).zip(colors.bytes.chunks(len)).zip(shown);
        let shows = entries.any(|((old, new), shown)| *shown && old != new);
        Ok(if shows { Change::Visible } else { Change::Nothing })
    }

    fn paint_frame(
        &self,
        frame: &mut Frame,
        given: Option<&Bitmap>,
        covered: Option<&Covered>,
    ) -> Result<Change> {
        let patch;
        let mask = match (covered.and_then(|covered| covered.mask.as_ref()), given) {
            (Some(selected), _) => Some(selected.as_mask()?),
            (None, Some(given)) => {
                let ((width, height), timing) = (frame.bitmap.size(), &frame.timing);
                let under =
                    given.as_mask()?.crop(Rect { x: timing.left, y: timing.top, width, height });
                if under.size() == (width, height) {
                    Some(under)
                } else {
                    patch = mask::patch(given, frame)?;
                    Some(patch.as_mask()?)
                }
            }
            (None, None) => None,
        };
        let edges = covered.and_then(|covered| covered.edges.as_ref());
        self.paint(&mut frame.bitmap, mask, edges)
    }

    fn paint(
        &self,
        bitmap: &mut Bitmap,
        mask: Option<Mask<'_>>,
        edges: Option<&Edges>,
    ) -> Result<Change> {
        let paint_rows = |bitmap: &mut Bitmap, rows| {
            let Some((edges, mask)) = edges.zip(mask) else {
                return Ok(bitmap.paint(rows, self.painter, mask)?);
            };
            let painted = match bitmap.as_pixels_mut() {
                Some(mut colors) => edges.paint(&mut colors, rows, self.painter, mask),
                None => edges.paint(bitmap, rows, self.painter, mask),
            };
            Ok(painted?)
        };
        if !self.narrow && self.no_data.is_none() {
            let is_blank = |codes: &[u8]| codes.iter().fold(0, |any, code| any | code) == 0;
            let is_uncovered =
                |&y: &usize| mask.is_some_and(|mask| mask.codes(y).is_some_and(is_blank));
            let top = (0..bitmap.height).take_while(is_uncovered).count();
            return change::paint(bitmap, top, paint_rows);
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
        let change = Change::between(&bitmap.bytes, &after.bytes, bitmap.pixel);
        *bitmap = after;
        Ok(change)
    }
}

/// Makes a grey picture RGB, which a grey profile no longer describes.
pub(super) fn into_color(picture: &mut Picture, notes: &mut Notes) -> Result<()> {
    if picture.metadata.has_grey_profile() {
        picture.metadata.icc = None;
        notes.add(
            NoteCode::ProfileDropped,
            "dropped the grey colour profile, as the image is now RGB",
        );
    }
    picture.map_bitmaps(Bitmap::into_color)
}
