//! The three forms that a picture's colours come in.

use std::mem;

use super::{Bitmap, Frame, Palette, PixelType, Raster};
use crate::{Result, error};

pub enum Content {
    /// An animation, or a still that is in memory.
    Frames(Vec<Frame>),
    /// A still whose rows are read as they are needed.
    Raster(Raster),
    /// The colours of an indexed image, whose container keeps the indices.
    Palette(Palette),
}

impl From<Bitmap> for Content {
    fn from(bitmap: Bitmap) -> Self {
        Self::Frames(vec![bitmap.into()])
    }
}

impl Content {
    /// Those that are in memory.
    pub fn frames(&self) -> &[Frame] {
        if let Self::Frames(frames) = self { frames } else { &[] }
    }

    pub const fn raster(&self) -> Option<&Raster> {
        if let Self::Raster(raster) = self { Some(raster) } else { None }
    }

    pub fn pixel(&self) -> Option<PixelType> {
        match self {
            Self::Frames(frames) => frames.first().map(|frame| frame.bitmap.pixel),
            Self::Raster(raster) => Some(raster.pixel),
            Self::Palette(_) => None,
        }
    }

    /// Makes a raster a frame, for work that needs all its rows at once. A palette is an error.
    pub fn load(&mut self, workers: usize) -> Result<&mut Vec<Frame>> {
        if let Self::Raster(_) = self {
            *self = mem::replace(self, Self::Frames(Vec::new())).into_bitmap(workers)?.into();
        }
        if let Self::Frames(frames) = self { Ok(frames) } else { Err(error::no_image()) }
    }

    pub fn into_frames(mut self, workers: usize) -> Result<Vec<Frame>> {
        self.load(workers).map(mem::take)
    }

    /// The pixels of a still, all at once.
    pub fn into_bitmap(self, workers: usize) -> Result<Bitmap> {
        match self {
            Self::Frames(mut frames) => Ok(frames.pop().ok_or_else(error::no_image)?.bitmap),
            Self::Raster(raster) => raster.into_bitmap(workers),
            Self::Palette(_) => Err(error::no_image()),
        }
    }

    /// The pixels of a still, a band at a time.
    pub fn into_raster(self) -> Result<Raster> {
        if let Self::Raster(raster) = self { Ok(raster) } else { Ok(self.into_bitmap(1)?.into()) }
    }

    /// Whether `test` holds for any frame or band. A raster is read as far as the first.
    pub fn any(&self, test: impl Fn(&Bitmap) -> bool) -> Result<bool> {
        match self {
            Self::Raster(raster) => raster.any(test),
            _ => Ok(self.frames().iter().any(|frame| test(&frame.bitmap))),
        }
    }

    /// Whether any pixel is less than opaque.
    pub fn has_transparency(&self) -> Result<bool> {
        let is_opaque = self.raster().is_some_and(|raster| !raster.pixel.has_alpha());
        Ok(!is_opaque && self.any(|bitmap| bitmap.any_alpha(|alpha| alpha < 1.0))?)
    }

    pub(super) fn duplicate(&self) -> Result<Self> {
        let copy = |frame: &Frame| Ok(Frame { bitmap: frame.bitmap.duplicate()?, ..*frame });
        Ok(match self {
            Self::Frames(frames) => Self::Frames(frames.iter().map(copy).collect::<Result<_>>()?),
            Self::Raster(raster) => Self::Raster(raster.clone()),
            Self::Palette(Palette { colors, shown }) => {
                Self::Palette(Palette { colors: colors.duplicate()?, shown: shown.clone() })
            }
        })
    }

    /// Replaces each frame's pixels, freeing the old ones as it goes. A raster's bands will pass
    /// through `change` when they are read.
    pub fn map_bitmaps(
        &mut self,
        change: impl Fn(Bitmap) -> Result<Bitmap> + Send + Sync + 'static,
    ) -> Result<()> {
        match self {
            Self::Frames(frames) => {
                let changed = |frame: Frame| Ok(Frame { bitmap: change(frame.bitmap)?, ..frame });
                *frames = mem::take(frames).into_iter().map(changed).collect::<Result<_>>()?;
            }
            Self::Raster(raster) => *raster = raster.map(change)?,
            Self::Palette(_) => {}
        }
        Ok(())
    }
}
