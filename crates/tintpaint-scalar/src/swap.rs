//! Swapping exact colours, as in a sprite's palette.

use crate::{Light, Paint, ParameterError, Rgb};

/// The settings of [`Filter::Swap`](crate::Filter::Swap).
///
/// Colours are compared as 8-bit codes, whatever their depth.
///
/// ```
/// use tintpaint_scalar::{Filter, Rgb, Swap};
///
/// let filter = Filter::Swap(Swap::new([(Rgb::grey(0.0), Rgb::from_u8([26, 28, 76]))]));
/// assert_eq!(filter.apply(Rgb::grey(0.0)).to_u8(), [26, 28, 76]);
/// assert_eq!(filter.apply(Rgb::from_u8([0, 0, 1])).to_u8(), [0, 0, 1]);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Swap {
    /// Old and new paints. They act at once: a pixel takes the nearest pair, and the first of equals.
    pub pairs: Vec<(Paint, Paint)>,
    /// By how many codes each channel may differ from an old paint's.
    pub within: u8,
    /// What the pixels and the paints are given in. Codes are always on the sRGB curve.
    pub light: Light,
}

impl Swap {
    /// Swaps each old colour, and no other, for its new one.
    pub fn new(pairs: impl IntoIterator<Item = (Rgb, Rgb)>) -> Self {
        let pairs = pairs.into_iter().map(|(from, to)| (from.into(), to.into())).collect();
        Self { pairs, within: 0, light: Light::Stored }
    }

    /// The 8-bit codes that `color` is compared by. They are not clamped to 0..=255.
    pub fn codes(&self, color: Rgb) -> [f64; 3] {
        self.light.curved(color).codes()
    }

    pub(crate) fn apply(&self, pixel: Rgb) -> Rgb {
        let codes = self.codes(pixel);
        let near_enough = self.pairs.iter().filter_map(|(from, to)| {
            let from = self.codes(from.rgb());
            let [r, g, b] = [0, 1, 2].map(|i| (codes[i] - from[i]).abs());
            (r.max(g).max(b) <= f64::from(self.within)).then(|| (r * r + g * g + b * b, to.rgb()))
        });
        near_enough.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(pixel, |(_, to)| to)
    }

    pub(crate) fn check(&self) -> Result<(), ParameterError> {
        self.pairs.iter().try_for_each(|(from, to)| from.check().and(to.check()))
    }
}
