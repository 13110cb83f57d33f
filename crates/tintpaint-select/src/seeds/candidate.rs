//! The large things in an image, each of which might be the product.
//!
//! A photographer shows the product large, central and whole: the centre prior. The backdrop
//! runs along the image's border, which also crops whatever else a model wears: the boundary prior.

use super::shape::{Shape, shapes, share_in_box};
use crate::downsample::{Chroma, Feature};
use crate::fitted::candidates::*;
use crate::grow::Growth;
use crate::scene::Scene;
use crate::{Hints, order, skin};

pub(super) struct Candidate {
    pub(super) seed: usize,
    pub(super) feature: Feature,
    /// The length of its mean chroma.
    pub(super) chroma: f32,
    /// For each region, whether it belongs.
    pub(super) members: Vec<bool>,
    /// Whether it might as well be the backdrop.
    pub(super) is_close_up: bool,
    pub(super) shape: Shape,
}

/// All that are not the backdrop, the most salient first.
pub(super) fn candidates(scene: &Scene<'_>, hints: &Hints) -> Vec<Candidate> {
    let (graph, shapes) = (&scene.graph, shapes(scene, hints));
    let min_area = scene.large_area() * share_in_box(scene, hints);
    // Gloss breaks a paint into small regions, so those of a clear hue may be smaller.
    let is_seed = |&seed: &usize| {
        let size = if has_dye(scene, seed) { DYED_SEED_GAIN } else { 1.0 };
        !graph.is_sliver(seed) && size * shapes[seed].inside >= min_area
    };
    let mut seeds = Vec::from_iter(graph.ids().filter(is_seed));
    order::sort_by_key(&mut seeds, |&seed| order::falling(shapes[seed].inside));
    let (mut found, mut taken) = (Vec::<Candidate>::new(), vec![false; shapes.len()]);
    for seed in seeds {
        if found.len() == MAX_CANDIDATES || taken[seed] {
            continue;
        }
        let members = members(scene, seed);
        let fresh = Vec::from_iter(graph.ids().filter(|&region| members[region] && !taken[region]));
        fresh.iter().for_each(|&region| taken[region] = true);
        let shape = fresh.iter().fold(Shape::EMPTY, |sum, &region| sum.with(shapes[region]));
        let (feature, chroma) = (graph.feature(seed), scene.summary(&fresh).chroma.length());
        found.push(Candidate { seed, feature, chroma, members, is_close_up: false, shape });
    }
    found.retain(|candidate| candidate.shape.inside >= min_area);
    order::sort_by_key(&mut found, |candidate| order::falling(candidate.saliency()));
    without_backdrop(scene, found)
}

fn without_backdrop(scene: &Scene<'_>, found: Vec<Candidate>) -> Vec<Candidate> {
    let (grid, graph) = (scene.grid, &scene.graph);
    // A cut-out has no backdrop but its clear pixels.
    if grid.border().any(|index| graph.at(index).is_none()) {
        return found;
    }
    let max_cropped = grid.perimeter() / BORDER_PER_BACKDROP;
    let (backdrops, mut inner): (Vec<_>, Vec<_>) = found.into_iter().partition(|candidate| {
        candidate.feature.is_backdrop() || candidate.shape.cropped >= max_cropped
    });
    // In a close-up the product runs along the border itself, and all else is at its margins.
    let middle = graph.at(grid.middle());
    let is_close_up = |candidate: &Candidate| {
        !skin::is_black_or_grey(candidate.feature)
            && middle.is_some_and(|region| candidate.members[region])
            && (inner.first().is_none_or(|best| best.shape.cropped > 0.0)
                || !candidate.feature.is_backdrop() && scene.has_backdrop)
    };
    if let Some(candidate) = backdrops.into_iter().find(is_close_up) {
        inner.insert(0, Candidate { is_close_up: true, ..candidate });
    }
    inner
}

/// Whether a region has a clear colour that is not skin's or the backdrop's.
fn has_dye(scene: &Scene<'_>, region: usize) -> bool {
    let feature = scene.graph.feature(region);
    scene.chroma(region).length() > DYE_CHROMA && !skin::is_skin(feature) && !feature.is_backdrop()
}

/// A seed's growth, with all else of a clear hue, or with its like just beyond a zip.
fn members(scene: &Scene<'_>, seed: usize) -> Vec<bool> {
    let graph = &scene.graph;
    let Growth { feature, mut members } = Growth::around(graph, seed, scene.reach.min(1.0));
    if has_dye(scene, seed) {
        let hue = scene.chroma(seed).times(1.0 / scene.chroma(seed).length());
        for region in graph.ids().filter(|&region| has_dye(scene, region)) {
            let Chroma { x, y } = scene.chroma(region).against(hue);
            members[region] |= y.abs() < FAMILY_DRIFT * x;
        }
        return members;
    }
    let is_twin = |&region: &usize| {
        !members[region]
            && graph.is_large(region)
            && feature.distance(graph.feature(region)) < TWIN_DISTANCE
    };
    let twins = Vec::from_iter(graph.ids().filter(is_twin));
    let gaps = if twins.is_empty() { Vec::new() } else { graph.gaps(&|region| members[region]) };
    for twin in twins.into_iter().filter(|&twin| gaps[twin] <= MAX_ZIP_WIDTH) {
        if !members[twin] {
            Growth::around(graph, twin, scene.reach.min(1.0))
                .regions()
                .for_each(|id| members[id] = true);
        }
    }
    members
}

impl Candidate {
    pub(super) fn saliency(&self) -> f32 {
        self.shape.saliency()
    }

    pub(super) fn regions(&self) -> Vec<usize> {
        (0..self.members.len()).filter(|&region| self.members[region]).collect()
    }
}
