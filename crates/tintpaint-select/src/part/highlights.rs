//! Reflections of a lamp or a window, which may have any warm or cool tinge.

use super::key::HueKey;
use crate::cut::Contact;
use crate::fitted::highlights::*;
use crate::scene::{Scene, Summary};

/// Adds each small patch within the `members` that is lighter and duller than they are, and has much
/// of their colour. A print is white, or as vivid as a paint.
pub(super) fn fill(
    scene: &Scene<'_>,
    key: &HueKey,
    own: Summary,
    barred: &[bool],
    members: &mut [bool],
) {
    let (graph, mut sheen) = (&scene.graph, scene.grid.surrounded_by(members));
    for (index, is_sheen) in sheen.iter_mut().enumerate() {
        let chroma = graph.chromas[index];
        *is_sheen = *is_sheen
            && !members[index]
            && graph.features[index].is_some_and(|feature| {
                (own.feature.lightness..MAX_SHEEN_LIGHTNESS).contains(&feature.lightness)
                    && feature.saturation < own.feature.saturation
                    && key.amount(chroma, feature) > MIN_SHEEN_AMOUNT
                    && key.drift(chroma).abs() < MAX_SHEEN_DRIFT
            });
    }
    let is_other = Vec::from_iter(sheen.iter().map(|is_sheen| !is_sheen));
    scene.grid.components(sheen, &mut |patch| {
        let Contact { length: outline, softness } =
            scene.links.contact(patch, &is_other, scene.grid.columns);
        let contact = scene.links.contact(patch, members, scene.grid.columns).length;
        let area = patch.len() as f32;
        // In a scene, what passed for skin may be wood. Even so, a hand is broad and crisp.
        let is_solid =
            area > MAX_STREAK_RADIUS * scene.grid.side() * outline && softness < MIN_SHEEN_SOFTNESS;
        let may_be_a_hand =
            patch.iter().any(|&index| barred[index]) && (scene.has_backdrop || is_solid);
        if area < MAX_HIGHLIGHT_SHARE * own.area
            && contact > MIN_CONTACT * outline
            && !may_be_a_hand
        {
            patch.iter().for_each(|&index| members[index] = true);
        }
    });
}
