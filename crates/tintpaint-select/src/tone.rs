//! Colours in terms that light and shade leave nearly alone, and how unlike two of them are.

use std::sync::LazyLock;

use tintpaint_scalar::Rgb;

use crate::Levels;
use crate::source::shows;
use crate::vector::Vector;

/// Oklab's lightness, and its `a` and `b` over lightness. Dimming the light scales all of Oklab
/// alike, so it leaves these quotients as they are.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Tone {
    pub(crate) lightness: f32,
    /// `a`, from green to red.
    pub(crate) red: f32,
    /// `b`, from blue to yellow.
    pub(crate) yellow: f32,
    /// The length of `red` and `yellow` together: 0.1 for skin, and 0.3 for a vivid dye.
    pub(crate) saturation: f32,
    /// From 1 at the colour of a plain backdrop, falling quickly to 0 away from it.
    pub(crate) backdrop: f32,
}

/// Added to the lightness that divides, since the colour of near black is mostly noise.
const DARK: f32 = 0.1;

/// How far one dyed cloth strays from its typical tone: for a grey, and more for each unit of
/// saturation. Highlights wash a vivid dye out, but its hue stays and tells it apart at any
/// lightness.
const LIGHTNESS_SPAN: Span = Span { grey: 0.2, per_saturation: 3.0 };
const SATURATION_SPAN: Span = Span { grey: 0.04, per_saturation: 0.5 };
const HUE_SPAN: Span = Span { grey: 0.03, per_saturation: 0.1 };

struct Span {
    grey: f32,
    per_saturation: f32,
}

/// The changes of lightness and of colour that make a clear edge between two cells.
const LIGHTNESS_STEP: f32 = 0.15;
const COLOR_STEP: f32 = 0.06;

/// Above 1, so that leaving a plain backdrop's colour is enough to be something else.
const BACKDROP_WEIGHT: f32 = 1.5;

/// Stray light, without which the cube root would blow up the noise in a black. It is code 7.
const FLARE: f32 = 0.002;

impl Tone {
    pub(crate) const BATCH: usize = 256;

    pub(crate) fn new(lightness: f32, red: f32, yellow: f32, backdrop: f32) -> Self {
        let saturation = (red * red + yellow * yellow).sqrt();
        Self { lightness, red, yellow, saturation, backdrop }
    }

    /// Of an sRGB colour.
    pub(crate) fn of([r, g, b, _]: Levels) -> Self {
        let [r, g, b] = [r, g, b].map(|level| linear(&LINEAR, level));
        Self::of_light(r, g, b)
    }

    /// Of up to [`Self::BATCH`] colours, where they show. The table is read first, so that the rest
    /// runs in vectors.
    pub(crate) fn of_batch(colors: &[Levels], tones: &mut [Option<Self>]) {
        let (table, mut planes) = (&*LINEAR, [[0.0; Self::BATCH]; 4]);
        for (index, color) in colors.iter().enumerate() {
            (0..3).for_each(|channel| planes[channel][index] = linear(table, color[channel]));
        }
        for index in 0..Self::BATCH {
            let tone = Self::of_light(planes[0][index], planes[1][index], planes[2][index]);
            let parts = [tone.lightness, tone.red, tone.yellow, tone.saturation];
            planes.iter_mut().zip(parts).for_each(|(plane, part)| plane[index] = part);
        }
        let [lightnesses, reds, yellows, saturations] = &planes;
        for (index, (tone, &color)) in tones.iter_mut().zip(colors).enumerate().take(Self::BATCH) {
            *tone = shows(color).then_some(Self {
                lightness: lightnesses[index],
                red: reds[index],
                yellow: yellows[index],
                saturation: saturations[index],
                backdrop: 0.0,
            });
        }
    }

    /// With the matrices of Ottosson (2020).
    #[inline(always)]
    fn of_light(r: f32, g: f32, b: f32) -> Self {
        let l = cube_root(0.412_221_47 * r + 0.536_332_54 * g + 0.051_445_99 * b);
        let m = cube_root(0.211_903_5 * r + 0.680_699_5 * g + 0.107_396_96 * b);
        let s = cube_root(0.088_302_46 * r + 0.281_718_84 * g + 0.629_978_7 * b);
        let lightness = 0.210_454_26 * l + 0.793_617_8 * m - 0.004_072_05 * s;
        let a = 1.977_998_5 * l - 2.428_592_2 * m + 0.450_593_7 * s;
        let b = 0.025_904_04 * l + 0.782_771_77 * m - 0.808_675_77 * s;
        let scale = 1.0 / (lightness + DARK);
        Self::new(lightness, a * scale, b * scale, 0.0)
    }

    pub(crate) fn of_rgb(color: Rgb) -> Self {
        Self::of(Vector::from(color).with_alpha(1.0))
    }

    /// In degrees: 30 is red, and 110 yellow.
    pub(crate) fn hue(self) -> f32 {
        (f64::from(self.yellow).atan2(f64::from(self.red)) as f32).to_degrees()
    }

    pub(crate) fn toward(self, other: Self, share: f32) -> Self {
        let mix = |own: f32, others: f32| own + share * (others - own);
        Self::new(
            mix(self.lightness, other.lightness),
            mix(self.red, other.red),
            mix(self.yellow, other.yellow),
            mix(self.backdrop, other.backdrop),
        )
    }

    /// How strong an edge between two neighbours is. Unlike in `distance`, shading counts in full.
    pub(crate) fn step(self, other: Self) -> f32 {
        self.squared_step(other).sqrt()
    }

    pub(crate) fn squared_step(self, other: Self) -> f32 {
        let chroma = (self.red - other.red).powi(2) + (self.yellow - other.yellow).powi(2);
        ((self.lightness - other.lightness) * LIGHTNESS_STEP.recip()).powi(2)
            + chroma * f64::from(COLOR_STEP).powi(-2) as f32
            + (BACKDROP_WEIGHT * (self.backdrop - other.backdrop)).powi(2)
    }

    /// A deep shadow, with the colour that it has lost to flare given back, up to that of `lit`.
    pub(crate) fn lit_like(self, lit: Self) -> Self {
        // Colour starts to fade at about code 60, and is gone a little below the flare's lightness.
        const FADING: f32 = 0.35;
        const GONE: f32 = 0.1;
        let fade = (lit.lightness.min(FADING) - GONE) / (self.lightness - GONE);
        let gain = fade.min(lit.saturation / self.saturation.max(1e-6)).max(1.0);
        Self::new(self.lightness, self.red * gain, self.yellow * gain, self.backdrop)
    }

    /// Below 1 for most shades of one material, and above it for most others.
    pub(crate) fn distance(self, other: Self) -> f32 {
        let duller = self.saturation.min(other.saturation);
        let span = |Span { grey, per_saturation }| grey + per_saturation * duller;
        let saturation = self.saturation - other.saturation;
        let chroma = (self.red - other.red).powi(2) + (self.yellow - other.yellow).powi(2);
        let hue = (chroma - saturation * saturation).max(0.0);
        (((self.lightness - other.lightness) / span(LIGHTNESS_SPAN)).powi(2)
            + (saturation / span(SATURATION_SPAN)).powi(2)
            + hue / span(HUE_SPAN).powi(2)
            + (BACKDROP_WEIGHT * (self.backdrop - other.backdrop)).powi(2))
        .sqrt()
    }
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
