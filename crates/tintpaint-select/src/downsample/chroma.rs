//! A colour less its grey. White light adds nothing to it, and shade only shortens it.

use crate::Levels;

/// In the plane of the hexcone's base, on the sRGB curve. There a paint keeps its hue through light
/// and shade about twice as well as in Oklab, and a JPEG's noise is the same at every level.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Chroma {
    /// Toward red, where 1 is the purest.
    pub(crate) x: f32,
    /// A quarter turn on, between yellow and green.
    pub(crate) y: f32,
}

impl Chroma {
    pub(crate) fn of([r, g, b, _]: Levels) -> Self {
        const SIN_60: f32 = 0.866_025_4;
        Self { x: r - 0.5 * (g + b), y: SIN_60 * (g - b) }
    }

    pub(crate) fn length(self) -> f32 {
        (self.x * self.x + self.y * self.y).sqrt()
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }

    pub(crate) fn times(self, factor: f32) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }

    /// Turned so that `x` runs along a `hue` of length 1, and `y` across it.
    pub(crate) fn against(self, hue: Self) -> Self {
        Self { x: self.x * hue.x + self.y * hue.y, y: self.y * hue.x - self.x * hue.y }
    }
}
