//! Where pixels come from.

use tintpaint_scalar::Rgb;
use tintpaint_simd::Pixels;

/// Red, green, blue and straight alpha, with white at 1.
pub type Levels = [f32; 4];

/// An image to read. [`Pixels`] is one, in sRGB.
pub trait Source: Sync {
    /// The width and the height in pixels.
    fn size(&self) -> (usize, usize);

    /// Fills `levels` with the pixels from `x` on in row `y`, as stored. They are all in the image.
    fn read(&self, x: usize, y: usize, levels: &mut [Levels]);

    /// Converts stored colours to sRGB, in which they are judged. Edges are unmixed as stored.
    fn to_srgb(&self, _levels: &mut [Levels]) {}

    /// The way back, for a colour that is asked for.
    fn stored(&self, srgb: Rgb) -> Rgb {
        srgb
    }
}

impl Source for Pixels<'_> {
    fn size(&self) -> (usize, usize) {
        Self::size(self)
    }

    fn read(&self, x: usize, y: usize, levels: &mut [Levels]) {
        Self::read(self, x, y, levels);
    }
}

/// Whether a pixel has a colour that shows.
pub(crate) fn shows([r, g, b, alpha]: Levels) -> bool {
    alpha > 0.0 && (r + g + b).is_finite()
}
