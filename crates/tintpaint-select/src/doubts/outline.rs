//! Doubts from the course of the outline.

use super::selected::Selected;
use crate::cut::FULL_LINK;
use crate::fitted::doubts::*;
use crate::fitted::shadows::MAX_ALPHA;
use crate::grow::Growth;
use crate::part::Part;
use crate::skin;

/// A grey that takes much of the border of a scene has run from wall to ceiling. A plain backdrop
/// does so rightly.
pub(super) fn flood(selected: &Selected<'_>, part: &Part) -> Option<usize> {
    let Selected { scene, gaps, is_open, .. } = selected;
    let is_backdrop =
        |index: usize| scene.graph.features[index].is_some_and(|own| own.is_backdrop());
    let taken = scene.grid.border().filter(|&index| gaps[index] == 0 && is_open[index]);
    let taken = Vec::from_iter(taken.filter(|&index| !part.is_vivid() || is_backdrop(index)));
    // A swatch fills its picture, and has nothing to run over into.
    let is_swatch = selected.area >= scene.graph.total_area
        && scene.reach <= 1.0
        && (part.is_vivid() || scene.is_flat_art);
    let is_flood = taken.len() as f32 > MAX_BORDER * scene.grid.perimeter();
    (is_flood && !is_swatch && !part.feature.is_backdrop()).then(|| taken[taken.len() / 2])
}

/// A long stretch of the outline that no edge lies under, or many short ones, as of white on white.
/// A vivid colour may fade out so.
pub(super) fn tear(selected: &Selected<'_>, part: &Part) -> Option<usize> {
    let Selected { scene, gaps, .. } = selected;
    let is_soft = |index: usize| {
        let mut links = scene.links.around(index, scene.grid.columns).into_iter();
        let keeps_color = part.key.filter(|key| key.is_vivid()).is_none_or(|key| {
            scene.graph.features[index]
                .is_some_and(|own| key.amount(scene.graph.chromas[index], own) > TORN_AMOUNT)
        });
        keeps_color
            && links.any(|(next, link)| f32::from(link) > SOFT_LINK * FULL_LINK && gaps[next] == 0)
    };
    let soft = selected.patches(&|index| gaps[index] == 1 && is_soft(index));
    let sides = |share: f32| share * selected.area.sqrt();
    // A vivid colour's own glow softens its outline too, which matters only on skin.
    let may_be_ragged = !part.is_vivid() || part.skin.contains(&true) && !part.is_contested;
    let is_torn = sides(soft.largest) > MAX_TEAR || may_be_ragged && sides(soft.total) > MAX_RAGGED;
    (is_torn && !scene.is_flat_art).then_some(soft.at)
}

/// Colour cannot part a grey from the other greys of its product, nor from a second thing that hangs
/// on it, as black shoes do on black trousers. `seed` is a grid pixel of the part.
pub(super) fn other_greys(selected: &Selected<'_>, part: &Part, seed: usize) -> Option<usize> {
    let Selected { scene, .. } = selected;
    let graph = &scene.graph;
    if part.key.is_some_and(|key| key.full > MIN_JUDGED_CHROMA)
        || !skin::is_black_or_grey(part.feature)
        || part.feature.is_backdrop()
    {
        return None;
    }
    // A print lies within the part, and a shadow is much like the backdrop.
    let is_print =
        scene.grid.surrounded_by(&Vec::from_iter(selected.gaps.iter().map(|&gap| gap == 0)));
    let is_grey = |&index: &usize| {
        !is_print[index]
            && scene.image.pixels[index][3] > MAX_ALPHA
            && graph.chromas[index].length() < GREY_CHROMA
            && graph.features[index].is_some_and(|own| own.backdrop < MAX_GREY_BACKDROP)
    };
    let greys = Vec::from_iter(selected.ring(BEYOND_RIM).filter(is_grey));
    let is_among_greys =
        greys.len() as f32 > MAX_GREY_SHARE * selected.ring(BEYOND_RIM).count() as f32;
    if is_among_greys && scene.has_backdrop && !scene.is_flat_art {
        return Some(greys[greys.len() / 2]);
    }

    // A fold is long and lies within the core. A thing is compact, and has a side of its own.
    let core = Growth::around(graph, graph.at(seed)?, CORE_REACH * scene.reach).members;
    let mut is_added = vec![false; core.len()];
    for index in (0..selected.gaps.len())
        .filter(|&index| selected.depths[index] > 1 && selected.is_open[index])
    {
        let region = graph.at(index)?;
        is_added[region] = part.grown[region] && !core[region];
    }
    let is_thing = |regions: &&Vec<usize>| {
        let neighbors = regions.iter().flat_map(|&region| graph.neighbors(region));
        let joined: f32 =
            neighbors.filter(|&(other, _)| core[other]).map(|(_, boundary)| boundary.length).sum();
        let area = graph.area(regions.iter().copied());
        area > MIN_THING * selected.area && joined < MAX_JOINED_SIDES * area.sqrt()
    };
    let added = graph.components(&|region| is_added[region]);
    let thing = added.iter().find(is_thing)?;
    Some(
        graph.innermost(*thing.iter().max_by_key(|&&region| graph.regions[region].area.to_bits())?),
    )
}
