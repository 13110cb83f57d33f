//! The tones of skin and hair.
//!
//! Melanin and blood give every skin a hue between red and yellow, from the palest to the darkest.
//! The bounds take in all ten swatches of the Monk scale, and photos in warm light.

use crate::tone::Tone;

pub(crate) fn is_skin(tone: Tone) -> bool {
    // The palest and the darkest skins are nearly grey.
    let least = if (0.4..0.85).contains(&tone.lightness) { 0.03 } else { 0.012 };
    // Toward red and toward yellow, skin is duller than dyes of those hues.
    let most = match tone.hue() {
        22.0..35.0 => 0.12,
        35.0..90.0 => 0.18,
        90.0..100.0 => 0.07,
        _ => return false,
    };
    (least..most).contains(&tone.saturation)
}

/// Skin is seldom this vivid and this yellow at once, and orange cloth often is.
pub(crate) fn may_be_dye(tone: Tone) -> bool {
    tone.saturation > 0.115 && tone.hue() > 55.0
}

/// Skin or lips, painted or not.
pub(crate) fn may_be_in_a_face(tone: Tone) -> bool {
    is_skin(tone) || (-20.0..35.0).contains(&tone.hue())
}

/// Brown, red and fair hair have the tones of skin. This is the rest.
pub(crate) fn is_black_or_grey(tone: Tone) -> bool {
    tone.saturation < 0.05
}
