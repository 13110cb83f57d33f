//! The models without branches.
//!
//! All three share the hexcone's hue, and each has two levels that fix the tallest and the shortest
//! channel. So every conversion goes through a [`Slice`], which is just that.

use super::Model;
use crate::floats::hexcone::{Bars, nearness, unit};
use crate::lanes::{Color, Floats, Lanes, per_channel};

/// A hue in degrees, NaN for none, and the place in that hue's slice of the hexcone.
#[derive(Clone, Copy)]
pub(super) struct Slice<L: Lanes> {
    hue: L::Floats,
    bars: Bars<L>,
    /// The scale of `bars`.
    white: f32,
}

/// 0 where the denominator is.
#[inline(always)]
fn ratio<L: Lanes>(lanes: L, numerator: L::Floats, denominator: L::Floats) -> L::Floats {
    let zero = lanes.splat(0.0);
    zero.if_below(denominator.abs(), numerator / denominator, zero)
}

/// Degrees as sextants from −3 to 3.
#[inline(always)]
fn to_sextants<L: Lanes>(lanes: L, degrees: L::Floats) -> L::Floats {
    // Adding and taking away 1.5 · 2^23 rounds to a whole number.
    let rounder = lanes.splat(12_582_912.0);
    let whole_turns = (degrees * lanes.splat(1.0 / 360.0) + rounder) - rounder;
    (degrees - whole_turns * lanes.splat(360.0)) * lanes.splat(1.0 / 60.0)
}

/// The reverse of [`to_sextants`], or NaN where `chroma` is not above 0.
#[inline(always)]
fn to_degrees<L: Lanes>(lanes: L, sextants: L::Floats, chroma: L::Floats) -> L::Floats {
    let (zero, signed) = (lanes.splat(0.0), sextants * lanes.splat(60.0));
    let degrees = signed + signed.if_below(zero, lanes.splat(360.0), zero);
    zero.if_below(chroma, degrees.min(lanes.splat(360f32.next_down())), lanes.splat(f32::NAN))
}

impl<L: Lanes> Slice<L> {
    #[inline(always)]
    pub(super) fn from_color(lanes: L, white: f32, color: Color<L>) -> Self {
        let bars = Bars::<L>::of(color);
        Self {
            hue: to_degrees(lanes, bars.arc(lanes, color) / bars.chroma, bars.chroma),
            bars,
            white,
        }
    }

    /// A channel is tallest within a sextant of its own hue and falls over the next one. With no
    /// hue, the clamp turns NaN into no fall at all.
    #[inline(always)]
    pub(super) fn to_color(self, lanes: L) -> Color<L> {
        let hue = to_sextants(lanes, self.hue);
        per_channel!(|i| {
            let fall = unit(lanes, lanes.splat(2.0) - nearness(lanes, hue, [0.0, 2.0, -2.0][i]));
            self.bars.value - self.bars.chroma * fall
        })
    }

    #[inline(always)]
    pub(super) fn from_coordinates(lanes: L, model: Model, [hue, first, second]: Color<L>) -> Self {
        let (zero, one) = (lanes.splat(0.0), lanes.splat(1.0));
        let (value, chroma) = match model {
            Model::Hsv => (second, first * second),
            Model::Hwb => {
                let total = first + second;
                (total.if_below(one, one - second, first / total), (one - total).max(zero))
            }
            Model::Hsl => {
                let half_chroma = hue.abs().if_below(
                    lanes.splat(f32::INFINITY),
                    first * second.min(one - second),
                    zero,
                );
                (second + half_chroma, half_chroma + half_chroma)
            }
        };
        Self { hue, bars: Bars { value, whiteness: value - chroma, chroma }, white: 1.0 }
    }

    /// With the hue as a buffer must hold it: on the circle, and NaN exactly for the greys.
    #[inline(always)]
    pub(super) fn normalized(self, lanes: L) -> Self {
        let Bars { value, chroma, .. } = self.bars;
        let chroma = self.hue.abs().if_below(lanes.splat(f32::INFINITY), chroma, lanes.splat(0.0));
        let hue = to_degrees(lanes, to_sextants(lanes, self.hue), chroma.abs());
        Self { hue, bars: Bars { value, whiteness: value - chroma, chroma }, ..self }
    }

    #[inline(always)]
    pub(super) fn to_coordinates(self, lanes: L, model: Model) -> Color<L> {
        let Bars { value, whiteness, chroma } = self.bars;
        let (white, scale) = (lanes.splat(self.white), lanes.splat(1.0 / self.white));
        match model {
            Model::Hsv => [self.hue, ratio(lanes, chroma, value), value * scale],
            Model::Hwb => [self.hue, whiteness * scale, (white - value) * scale],
            Model::Hsl => {
                let (above_black, below_white) =
                    (value + whiteness, (white - value) + (white - whiteness));
                [
                    self.hue,
                    ratio(lanes, chroma, above_black.min(below_white)),
                    above_black * lanes.splat(0.5 / self.white),
                ]
            }
        }
    }
}
