//! Angles on the colour circle.

/// An angle on the colour circle, with red at 0°.
///
/// A grey has no hue, so the models hold an `Option<Hue>`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hue(f64);

impl Hue {
    /// Wraps any angle onto the circle: −120, 240 and 600 are one hue.
    #[inline]
    pub fn from_degrees(degrees: f64) -> Self {
        // The remainder is slow, and a hue plus a shift seldom needs it.
        match degrees {
            0.0..360.0 => return Self(degrees),
            360.0..720.0 => return Self(degrees - 360.0),
            _ => {}
        }
        // A tiny negative angle wraps to a number that rounds to 360.
        let wrapped = degrees.rem_euclid(360.0);
        Self(if wrapped == 360.0 { 0.0 } else { wrapped })
    }

    /// The angle, at least 0 and below 360.
    pub const fn degrees(self) -> f64 {
        self.0
    }

    /// The angle to `other` the short way round, 0 to 180 degrees.
    pub(crate) fn distance(self, other: Self) -> f64 {
        let one_way = (self.0 - other.0).abs();
        one_way.min(360.0 - one_way)
    }
}

/// 1 where `excess` is not positive, falling linearly to 0 where it reaches `width`.
pub(crate) fn falloff(excess: f64, width: f64) -> f64 {
    // With no width, rounding noise must not push a value that is on the edge over it.
    if excess <= 1e-9 { 1.0 } else { (1.0 - excess / width).max(0.0) }
}
