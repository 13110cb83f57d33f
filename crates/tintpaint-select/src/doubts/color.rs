//! Doubts from where the old colour is.

use super::selected::{Patches, Selected};
use crate::fitted::doubts::*;
use crate::part::Part;
use crate::skin;

/// Pieces that were too far away to take. Greys are everywhere, so it takes more of those.
pub(super) fn elsewhere(selected: &Selected<'_>, part: &Part) -> Option<usize> {
    let is_left = |&&index: &&usize| selected.gaps[index] > 0 && selected.is_open[index];
    let left = Vec::from_iter(part.left.iter().filter(is_left));
    let limit = if part.is_vivid() { MAX_ELSEWHERE } else { MAX_GREY_ELSEWHERE };
    (left.len() as f32 > limit * selected.area).then(|| *left[left.len() / 2])
}

/// A patch of the hue that is clear of the outline's mixed pixels.
pub(super) fn beside(selected: &Selected<'_>, part: &Part) -> Option<usize> {
    let Selected { scene, gaps, .. } = selected;
    // The shadows of skin are redder than its mean.
    let to_skin = part.skin.contains(&true).then(|| {
        let is_skin = |id: usize| part.skin[id] && skin::is_skin(scene.graph.feature(id));
        let is_skin = scene.pixels_of(&Vec::from_iter(scene.graph.ids().map(is_skin)));
        scene.grid.distances(|index| is_skin[index])
    });
    let is_near = |index: usize| {
        NEAR.contains(&gaps[index]) && to_skin.as_ref().is_none_or(|gaps| gaps[index] > SKIN_RIM)
    };
    let Patches { largest, at, .. } = keyed(selected, part, MIN_LEFT_AMOUNT..2.0, &is_near)?;
    (largest > MAX_PATCH).then_some(at)
}

/// A patch that was taken with only a faint amount of the colour. Within a plain outline that is a
/// highlight or a fold, but within an intricate one it may be glass or trim.
pub(super) fn reflections(selected: &Selected<'_>, part: &Part) -> Option<usize> {
    let is_plain = (selected.ring(1).count() as f32) < MAX_OUTLINE_SIDES * selected.area.sqrt();
    if is_plain || selected.scene.is_flat_art {
        return None;
    }
    let is_inside = |index: usize| {
        let feature = selected.scene.graph.features[index];
        selected.depths[index] > 1 && feature.is_some_and(|own| own.lightness > MAX_DEEP_SHADE)
    };
    let Patches { largest, at, .. } = keyed(selected, part, FAINT_AMOUNTS, &is_inside)?;
    (largest > MAX_PATCH).then_some(at)
}

/// The grid pixels that `are_sought`, and have these `amounts` of a clear hue.
fn keyed(
    selected: &Selected<'_>,
    part: &Part,
    amounts: std::ops::Range<f32>,
    are_sought: &dyn Fn(usize) -> bool,
) -> Option<Patches> {
    let (scene, key) = (selected.scene, part.key.filter(|key| key.full > MIN_JUDGED_CHROMA)?);
    let max_drift =
        if scene.is_flat_art || part.is_contested { CLOSE_DRIFT } else { MAX_LEFT_DRIFT };
    Some(selected.patches(&|index| {
        let chroma = scene.graph.chromas[index];
        are_sought(index)
            && key.drift(chroma).abs() < max_drift
            && scene.graph.features[index]
                .is_some_and(|own| !own.is_backdrop() && amounts.contains(&key.amount(chroma, own)))
    }))
}
