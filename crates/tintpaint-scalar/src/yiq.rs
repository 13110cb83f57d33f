//! The NTSC transmission primaries, with the two-digit weights of the 1978 paper.

use crate::Rgb;

/// Luma and two colour differences, which are 0 for a grey.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Yiq {
    /// Luma, 0 to 1.
    pub y: f64,
    /// From cyan at −0.6 to red at 0.6.
    pub i: f64,
    /// From green at −0.52 to magenta at 0.52.
    pub q: f64,
}

/// The weights of red and of blue. Each row sums to 0, so green's weight follows, and I and Q
/// depend only on how far red and blue are from green.
const I: [f64; 2] = [0.60, -0.32];
const Q: [f64; 2] = [0.21, 0.31];

impl From<Rgb> for Yiq {
    fn from(color: Rgb) -> Self {
        let (red, blue) = (color.r - color.g, color.b - color.g);
        Self { y: color.luma(), i: I[0] * red + I[1] * blue, q: Q[0] * red + Q[1] * blue }
    }
}

impl From<Yiq> for Rgb {
    /// The exact inverse. The result may lie outside the cube.
    fn from(Yiq { y, i, q }: Yiq) -> Self {
        let determinant = I[0] * Q[1] - I[1] * Q[0];
        let (red, blue) =
            ((i * Q[1] - q * I[1]) / determinant, (q * I[0] - i * Q[0]) / determinant);
        let green = y - Self::new(red, 0.0, blue).luma();
        Self::new(green + red, green, green + blue)
    }
}
