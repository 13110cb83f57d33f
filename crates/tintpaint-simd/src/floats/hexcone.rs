//! Hexcone geometry without branches, shared by filters, coverage and conversions.
//!
//! Hue is measured in sextants from red, −3 to 3.

use tintpaint_scalar::Rgb;

use crate::lanes::{Bits, Color, Floats, Lanes};

/// The largest and the smallest channel, and their difference.
#[derive(Clone, Copy)]
pub(crate) struct Extremes<L: Lanes> {
    pub(crate) value: L::Floats,
    pub(crate) whiteness: L::Floats,
    pub(crate) chroma: L::Floats,
}

impl<L: Lanes> Extremes<L> {
    #[inline(always)]
    pub(crate) fn of([r, g, b]: Color<L>) -> Self {
        let (value, whiteness) = (r.max(g).max(b), r.min(g).min(b));
        Self { value, whiteness, chroma: value - whiteness }
    }

    /// Hue times chroma, which needs no division.
    ///
    /// On the way from red to cyan the channels move one at a time, each by the chroma, so their
    /// total movement is the distance from red. Green above blue says which way round.
    #[inline(always)]
    pub(crate) fn scaled_hue(self, lanes: L, [r, g, b]: Color<L>) -> L::Floats {
        let distance = (self.value - r) + (g - self.whiteness) + (b - self.whiteness);
        (distance.as_bits() | ((g - b).as_bits() & lanes.splat_bits(1 << 31))).as_floats()
    }

    /// 0 for a grey.
    #[inline(always)]
    pub(crate) fn hue(self, lanes: L, color: Color<L>) -> L::Floats {
        divide(lanes, self.scaled_hue(lanes, color), self.chroma)
    }
}

/// Divides by a number that is not negative, and is 0 only if the numerator is.
#[inline(always)]
pub(crate) fn divide<L: Lanes>(
    lanes: L,
    numerator: L::Floats,
    denominator: L::Floats,
) -> L::Floats {
    numerator / denominator.max(lanes.splat(f32::MIN_POSITIVE))
}

/// How far `hue` is from the point opposite `center`: 3 at `center`, falling to 0.
#[inline(always)]
pub(crate) fn nearness<L: Lanes>(lanes: L, hue: L::Floats, center: f32) -> L::Floats {
    ((hue - lanes.splat(center)).abs() - lanes.splat(3.0)).abs()
}

/// 1 within a radius of some hue, falling to 0 over a feather.
#[derive(Clone, Copy, Debug)]
pub(crate) struct HueFalloff {
    /// The [`nearness`] at which the weight reaches 0.
    edge: f32,
    steepness: f32,
}

impl HueFalloff {
    /// How far a nearness can be from the edge that it should be on, in sextants. The hue, the centre
    /// and the edge are below 4, and each is rounded by 1.2e-7. A difference below 8 adds 2.4e-7.
    const HUE_ERROR: f64 = 6e-7;
    /// A narrower feather, in sextants, would be mostly that error. It is a hard edge.
    const MIN_FEATHER: f64 = 1e-6;

    pub(crate) fn new(radius_degrees: f64, feather_degrees: f64) -> Self {
        // A hard edge moves out a little, since a hue that is right on it must be inside.
        let (radius, feather) = match feather_degrees / 60.0 {
            ..Self::MIN_FEATHER => {
                (radius_degrees / 60.0 + Self::MIN_FEATHER, Self::MIN_FEATHER / 10.0)
            }
            feather => (radius_degrees / 60.0, feather),
        };
        Self { edge: (3.0 - radius - feather) as f32, steepness: (1.0 / feather) as f32 }
    }

    /// The [`nearness`] at which the weight is 0, and that at which it is 1.
    pub(crate) fn ends(self) -> [f32; 2] {
        [self.edge, self.edge + 1.0 / self.steepness]
    }

    /// How far a weight can be off. A hard edge is a jump, at which no bound is promised.
    pub(crate) fn error(self) -> f64 {
        let steepness = f64::from(self.steepness);
        if steepness > 2.0 / Self::MIN_FEATHER { 0.0 } else { Self::HUE_ERROR * steepness }
    }

    /// 0 for NaN.
    #[inline(always)]
    pub(crate) fn weight<L: Lanes>(self, lanes: L, nearness: L::Floats) -> L::Floats {
        unit(lanes, (nearness - lanes.splat(self.edge)) * lanes.splat(self.steepness))
    }
}

/// Clamps to 0..=1.
#[inline(always)]
pub(crate) fn unit<L: Lanes>(lanes: L, level: L::Floats) -> L::Floats {
    level.clamp(lanes.splat(0.0), lanes.splat(1.0))
}

/// Written around green, so that a grey gives its own level with no rounding error.
#[inline(always)]
pub(crate) fn luma<L: Lanes>(lanes: L, [r, g, b]: Color<L>) -> L::Floats {
    let [red, _, blue] = Rgb::LUMA_WEIGHTS;
    g + (lanes.splat(red as f32) * (r - g) + lanes.splat(blue as f32) * (b - g))
}
