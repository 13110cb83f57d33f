//! The hexcone: HSV (Smith 1978) and HWB (Smith and Lyons 1996), two sets of coordinates for one
//! solid. Both share a hue, and both fix the tallest and the shortest of the three channels.

use crate::{Hue, Rgb};

/// Hue, saturation and value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hsv {
    /// `None` for a grey.
    pub hue: Option<Hue>,
    /// 0 for a grey, 1 when some channel is 0.
    pub saturation: f64,
    /// The tallest channel.
    pub value: f64,
}

/// Hue, whiteness and blackness.
///
/// Whiteness and blackness that sum to 1 or more stand for the grey `W / (W + B)`, as in CSS.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hwb {
    /// `None` for a grey.
    pub hue: Option<Hue>,
    /// The shortest channel.
    pub whiteness: f64,
    /// 1 minus the tallest channel.
    pub blackness: f64,
}

/// The hexcone hue: the tallest channel names the nearest primary, and the other two say how far
/// from it the colour lies.
///
/// The three cases exclude each other. As printed in 1978 they do not (an `else` is missing, which
/// spoils every red), and the 1996 code puts pure red at the end of the circle, not at 0.
#[inline]
pub(crate) fn hue_of(color: Rgb) -> Option<Hue> {
    let Rgb { r, g, b } = color;
    let (tallest, chroma) = (color.max(), color.chroma());
    if chroma == 0.0 {
        return None;
    }
    let sextants = if r == tallest {
        (g - b) / chroma + if g < b { 6.0 } else { 0.0 }
    } else if g == tallest {
        2.0 + (b - r) / chroma
    } else {
        4.0 + (r - g) / chroma
    };
    Some(Hue::from_degrees(60.0 * sextants))
}

/// The colour of `hue` whose shortest channel is `low` and whose tallest is `high`.
///
/// The third channel climbs through the even sextants and descends through the odd ones. The 1996
/// erratum means to say so, but has a `+` where it needs an `=`.
#[inline]
pub(crate) fn color_between(hue: Option<Hue>, low: f64, high: f64) -> Rgb {
    let Some(hue) = hue else { return Rgb::grey(high) };
    let sextants = hue.degrees() / 60.0;
    let sextant = sextants as u8;
    let progress = (sextants - f64::from(sextant)) * (high - low);
    let (climbing, descending) = (low + progress, high - progress);
    match sextant {
        0 => Rgb::new(high, climbing, low),
        1 => Rgb::new(descending, high, low),
        2 => Rgb::new(low, high, climbing),
        3 => Rgb::new(low, descending, high),
        4 => Rgb::new(climbing, low, high),
        _ => Rgb::new(high, low, descending),
    }
}

#[inline]
fn saturation(whiteness: f64, value: f64) -> f64 {
    if value == 0.0 { 0.0 } else { (value - whiteness) / value }
}

impl From<Rgb> for Hsv {
    #[inline]
    fn from(color: Rgb) -> Self {
        let value = color.max();
        Self { hue: hue_of(color), saturation: saturation(color.min(), value), value }
    }
}

impl From<Hsv> for Rgb {
    #[inline]
    fn from(Hsv { hue, saturation, value }: Hsv) -> Self {
        color_between(hue, value * (1.0 - saturation), value)
    }
}

impl From<Rgb> for Hwb {
    #[inline]
    fn from(color: Rgb) -> Self {
        Self { hue: hue_of(color), whiteness: color.min(), blackness: 1.0 - color.max() }
    }
}

impl From<Hwb> for Rgb {
    #[inline]
    fn from(color: Hwb) -> Self {
        match color.grey_level() {
            Some(level) => Rgb::grey(level),
            None => color_between(color.hue, color.whiteness, 1.0 - color.blackness),
        }
    }
}

impl From<Hsv> for Hwb {
    fn from(Hsv { hue, saturation, value }: Hsv) -> Self {
        Self { hue, whiteness: (1.0 - saturation) * value, blackness: 1.0 - value }
    }
}

impl From<Hwb> for Hsv {
    fn from(color: Hwb) -> Self {
        if let Some(value) = color.grey_level() {
            return Self { hue: None, saturation: 0.0, value };
        }
        let value = 1.0 - color.blackness;
        Self { hue: color.hue, saturation: saturation(color.whiteness, value), value }
    }
}

impl Hwb {
    /// The paper's B<sub>T</sub>, `B / (1 − W)`: the blackness of the shade that gives this colour
    /// when white is mixed in. It is 1 for every grey, white included.
    pub fn shade(self) -> f64 {
        if self.grey_level().is_some() { 1.0 } else { self.blackness / (1.0 - self.whiteness) }
    }

    /// The grey that white and black make when they leave no room for a hue.
    #[inline]
    fn grey_level(self) -> Option<f64> {
        let total = self.whiteness + self.blackness;
        (total >= 1.0).then(|| self.whiteness / total)
    }
}
