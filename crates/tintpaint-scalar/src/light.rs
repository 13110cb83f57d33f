//! Stored samples, or linear light.

use crate::Rgb;

/// The numbers that filters work on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Light {
    /// The samples as stored.
    #[default]
    Stored,
    /// Linear light: the sRGB curve comes off pixels and paints first, and goes back on last.
    Linear,
}

impl Light {
    /// A colour of this light, on the sRGB curve.
    pub(crate) fn curved(self, color: Rgb) -> Rgb {
        if self == Self::Linear { color.to_srgb() } else { color }
    }
}
