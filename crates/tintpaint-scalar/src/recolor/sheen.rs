//! Telling the white of a reflection from the coloured body beneath it.

use super::ramp::{ONE_CODE, Ramp};
use super::surface::{Surface, hue_strength, lerp};
use crate::Rgb;

/// How a [`Recolor`](crate::Recolor) finds a pixel's sheen, on the sRGB curve.
///
/// White has no chroma, so a pixel's chroma along the old colour's is its *amount* of that colour. The
/// amount says how much luma the body can have, and the rest is sheen.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Sheen {
    /// The weights of red and blue, each less green, that give the amount.
    pub along: [f64; 2],
    /// Those that give the chroma at a right angle to it, in the same unit.
    pub across: [f64; 2],
    /// The least luma of the body, for an amount of 1.
    pub min_body: f64,
    /// The most, for an amount of 1.
    pub max_body: f64,
    /// The weight of a bump that adds to the most at middling amounts, as on the curve white takes
    /// chroma away faster than it covers the body. A mere trace gains nothing, so a tinged tyre stays.
    pub faint_body: f64,
    /// What the body may have beyond that, whatever the amount. It is all that a grey goes by.
    pub grey_body: f64,
    /// The most white that a pixel can lack, for an amount of 1. The typical colour has some sheen
    /// itself, so a purer pixel has a negative one.
    pub max_deficit: f64,
    /// How far a pixel with none of the colour stays as it is, from 0 to 1.
    pub fading: f64,
}

/// What one pixel is made of.
pub(super) struct Split {
    /// In luma.
    pub(super) sheen: f64,
    /// How far it lacks even a trace of the colour.
    pub(super) bare: f64,
    /// The share of its chroma that stays: none within 45° of the old hue, where it would show as a
    /// blotch, and all from 90°, where it is something else's.
    pub(super) other_hue: f64,
}

/// Light seldom lifts a body further above its median, so on a grey the rest is sheen.
const MAX_GREY_LIGHT: f64 = 1.4;
/// The amount's noise becomes noise in luma, the more so as a faint chroma drives a large change. This
/// much of the square of that gain is read as shading rather than sheen.
const NOISE_ALLOWANCE: f64 = 0.05;
/// With more, the change would fade too steeply to hide a selection's border.
const MAX_ALLOWANCE: f64 = 2.0;
/// With more, the body would fall somewhere as the amount rose.
const FAINT_GAIN: f64 = 5.0;
/// The share of a colour's whiteness that is taken to be sheen rather than pigment.
const TYPICAL_SHEEN: f64 = 0.5;

impl Sheen {
    /// An amount that exceeds the sheen by less than this is only a trace of the colour.
    pub const TRACE: f64 = 0.2;

    pub(super) fn new(from: Rgb, ramp: &Ramp, Surface { gloss, .. }: Surface) -> Self {
        let (to, pivot, hued) = (Rgb::from(ramp.to), ramp.pivot, gloss * hue_strength(from));
        let [r, g, b] = from.map(|level| level - (from.r + from.g + from.b) / 3.0).to_array();
        let scale = if hued > 0.0 { 1.0 / (r * r + g * g + b * b) } else { 0.0 };
        let gain = (to.luma() - pivot) / from.chroma().max(ONE_CODE);
        let allowance = (NOISE_ALLOWANCE * gain * gain).min(MAX_ALLOWANCE);
        Self {
            along: [r * scale, b * scale],
            across: [g - b, r - g].map(|weight| weight * scale / 3f64.sqrt()),
            min_body: hued * pivot / (1.0 + allowance),
            max_body: hued * pivot * (1.0 + allowance),
            faint_body: hued * pivot * FAINT_GAIN,
            grey_body: (1.0 - hued) * lerp(pivot + ramp.light_room, MAX_GREY_LIGHT * pivot, gloss),
            max_deficit: TYPICAL_SHEEN * from.min().min(to.min()).max(0.0),
            fading: hued,
        }
    }

    pub(super) fn split(&self, Rgb { r, g, b }: Rgb, luma: f64) -> Split {
        let [along, across] = [self.along, self.across].map(|w| w[0] * (r - g) + w[1] * (b - g));
        let amount = along.max(0.0);
        let bump = amount * (1.0 - amount).max(0.0).powi(2);
        let max_body = amount * (self.max_body + self.faint_body * bump) + self.grey_body;
        let body = luma.max(amount * self.min_body).min(max_body);
        let sheen = (luma - body).max(-amount * self.max_deficit);
        let unless = |share: f64| self.fading * (1.0 - share).clamp(0.0, 1.0);
        Split {
            sheen,
            bare: unless((amount - sheen) / Self::TRACE),
            other_hue: unless(amount / across.abs().max(f64::MIN_POSITIVE)),
        }
    }
}
