//! The colour that a filter paints with.

use crate::error::require_fraction;
use crate::{Hsv, ParameterError, Rgb, Triangle, TriangleModel};

/// A colour to paint with, made with `Paint::from(rgb)`.
///
/// It is taken through the colour models once, here, rather than at every pixel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Paint {
    rgb: Rgb,
    pub(crate) hsv: Hsv,
    pub(crate) ntsc: Triangle,
}

impl Paint {
    /// The colour itself.
    pub const fn rgb(&self) -> Rgb {
        self.rgb
    }

    pub(crate) fn check(&self) -> Result<(), ParameterError> {
        let channels = self.rgb.to_array();
        channels.into_iter().try_for_each(|channel| require_fraction("a paint's channel", channel))
    }
}

impl From<Rgb> for Paint {
    fn from(rgb: Rgb) -> Self {
        Self { rgb, hsv: rgb.into(), ntsc: TriangleModel::ntsc().coordinates(rgb) }
    }
}
