//! One recipe on pictures of any colour space.

use std::sync::{Arc, Mutex, PoisonError};

use tintpaint_simd::{Painter, Rect};

use super::space::{Space, model_of};
use super::{Notes, mask};
use crate::Recipe;
use crate::error::Result;

use crate::metadata::{Coding, Metadata};
use crate::picture::{Bitmap, Frame, Picture, resample};

/// A recipe, prepared for the colour spaces met lately. A folder seldom has many.
pub(crate) struct Painters {
    pub(super) recipe: Recipe,
    raw_colors: bool,
    recent: Mutex<Vec<Arc<Prepared>>>,
}

pub(super) struct Prepared {
    key: (Coding, Option<Vec<u8>>),
    pub(super) space: Space,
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
        let space = Space::of(metadata);
        let convert = |paint| if self.raw_colors { paint } else { space.paint(paint) };
        let painter = self.recipe.prepare_in(convert, matches!(space, Space::Linear(_)))?;
        let key = (metadata.coding, metadata.icc.clone());
        let prepared =
            Arc::new(Prepared { key, space, adds_color: painter.chain().adds_color(), painter });
        recent.insert(0, prepared.clone());
        recent.truncate(REMEMBERED);
        Ok(prepared)
    }

    /// `mask` is as displayed.
    pub(super) fn paint(
        &self,
        picture: &mut Picture,
        mask: Option<&Bitmap>,
        notes: &mut Notes,
    ) -> Result<()> {
        let Prepared { space, painter, adds_color, .. } = &*self.prepared(&picture.metadata)?;
        if matches!(space, Space::Unknown) && !self.raw_colors {
            notes.add("used the paint's numbers as they are, since the colour profile cannot convert them");
        }
        if *adds_color {
            into_color(picture, notes)?;
        }
        let fitted = mask.map(|mask| mask::fit(mask, picture)).transpose()?.flatten();
        for frame in &mut picture.frames {
            paint_frame(frame, painter, fitted.as_ref().or(mask))?;
        }
        picture.palette.iter_mut().try_for_each(|palette| palette.paint(painter, None))
    }
}

fn paint_frame(
    Frame { bitmap, timing }: &mut Frame,
    painter: &Painter,
    mask: Option<&Bitmap>,
) -> Result<()> {
    let Some(mask) = mask else { return bitmap.paint(painter, None) };
    let part = mask::view(mask)?.crop(Rect {
        x: timing.left,
        y: timing.top,
        width: bitmap.width,
        height: bitmap.height,
    });
    if part.size() == bitmap.size() {
        return bitmap.paint(painter, Some(part));
    }
    // A GIF frame may hang over the edge of the screen, where nobody sees it.
    let nearest = |x: usize, y: usize| {
        ((timing.left + x).min(mask.width - 1), (timing.top + y).min(mask.height - 1))
    };
    let extended = resample(mask, bitmap.size(), nearest)?;
    bitmap.paint(painter, Some(mask::view(&extended)?))
}

/// Makes a grey picture RGB, which a grey profile no longer describes.
pub(super) fn into_color(picture: &mut Picture, notes: &mut Notes) -> Result<()> {
    if picture.metadata.icc.take_if(|icc| model_of(icc) == b"GRAY").is_some() {
        notes.add("dropped the grey colour profile, as the image is now RGB");
    }
    picture.map_bitmaps(Bitmap::into_color)
}
