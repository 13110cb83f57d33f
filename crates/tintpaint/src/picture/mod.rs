//! A decoded image, in terms that no format owns.

mod animation;
mod bitmap;
pub(crate) mod indexed;
mod memory;
mod orientation;
pub(crate) mod range;

pub(crate) use animation::{Disposal, Frame, Player, Timing, composite};
pub(crate) use bitmap::{Bitmap, Depth, Levels, PixelType};
pub(crate) use indexed::Palette;
pub(crate) use memory::{Buffer, Headroom};
pub(crate) use orientation::{Orientation, resample};

use crate::Error;
use crate::error::Result;
use crate::metadata::Metadata;

/// One page, icon size or layer of a file: a still or an animation.
pub(crate) struct Picture {
    /// As stored, before any orientation.
    pub(crate) size: (usize, usize),
    /// Empty when the palette holds all the colours and the container keeps the indices.
    pub(crate) frames: Vec<Frame>,
    /// Colours outside the frames. They are painted without a mask.
    pub(crate) palette: Option<Palette>,
    /// The level that marks a pixel as holding no measurement, where all its colours have it.
    pub(crate) no_data: Option<f32>,
    /// For an animation, how often it plays; 0 is for ever.
    pub(crate) plays: Option<usize>,
    pub(crate) role: Role,
    pub(crate) metadata: Metadata,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Page,
    /// A render pass beside the main image, which a format of one picture does without.
    Layer,
    /// One of an icon's smaller sizes. A mask is scaled to fit it.
    Size,
    /// A mipmap level, a preview or an attached photo, which other formats can do without.
    Reduced,
}

impl Role {
    /// If not, a mask must have the picture's size.
    pub(crate) const fn scales_mask(self) -> bool {
        matches!(self, Self::Size | Self::Reduced)
    }
}

impl Picture {
    pub(crate) fn new(size: (usize, usize), frames: Vec<Frame>, metadata: Metadata) -> Self {
        Self { size, frames, palette: None, no_data: None, plays: None, role: Role::Page, metadata }
    }

    pub(crate) fn still(bitmap: Bitmap, metadata: Metadata) -> Self {
        Self::new(bitmap.size(), vec![bitmap.into()], metadata)
    }

    pub(crate) fn palette_only(size: (usize, usize), palette: Palette, metadata: Metadata) -> Self {
        Self { palette: Some(palette), ..Self::new(size, Vec::new(), metadata) }
    }

    /// The pixels of a still.
    pub(crate) fn take_bitmap(&mut self) -> Result<Bitmap> {
        Ok(self.frames.pop().ok_or_else(|| Error::damaged("it has no image"))?.bitmap)
    }

    pub(crate) fn duplicate(&self) -> Result<Self> {
        let frames = self
            .frames
            .iter()
            .map(|frame| Ok(Frame { bitmap: frame.bitmap.duplicate()?, ..*frame }));
        Ok(Self {
            frames: frames.collect::<Result<_>>()?,
            palette: self.palette.as_ref().map(Palette::duplicate).transpose()?,
            metadata: self.metadata.clone(),
            ..*self
        })
    }

    /// Replaces each frame's pixels, freeing the old ones as it goes.
    pub(crate) fn map_bitmaps(
        &mut self,
        mut change: impl FnMut(Bitmap) -> Result<Bitmap>,
    ) -> Result<()> {
        let frames = std::mem::take(&mut self.frames).into_iter();
        self.frames = frames
            .map(|frame| Ok(Frame { bitmap: change(frame.bitmap)?, ..frame }))
            .collect::<Result<_>>()?;
        Ok(())
    }
}
