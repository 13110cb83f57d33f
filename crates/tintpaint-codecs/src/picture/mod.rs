//! A decoded image, in terms that no format owns.

mod animation;
mod band;
mod bitmap;
mod headroom;
pub(crate) mod indexed;
mod memory;
pub mod range;
mod raster;
mod resample;
mod stage;

pub use animation::{Disposal, Frame, Player, Timing, admit_canvas, composite};
pub use band::Band;
pub(crate) use band::{Origin, Stored};
pub use bitmap::{Bitmap, Depth, Levels, PixelType};
pub(crate) use headroom::try_push;
pub use headroom::{Headroom, is_capped, make_room, try_grow};
pub use indexed::Palette;
pub use memory::Buffer;
pub(crate) use raster::Pass;
pub use raster::Raster;
pub use resample::resample;
pub(crate) use stage::{Demand, Stage};

use crate::Error;
use crate::error::Result;
use crate::metadata::Metadata;

/// One page, icon size or layer of a file: a still or an animation.
pub struct Picture {
    /// As stored, before any orientation.
    pub size: (usize, usize),
    /// Empty when there is a `raster`, or when the palette holds all the colours and the container
    /// keeps the indices.
    pub frames: Vec<Frame>,
    /// A still whose rows are read as they are needed.
    pub raster: Option<Raster>,
    /// Colours outside the frames. They are painted without a mask.
    pub palette: Option<Palette>,
    /// The level that marks a pixel as holding no measurement, where all its colours have it.
    pub no_data: Option<f32>,
    /// For an animation, how often it plays; 0 is for ever.
    pub plays: Option<usize>,
    pub role: Role,
    pub metadata: Metadata,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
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
    pub const fn scales_mask(self) -> bool {
        matches!(self, Self::Size | Self::Reduced)
    }
}

impl Picture {
    pub fn new(size: (usize, usize), frames: Vec<Frame>, metadata: Metadata) -> Self {
        Self {
            size,
            frames,
            raster: None,
            palette: None,
            no_data: None,
            plays: None,
            role: Role::Page,
            metadata,
        }
    }

    pub fn still(bitmap: Bitmap, metadata: Metadata) -> Self {
        Self::new(bitmap.size(), vec![bitmap.into()], metadata)
    }

    pub fn palette_only(size: (usize, usize), palette: Palette, metadata: Metadata) -> Self {
        Self { palette: Some(palette), ..Self::new(size, Vec::new(), metadata) }
    }

    pub(crate) fn streamed(raster: Raster, metadata: Metadata) -> Self {
        Self { raster: Some(raster.clone()), ..Self::new(raster.size, Vec::new(), metadata) }
    }

    /// `None` if a palette holds all its colours.
    pub fn pixel(&self) -> Option<PixelType> {
        let first = self.frames.first().map(|frame| frame.bitmap.pixel);
        first.or(self.raster.as_ref().map(|raster| raster.pixel))
    }

    /// Makes a raster a frame, for work that needs all its rows at once.
    pub fn load(&mut self, workers: usize) -> Result<()> {
        if let Some(raster) = self.raster.take() {
            self.frames.push(raster.into_bitmap(workers)?.into());
        }
        Ok(())
    }

    /// Loads the rasters of `pictures` for `look` to see. They are then rasters again, which read
    /// from memory. With `wants_origin`, a lossy writer can still copy what does not change.
    pub fn hold<R>(
        pictures: &mut [Self],
        workers: usize,
        wants_origin: bool,
        look: impl FnOnce(&[Self]) -> R,
    ) -> Result<R> {
        let mut loaded = Vec::new();
        for (index, picture) in pictures.iter_mut().enumerate() {
            if let Some(raster) = picture.raster.take() {
                let (bitmap, stored) = raster.load(workers, wants_origin)?;
                picture.frames.push(bitmap.into());
                loaded.push((index, stored));
            }
        }
        let seen = look(pictures);
        for (index, stored) in loaded {
            pictures[index].raster =
                Some(Raster::held(pictures[index].take_bitmap(1)?.into(), stored));
        }
        Ok(seen)
    }

    /// The pixels of a still, all at once.
    pub fn take_bitmap(&mut self, workers: usize) -> Result<Bitmap> {
        self.load(workers)?;
        Ok(self.frames.pop().ok_or_else(|| Error::damaged("it has no image"))?.bitmap)
    }

    /// The pixels of a still, a band at a time.
    pub fn take_raster(&mut self) -> Result<Raster> {
        self.raster.take().map_or_else(|| self.take_bitmap(1).map(Raster::from), Ok)
    }

    /// Whether `test` holds for any frame or band. A raster is read as far as the first.
    pub fn any(&self, test: impl Fn(&Bitmap) -> bool) -> Result<bool> {
        let in_frames = || Ok(self.frames.iter().any(|frame| test(&frame.bitmap)));
        self.raster.as_ref().map_or_else(in_frames, |raster| raster.any(&test))
    }

    /// Whether any pixel is less than opaque.
    pub fn has_transparency(&self) -> Result<bool> {
        let is_opaque = self.raster.as_ref().is_some_and(|raster| !raster.pixel.has_alpha());
        Ok(!is_opaque && self.any(|bitmap| bitmap.any_alpha(|alpha| alpha < 1.0))?)
    }

    pub fn duplicate(&self) -> Result<Self> {
        let frames = self
            .frames
            .iter()
            .map(|frame| Ok(Frame { bitmap: frame.bitmap.duplicate()?, ..*frame }));
        Ok(Self {
            frames: frames.collect::<Result<_>>()?,
            palette: self.palette.as_ref().map(Palette::duplicate).transpose()?,
            raster: self.raster.clone(),
            metadata: self.metadata.clone(),
            ..*self
        })
    }

    /// Replaces each frame's pixels, freeing the old ones as it goes. A raster's bands will pass
    /// through `change` when they are read.
    pub fn map_bitmaps(
        &mut self,
        change: impl Fn(Bitmap) -> Result<Bitmap> + Send + Sync + 'static,
    ) -> Result<()> {
        let frames = std::mem::take(&mut self.frames).into_iter();
        self.frames = frames
            .map(|frame| Ok(Frame { bitmap: change(frame.bitmap)?, ..frame }))
            .collect::<Result<_>>()?;
        self.raster = self.raster.take().map(|raster| raster.map(change)).transpose()?;
        Ok(())
    }
}
