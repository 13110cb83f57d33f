//! The kernel of `Recolor`: a ramp over luma, made of two hyperbolas for each channel.

use tintpaint_scalar::Light;

use super::curve::{ToLinear, ToSrgb};
use super::filters::{Kernel, to_f32};
use super::hexcone::{divide, luma};
use crate::lanes::{Color, Floats, Lanes, per_channel};

#[derive(Clone, Copy, Debug)]
pub(super) struct Recolor {
    pivot: f32,
    to: [f32; 3],
    slopes: [f32; 3],
    shade_room: f32,
    light_room: f32,
    pub(super) linear: bool,
}

impl Recolor {
    pub(super) fn new(settings: &tintpaint_scalar::Recolor) -> Self {
        let ramp = settings.ramp();
        Self {
            pivot: ramp.pivot as f32,
            to: to_f32(ramp.to),
            slopes: to_f32(ramp.slopes),
            shade_room: ramp.shade_room as f32,
            light_room: ramp.light_room as f32,
            linear: settings.light == Light::Linear,
        }
    }
}

impl Kernel for Recolor {
    /// Depth and height share their sign, so one quotient serves shade and light.
    #[inline(always)]
    fn apply<L: Lanes>(self, lanes: L, white: f32, pixel: Color<L>) -> Color<L> {
        let zero = lanes.splat(0.0);
        let depth = luma(lanes, pixel) - lanes.splat(self.pivot * white);
        let per_room = depth.if_below(
            zero,
            lanes.splat(-1.0 / (self.shade_room * white)),
            lanes.splat(1.0 / (self.light_room * white)),
        );
        let left = (lanes.splat(1.0) - depth * per_room).max(zero);
        let past_white = (depth - lanes.splat(self.light_room * white)).max(zero);
        per_channel!(|i| {
            let to = self.to[i] * white;
            let height = depth.if_below(zero, lanes.splat(to), lanes.splat(white - to));
            let straight = depth * lanes.splat(self.slopes[i]);
            let share = divide(lanes, straight, height * left + straight.abs());
            lanes.splat(to) + height * share + past_white
        })
    }
}

/// The same for pixels in linear light.
#[derive(Clone, Copy)]
pub(super) struct OnCurve(pub(super) Recolor);

impl Kernel for OnCurve {
    #[inline(always)]
    fn apply<L: Lanes>(self, lanes: L, white: f32, pixel: Color<L>) -> Color<L> {
        let linear = per_channel!(|i| pixel[i] * lanes.splat(1.0 / white));
        let curved = self.0.apply(lanes, 1.0, ToSrgb.apply(lanes, 1.0, linear));
        let linear = ToLinear.apply(lanes, 1.0, curved);
        per_channel!(|i| linear[i] * lanes.splat(white))
    }
}
