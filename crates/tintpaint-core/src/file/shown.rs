//! A picture's pixels as the select crate reads and paints them.

use std::ops::Range;
use std::sync::Arc;

use tintpaint_codecs::picture::{Bitmap, Levels, Picture, range};
use tintpaint_scalar::Rgb;
use tintpaint_select::{Source, Target};
use tintpaint_simd::{Mask, Painter, Pixels, Rect};

use super::space::Space;
use crate::views::Views;

/// What a picture's numbers stand for.
pub(crate) struct Meaning {
    pub(super) space: Arc<Space>,
    pub(super) narrow: bool,
    pub(super) no_data: Option<f32>,
}

impl Meaning {
    pub(super) fn of(picture: &Picture, raw_colors: bool) -> Self {
        Self {
            space: if raw_colors {
                Arc::new(Space::Srgb)
            } else {
                Space::shared(&picture.metadata)
            },
            narrow: picture.metadata.coding.is_narrow() && !raw_colors,
            no_data: picture.no_data,
        }
    }

    fn is_srgb(&self) -> bool {
        matches!(*self.space, Space::Srgb | Space::Unknown)
    }

    /// Whether a screen can take the numbers as they are.
    #[cfg(feature = "cli")]
    pub(crate) fn is_plain(&self) -> bool {
        self.is_srgb() && !self.narrow && self.no_data.is_none()
    }

    pub(crate) fn to_srgb(&self, levels: &mut [Levels]) {
        if !self.is_srgb() {
            self.space.convert(levels, false);
        }
    }

    pub(crate) fn read<'a>(&'a self, bitmap: &'a Bitmap) -> Shown<'a> {
        Shown { bitmap, colors: bitmap.as_pixels(), meaning: self }
    }
}

/// A bitmap in full range, and clear where it has no data.
pub(crate) struct Shown<'a> {
    bitmap: &'a Bitmap,
    /// The quicker way to read it, unless it is grey.
    colors: Option<Pixels<'a>>,
    meaning: &'a Meaning,
}

impl Source for Shown<'_> {
    fn size(&self) -> (usize, usize) {
        self.bitmap.size()
    }

    fn read(&self, x: usize, y: usize, levels: &mut [Levels]) {
        match &self.colors {
            Some(colors) => colors.read(x, y, levels),
            None => read_straight(self.bitmap, x, y, levels),
        }
        if let Some(no_data) = self.meaning.no_data {
            // The two ways to read a code may differ in the last bit.
            let is_marker = |level: &f32| (level - no_data).abs() <= no_data.abs() * f32::EPSILON;
            let holes = levels.iter_mut().filter(|pixel| pixel[..3].iter().all(is_marker));
            holes.for_each(|pixel| pixel[3] = 0.0);
        }
        if self.meaning.narrow {
            range::widen_levels(levels, self.bitmap.pixel.depth);
        }
    }

    fn expect(&self, block: Rect) {
        self.colors.iter().for_each(|colors| colors.warm(block));
    }

    fn to_srgb(&self, levels: &mut [Levels]) {
        self.meaning.to_srgb(levels);
    }

    fn stored(&self, srgb: Rgb) -> Rgb {
        self.meaning.space.paint(srgb)
    }
}

fn read_straight(bitmap: &Bitmap, x: usize, y: usize, levels: &mut [Levels]) {
    bitmap.read_levels(y * bitmap.width + x, levels);
    for pixel in levels.iter_mut().filter(|pixel| bitmap.pixel.premultiplied && pixel[3] > 0.0) {
        *pixel = scaled(*pixel, 1.0 / pixel[3]);
    }
}

/// A bitmap that has no view in the vector engine.
pub(super) struct Greys<'a>(pub(super) &'a mut Bitmap);

impl Source for Greys<'_> {
    fn size(&self) -> (usize, usize) {
        self.0.size()
    }

    fn read(&self, x: usize, y: usize, levels: &mut [Levels]) {
        read_straight(self.0, x, y, levels);
    }
}

impl Target for Greys<'_> {
    fn write(&mut self, x: usize, y: usize, levels: &[Levels]) {
        for (index, &pixel) in (y * self.0.width + x..).zip(levels) {
            let pixel = if self.0.pixel.premultiplied { scaled(pixel, pixel[3]) } else { pixel };
            self.0.write_levels(index, &[pixel]);
        }
    }

    fn paint(
        &mut self,
        rows: Range<usize>,
        painter: &Painter,
        mask: Mask<'_>,
    ) -> Result<(), tintpaint_simd::Error> {
        self.0.paint(rows, painter, Some(mask))
    }
}

fn scaled([r, g, b, alpha]: Levels, factor: f32) -> Levels {
    [r * factor, g * factor, b * factor, alpha]
}
