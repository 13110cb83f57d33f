//! The double hexcone.

use crate::hexcone::{color_between, hue_of};
use crate::{Hue, Rgb};

/// Hue, saturation and lightness, as in CSS. For the 1978 paper's "HSL", see
/// [`Triangle`](crate::Triangle).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hsl {
    /// The hexcone's hue; `None` for a grey.
    pub hue: Option<Hue>,
    /// The chroma, as a fraction of the most that this lightness allows.
    pub saturation: f64,
    /// Halfway between the tallest and the shortest channel.
    pub lightness: f64,
}

fn widest_chroma(lightness: f64) -> f64 {
    2.0 * lightness.min(1.0 - lightness)
}

impl From<Rgb> for Hsl {
    fn from(color: Rgb) -> Self {
        let lightness = (color.max() + color.min()) / 2.0;
        let widest = widest_chroma(lightness);
        let saturation =
            if widest == 0.0 || color.chroma() == 0.0 { 0.0 } else { color.chroma() / widest };
        Self { hue: hue_of(color), saturation, lightness }
    }
}

impl From<Hsl> for Rgb {
    fn from(Hsl { hue, saturation, lightness }: Hsl) -> Self {
        let half_chroma =
            if hue.is_some() { saturation * widest_chroma(lightness) / 2.0 } else { 0.0 };
        color_between(hue, lightness - half_chroma, lightness + half_chroma)
    }
}
