//! What a picture's numbers stand for, and its pixels as a selection reads them.

use std::sync::Arc;

use tintpaint_codecs::picture::{Bitmap, Levels, Picture, range};
use tintpaint_scalar::Rgb;
use tintpaint_select::Source;
use tintpaint_simd::{Painter, Pixels, Rect};

use super::space::Space;
use crate::pipeline::{Views, read_straight};
use crate::{Recipe, Result, Selection};

#[derive(Clone)]
pub struct Interpretation {
    pub(super) space: Arc<Space>,
    /// Whether colours are taken as the picture's own numbers.
    pub(super) is_raw: bool,
    /// Whether the samples have video's narrow range.
    pub(super) narrow: bool,
    pub(super) no_data: Option<f32>,
}

impl Interpretation {
    pub(super) fn of(picture: &Picture, raw_colors: bool) -> Self {
        Self::in_space(Space::shared(&picture.metadata), raw_colors).for_picture(picture)
    }

    pub(super) const fn in_space(space: Arc<Space>, is_raw: bool) -> Self {
        Self { space, is_raw, narrow: false, no_data: None }
    }

    /// For a `picture` in the same space.
    pub(super) fn for_picture(&self, picture: &Picture) -> Self {
        let narrow = picture.metadata.coding.is_narrow() && !self.is_raw;
        Self { narrow, no_data: picture.no_data, ..self.clone() }
    }

    fn is_srgb(&self) -> bool {
        self.is_raw || matches!(*self.space, Space::Srgb | Space::Unknown)
    }

    /// Whether a screen can take the numbers as they are.
    pub fn is_plain(&self) -> bool {
        self.is_srgb() && !self.narrow && self.no_data.is_none()
    }

    pub fn to_srgb(&self, levels: &mut [Levels]) {
        if !self.is_srgb() {
            self.space.convert(levels, false);
        }
    }

    fn stored(&self, srgb: Rgb) -> Rgb {
        if self.is_raw { srgb } else { self.space.paint(srgb) }
    }

    fn is_linear(&self) -> bool {
        matches!(*self.space, Space::Linear(_))
    }

    /// The recipe's painter for these numbers, which is right unless it selects or measures.
    pub(super) fn unmeasured(&self, recipe: &Recipe) -> Result<Painter> {
        recipe.unmeasured(&|paint| self.stored(paint), self.is_linear())
    }

    /// The recipe's painters for these numbers: one for each layer of a `selection`.
    pub fn painters(&self, recipe: &Recipe, selection: &Selection) -> Result<Vec<Painter>> {
        recipe.painters(&|paint| self.stored(paint), self.is_linear(), selection)
    }

    pub fn read<'a>(&'a self, bitmap: &'a Bitmap) -> Shown<'a> {
        Shown { bitmap, colors: bitmap.as_pixels(), interpretation: self }
    }
}

/// A bitmap in full range, and clear where it has no data.
pub struct Shown<'a> {
    bitmap: &'a Bitmap,
    /// The quicker way to read it, unless it is grey.
    colors: Option<Pixels<'a>>,
    interpretation: &'a Interpretation,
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
        if let Some(no_data) = self.interpretation.no_data {
            // The two ways to read a code may differ in the last bit.
            let is_marker = |level: &f32| (level - no_data).abs() <= no_data.abs() * f32::EPSILON;
            let holes = levels.iter_mut().filter(|pixel| pixel[..3].iter().all(is_marker));
            holes.for_each(|pixel| pixel[3] = 0.0);
        }
        if self.interpretation.narrow {
            range::widen_levels(levels, self.bitmap.pixel.depth);
        }
    }

    fn expect(&self, block: Rect) {
        if let Some(colors) = &self.colors {
            colors.warm(block);
        }
    }

    fn to_srgb(&self, levels: &mut [Levels]) {
        self.interpretation.to_srgb(levels);
    }

    fn stored(&self, srgb: Rgb) -> Rgb {
        self.interpretation.stored(srgb)
    }
}
