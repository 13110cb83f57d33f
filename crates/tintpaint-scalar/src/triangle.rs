//! The triangle model (Smith 1978).
//!
//! Weighting the channels and dividing by their sum, the brightness, puts every colour on an
//! equilateral triangle with a primary at each corner. All greys land on one point, the weights
//! themselves. Hue is the angle at that point from the red corner, and saturation is the fraction
//! of the way from it to the edge.

use std::sync::LazyLock;
use std::{error, fmt};

use crate::error::require;
use crate::{Hue, ParameterError, Rgb};

/// Hue, saturation and brightness in a [`TriangleModel`].
///
/// The 1978 paper calls these "HSL". They are not the HSL of CSS, and this hue is a true angle
/// rather than the hexcone's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Triangle {
    /// `None` for a grey.
    pub hue: Option<Hue>,
    /// 0 for a grey, 1 when some channel is 0.
    pub saturation: f64,
    /// The weighted mean of the channels.
    pub brightness: f64,
}

/// One member of the family of triangle models, picked by the weights of the three channels.
///
/// ```
/// use tintpaint_scalar::{Rgb, TriangleModel};
///
/// let model = TriangleModel::ntsc();
/// let mut blue = model.coordinates(Rgb::new(0.0, 0.0, 1.0));
/// assert!((blue.brightness - 0.11).abs() < 1e-12);
/// blue.brightness = 0.5; // No pure blue is that bright.
/// assert!(model.color(blue).is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TriangleModel {
    weights: [f64; 3],
    tilts: [f64; 3],
}

/// Triangle coordinates that name a point outside the RGB cube.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct OutOfGamut {
    /// That point, not clamped.
    pub color: Rgb,
}

impl TriangleModel {
    /// The model with these weights of red, green and blue, scaled to sum to 1.
    ///
    /// # Errors
    /// Each weight must be positive and finite: a channel of no weight cannot be recovered.
    pub fn new(weights: [f64; 3]) -> Result<Self, ParameterError> {
        let total: f64 = weights.iter().sum();
        for weight in weights {
            require(weight > 0.0 && weight / total > 0.0, "weight", weight, "positive and finite")?;
        }
        Ok(Self::derive(weights.map(|weight| weight / total)))
    }

    /// Equal weights: the model that image processing knows as HSI.
    pub fn unbiased() -> Self {
        Self { weights: [1.0 / 3.0; 3], tilts: [0.0; 3] }
    }

    /// The weights of NTSC luma.
    pub fn ntsc() -> Self {
        static NTSC: LazyLock<TriangleModel> =
            LazyLock::new(|| TriangleModel::derive(Rgb::LUMA_WEIGHTS));
        *NTSC
    }

    fn derive(weights: [f64; 3]) -> Self {
        let tilt = |corner: usize| {
            let [own, next, last] = starting_at(corner, weights);
            bearing([1.0 - own, -next, -last])
        };
        Self { weights, tilts: [0, 1, 2].map(tilt) }
    }

    /// The paper's A<sub>0</sub>, A<sub>1</sub> and A<sub>2</sub>, in degrees: how far the line
    /// from the grey point to each corner leans from that corner's altitude.
    pub const fn tilts(&self) -> [f64; 3] {
        self.tilts
    }

    /// The paper's a<sub>0</sub> and a<sub>1</sub>, in degrees: the angles at the grey point from
    /// red to green and from green to blue.
    pub fn sectors(&self) -> [f64; 2] {
        let [red, green, blue] = self.tilts;
        [120.0 + green - red, 120.0 + blue - green]
    }

    /// Where `color` lies in this model.
    pub fn coordinates(&self, color: Rgb) -> Triangle {
        let brightness = color.weighted_mean(self.weights);
        if color.chroma() == 0.0 || brightness == 0.0 {
            return Triangle { hue: None, saturation: 0.0, brightness };
        }
        let channels = color.to_array();
        let from_grey = [0, 1, 2].map(|i| self.weights[i] * (channels[i] / brightness - 1.0));
        // The paper's arccosine gives the same angle, but loses half its digits near red and cyan.
        let degrees = bearing(from_grey) - self.tilts[0];
        // Rounding must not wrap a red to just under 360.
        let hue = Hue::from_degrees(if degrees.abs() < 1e-9 { 0.0 } else { degrees });
        Triangle { hue: Some(hue), saturation: 1.0 - color.min() / brightness, brightness }
    }

    /// The colour at these coordinates.
    ///
    /// # Errors
    /// Unlike the hexcone, this model can name colours that no monitor shows.
    pub fn color(
        &self,
        Triangle { hue, saturation, brightness }: Triangle,
    ) -> Result<Rgb, OutOfGamut> {
        let Some(hue) = hue.filter(|_| saturation != 0.0) else {
            return within_gamut(Rgb::grey(brightness));
        };
        let [to_green, to_blue] = self.sectors();
        let (corner, past_corner) = match hue.degrees() {
            degrees if degrees <= to_green => (0, degrees),
            degrees if degrees <= to_green + to_blue => (1, degrees - to_green),
            degrees => (2, degrees - to_green - to_blue),
        };
        let angle = past_corner + self.tilts[corner];
        let [own_weight, next_weight, last_weight] = starting_at(corner, self.weights);
        let reach = angle.to_radians().cos() / (60.0 - angle).to_radians().cos();
        let last = last_weight * (1.0 - saturation);
        let own = own_weight + last_weight * saturation * reach;
        let next = 1.0 - own - last;
        let relative = [own / own_weight, next / next_weight, last / last_weight];
        within_gamut(Rgb::from(starting_at(3 - corner, relative)).map(|c| c * brightness))
    }
}

fn within_gamut(color: Rgb) -> Result<Rgb, OutOfGamut> {
    let inside = color.to_array().iter().all(|channel| (-1e-9..=1.0 + 1e-9).contains(channel));
    if inside { Ok(color.clamped()) } else { Err(OutOfGamut { color }) }
}

/// The direction of a step within the triangle's plane, in degrees from the altitude through the
/// first corner, positive toward the second.
fn bearing([first, second, third]: [f64; 3]) -> f64 {
    (3f64.sqrt() * (second - third)).atan2(2.0 * first - second - third).to_degrees()
}

fn starting_at(corner: usize, channels: [f64; 3]) -> [f64; 3] {
    [0, 1, 2].map(|step| channels[(corner + step) % 3])
}

impl fmt::Display for OutOfGamut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Rgb { r, g, b } = self.color;
        write!(
            f,
            "({r:.3}, {g:.3}, {b:.3}) is outside the RGB cube; lower the saturation or the brightness"
        )
    }
}

impl error::Error for OutOfGamut {}
