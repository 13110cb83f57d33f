//! Moving one colour to another, with its light and shade.

use crate::error::require_finite;
use crate::{Light, Paint, ParameterError, Rgb};

/// The settings of [`Filter::Recolor`](crate::Filter::Recolor).
///
/// A pixel's luma, less that of `from`, says how deep it lies in shade or in light. It takes the
/// colour at that depth on a ramp from black through `to` to white. Its own hue plays no part, so
/// greys work like any colour, and the noise in a JPEG's colour is left behind.
///
/// ```
/// use tintpaint_scalar::{Filter, Recolor, Rgb};
///
/// let (charcoal, red) = (Rgb::from_u8([30, 30, 32]), Rgb::from_u8([200, 55, 50]));
/// let filter = Filter::Recolor(Recolor::new(charcoal, red));
/// assert_eq!(filter.apply(charcoal).to_u8(), [200, 55, 50]);
/// assert!(filter.apply(Rgb::from_u8([20, 20, 21])).r < red.r);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Recolor {
    /// The typical colour of what is recoloured. It may be brighter than white.
    pub from: Rgb,
    /// What `from` becomes.
    pub to: Paint,
    /// What the pixels and the two colours are given in. The ramp is always on the sRGB curve.
    pub light: Light,
}

/// The constants of a [`Recolor`], on the sRGB curve.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Ramp {
    /// The luma that lands on `to`.
    pub pivot: f64,
    /// The new colour.
    pub to: [f64; 3],
    /// Each channel's rise for a unit of luma, at the pivot.
    pub slopes: [f64; 3],
    /// How far below the pivot the ramp reaches black.
    pub shade_room: f64,
    /// How far above it the ramp reaches white.
    pub light_room: f64,
}

/// Stray light, added before levels are compared, so that black has a ratio to other colours.
const FLARE: f64 = 0.05;
/// The share of a change in luma by which the ramp's end moves past black or white. Without it,
/// the darkest noise of a black part would stay black in a pale one.
const OVERSHOOT: f64 = 0.3;
const ONE_CODE: f64 = 1.0 / 255.0;

impl Recolor {
    /// Moves `from` to `to`, on stored samples.
    pub fn new(from: Rgb, to: Rgb) -> Self {
        Self { from, to: to.into(), light: Light::Stored }
    }

    /// The ramp that these settings give.
    pub fn ramp(&self) -> Ramp {
        let (pivot, to) =
            (self.light.curved(self.from).luma().max(0.0), self.light.curved(self.to.rgb()));
        let rise = to.luma() - pivot;
        // A matt dye scales its folds with its own luma, while a sheen is the same on any dye.
        // Real materials have both, so the contrast is scaled by the geometric mean.
        let contrast = ((to.luma() + FLARE) / (pivot + FLARE)).sqrt();
        Ramp {
            pivot,
            to: to.to_array(),
            slopes: to.map(|level| contrast * (level + FLARE) / (to.luma() + FLARE)).to_array(),
            shade_room: (pivot + OVERSHOOT * rise.max(0.0)).max(ONE_CODE),
            light_room: ((1.0 - pivot).abs() + OVERSHOOT * (-rise).max(0.0)).max(ONE_CODE),
        }
    }

    pub(crate) fn apply(&self, pixel: Rgb) -> Rgb {
        let Ramp { pivot, to, slopes, shade_room, light_room } = self.ramp();
        let depth = self.light.curved(pixel).luma() - pivot;
        let past_white = (depth - light_room).max(0.0);
        let color = Rgb::from([0, 1, 2].map(|i| {
            if depth < 0.0 {
                to[i] - ease(-depth, shade_room, slopes[i], to[i])
            } else {
                to[i] + ease(depth, light_room, slopes[i], 1.0 - to[i]) + past_white
            }
        }));
        if self.light == Light::Linear { color.to_linear() } else { color }
    }

    pub(crate) fn check(&self) -> Result<(), ParameterError> {
        self.from.to_array().into_iter().try_for_each(|level| require_finite("recolor", level))?;
        self.to.check()
    }
}

/// The hyperbola that leaves 0 at `slope`, and reaches `height` when `depth` reaches `room`. It
/// rises all the way, so nothing clips flat.
fn ease(depth: f64, room: f64, slope: f64, height: f64) -> f64 {
    let (straight, left) = (slope * depth, (1.0 - depth / room).max(0.0));
    if straight == 0.0 { 0.0 } else { height * straight / (height * left + straight) }
}
