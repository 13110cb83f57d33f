//! How the thing that is recoloured reflects light.

use crate::error::require_fraction;
use crate::{ParameterError, Rgb};

/// A finish, or a blend of finishes. Each number is from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Surface {
    /// How far reflections keep their white.
    pub gloss: f64,
    /// How far they take the colour.
    pub metal: f64,
    /// The interquartile range of its luma on the sRGB curve, or 0 if that is not known. Shading that
    /// is already deep is not deepened.
    pub spread: f64,
}

impl Surface {
    /// Every pixel is a shade of the colour.
    pub const MATTE: Self = Self { gloss: 0.0, metal: 0.0, spread: 0.0 };
    /// Reflections keep their white.
    pub const GLOSS: Self = Self { gloss: 1.0, ..Self::MATTE };
    /// Reflections take the colour.
    pub const METAL: Self = Self { metal: 1.0, ..Self::MATTE };

    pub(super) fn check(&self) -> Result<(), ParameterError> {
        let shares = [self.gloss, self.metal, self.spread];
        shares.into_iter().try_for_each(|share| require_fraction("finish", share))
    }
}

/// How far the chroma of pixels of this colour can be trusted, from 0 for a grey to 1.
pub(super) fn hue_strength(color: Rgb) -> f64 {
    /// A grey has this much from the tint of the light and the noise of a JPEG.
    const GREY_CHROMA: f64 = 0.05;
    /// About that of navy, or of a pastel.
    const CLEAR_CHROMA: f64 = 0.16;
    ((color.chroma() - GREY_CHROMA) / (CLEAR_CHROMA - GREY_CHROMA)).clamp(0.0, 1.0)
}

pub(super) fn lerp(start: f64, end: f64, share: f64) -> f64 {
    (1.0 - share) * start + share * end
}
