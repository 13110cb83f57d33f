//! The new colour of a body, by its luma.

use super::surface::{Surface, hue_strength, lerp};
use crate::Rgb;

/// The colours that a [`Recolor`](crate::Recolor) gives a body, on the sRGB curve.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Ramp {
    /// The luma that lands on `to`.
    pub pivot: f64,
    /// The new colour.
    pub to: [f64; 3],
    /// Each channel's rise for a unit of luma, at the pivot.
    pub slopes: [f64; 3],
    /// How far below the pivot the ramp ends.
    pub shade_room: f64,
    /// How far above it the ramp ends.
    pub light_room: f64,
    /// How far each channel has fallen at the lower end.
    pub falls: [f64; 3],
    /// How far it has risen at the upper end.
    pub rises: [f64; 3],
}

/// Stray light, added before levels are compared, so that black has a ratio to other colours.
const FLARE: f64 = 0.01;
/// Some of a grey's shading is sheen that cannot be told apart, so it moves all channels more alike.
const GREY_FLARE: f64 = 0.15;
/// The share of contrast that white loses, as it bounces light into its own folds and lies on the
/// shoulder of the camera's tone curve.
const PALE_FLATTENING: f64 = 0.6;
/// With more, a JPEG's grain would show, and each code of the old colour as a band in the new one.
const MAX_CONTRAST: f64 = 3.0;
/// The least and the most for a grey. It has no coarse chroma, but a black's shading may span few codes.
const GREY_CONTRASTS: [f64; 2] = [2.0, 5.0];
/// The interquartile range of luma that a grey needs for each unit of that.
const SPREAD_PER_CONTRAST: f64 = 3.3 * ONE_CODE;
/// Few products show a wider interquartile range of luma, whatever their colour.
const MAX_SPREAD: f64 = 0.32;
/// How much of the way to black the deepest shade of a dark colour goes in a lighter one, beyond what
/// it fell before. The rest is light that the lighter colour bounces there.
const DEEPENING: f64 = 0.3;
/// Up to this far above the old colour's luma, white may be body that the camera clipped.
const MIN_GLINT: f64 = 0.4;
/// From this far, it is a reflection or a print, and stays white on gloss.
const CLEAR_GLINT: f64 = 0.5;
pub(super) const ONE_CODE: f64 = 1.0 / 255.0;

/// How deep folds look on a colour: in proportion to its luma, but less on a pale one that is no metal.
fn fold_depth(color: Rgb, metal: f64) -> f64 {
    let whiteness = color.min().clamp(0.0, 1.0);
    (color.luma().max(0.0) + FLARE)
        * (1.0 - (1.0 - metal) * PALE_FLATTENING * whiteness * whiteness)
}

impl Ramp {
    pub(super) fn new(from: Rgb, to: Rgb, Surface { gloss, metal, spread }: Surface) -> Self {
        let (pivot, luma, hued) = (from.luma().max(0.0), to.luma(), hue_strength(from));
        let (shade_room, light_room) = (pivot.max(ONE_CODE), (1.0 - pivot).abs().max(ONE_CODE));
        let grey_contrast =
            (spread / SPREAD_PER_CONTRAST).clamp(GREY_CONTRASTS[0], GREY_CONTRASTS[1]);
        let max_contrast = lerp(grey_contrast, MAX_CONTRAST, hued);
        let limit = (MAX_SPREAD / spread.max(ONE_CODE)).max(1.0).min(max_contrast);
        let contrast = (fold_depth(to, metal) / fold_depth(from, metal)).min(limit);
        let flare = lerp(GREY_FLARE, FLARE, hued.max(metal));
        // A grey's darkest pixels may lack sheen rather than light, so they fall no further than they did.
        let fall = lerp(shade_room / luma.max(shade_room), 1.0, metal.max(DEEPENING * hued));
        // Nor does a body rise further, or its clipped whites would be patches in a dark colour.
        let glint = ((1.0 - pivot - MIN_GLINT) / (CLEAR_GLINT - MIN_GLINT)).clamp(0.0, 1.0);
        let rise = lerp(light_room / (1.0 - luma).max(light_room), 1.0, gloss * glint);
        // A metal multiplies all that it reflects by its colour.
        let tinted = |level: f64| (level * light_room / shade_room).min(1.0 - level);
        Self {
            pivot,
            to: to.to_array(),
            slopes: to.map(|level| contrast * (level + flare) / (luma + flare)).to_array(),
            shade_room,
            light_room,
            falls: to.map(|level| fall * level).to_array(),
            rises: to.map(|level| lerp(rise * (1.0 - level), tinted(level), metal)).to_array(),
        }
    }

    /// The lower end is black if the pixel is all `bare` of the colour.
    pub(super) fn at(&self, luma: f64, bare: f64) -> [f64; 3] {
        let depth = luma - self.pivot;
        [0, 1, 2].map(|i| {
            if depth < 0.0 {
                let fall = lerp(self.falls[i], self.to[i], bare);
                self.to[i] - ease(-depth, self.shade_room, self.slopes[i], fall)
            } else {
                self.to[i] + ease(depth, self.light_room, self.slopes[i], self.rises[i])
            }
        })
    }
}

/// The curve that leaves 0 at `slope`, and reaches `height` when `depth` reaches `room`. It rises all
/// the way, so nothing clips flat. If `slope` is too low to get there it is a hyperbola, and if too
/// high it stays straight for longer than a hyperbola would, and then turns.
fn ease(depth: f64, room: f64, slope: f64, height: f64) -> f64 {
    let (straight, chord) = (slope * depth, height * (depth / room).min(1.0));
    let left = height - chord;
    let length = (straight * straight + left * (left + 2.0 * straight.min(chord))).sqrt();
    if straight == 0.0 { 0.0 } else { height * (straight / length) }
}
