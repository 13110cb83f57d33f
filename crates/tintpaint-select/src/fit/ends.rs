//! The foreground `F` and the background `B` that mix in a grid pixel, and a pixel's `α` between them.
//!
//! A JPEG keeps luma sharp and blurs chroma, so that a hair has its own luma and the backdrop's
//! chroma. So `α` goes by luma wherever that can tell, and any chroma of `F` beyond `α` is *spill*.

use crate::fitted::fitting::*;
use crate::fitted::matting::{FAINT, NOISE};
use crate::vector::{Mean, Vector};

/// Shows a visitor the colour and the depth of each sample, of the inside or else of the outside.
type Samples<'a> = &'a dyn Fn(bool, &mut dyn FnMut(Vector, u16));

pub(crate) struct Ends {
    pub(crate) foreground: Vector,
    pub(crate) background: Vector,
    /// The standard deviation of the samples of `B`, and of those of `F`.
    spreads: [f32; 2],
}

/// As JPEG defines it.
fn luma(color: Vector) -> f32 {
    color.dot([0.299, 0.587, 0.114, 0.0].into())
}

pub(crate) fn chroma(color: Vector) -> Vector {
    color - [luma(color); 4].into()
}

/// Clamps to 0..=1, with 0 for NaN.
const fn unit(number: f32) -> f32 {
    number.max(0.0).min(1.0)
}

/// How much of the `foreground`'s chroma a pixel has, beyond what its luma accounts for.
pub(crate) fn spill(pixel: Vector, foreground: Vector, background: Vector) -> f32 {
    let (axis, offset, own) = (foreground - background, pixel - background, chroma(foreground));
    // Between ends of much the same luma, only the colour as a whole can tell.
    let (by_color, prior) = (offset.dot(axis) / (axis.squared() + NOISE * NOISE), FAINT * FAINT);
    let by_luma = (luma(offset) * luma(axis) + prior * by_color) / (luma(axis).powi(2) + prior);
    let (excess, scale) = (chroma(offset - axis * unit(by_luma)), 1.0 / (own.squared() + prior));
    let share = unit(excess.dot(own) * scale);
    // An excess of another hue is some third thing.
    share * unit(2.0 - ((excess - own * share).squared() * scale).sqrt() / OUTLIER_OFFSET)
}

impl Ends {
    /// For a grid pixel of this `color`, starting from a `guess` at `F`.
    pub(super) fn new(color: Vector, guess: Vector, samples: Samples<'_>) -> Option<Self> {
        // The mean and the spread of the samples that best explain it as a mix with `other`.
        let end = |is_inside: bool, other: Vector| {
            let (own, mut mean, mut squares) = (color - other, Mean::default(), 0.0);
            samples(is_inside, &mut |sample, depth| {
                let axis = sample - other;
                let along = unit(own.dot(axis) / (axis.squared() + NOISE * NOISE));
                let error = (own - axis * along).squared() + FAINT * FAINT;
                let weight = (f32::from(depth.min(MAX_DEPTH)) / error).powi(2);
                mean.add(sample, weight);
                squares += weight * sample.squared();
            });
            let color = mean.get()?;
            Some((color, (squares / mean.weight - color.squared()).max(0.0).sqrt()))
        };
        let (background, outer) = end(false, guess)?;
        let (foreground, inner) = end(true, background)?;
        Some(Self { foreground, background, spreads: [outer, inner] })
    }

    /// A pixel's `α`, and how far the picture bears that out, from 0 to 1.
    pub(super) fn alpha(&self, pixel: Vector) -> (f32, f32) {
        let (axis, offset) = (self.foreground - self.background, pixel - self.background);
        let (length, noise) = (axis.squared().sqrt(), self.spreads[0] + self.spreads[1] + NOISE);
        let (luma_axis, chroma_axis) = (luma(axis), chroma(axis));
        // Least squares, with luma and chroma each weighed by its own error.
        let blur = CHROMA_BLUR * CHROMA_BLUR * chroma_axis.squared();
        let weight = LUMA_WEIGHT * (1.0 + blur / (noise * noise));
        let chroma_dot = chroma(offset).dot(chroma_axis);
        let along = (weight * luma(offset) * luma_axis + chroma_dot)
            / (weight * luma_axis * luma_axis + chroma_axis.squared());
        let by_chroma = (chroma_dot + FAINT * FAINT) / (chroma_axis.squared() + FAINT * FAINT);
        let residual = offset - axis * unit(along) - chroma_axis * (unit(by_chroma) - unit(along));
        // A shadow beside a coloured part has some of its luma, but none of its chroma.
        let along = along.min(MAX_ALPHA_PER_CHROMA * by_chroma);
        // Each end moves in by its own unevenness, so that texture is not taken for a mix.
        let [from, to] =
            self.spreads.map(|spread| ((INSETS * spread + NOISE) / length).min(MAX_INSET));
        let is_edge = unit(length / (noise + FAINT) - MIN_CONTRAST);
        let is_mix = unit(2.0 - residual.squared().sqrt() / (OUTLIER_OFFSET * length + noise));
        (unit((along - from) / (1.0 - from - to)), is_edge * is_mix)
    }
}
