//! How much of a chain's result each pixel takes.

use std::ops::RangeInclusive;

use crate::error::{require_finite, require_fraction, require_hue_distance, require_interval};
use crate::hue::falloff;
use crate::{Hsv, Hue, Paint, ParameterError, Rgb};

/// Where a chain lands: a product of factors, each read from the pixel before any filter.
///
/// The default covers every pixel fully.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coverage {
    /// The same factor for every pixel, 0 to 1.
    pub strength: f64,
    /// Only these hues, and never a near-grey, whose hue is mostly noise.
    pub hue: Option<HueRange>,
    /// Only these HSV saturations.
    pub saturation: Option<RangeInclusive<f64>>,
    /// Only these HSV values.
    pub value: Option<RangeInclusive<f64>>,
    /// Never these exact colours, compared as 8-bit codes.
    pub kept: Vec<Rgb>,
}

/// An arc of the colour circle with soft ends.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct HueRange {
    /// Where the arc starts, in degrees.
    pub start: f64,
    /// Where it ends, going up from `start`: 340 to 20 crosses red, 0 to 360 is the whole circle.
    pub end: f64,
    /// Coverage fades to nothing over this many degrees outside the arc.
    pub feather: f64,
}

impl Coverage {
    /// Coverage fades to nothing over this much saturation or value outside a range.
    pub const SOFT_EDGE: f64 = 0.05;
    /// A hue range starts to cover at the first of these chromas, and covers fully at the second.
    pub const CHROMA_RAMP: [f64; 2] = [0.02, 0.06];

    /// The coverage of one pixel, 0 to 1. A value above 1 counts as 1, a negative channel as 0.
    pub fn of(&self, pixel: Rgb) -> f64 {
        if self.keeps(pixel) {
            return 0.0;
        }
        let pixel = pixel.map(|channel| channel.max(0.0));
        let Hsv { hue, saturation, value } = pixel.into();
        let [grey, colored] = Self::CHROMA_RAMP;
        let hue_factor = self.hue.map_or(1.0, |range| {
            let colorfulness = ((pixel.chroma() - grey) / (colored - grey)).clamp(0.0, 1.0);
            hue.map_or(0.0, |hue| range.covers(hue) * colorfulness)
        });
        self.strength
            * hue_factor
            * inside(self.saturation.as_ref(), saturation)
            * inside(self.value.as_ref(), value.min(1.0))
    }

    /// Whether the pixel has one of the kept colours.
    pub fn keeps(&self, pixel: Rgb) -> bool {
        self.kept.iter().any(|kept| kept.codes() == pixel.codes())
    }

    /// Whether there is any range of hue, saturation or value.
    pub const fn has_ranges(&self) -> bool {
        self.hue.is_some() || self.saturation.is_some() || self.value.is_some()
    }

    /// Whether every pixel is covered fully.
    pub fn is_full(&self) -> bool {
        *self == Self::default()
    }

    pub(crate) fn check(&self) -> Result<(), ParameterError> {
        require_fraction("strength", self.strength)?;
        self.kept.iter().try_for_each(|&color| Paint::from(color).check())?;
        if let Some(range) = self.hue {
            require_finite("only-hue", range.start)?;
            require_finite("only-hue", range.end)?;
            require_hue_distance("feather", range.feather)?;
        }
        require_interval("only-saturation", self.saturation.as_ref())?;
        require_interval("only-value", self.value.as_ref())
    }
}

impl Default for Coverage {
    fn default() -> Self {
        Self { strength: 1.0, hue: None, saturation: None, value: None, kept: Vec::new() }
    }
}

fn inside(range: Option<&RangeInclusive<f64>>, level: f64) -> f64 {
    range.map_or(1.0, |range| {
        falloff((range.start() - level).max(level - range.end()), Coverage::SOFT_EDGE)
    })
}

impl HueRange {
    /// The arc from `start` up to `end`, with a feather of 15 degrees.
    pub const fn new(start: f64, end: f64) -> Self {
        Self { start, end, feather: 15.0 }
    }

    /// The middle of the arc, and the degrees from there to either end.
    pub fn center_and_radius(self) -> (Hue, f64) {
        let [start, end] = [self.start, self.end].map(|angle| Hue::from_degrees(angle).degrees());
        let whole_circle = self.end - self.start >= 360.0;
        let radius =
            if whole_circle { 180.0 } else { Hue::from_degrees(end - start).degrees() / 2.0 };
        (Hue::from_degrees(start + radius), radius)
    }

    fn covers(self, hue: Hue) -> f64 {
        let (center, radius) = self.center_and_radius();
        falloff(hue.distance(center) - radius, self.feather)
    }
}
