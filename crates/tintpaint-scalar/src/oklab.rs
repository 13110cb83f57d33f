//! Björn Ottosson's Oklab (2020), in which distances are about as the eye sees them.

use crate::Rgb;

/// A colour in Björn Ottosson's Oklab.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Oklab {
    /// From 0 for black to 1 for white.
    pub lightness: f64,
    /// From green to red; 0 for a grey.
    pub a: f64,
    /// From blue to yellow; 0 for a grey.
    pub b: f64,
}

/// The matrices of two columns are the published ones less a column. That one follows from the rule
/// that a grey has equal cones and no `a` or `b`, which then holds with no rounding error.
impl Oklab {
    /// From linear sRGB to the cones `l`, `m` and `s`, as published.
    pub const M1: [[f64; 3]; 3] = [
        [0.4122214708, 0.5363325363, 0.0514459929],
        [0.2119034982, 0.6806995451, 0.1073969566],
        [0.0883024619, 0.2817188376, 0.6299787005],
    ];
    /// From the cones' cube roots to lightness, `a` and `b`, as published.
    pub const M2: [[f64; 3]; 3] = [
        [0.2104542553, 0.7936177850, -0.0040720468],
        [1.9779984951, -2.4285922050, 0.4505937099],
        [0.0259040371, 0.7827717662, -0.8086757660],
    ];
    /// Each cone is `g + x (r − g) + y (b − g)`, in linear light.
    pub const CONES: [[f64; 2]; 3] = outer_columns(Self::M1);
    /// Each axis is `x (l − m) + y (s − m)` of the cones' cube roots. Lightness adds `m`.
    pub const AXES: [[f64; 2]; 3] = outer_columns(Self::M2);
    /// Each cube root is `lightness + x a + y b`.
    pub const ROOTS: [[f64; 2]; 3] = [
        [0.3963377774, 0.2158037573],
        [-0.1055613458, -0.0638541728],
        [-0.0894841775, -1.2914855480],
    ];
    /// Each channel is `m + x (l − m) + y (s − m)` of the cones.
    pub const CHANNELS: [[f64; 2]; 3] = [
        [4.0767416621, 0.2309699292],
        [-1.2684380046, -0.3413193965],
        [-0.0041960863, 1.7076147010],
    ];

    /// From sRGB in linear light.
    pub fn from_linear(Rgb { r, g, b }: Rgb) -> Self {
        let [l, m, s] = Self::CONES.map(|[x, y]| (g + x * (r - g) + y * (b - g)).cbrt());
        let [rise, a, b] = Self::AXES.map(|[x, y]| x * (l - m) + y * (s - m));
        Self { lightness: m + rise, a, b }
    }

    /// To sRGB in linear light. The result may lie outside the cube.
    pub fn to_linear(self) -> Rgb {
        let [l, m, s] =
            Self::ROOTS.map(|[x, y]| (self.lightness + x * self.a + y * self.b).powi(3));
        Self::CHANNELS.map(|[x, y]| m + x * (l - m) + y * (s - m)).into()
    }
}

const fn outer_columns([top, middle, bottom]: [[f64; 3]; 3]) -> [[f64; 2]; 3] {
    [[top[0], top[2]], [middle[0], middle[2]], [bottom[0], bottom[2]]]
}
