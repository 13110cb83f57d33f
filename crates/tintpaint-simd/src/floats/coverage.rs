//! The coverage factors that are read from the pixel itself.

use std::ops::RangeInclusive;

use tintpaint_scalar::Coverage;

use super::hexcone::{Bars, HueFalloff, divide, nearness, unit};
use crate::closed_form::sextants;
use crate::lanes::{Color, Floats, Lanes, per_channel};

#[derive(Clone, Copy, Debug)]
pub(super) struct Selection {
    hue: Option<(f32, HueFalloff)>,
    saturation: Option<Band>,
    value: Option<Band>,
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

impl Selection {
    /// `None` if `coverage` is the same for every pixel.
    pub(super) fn new(coverage: &Coverage) -> Option<Self> {
        let hue = coverage.hue.map(|range| {
            let (center, radius) = range.center_and_radius();
            (sextants(center.degrees()) as f32, HueFalloff::new(radius, range.feather))
        });
        let saturation = coverage.saturation.as_ref().map(Band::new);
        let value = coverage.value.as_ref().map(Band::new);
        (hue.is_some() || saturation.is_some() || value.is_some()).then_some(Self {
            hue,
            saturation,
            value,
        })
    }

    /// Multiplies `coverage` by this selection's factors.
    #[inline(always)]
    pub(super) fn narrow<L: Lanes>(
        self,
        lanes: L,
        white: f32,
        pixel: Color<L>,
        mut coverage: L::Floats,
    ) -> L::Floats {
        let pixel = per_channel!(|i| pixel[i].max(lanes.splat(0.0)));
        let bars = Bars::<L>::of(pixel);
        if let Some((center, falloff)) = self.hue {
            let [grey, colored] = Coverage::CHROMA_RAMP;
            let above_grey = bars.chroma - lanes.splat(grey as f32 * white);
            let colorfulness =
                unit(lanes, above_grey * lanes.splat(1.0 / ((colored - grey) as f32 * white)));
            coverage = coverage
                * colorfulness
                * falloff.weight(lanes, nearness(lanes, bars.hue(lanes, pixel), center));
        }
        if let Some(band) = self.saturation {
            coverage = coverage * band.weight(lanes, divide(lanes, bars.chroma, bars.value), 1.0);
        }
        if let Some(band) = self.value {
            coverage = coverage * band.weight(lanes, bars.value.min(lanes.splat(white)), white);
        }
        coverage
    }
}
