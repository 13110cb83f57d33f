//! The colour line model: all the mixes of one background `B` and one foreground `F`.

use crate::Levels;
use crate::fitted::matting::{MIN_PLACING_LENGTH, OUTLIER_OFFSET};
use crate::vector::Vector;

/// How differences of colour are measured at one place.
#[derive(Clone, Copy)]
pub(super) struct Metric {
    /// What the grey in a difference counts for, up to 1.
    pub(super) brightness: f32,
}

impl Metric {
    pub(super) fn of(self, difference: Vector) -> Vector {
        difference - difference.grey() * (1.0 - self.brightness)
    }
}

#[derive(Clone, Copy)]
pub(super) struct ColorLine {
    pub(super) background: Vector,
    pub(super) metric: Metric,
    /// From `B` to `F`, by the metric.
    pub(super) axis: Vector,
    /// The stretch of it over which `α` rises from 0 to 1.
    pub(super) from: f32,
    pub(super) to: f32,
    /// A pixel far off the line is some third thing, and goes with its grid pixel.
    pub(super) outlier_alpha: f32,
}

impl ColorLine {
    /// Gives each pixel's `α` as a code. It has no branch, so that the compiler uses vectors.
    pub(super) fn write_alphas(&self, pixels: &[Levels], codes: &mut [u8]) {
        // Adding this leaves a rounded whole number in the lowest bits.
        const ROUNDER: f32 = (1 << (f32::MANTISSA_DIGITS - 1)) as f32;
        let (origin, axis) = (self.background.with_alpha(0.0), self.axis.with_alpha(0.0));
        let (scale, rise) = (1.0 / self.axis.squared(), 1.0 / (self.to - self.from));
        let dimming = (1.0 - self.metric.brightness) / 3.0;
        for (code, &[r, g, b, opacity]) in codes.iter_mut().zip(pixels) {
            let (r, g, b) = (r - origin[0], g - origin[1], b - origin[2]);
            let grey = (r + g + b) * dimming;
            let (r, g, b) = (r - grey, g - grey, b - grey);
            let along = (r * axis[0] + g * axis[1] + b * axis[2]) * scale;
            let alpha = unit((along - self.from) * rise);
            let offset = unit((r * r + g * g + b * b) * scale - along * along).sqrt();
            let alpha = alpha + unit(offset / OUTLIER_OFFSET - 1.0) * (self.outlier_alpha - alpha);
            let visible = if (opacity > 0.0) & along.is_finite() { alpha } else { 0.0 };
            *code = (visible * 255.0 + ROUNDER).to_bits() as u8;
        }
    }

    /// Whether it can place an edge in a block of this `color`. That must be a mix at all, and the
    /// line far longer than a JPEG's noise.
    pub(super) fn places(&self, color: Vector) -> bool {
        let (own, length) = (self.metric.of(color - self.background), self.axis.squared());
        let across = own - self.axis * (own.dot(self.axis) / length);
        length > MIN_PLACING_LENGTH.powi(2)
            && across.squared() <= (2.0 * OUTLIER_OFFSET).powi(2) * length
    }

    pub(super) fn alpha(&self, pixel: Levels) -> f32 {
        let mut code = [0];
        self.write_alphas(&[pixel], &mut code);
        f32::from(code[0]) / 255.0
    }
}

/// Clamps to 0..=1, with 0 for NaN.
fn unit(number: f32) -> f32 {
    let positive = if number > 0.0 { number } else { 0.0 };
    if positive < 1.0 { positive } else { 1.0 }
}
