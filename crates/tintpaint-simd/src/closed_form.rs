//! The constants of the filters' closed forms, which skip the trip through a colour model.

use tintpaint_scalar::{Hsv, Hue, Paint};

fn max([a, b, c]: [f64; 3]) -> f64 {
    a.max(b).max(c)
}

/// A tinted channel is the pixel's value times its gain.
pub(crate) fn tint_gains(paint: &Paint) -> [f64; 3] {
    let channels = paint.rgb().to_array();
    let value = max(channels);
    channels.map(|channel| if value == 0.0 { 1.0 } else { channel / value })
}

/// A luma tint is `L + lean · min(L, (1 − L) · headroom)`. Gives the leans and the headroom.
pub(crate) fn luma_leans(paint: &Paint) -> ([f64; 3], f64) {
    let luma = paint.rgb().luma();
    let leans =
        paint.rgb().to_array().map(|channel| if luma == 0.0 { 0.0 } else { channel / luma - 1.0 });
    (leans, if max(leans) > 0.0 { 1.0 / max(leans) } else { 0.0 })
}

/// A replaced channel is the pixel's whiteness plus its chroma times the channel's gain. Gives
/// the old hue and the gains.
pub(crate) fn replacement(from: &Paint, to: &Paint) -> (f64, [f64; 3]) {
    let Hsv { hue, saturation, value } = from.rgb().into();
    let chroma = saturation * value;
    let gains = to.rgb().to_array().map(|channel| (channel - (value - chroma)) / chroma);
    (sextants(hue.map_or(0.0, Hue::degrees)), gains)
}

/// An angle in sixths of a turn, from −3 to 3.
pub(crate) fn sextants(degrees: f64) -> f64 {
    let degrees = Hue::from_degrees(degrees).degrees();
    (if degrees > 180.0 { degrees - 360.0 } else { degrees }) / 60.0
}
