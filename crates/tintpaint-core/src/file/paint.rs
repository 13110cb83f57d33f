//! One recipe on pictures of any colour space.

use std::sync::{Arc, Mutex, PoisonError};

use tintpaint_codecs::metadata::Metadata;
use tintpaint_codecs::picture::{Bitmap, Picture, Raster, make_room};
use tintpaint_scalar::Rgb;
use tintpaint_simd::Painter;

use super::change::Tracker;
use super::cover::Cover;
use super::mask;
use super::pass::Pass;
use super::space::{Space, SpaceKey};
use crate::error::Result;
use crate::notes::Notes;
use crate::{NoteCode, Recipe, advice};

/// A recipe, prepared for the colour spaces met lately. A folder seldom has many.
pub(crate) struct Painters {
    pub(crate) recipe: Recipe,
    raw_colors: bool,
    recent: Mutex<Vec<Arc<Prepared>>>,
}

pub(super) struct Prepared {
    key: SpaceKey,
    pub(super) space: Arc<Space>,
    pub(super) painter: Painter,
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
        if let Some(known) = recent.iter().find(|known| known.key.matches(metadata)) {
            return Ok(known.clone());
        }
        let space = Space::shared(metadata);
        let painter = self.painter(&space, None)?;
        let key = SpaceKey::of(metadata);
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
        mask: Option<&Raster>,
        cover: Option<&Cover>,
        has_guides: bool,
        tracker: &Tracker,
        notes: &mut Notes,
    ) -> Result<()> {
        let Prepared { space, painter, adds_color, .. } = &*self.prepared(&picture.metadata)?;
        if matches!(**space, Space::Unknown) && !self.raw_colors {
            let words = "used the paint's numbers as they are, since the colour profile cannot convert them";
            notes.add(NoteCode::ProfileUnusable, words);
        }
        if *adds_color {
            into_color(picture, notes)?;
        }
        let painter = match cover {
            Some(Cover { typical: None, .. }) => return Ok(()),
            Some(cover) => self.painter(space, cover.typical)?,
            None => painter.clone(),
        };
        let narrow = picture.metadata.coding.is_narrow() && !self.raw_colors;
        let pass = Pass {
            painter,
            narrow,
            no_data: picture.no_data,
            has_guides,
            tracker: tracker.clone(),
        };
        if let Some(palette) = &mut picture.palette {
            pass.paint_palette(palette)?;
        }
        let mask = mask.map(|mask| mask::fit_raster(mask, picture)).transpose()?;
        if let Some(raster) = picture.raster.take() {
            picture.raster =
                Some(pass.paint_raster(raster, mask, cover.map(|cover| &cover.frames[0])));
            return Ok(());
        }
        let mask = mask.map(|mask| mask.whole(1)).transpose()?;
        // A row is copied to tell whether it changes, and a grey one is spread over four channels.
        const ROW_COPIES: usize = 5;
        let row_bytes = picture.frames.iter().map(|frame| frame.bitmap.row_bytes()).max();
        let _rows = make_room(ROW_COPIES * row_bytes.unwrap_or(0))?;
        picture.frames.iter_mut().enumerate().try_for_each(|(index, frame)| {
            pass.paint_frame(frame, mask.as_deref(), cover.map(|cover| &cover.frames[index]))
        })
    }
}

/// Paints a colour bitmap by itself, as [`Painters::paint`] would within its picture.
#[cfg(feature = "cli")]
pub(crate) fn paint_patch(
    bitmap: &mut Bitmap,
    super::shown::Meaning { space, narrow, no_data }: &super::shown::Meaning,
    (recipe, typical): (&Recipe, Option<Rgb>),
    mask: Option<tintpaint_simd::Mask<'_>>,
    edges: Option<&tintpaint_select::Edges>,
) -> Result<()> {
    let is_linear = matches!(**space, Space::Linear(_));
    let painter = recipe.prepare_in(|paint| space.paint(paint), is_linear, typical)?;
    Pass {
        painter,
        narrow: *narrow,
        no_data: *no_data,
        has_guides: false,
        tracker: Tracker::default(),
    }
    .paint(bitmap, mask, edges)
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
    Ok(picture.map_bitmaps(Bitmap::into_color)?)
}
