//! Skin detection, by bounds on hue and saturation.
//!
//! Melanin and blood give every skin a hue between red and yellow, from the palest to the darkest.
//! The bounds take in all ten swatches of the Monk scale, and photos in warm light.

use crate::downsample::Feature;
use crate::fitted::skin::*;

pub(crate) fn is_skin(feature: Feature) -> bool {
    let (hue, is_mid) = (feature.hue(), MID_LIGHTNESSES.contains(&feature.lightness));
    let min = if is_mid { MIN_MID_SATURATION } else { MIN_SATURATION };
    let mut bounds = MAX_SATURATION_BY_HUE.iter();
    bounds.any(|(hues, max)| hues.contains(&hue) && (min..*max).contains(&feature.saturation))
}

/// Whether it is more likely orange cloth than skin.
pub(crate) fn may_be_dye(feature: Feature) -> bool {
    feature.saturation > MIN_DYE_SATURATION && feature.hue() > MIN_DYE_HUE
}

pub(crate) fn may_be_in_a_face(feature: Feature) -> bool {
    is_skin(feature) || LIP_HUES.contains(&feature.hue())
}

/// Brown, red and fair hair have the colours of skin. This is the rest.
pub(crate) fn is_black_or_grey(feature: Feature) -> bool {
    feature.saturation < MAX_GREY_SATURATION
}
