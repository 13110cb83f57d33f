//! Linear unmixing: a colour as `aA + bB`, by least squares.
//!
//! `a + b` is free, so shade does not pass for the darker of two hues. Two greys could not be told
//! apart so. Each colour therefore has a small constant as a fourth channel, which draws `a + b` to 1.

use crate::fitted::layers::*;
use crate::vector::Vector;

pub(super) struct Mixture {
    /// `a / (a + b)`. It leaves 0 to 1 for a colour beyond `A` or `B`.
    pub(super) share: f32,
    /// What the two colours do not explain, as a share of its length.
    pub(super) residual: f32,
}

impl Mixture {
    pub(super) fn of(color: Vector, first: Vector, second: Vector) -> Self {
        if (first - second).squared() < MIN_DIFFERENCE * MIN_DIFFERENCE {
            return Self { share: 0.5, residual: f32::INFINITY };
        }
        let dot = |one: Vector, other: Vector| one.dot(other) + FOURTH_CHANNEL * FOURTH_CHANNEL;
        let (firsts, seconds, both) = (dot(first, first), dot(second, second), dot(first, second));
        let (along_first, along_second) = (dot(color, first), dot(color, second));
        // Cramer's rule.
        let determinant = firsts * seconds - both * both;
        let a = (along_first * seconds - along_second * both) / determinant;
        let b = (along_second * firsts - along_first * both) / determinant;
        // Enough of two opposite hues would explain a white backdrop.
        let explained = if a + b < MAX_LIGHT { a * along_first + b * along_second } else { 0.0 };
        Self {
            share: 0.5 + 0.5 * (a - b) / (a + b).max(f32::EPSILON),
            residual: (1.0 - explained / dot(color, color)).max(0.0).sqrt(),
        }
    }

    /// The share from 0 to 1, less what noise gives a pure colour.
    pub(super) fn clear_share(&self) -> f32 {
        (0.5 + (self.share - 0.5) / (1.0 - 2.0 * MIN_SHARE)).clamp(0.0, 1.0)
    }
}
