//! The kernel of `Recolor`: a ramp over luma, made of two hyperbolas for each channel.

use tintpaint_scalar::Light;

use super::curve::{ToLinear, ToSrgb};
use super::hexcone::luma;
use super::kernel::{Kernel, to_f32};
use crate::lanes::{Color, Floats, Lanes, per_channel};

/// A channel moves by `h·s·d / (h·left + s·|d|)`, as the scalar crate has it, where `d` is the depth
/// and `left` is the share of the room that it leaves. Divided through, that is
/// `d / (left/s + |d|/h)`, in which shade and light differ only in their constants.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Recolor {
    pivot: f32,
    to: [f32; 3],
    /// `1/s`.
    per_slope: [f32; 3],
    shade_room: f32,
    light_room: f32,
    pub(super) linear: bool,
}

impl Recolor {
    pub(crate) fn new(settings: &tintpaint_scalar::Recolor) -> Self {
        let ramp = settings.ramp();
        Self {
            pivot: ramp.pivot as f32,
            to: to_f32(ramp.to),
            per_slope: to_f32(ramp.slopes.map(f64::recip)),
            shade_room: ramp.shade_room as f32,
            light_room: ramp.light_room as f32,
            linear: settings.light == Light::Linear,
        }
    }

    /// The colour at `luma`, which is held at white beyond the ramp's end.
    #[inline(always)]
    pub(crate) fn ramp<L: Lanes>(self, lanes: L, white: f32, luma: L::Floats) -> Color<L> {
        let (zero, depth) = (lanes.splat(0.0), luma - lanes.splat(self.pivot * white));
        let per_room = depth.if_below(
            zero,
            lanes.splat(-1.0 / (self.shade_room * white)),
            lanes.splat(1.0 / (self.light_room * white)),
        );
        let left = (lanes.splat(1.0) - depth * per_room).max(zero);
        // A channel with no way to go has an infinite `1/h`, which must not meet a depth of 0.
        let size = depth.abs().max(lanes.splat(f32::EPSILON * f32::EPSILON));
        per_channel!(|i| {
            let to = self.to[i] * white;
            let per_height =
                depth.if_below(zero, lanes.splat(1.0 / to), lanes.splat(1.0 / (white - to)));
            lanes.splat(to) + depth / (left * lanes.splat(self.per_slope[i]) + size * per_height)
        })
    }
}

impl Kernel for Recolor {
    #[inline(always)]
    fn apply<L: Lanes>(self, lanes: L, white: f32, pixel: Color<L>) -> Color<L> {
        let luma = luma(lanes, pixel);
        let (color, end) = (self.ramp(lanes, white, luma), (self.pivot + self.light_room) * white);
        let past_white = (luma - lanes.splat(end)).max(lanes.splat(0.0));
        per_channel!(|i| color[i] + past_white)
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
