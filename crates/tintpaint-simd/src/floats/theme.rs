//! The kernel of `Theme`, in the steps of the scalar crate: to Oklab, toward the palette, and back.
//!
//! Each step is a long chain of dependent instructions. So each is a stage of its own, in which the
//! processor overlaps neighbouring vectors.

use tintpaint_scalar::{Light, Oklab};

use super::curve::{ToLinear, ToSrgb};
use super::hexcone::{Extremes, divide, unit};
use super::kernel::{Kernel, KernelUser, clamped, to_f32};
use crate::lanes::{Bits, Color, Floats, Lanes, per_channel};

type Settings = tintpaint_scalar::Theme;

#[derive(Clone, Debug)]
pub(super) struct Theme {
    /// Lightness, `a` and `b` of each colour, the darkest first.
    anchors: Vec<[f32; 3]>,
    linear: bool,
}

impl Theme {
    pub(super) fn new(theme: &Settings) -> Self {
        let anchors = theme.anchors().iter().map(|at| to_f32([at.lightness, at.a, at.b]));
        Self { anchors: anchors.collect(), linear: theme.light() == Light::Linear }
    }

    pub(super) fn give(&self, mut user: impl KernelUser) {
        user.with(Decode { linear: self.linear });
        user.with(ToOklab);
        user.with(Toward(&self.anchors));
        user.with(IntoCube);
        user.with(Encode { linear: self.linear });
    }
}

/// From samples to linear light inside the unit cube.
#[derive(Clone, Copy)]
struct Decode {
    linear: bool,
}

impl Kernel for Decode {
    #[inline(always)]
    fn apply<L: Lanes>(self, lanes: L, white: f32, pixel: Color<L>) -> Color<L> {
        let pixel = clamped(lanes, white, pixel);
        if self.linear {
            per_channel!(|i| pixel[i] / lanes.splat(white))
        } else {
            ToLinear.apply(lanes, white, pixel)
        }
    }
}

#[derive(Clone, Copy)]
struct Encode {
    linear: bool,
}

impl Kernel for Encode {
    #[inline(always)]
    fn apply<L: Lanes>(self, lanes: L, white: f32, pixel: Color<L>) -> Color<L> {
        if self.linear {
            per_channel!(|i| pixel[i] * lanes.splat(white))
        } else {
            ToSrgb.apply(lanes, white, pixel)
        }
    }
}

/// One of Oklab's matrices, on two differences.
#[inline(always)]
fn weighed<L: Lanes>(lanes: L, rows: [[f64; 2]; 3], x: L::Floats, y: L::Floats) -> Color<L> {
    per_channel!(|i| x * lanes.splat(rows[i][0] as f32) + y * lanes.splat(rows[i][1] as f32))
}

/// Of a number from 0 to 1, within an ulp or two.
#[inline(always)]
fn cube_root<L: Lanes>(lanes: L, number: L::Floats) -> L::Floats {
    // Its root is 1e-8, which no sample shows, and its square is still normal.
    const MIN_NUMBER: f32 = 1e-24;
    let number = number.max(lanes.splat(MIN_NUMBER));
    // A float's bits are nearly its logarithm, so a third of their way from 1 is within 6%.
    let bits = number.as_bits().to_floats() * lanes.splat(1.0 / 3.0);
    let mut root = (bits + lanes.splat(1f32.to_bits() as f32 * 2.0 / 3.0)).truncate().as_floats();
    // Each step of Halley's method cubes the error: 1.4e-4, and then 2e-12.
    for _ in 0..2 {
        let cube = root * root * root;
        root = root + root * ((number - cube) / (cube + cube + number));
    }
    root
}

#[derive(Clone, Copy)]
struct ToOklab;

impl Kernel for ToOklab {
    #[inline(always)]
    fn apply<L: Lanes>(self, lanes: L, _white: f32, [r, g, b]: Color<L>) -> Color<L> {
        let cones = weighed(lanes, Oklab::CONES, r - g, b - g);
        let [l, m, s] = per_channel!(|i| cube_root(lanes, g + cones[i]));
        let [rise, a, b] = weighed(lanes, Oklab::AXES, l - m, s - m);
        [m + rise, a, b]
    }
}

#[derive(Clone, Copy)]
struct Toward<'a>(&'a [[f32; 3]]);

impl Kernel for Toward<'_> {
    #[inline(always)]
    fn apply<L: Lanes>(self, lanes: L, _white: f32, [lightness, a, b]: Color<L>) -> Color<L> {
        let (zero, one) = (lanes.splat(0.0), lanes.splat(1.0));
        let (darkest, lightest) = (self.0[0][0], self.0[self.0.len() - 1][0]);
        let inside = lightness.clamp(lanes.splat(darkest), lanes.splat(lightest));
        let contact = lanes.splat(Settings::CONTACT.powi(2) as f32);
        let blend = lanes.splat(Settings::BLEND.powi(2) as f32);

        let [mut total, mut sum_a, mut sum_b] = [zero; 3];
        // How far it is down to the next lightness of the palette, and up to the next.
        let (mut down, mut up) = (one.as_bits(), one.as_bits());
        for anchor in self.0 {
            let anchor = per_channel!(|i| lanes.splat(anchor[i]));
            let (x, y, z) = (inside - anchor[0], a - anchor[1], b - anchor[2]);
            let squared = (x * x + contact) + (y * y + z * z);
            let far = (squared + blend) * (squared + blend);
            let weight = one / (squared.sqrt() * (far * far));
            total = total + weight;
            (sum_a, sum_b) = (sum_a + weight * anchor[1], sum_b + weight * anchor[2]);
            // As unsigned integers, negative floats are beyond all the positive ones.
            (down, up) = (down.min32(x.as_bits()), up.min32((anchor[0] - inside).as_bits()));
        }

        let (down, up, slope) = (down.as_floats(), up.as_floats(), Settings::SLOPE as f32);
        // A smoothstep leaves the straight line by `t (1 − t) (2t − 1)` of the step.
        let along = divide(lanes, down, down + up);
        let bend = along * (one - along) * (down - up) * lanes.splat(1.0 - slope);
        let beyond = (lightness - inside) * lanes.splat(slope);
        let beyond =
            beyond / (one + beyond.abs() * lanes.splat(Settings::OVERSHOOT.recip() as f32));
        [inside + (bend + beyond), sum_a / total, sum_b / total]
    }
}

/// From Oklab to linear light, and toward grey until it fits.
#[derive(Clone, Copy)]
struct IntoCube;

impl Kernel for IntoCube {
    #[inline(always)]
    fn apply<L: Lanes>(self, lanes: L, _white: f32, [lightness, a, b]: Color<L>) -> Color<L> {
        // All is measured from the grey, whose rounding the last matrix would otherwise magnify.
        let (one, three) = (lanes.splat(1.0), lanes.splat(3.0));
        let (square, roots) = (lightness * lightness, weighed(lanes, Oklab::ROOTS, a, b));
        let [l, m, s] = per_channel!(
            |i| roots[i] * (three * square + roots[i] * (three * lightness + roots[i]))
        );
        let channels = weighed(lanes, Oklab::CHANNELS, l - m, s - m);
        let offsets = per_channel!(|i| m + channels[i]);

        let (grey, extremes) = (unit(lanes, square * lightness), Extremes::<L>::of(offsets));
        let (fall, rise) = (lanes.splat(0.0) - extremes.whiteness, extremes.value);
        let from_black = grey.if_below(fall, grey / fall, one);
        let from_white = (one - grey).if_below(rise, (one - grey) / rise, one);
        per_channel!(|i| unit(lanes, grey + offsets[i] * from_black.min(from_white)))
    }
}
