//! Whole buffers from pixels to a colour model, back, or from one model to another.

mod channels;
mod kernel;
mod runs;
mod scalar;
mod vectors;

use channels::Planes;
pub use channels::{Channels, ChannelsMut, Model};
use runs::{Content, Contents};

use crate::driver::{Tile, drive};
use crate::engine::{Engine, Task};
use crate::lanes::Lanes;
use crate::{Backend, Error, Pixels, PixelsMut, Threads};

/// A low estimate, as the driver wants.
const NANOS_PER_PIXEL: f32 = 0.5;

/// Converts between pixels and the `f32` coordinates of a [`Model`].
///
/// Every 8-bit colour survives the trip to any model and back. Premultiplied pixels give the
/// coordinates of their straight colour.
///
/// ```
/// use tintpaint_simd::{Channels, ChannelsMut, Converter, Layout, Model, Pixels, PixelsMut};
///
/// let mut image = [255u8, 0, 0, 128, 128, 128];
/// let [mut hue, mut saturation, mut value] = [[0.0; 2]; 3];
/// let planes = ChannelsMut::planar(Model::Hsv, [&mut hue, &mut saturation, &mut value], 2, 1)?;
/// Converter::new().to_channels(Pixels::new(&image, 2, 1, Layout::Rgb)?, planes)?;
/// assert!(hue[0] == 0.0 && hue[1].is_nan());
///
/// hue.iter_mut().for_each(|degrees| *degrees -= 120.0);
/// let planes = Channels::planar(Model::Hsv, [&hue, &saturation, &value], 2, 1)?;
/// Converter::new().to_pixels(planes, PixelsMut::new(&mut image, 2, 1, Layout::Rgb)?)?;
/// assert_eq!(image, [0, 0, 255, 128, 128, 128]);
/// # Ok::<(), tintpaint_simd::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Converter {
    engine: Engine,
    threads: Threads,
}

impl Default for Converter {
    fn default() -> Self {
        Self::new()
    }
}

impl Converter {
    /// On the fastest back end of this CPU and the current rayon pool.
    pub fn new() -> Self {
        Self { engine: Engine::fastest(), threads: Threads::default() }
    }

    /// Forces a back end.
    ///
    /// # Errors
    /// [`Error::BackendUnavailable`] if this CPU lacks it.
    pub fn with_backend(self, backend: Backend) -> Result<Self, Error> {
        Ok(Self { engine: backend.engine()?, ..self })
    }

    /// Says which threads do the work.
    #[must_use]
    pub fn with_threads(self, threads: Threads) -> Self {
        Self { threads, ..self }
    }

    /// Writes the coordinates of `source` in the model of `destination`.
    ///
    /// # Errors
    /// [`Error::SizeMismatch`].
    pub fn to_channels(
        self,
        source: Pixels<'_>,
        destination: ChannelsMut<'_>,
    ) -> Result<(), Error> {
        let contents = (Content::Pixels(source.format), Content::Coordinates(destination.model));
        self.run(contents, source.grid.into(), destination.planes)
    }

    /// Writes the colours of `source`, and leaves the alpha of `destination` as it is.
    ///
    /// # Errors
    /// [`Error::SizeMismatch`].
    pub fn to_pixels(self, source: Channels<'_>, destination: PixelsMut<'_>) -> Result<(), Error> {
        let contents = (Content::Coordinates(source.model), Content::Pixels(destination.format));
        self.run(contents, source.planes, destination.grid.into())
    }

    /// Writes the coordinates of `source` in the model of `destination`, without going through RGB.
    ///
    /// # Errors
    /// [`Error::SizeMismatch`].
    pub fn between(self, source: Channels<'_>, destination: ChannelsMut<'_>) -> Result<(), Error> {
        let contents =
            (Content::Coordinates(source.model), Content::Coordinates(destination.model));
        self.run(contents, source.planes, destination.planes)
    }

    fn run(
        self,
        contents: Contents,
        source: Planes<&[u8]>,
        target: Planes<&mut [u8]>,
    ) -> Result<(), Error> {
        let size = source.first.size();
        target.first.require_size("destination", size)?;
        drive((source, target), size, self.threads, NANOS_PER_PIXEL, &|tile| {
            self.engine.run(ConvertTile { contents, tile })
        });
        Ok(())
    }
}

type SourceAndTarget<'a> = (Planes<&'a [u8]>, Planes<&'a mut [u8]>);

struct ConvertTile<'a> {
    contents: Contents,
    tile: Tile<SourceAndTarget<'a>>,
}

impl Task for ConvertTile<'_> {
    fn run_scalar(self) {
        for (source, target) in self.tile {
            scalar::convert(self.contents, &source.into(), &mut target.into());
        }
    }

    fn run_lanes<L: Lanes>(self, lanes: L) {
        for (source, target) in self.tile {
            vectors::convert(lanes, self.contents, source.into(), target.into());
        }
    }
}
