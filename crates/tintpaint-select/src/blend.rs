//! A pixel as a blend of two colours: `αF + (1 − α)B`, part and neighbour.

use crate::Levels;
use crate::vector::Vector;

/// How differences of colour are measured at one place.
#[derive(Clone, Copy)]
pub(crate) struct Metric {
    /// What the grey in a difference counts for, up to 1.
    pub(crate) brightness: f32,
}

impl Metric {
    pub(crate) fn of(self, difference: Vector) -> Vector {
        difference - difference.grey() * (1.0 - self.brightness)
    }
}

/// The blends of one `B` and one `F`.
#[derive(Clone, Copy)]
pub(crate) struct Line {
    pub(crate) back: Vector,
    pub(crate) metric: Metric,
    /// From `B` to `F`, by the metric.
    pub(crate) axis: Vector,
    /// The stretch of it over which `α` rises from 0 to 1.
    pub(crate) from: f32,
    pub(crate) to: f32,
    /// The `α` of a pixel far off the line, which is some third thing and goes with its cell.
    pub(crate) stray: f32,
}

impl Line {
    /// Gives each pixel's `α` as a code. It has no branch, so that the compiler uses vectors.
    pub(crate) fn write_codes(&self, pixels: &[Levels], codes: &mut [u8]) {
        // Adding this leaves a rounded whole number in the lowest bits.
        const ROUNDER: f32 = (1 << (f32::MANTISSA_DIGITS - 1)) as f32;
        let ([back_r, back_g, back_b, _], [axis_r, axis_g, axis_b, _]) =
            (self.back.with_alpha(0.0), self.axis.with_alpha(0.0));
        let (scale, rise) = (1.0 / self.axis.squared(), 1.0 / (self.to - self.from));
        let dimming = (1.0 - self.metric.brightness) / 3.0;
        for (code, &[r, g, b, alpha]) in codes.iter_mut().zip(pixels) {
            let (r, g, b) = (r - back_r, g - back_g, b - back_b);
            let grey = (r + g + b) * dimming;
            let (r, g, b) = (r - grey, g - grey, b - grey);
            let along = (r * axis_r + g * axis_g + b * axis_b) * scale;
            let share = unit((along - self.from) * rise);
            // From a quarter of the line's length away, to a half.
            let off_line = unit((r * r + g * g + b * b) * scale - along * along).sqrt();
            let share = share + unit(4.0 * off_line - 1.0) * (self.stray - share);
            let shown = if (alpha > 0.0) & along.is_finite() { share } else { 0.0 };
            *code = (shown * 255.0 + ROUNDER).to_bits() as u8;
        }
    }

    pub(crate) fn share(&self, pixel: Levels) -> f32 {
        let mut code = [0];
        self.write_codes(&[pixel], &mut code);
        f32::from(code[0]) / 255.0
    }
}

/// Clamps to 0..=1, with 0 for NaN.
fn unit(number: f32) -> f32 {
    let positive = if number > 0.0 { number } else { 0.0 };
    if positive < 1.0 { positive } else { 1.0 }
}
