//! The coverage factors that are read from the pixel itself.

use std::ops::RangeInclusive;

use tintpaint_scalar::Coverage;

use super::hexcone::{Extremes, HueFalloff, divide, nearness, unit};
use crate::closed_form::sextants;
use crate::lanes::{Color, Floats, Lanes, per_channel};

/// The `--only` ranges of a [`Coverage`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ranges {
    pub(crate) hue: Option<Hues>,
    saturation: Option<Band>,
    value: Option<Band>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Hues {
    /// In sextants.
    pub(crate) center: f32,
    pub(crate) falloff: HueFalloff,
}

/// All that the ranges read of a pixel.
#[derive(Clone, Copy)]
pub(crate) struct Measures<L: Lanes> {
    pub(crate) value: L::Floats,
    pub(crate) chroma: L::Floats,
    /// In sextants. A grey's may be anything, NaN too.
    pub(crate) hue: L::Floats,
}

impl<L: Lanes> Measures<L> {
    /// A negative channel counts as 0.
    #[inline(always)]
    pub(super) fn of(lanes: L, pixel: Color<L>) -> Self {
        let pixel = per_channel!(|i| pixel[i].max(lanes.splat(0.0)));
        let extremes @ Extremes { value, chroma, .. } = Extremes::<L>::of(pixel);
        Self { value, chroma, hue: extremes.scaled_hue(lanes, pixel) / chroma }
    }
}

/// The levels at which a soft-edged range reaches 0.
#[derive(Clone, Copy, Debug)]
struct Band {
    low: f32,
    high: f32,
}

impl Band {
    fn new(range: &RangeInclusive<f64>) -> Self {
        let edge = Coverage::SOFT_EDGE;
        Self { low: (range.start() - edge) as f32, high: (range.end() + edge) as f32 }
    }

    #[inline(always)]
    fn weight<L: Lanes>(self, lanes: L, level: L::Floats, white: f32) -> L::Floats {
        let inside =
            (level - lanes.splat(self.low * white)).min(lanes.splat(self.high * white) - level);
        unit(lanes, inside * lanes.splat(1.0 / (Coverage::SOFT_EDGE as f32 * white)))
    }
}

impl Hues {
    #[inline(always)]
    fn weight<L: Lanes>(self, lanes: L, pixel: Measures<L>, white: f32) -> L::Floats {
        let [grey, colored] = Coverage::CHROMA_RAMP;
        let above_grey = pixel.chroma - lanes.splat(grey as f32 * white);
        let colorfulness =
            unit(lanes, above_grey * lanes.splat(1.0 / ((colored - grey) as f32 * white)));
        colorfulness * self.falloff.weight(lanes, nearness(lanes, pixel.hue, self.center))
    }
}

impl Ranges {
    /// `None` if `coverage` is the same for every pixel.
    pub(crate) fn new(coverage: &Coverage) -> Option<Self> {
        let hue = coverage.hue.map(|range| {
            let (center, radius) = range.center_and_radius();
            let falloff = HueFalloff::new(radius, range.feather);
            Hues { center: sextants(center.degrees()) as f32, falloff }
        });
        let saturation = coverage.saturation.as_ref().map(Band::new);
        let value = coverage.value.as_ref().map(Band::new);
        coverage.has_ranges().then_some(Self { hue, saturation, value })
    }

    /// How far the product of the factors can be off.
    pub(crate) fn error(self) -> f64 {
        // A level and an edge are each rounded once, and the soft edge magnifies that.
        let band = f64::from(f32::EPSILON) / Coverage::SOFT_EDGE;
        let bands = self.saturation.iter().chain(&self.value).count();
        band * bands as f64 + self.hue.map_or(0.0, |hue| hue.falloff.error())
    }

    /// Multiplies each of some vectors' coverages by the factors of its pixels.
    #[inline(always)]
    pub(crate) fn narrow<L: Lanes, const N: usize>(
        self,
        lanes: L,
        white: f32,
        pixels: [Measures<L>; N],
        mut coverages: [L::Floats; N],
    ) -> [L::Floats; N] {
        if let Some(hues) = self.hue {
            for i in 0..N {
                coverages[i] = coverages[i] * hues.weight(lanes, pixels[i], white);
            }
        }
        if let Some(band) = self.saturation {
            for i in 0..N {
                let saturation = divide(lanes, pixels[i].chroma, pixels[i].value);
                coverages[i] = coverages[i] * band.weight(lanes, saturation, 1.0);
            }
        }
        if let Some(band) = self.value {
            for i in 0..N {
                let value = pixels[i].value.min(lanes.splat(white));
                coverages[i] = coverages[i] * band.weight(lanes, value, white);
            }
        }
        coverages
    }
}
