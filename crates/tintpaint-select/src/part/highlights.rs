//! Reflections of a lamp or a window, which are too crisp for the cut to take.

use super::evidence::Evidence;
use super::key::HueKey;
use crate::cut::Contact;
use crate::downsample::Feature;
use crate::fitted::highlights::*;
use crate::scene::Scene;
use crate::skin;

pub(super) fn fill(evidence: &Evidence<'_>, members: &mut [bool]) {
    match evidence.vivid_key() {
        Some(key) => fill_on_color(evidence, key, members),
        None if may_be_black_gloss(evidence) => fill_on_black(evidence, members),
        None => {}
    }
}

/// Adds each small patch within the `members` that is lighter and duller than they are, and has much
/// of their colour, with any warm or cool tinge. A print is white, or as vivid as a paint.
fn fill_on_color(evidence: &Evidence<'_>, key: &HueKey, members: &mut [bool]) {
    let (Evidence { scene, own, .. }, graph) = (evidence, &evidence.scene.graph);
    let surrounded = scene.grid.surrounded_by(members);
    let is_sheen = |index: usize, feature: Feature| {
        let chroma = graph.chromas[index];
        surrounded[index]
            && (own.feature.lightness..MAX_SHEEN_LIGHTNESS).contains(&feature.lightness)
            && feature.saturation < own.feature.saturation
            && key.amount(chroma, feature) > MIN_SHEEN_AMOUNT
            && key.drift(chroma).abs() < MAX_SHEEN_DRIFT
    };
    add_patches(scene, members, &is_sheen, &|patch, outline, contact| {
        let area = patch.len() as f32;
        // In a scene, what passed for skin may be wood. Even so, a hand is broad and crisp.
        let is_solid = area > MAX_STREAK_RADIUS * scene.grid.side() * outline.length
            && outline.softness < MIN_SHEEN_SOFTNESS;
        let may_be_a_hand = patch.iter().any(|&index| evidence.is_suspect(index))
            && (scene.has_backdrop || is_solid);
        area < MAX_HIGHLIGHT_SHARE * own.area && contact > MIN_CONTACT && !may_be_a_hand
    });
}

/// What someone wears is seldom glossy, and a grey streak on it is a zip or a stripe.
fn may_be_black_gloss(Evidence { scene, own, .. }: &Evidence<'_>) -> bool {
    let graph = &scene.graph;
    own.feature.lightness < MAX_BLACK_LIGHTNESS
        && scene.has_backdrop
        && !graph.ids().any(|id| graph.is_large(id) && skin::is_typical(graph.feature(id)))
}

/// Adds the long, narrow, grey streaks on the `members` and along their outline. A letter is short.
fn fill_on_black(evidence: &Evidence<'_>, members: &mut [bool]) {
    let Evidence { scene, own, barred, .. } = evidence;
    let gaps = scene.grid.distances(|index| members[index]);
    let is_sheen = |index: usize, feature: Feature| {
        gaps[index] <= STREAK_WIDTH
            && !barred[index]
            && scene.graph.chromas[index].plus(own.chroma.times(-1.0)).length() < MAX_STREAK_CHROMA
            && feature.lightness < MAX_SHEEN_LIGHTNESS
            && feature.backdrop < MAX_STREAK_BACKDROP
    };
    add_patches(scene, members, &is_sheen, &|patch, _, contact| {
        let widths = patch.iter().map(|&index| gaps[index]);
        // The mixed pixels along any outline are such a streak too, and are for matting.
        let is_rim = contact < MAX_RIM_CONTACT
            && (widths.clone().filter(|&gap| gap > 1).count() as f32)
                < MIN_BEYOND_RIM * patch.len() as f32;
        widths.max() < Some(STREAK_WIDTH)
            && !is_rim
            && contact > MIN_STREAK_CONTACT
            && scene.grid.extent(patch) as f32 > MIN_STREAK_LENGTH * own.area.sqrt()
    });
}

/// Adds each connected patch of sheen that `is_taken`, by its grid pixels, its outline, and the share
/// of that which is with the `members`.
fn add_patches(
    Scene { grid, graph, links, .. }: &Scene<'_>,
    members: &mut [bool],
    is_sheen: &dyn Fn(usize, Feature) -> bool,
    is_taken: &dyn Fn(&[usize], Contact, f32) -> bool,
) {
    let is_other = Vec::from_iter((0..members.len()).map(|index| {
        members[index] || graph.features[index].is_none_or(|feature| !is_sheen(index, feature))
    }));
    grid.components(is_other.iter().map(|is_other| !is_other).collect(), &mut |patch| {
        let outline = links.contact(patch, &is_other, grid.columns);
        let contact = links.contact(patch, members, grid.columns).length / outline.length;
        if is_taken(patch, outline, contact) {
            patch.iter().for_each(|&index| members[index] = true);
        }
    });
}
