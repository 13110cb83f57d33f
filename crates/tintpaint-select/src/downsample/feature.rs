//! A colour feature that light and shade leave nearly alone, and how unlike two of them are.

use std::sync::LazyLock;

use tintpaint_scalar::{Oklab, Rgb};

use crate::Levels;
use crate::fitted::features::*;
use crate::source::is_visible;
use crate::vector::Vector;

/// Oklab's lightness, and its `a` and `b` over lightness. Dimming the light scales all of Oklab
/// alike, so it leaves these quotients as they are.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Feature {
    pub(crate) lightness: f32,
    pub(crate) a: f32,
    pub(crate) b: f32,
    /// The length of `a` and `b` together: 0.1 for skin, and 0.3 for a vivid dye.
    pub(crate) saturation: f32,
    /// From 1 at the colour of a plain backdrop, falling quickly to 0 away from it.
    pub(crate) backdrop: f32,
}

impl Feature {
    pub(crate) const BATCH: usize = 256;

    pub(crate) fn new(lightness: f32, a: f32, b: f32, backdrop: f32) -> Self {
        Self { lightness, a, b, saturation: (a * a + b * b).sqrt(), backdrop }
    }

    /// Of an sRGB colour.
    pub(crate) fn of([r, g, b, _]: Levels) -> Self {
        Self::of_linear([r, g, b].map(|level| linear(&LINEAR, level)))
    }

    /// Of up to [`Self::BATCH`] colours, where they are visible. The table is read first, so that
    /// the rest runs in vectors.
    pub(crate) fn of_batch(colors: &[Levels], features: &mut [Option<Self>]) {
        let (table, mut planes) = (&*LINEAR, [[0.0; Self::BATCH]; 4]);
        for (i, color) in colors.iter().enumerate() {
            (0..3).for_each(|channel| planes[channel][i] = linear(table, color[channel]));
        }
        for i in 0..Self::BATCH {
            let Self { lightness, a, b, saturation, .. } =
                Self::of_linear([planes[0][i], planes[1][i], planes[2][i]]);
            let values = [lightness, a, b, saturation];
            planes.iter_mut().zip(values).for_each(|(plane, value)| plane[i] = value);
        }
        for (i, (feature, &color)) in features.iter_mut().zip(colors).enumerate().take(Self::BATCH)
        {
            *feature = is_visible(color).then_some(Self {
                lightness: planes[0][i],
                a: planes[1][i],
                b: planes[2][i],
                saturation: planes[3][i],
                backdrop: 0.0,
            });
        }
    }

    #[inline(always)]
    fn of_linear(rgb: [f32; 3]) -> Self {
        let [l, m, s] = multiply(const { narrow(Oklab::M1) }, rgb);
        let roots = [cube_root(l), cube_root(m), cube_root(s)];
        let [lightness, a, b] = multiply(const { narrow(Oklab::M2) }, roots);
        let scale = 1.0 / (lightness + DARK);
        Self::new(lightness, a * scale, b * scale, 0.0)
    }

    pub(crate) fn of_rgb(color: Rgb) -> Self {
        Self::of(Vector::from(color).with_alpha(1.0))
    }

    pub(crate) fn is_backdrop(self) -> bool {
        self.backdrop >= MIN_BACKDROP_LIKENESS
    }

    /// In degrees: 30 is red, and 110 yellow.
    pub(crate) fn hue(self) -> f32 {
        (f64::from(self.b).atan2(f64::from(self.a)) as f32).to_degrees()
    }

    /// Of the angle between two hues. It is NaN for a pure grey.
    pub(crate) fn hue_cosine(self, other: Self) -> f32 {
        (self.a * other.a + self.b * other.b) / (self.saturation * other.saturation)
    }

    pub(crate) fn lerp(self, other: Self, share: f32) -> Self {
        let mix = |own: f32, others: f32| own + share * (others - own);
        Self::new(
            mix(self.lightness, other.lightness),
            mix(self.a, other.a),
            mix(self.b, other.b),
            mix(self.backdrop, other.backdrop),
        )
    }

    pub(crate) fn mean(weighted: impl Iterator<Item = (Self, f32)>) -> Self {
        let (mut mean, mut total) = (Self::default(), 0.0);
        for (feature, weight) in weighted {
            total += weight;
            mean = mean.lerp(feature, weight / total);
        }
        mean
    }

    /// How strong an edge between two neighbours is. Unlike in `distance`, shading counts in full.
    pub(crate) fn gradient(self, other: Self) -> f32 {
        self.squared_gradient(other).sqrt()
    }

    pub(crate) fn squared_gradient(self, other: Self) -> f32 {
        let chroma = (self.a - other.a).powi(2) + (self.b - other.b).powi(2);
        ((self.lightness - other.lightness) * LIGHTNESS_EDGE.recip()).powi(2)
            + chroma * f64::from(COLOR_EDGE).powi(-2) as f32
            + (BACKDROP_WEIGHT * (self.backdrop - other.backdrop)).powi(2)
    }

    /// A deep shadow, with the colour that it has lost to flare given back, up to that of `lit`.
    pub(crate) fn lit_like(self, lit: Self) -> Self {
        let color_left = |lightness: f32| lightness - FADED_LIGHTNESS;
        let fade = color_left(lit.lightness.min(FADING_LIGHTNESS)) / color_left(self.lightness);
        let gain = fade.min(lit.saturation / self.saturation.max(1e-6)).max(1.0);
        Self::new(self.lightness, self.a * gain, self.b * gain, self.backdrop)
    }

    /// Below 1 for most shades of one material, and above it for most others.
    pub(crate) fn distance(self, other: Self) -> f32 {
        let duller = self.saturation.min(other.saturation);
        let span = |[grey, per_saturation]: [f32; 2]| grey + per_saturation * duller;
        let saturation = self.saturation - other.saturation;
        let chroma = (self.a - other.a).powi(2) + (self.b - other.b).powi(2);
        let hue = (chroma - saturation * saturation).max(0.0);
        (((self.lightness - other.lightness) / span(LIGHTNESS_SPAN)).powi(2)
            + (saturation / span(SATURATION_SPAN)).powi(2)
            + hue / span(HUE_SPAN).powi(2)
            + (BACKDROP_WEIGHT * (self.backdrop - other.backdrop)).powi(2))
        .sqrt()
    }
}

/// To eight decimals. The selected bytes depend on the last bit of each weight.
const fn narrow([top, middle, bottom]: [[f64; 3]; 3]) -> [[f32; 3]; 3] {
    const fn weight(exact: f64) -> f32 {
        ((exact * 1e8).round() / 1e8) as f32
    }
    const fn row([x, y, z]: [f64; 3]) -> [f32; 3] {
        [weight(x), weight(y), weight(z)]
    }
    [row(top), row(middle), row(bottom)]
}

#[inline(always)]
fn multiply([top, middle, bottom]: [[f32; 3]; 3], [x, y, z]: [f32; 3]) -> [f32; 3] {
    let dot = |row: [f32; 3]| row[0] * x + row[1] * y + row[2] * z;
    [dot(top), dot(middle), dot(bottom)]
}

/// Linear light for each 8-bit code, and on to twice white.
static LINEAR: LazyLock<[f32; 512]> = LazyLock::new(|| {
    std::array::from_fn(|code| Rgb::grey(code as f64 / 255.0).to_linear().g as f32)
});

fn linear(table: &[f32; 512], level: f32) -> f32 {
    let place = (level * 255.0).clamp(0.0, 510.0);
    let code = place as u16;
    let (low, high) = (table[usize::from(code)], table[usize::from(code) + 1]);
    low + (place - f32::from(code)) * (high - low)
}

/// Of `light` and the flare.
fn cube_root(light: f32) -> f32 {
    let light = light + FLARE;
    // A third of the exponent is within 4%, and one step of Halley's method cubes that error.
    // Dividing leaves a third of the exponent's bias of 127, so two thirds go back on, less a
    // thirtieth to centre the error. That is 85 − 11/30.
    const BIAS: u32 = 85 * (1 << 23) - (1 << 23) * 11 / 30;
    let guess = f32::from_bits(light.to_bits() / 3 + BIAS);
    let cube = guess * guess * guess;
    guess * (cube + 2.0 * light) / (2.0 * cube + light)
}
