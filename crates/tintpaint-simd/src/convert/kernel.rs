//! The models without branches.
//!
//! All three share the hexcone's hue, and each has two levels that fix the largest and the smallest
//! channel. So each direction has a half that is the same for every model.

use super::Model;
use crate::floats::hexcone::{Extremes, nearness, unit};
use crate::lanes::{Color, Floats, Lanes, per_channel};

/// Toward a model, the shared half: hue in sextants times chroma, value and whiteness.
#[inline(always)]
pub(super) fn measure<L: Lanes>(lanes: L, color: Color<L>) -> Color<L> {
    let extremes = Extremes::<L>::of(color);
    [extremes.scaled_hue(lanes, color), extremes.value, extremes.whiteness]
}

/// Toward a model, from what [`measure`] gives on a scale up to `white`.
#[inline(always)]
pub(super) fn to_coordinates<L: Lanes>(
    lanes: L,
    model: Model,
    white: f32,
    [scaled_hue, value, whiteness]: Color<L>,
) -> Color<L> {
    let (zero, chroma) = (lanes.splat(0.0), value - whiteness);
    let signed = scaled_hue * lanes.splat(60.0) / chroma;
    let degrees = scaled_hue
        .if_below(zero, signed + lanes.splat(360.0), signed)
        .min(lanes.splat(360f32.next_down()));
    let hue = zero.if_below(chroma, degrees, lanes.splat(f32::NAN));
    let (full, scale) = (lanes.splat(white), lanes.splat(1.0 / white));
    match model {
        Model::Hsv => [hue, ratio(lanes, chroma, value), value * scale],
        Model::Hwb => [hue, whiteness * scale, (full - value) * scale],
        Model::Hsl => {
            let (above_black, below_white) =
                (value + whiteness, (full - value) + (full - whiteness));
            [
                hue,
                ratio(lanes, chroma, above_black.min(below_white)),
                above_black * lanes.splat(0.5 / white),
            ]
        }
    }
}

/// 0 where the denominator is.
#[inline(always)]
fn ratio<L: Lanes>(lanes: L, numerator: L::Floats, denominator: L::Floats) -> L::Floats {
    let zero = lanes.splat(0.0);
    zero.if_below(denominator.abs(), numerator / denominator, zero)
}

/// From a model: hue in sextants from −3 to 3 or NaN, value and chroma.
#[inline(always)]
pub(super) fn from_coordinates<L: Lanes>(
    lanes: L,
    model: Model,
    [degrees, first, second]: Color<L>,
) -> Color<L> {
    // Adding and taking away 1.5 · 2^23 rounds to a whole number.
    let rounder = lanes.splat(12_582_912.0);
    let whole_turns = (degrees * lanes.splat(1.0 / 360.0) + rounder) - rounder;
    let hue = (degrees - whole_turns * lanes.splat(360.0)) * lanes.splat(1.0 / 60.0);
    let (zero, one) = (lanes.splat(0.0), lanes.splat(1.0));
    match model {
        Model::Hsv => [hue, second, first * second],
        Model::Hwb => {
            let total = first + second;
            [hue, total.if_below(one, one - second, first / total), (one - total).max(zero)]
        }
        Model::Hsl => {
            let half_chroma = if_hued(lanes, degrees, first * second.min(one - second));
            [hue, second + half_chroma, half_chroma + half_chroma]
        }
    }
}

#[inline(always)]
fn if_hued<L: Lanes>(lanes: L, hue: L::Floats, chroma: L::Floats) -> L::Floats {
    hue.abs().if_below(lanes.splat(f32::INFINITY), chroma, lanes.splat(0.0))
}

/// From a model, the shared half. A channel is largest within a sextant of its own hue and falls
/// over the next one. With no hue, the clamp turns NaN into no fall at all.
#[inline(always)]
pub(super) fn to_color<L: Lanes>(lanes: L, [hue, value, chroma]: Color<L>) -> Color<L> {
    let two = lanes.splat(2.0);
    // Red is at 0, so the way to it never passes the wrap at 3.
    let falls = [
        hue.abs() - lanes.splat(1.0),
        two - nearness(lanes, hue, 2.0),
        two - nearness(lanes, hue, -2.0),
    ];
    per_channel!(|i| value - chroma * unit(lanes, falls[i]))
}

/// What [`measure`] would give for the colour at these coordinates.
#[inline(always)]
pub(super) fn as_measured<L: Lanes>(lanes: L, model: Model, coordinates: Color<L>) -> Color<L> {
    let [hue, value, chroma] = from_coordinates(lanes, model, coordinates);
    let whiteness = value - if_hued(lanes, hue, chroma);
    [hue * (value - whiteness), value, whiteness]
}
