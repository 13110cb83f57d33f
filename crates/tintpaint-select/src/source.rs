//! Where pixels come from.

use std::ops::Range;

use tintpaint_scalar::Rgb;
use tintpaint_simd::{Pixels, Rect};

/// Red, green, blue and straight alpha, with white at 1.
pub type Levels = [f32; 4];

/// An image to read. [`Pixels`] is one, in sRGB.
pub trait Source: Sync {
    /// The width and the height in pixels.
    fn size(&self) -> (usize, usize);

    /// Fills `levels` with the pixels from `x` on in row `y`, as stored. They are all in the image.
    fn read(&self, x: usize, y: usize, levels: &mut [Levels]);

    /// Hears that a small block is about to be read, so that its rows can be fetched together.
    fn expect(&self, _block: Rect) {}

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

    fn expect(&self, block: Rect) {
        self.warm(block);
    }
}

/// Whether a pixel has a colour that shows.
pub(crate) fn shows([r, g, b, alpha]: Levels) -> bool {
    alpha > 0.0 && (r + g + b).is_finite()
}

pub(crate) fn block(xs: &Range<usize>, ys: &Range<usize>) -> Rect {
    Rect { x: xs.start, y: ys.start, width: xs.len(), height: ys.len() }
}

pub(crate) fn pixel_at(source: &dyn Source, (x, y): (usize, usize)) -> Levels {
    let mut pixel = [[0.0; 4]];
    source.read(x, y, &mut pixel);
    pixel[0]
}
