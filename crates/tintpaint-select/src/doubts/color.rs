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
    let Patches { largest, at, .. } = keyed(selected, part, MIN_LEFT_AMOUNT..2.0, false)?;
    (largest > MAX_LEFT).then_some(at)
}

/// Where a long outline has faint amounts of the colour along it, some of them lie on the wrong side.
pub(super) fn reflections(selected: &Selected<'_>, part: &Part) -> Option<usize> {
    if (selected.ring(1).count() as f32) < MAX_OUTLINE_SIDES * selected.area.sqrt()
        || selected.scene.is_flat_art
    {
        return None;
    }
    let Patches { total, at, .. } = keyed(selected, part, FAINT_AMOUNTS, true)?;
    (total > MAX_FAINT).then_some(at)
}

/// The grid pixels with these `amounts` of a clear hue that are near the selection, or are `inside` it.
fn keyed(
    selected: &Selected<'_>,
    part: &Part,
    amounts: std::ops::Range<f32>,
    inside: bool,
) -> Option<Patches> {
    let Selected { scene, gaps, depths, .. } = selected;
    let key = part.key.filter(|key| key.full > MIN_JUDGED_CHROMA)?;
    // The shadows of skin are redder than its mean.
    let has_skin = part.skin.contains(&true);
    let to_skin = has_skin.then(|| {
        let is_skin = |id: usize| part.skin[id] && skin::is_skin(scene.graph.feature(id));
        let is_skin = scene.pixels_of(&Vec::from_iter(scene.graph.ids().map(is_skin)));
        scene.grid.distances(|index| is_skin[index])
    });
    Some(selected.patches(&|index| {
        let is_near = NEAR.contains(&gaps[index])
            && to_skin.as_ref().is_none_or(|gaps| gaps[index] > SKIN_RIM);
        let chroma = scene.graph.chromas[index];
        (is_near || inside && depths[index] > 1)
            && key.drift(chroma).abs()
                < if scene.is_flat_art || part.is_contested { CLOSE_DRIFT } else { MAX_LEFT_DRIFT }
            && scene.graph.features[index]
                .is_some_and(|own| !own.is_backdrop() && amounts.contains(&key.amount(chroma, own)))
    }))
}
