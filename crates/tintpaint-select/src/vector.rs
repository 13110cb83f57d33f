//! Stored colours as vectors, for mixing and unmixing them.

use std::ops::{Add, Mul, Sub};

use tintpaint_scalar::Rgb;

use crate::Levels;

/// Red, green and blue. The fourth lane is 0, and lets the compiler use one register.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Vector([f32; 4]);

impl Vector {
    pub(crate) fn dot(self, other: Self) -> f32 {
        self.0[0] * other.0[0] + self.0[1] * other.0[1] + self.0[2] * other.0[2]
    }

    pub(crate) fn squared(self) -> f32 {
        self.dot(self)
    }

    /// The nearest grey.
    pub(crate) fn grey(self) -> Self {
        let level = (self.0[0] + self.0[1] + self.0[2]) / 3.0;
        Self([level, level, level, 0.0])
    }

    pub(crate) fn lerp(self, other: Self, share: f32) -> Self {
        self + (other - self) * share
    }

    pub(crate) const fn with_alpha(self, alpha: f32) -> Levels {
        [self.0[0], self.0[1], self.0[2], alpha]
    }
}

impl From<Levels> for Vector {
    fn from([r, g, b, _]: Levels) -> Self {
        Self([r, g, b, 0.0])
    }
}

impl From<Rgb> for Vector {
    fn from(Rgb { r, g, b }: Rgb) -> Self {
        Self([r as f32, g as f32, b as f32, 0.0])
    }
}

impl Add for Vector {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] + other.0[i]))
    }
}

impl Sub for Vector {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] - other.0[i]))
    }
}

impl Mul<f32> for Vector {
    type Output = Self;
    fn mul(self, factor: f32) -> Self {
        Self(self.0.map(|level| level * factor))
    }
}

/// A running weighted mean.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mean {
    sum: Vector,
    pub(crate) weight: f32,
}

impl Mean {
    pub(crate) fn add(&mut self, color: Vector, weight: f32) {
        self.sum = self.sum + color * weight;
        self.weight += weight;
    }

    pub(crate) fn join(&mut self, other: Self) {
        self.sum = self.sum + other.sum;
        self.weight += other.weight;
    }

    pub(crate) fn get(self) -> Option<Vector> {
        (self.weight >= f32::MIN_POSITIVE).then(|| self.sum * (1.0 / self.weight))
    }
}
