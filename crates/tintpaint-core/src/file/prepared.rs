//! One recipe on pictures of any colour space.

use std::sync::{Arc, Mutex, PoisonError};

use tintpaint_codecs::metadata::Metadata;
use tintpaint_codecs::picture::{Bitmap, Content, Picture, Raster, make_room};
use tintpaint_simd::Painter;

use super::change::ChangeTracker;
use super::interpretation::Interpretation;
use super::mask;
use super::painter::PicturePainter;
use super::select::PictureSelection;
use super::space::{Space, SpaceKey};
use crate::pipeline::measurement_of;
use crate::recipe::advice;
use crate::{Message, NoteCode, Notes, Recipe, Result};

/// A recipe, prepared for the colour spaces met lately. A folder seldom has many.
pub struct PreparedRecipe {
    pub(crate) recipe: Recipe,
    raw_colors: bool,
    recent: Mutex<Vec<Arc<SpacePainter>>>,
}

pub(super) struct SpacePainter {
    key: SpaceKey,
    pub(super) interpretation: Interpretation,
    /// Right unless the recipe measures.
    pub(super) painter: Painter,
    adds_color: bool,
}

impl PreparedRecipe {
    pub fn new(recipe: Recipe, raw_colors: bool) -> Result<Self> {
        let prepared = Self { recipe, raw_colors, recent: Mutex::default() };
        prepared.for_space(&Metadata::default())?;
        Ok(prepared)
    }

    pub(super) fn for_space(&self, metadata: &Metadata) -> Result<Arc<SpacePainter>> {
        const REMEMBERED: usize = 8;
        let mut recent = self.recent.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = recent.iter().find(|known| known.key.matches(metadata)) {
            return Ok(known.clone());
        }
        let interpretation = Interpretation::in_space(Space::shared(metadata), self.raw_colors);
        let painter = interpretation.painter(&self.recipe, None)?;
        let (key, adds_color) = (SpaceKey::of(metadata), painter.chain().adds_color());
        let new = Arc::new(SpacePainter { key, interpretation, painter, adds_color });
        recent.insert(0, new.clone());
        recent.truncate(REMEMBERED);
        Ok(new)
    }

    pub(super) fn advice_for_no_change(&self, masked: bool) -> Result<Message> {
        Ok(advice::for_no_change(self.for_space(&Metadata::default())?.painter.chain(), masked))
    }

    /// `mask` is as displayed. `selected` is there if the recipe has a request.
    pub(super) fn paint(
        &self,
        picture: &mut Picture,
        mask: Option<&Raster>,
        selected: Option<&PictureSelection>,
        has_guides: bool,
        tracker: &ChangeTracker,
        notes: &mut Notes,
    ) -> Result<()> {
        let SpacePainter { interpretation, painter, adds_color, .. } =
            &*self.for_space(&picture.metadata)?;
        if matches!(*interpretation.space, Space::Unknown) && !self.raw_colors {
            let words = "used the paint's numbers as they are, since the colour profile cannot convert them";
            notes.add(NoteCode::ProfileUnusable, words);
        }
        if *adds_color {
            into_color(picture, notes)?;
        }
        let painter = match selected.map(|selected| measurement_of(&selected.selection)) {
            Some(None) => return Ok(()),
            Some(measured) => interpretation.painter(&self.recipe, measured)?,
            None => painter.clone(),
        };
        let painter = PicturePainter::new(painter, &interpretation.for_picture(picture));
        let painter = PicturePainter { has_guides, tracker: tracker.clone(), ..painter };
        let matte = |frame: usize| selected.map(|selected| &selected.mattes[frame]);
        if let Some(swatches) = &mut picture.swatches {
            painter.paint_untracked(swatches)?;
        }
        let mask = mask.map(|mask| mask::fit_raster(mask, picture)).transpose()?;
        match &mut picture.content {
            Content::Palette(palette) => painter.paint_palette(palette)?,
            Content::Raster(raster) => *raster = painter.paint_raster(raster, mask, matte(0)),
            Content::Frames(frames) => {
                // A row is copied to tell whether it changes, and a grey one is spread over four channels.
                const ROW_COPIES: usize = 5;
                let mask = mask.map(|mask| mask.whole(1)).transpose()?;
                let row_bytes = frames.iter().map(|frame| frame.bitmap.row_bytes()).max();
                let _rows = make_room(ROW_COPIES * row_bytes.unwrap_or(0))?;
                for (index, frame) in frames.iter_mut().enumerate() {
                    painter.paint_frame(frame, mask.as_deref(), matte(index))?;
                }
            }
        }
        Ok(())
    }
}

/// Makes a grey picture RGB, which a grey profile no longer describes.
pub(super) fn into_color(picture: &mut Picture, notes: &mut Notes) -> Result<()> {
    if picture.metadata.has_grey_profile() {
        picture.metadata.icc = None;
        let words = "dropped the grey colour profile, as the image is now RGB";
        notes.add(NoteCode::ProfileDropped, words);
    }
    picture.content.map_bitmaps(Bitmap::into_color)
}
