//! Skin detection, by bounds on hue and saturation.
//!
//! Melanin and blood give every skin a hue between red and yellow, from the palest to the darkest.
//! The bounds take in all ten swatches of the Monk scale, and photos in warm light.

use crate::downsample::Feature;
use crate::fitted::skin::*;
use crate::scene::Scene;

pub(crate) fn is_skin(feature: Feature) -> bool {
    let (hue, is_mid) = (feature.hue(), MID_LIGHTNESSES.contains(&feature.lightness));
    let min = if is_mid { MIN_MID_SATURATION } else { MIN_SATURATION };
    let mut bounds = MAX_SATURATION_BY_HUE.iter();
    bounds.any(|(hues, max)| hues.contains(&hue) && (min..*max).contains(&feature.saturation))
}

/// Whether it has the colour that most skin has in photos. Cream, gold and off-black have not.
pub(crate) fn is_typical(feature: Feature) -> bool {
    is_skin(feature)
        && feature.hue() < MAX_TYPICAL_HUE
        && feature.saturation > MIN_TYPICAL_SATURATION
}

/// Whether some `regions` have holes with something much darker in them, as eyes and a mouth. A
/// colour that is not typical of skin may have only a few, or they are letters and knobs.
pub(crate) fn has_eyes(scene: &Scene<'_>, regions: &[usize]) -> bool {
    let (graph, face) = (&scene.graph, scene.summary(regions));
    let is_dark = |&region: &usize| {
        graph.feature(region).lightness < MAX_EYE_LIGHTNESS * face.feature.lightness
    };
    let mut is_outside = vec![true; graph.regions.len()];
    regions.iter().for_each(|region| is_outside[*region] = is_dark(region));
    let is_eye = |hole: &&Vec<usize>| {
        EYE_SHARES.contains(&(graph.area(hole.iter().copied()) / face.area))
            && hole.iter().any(is_dark)
    };
    let eyes = graph.components(&|region| is_outside[region]).iter().filter(is_eye).count();
    eyes >= MIN_EYES && (eyes <= MAX_EYES || is_typical(face.feature))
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
