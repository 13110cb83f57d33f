//! From the colour samples around an unknown grid pixel to its colour line.

use super::color_line::{ColorLine, Metric};
use crate::fitted::matting::*;
use crate::vector::{Mean, Vector};

pub(super) struct BackgroundSample {
    pub(super) color: Vector,
    /// Whether it is off the contour, and so likely to be pure.
    pub(super) is_clear: bool,
}

/// The line for a grid pixel of this `color`, unless its two ends are much the same, or the
/// background itself varies by as much.
pub(super) fn fit_line(
    color: Vector,
    is_inside: bool,
    (foreground, foreground_spread): (Vector, f32),
    samples: &[BackgroundSample],
) -> Option<ColorLine> {
    let shading = shading(samples);
    // A shadow beside the part makes brightness unreliable there, so hue counts for more.
    let brightness = 1.0 / (1.0 + (shading / NOISE).powi(2)).sqrt();
    let metric = Metric { brightness: brightness.max(MIN_BRIGHTNESS_WEIGHT) };
    let (background, background_spread) = background(samples, color, foreground, metric)?;
    let length = (foreground - background).squared().sqrt();
    if length < MIN_LINE_LENGTH.max((SHADINGS * shading).min(CLEAR_LINE_LENGTH)) {
        return None;
    }
    // Each end moves in by its own unevenness, so that texture is not taken for a mix.
    let inset = |spread: f32| ((spread + MIN_INSET) / length).min(MAX_INSET);
    Some(ColorLine {
        background,
        metric,
        axis: metric.of(foreground - background),
        from: inset(background_spread),
        to: 1.0 - inset(FOREGROUND_INSETS * foreground_spread),
        outlier_alpha: f32::from(is_inside),
    })
}

/// The spread of the background's brightness.
fn shading(samples: &[BackgroundSample]) -> f32 {
    let mut greys = Moments::default();
    for sample in samples.iter().filter(|sample| sample.is_clear) {
        greys.add(sample.color.grey(), 1.0);
    }
    greys.get().map_or(0.0, |(_, spread)| spread)
}

/// The mean and the spread of the `samples` that best explain `own` as a mix with `foreground`.
fn background(
    samples: &[BackgroundSample],
    own: Vector,
    foreground: Vector,
    metric: Metric,
) -> Option<(Vector, f32)> {
    let own = metric.of(own - foreground);
    let (mut mean, mut clear) = (Mean::default(), Moments::default());
    for &BackgroundSample { color, is_clear } in samples {
        let axis = metric.of(color - foreground);
        let squared = axis.squared() + NOISE * NOISE;
        let residual = (own - axis * (own.dot(axis) / squared).clamp(0.0, 1.0)).squared();
        // A longer line is likelier to end in a pure colour.
        let weight = (NOISE * squared / (residual + FAINT * FAINT)).powi(FIT_EXPONENT);
        mean.add(color, if is_clear { weight } else { CONTOUR_WEIGHT * weight });
        if is_clear {
            clear.add(color, weight);
        }
    }
    Some((mean.get()?, clear.get().map_or(0.0, |(_, spread)| spread)))
}

/// A weighted mean, with its *spread*: the standard deviation.
#[derive(Default)]
pub(super) struct Moments {
    mean: Mean,
    squares: f32,
}

impl Moments {
    pub(super) fn add(&mut self, color: Vector, weight: f32) {
        self.mean.add(color, weight);
        self.squares += weight * color.squared();
    }

    pub(super) fn get(&self) -> Option<(Vector, f32)> {
        let mean = self.mean.get()?;
        Some((mean, (self.squares / self.mean.weight - mean.squared()).max(0.0).sqrt()))
    }
}
