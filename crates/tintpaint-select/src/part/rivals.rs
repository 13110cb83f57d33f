//! What has some of a key's hue, and is something else.

use super::key::HueKey;
use crate::downsample::Feature;
use crate::face::Face;
use crate::fitted::keying::{CONTESTED_DISTANCE, MAX_DRIFT};
use crate::fitted::rivals::*;
use crate::grow::Growth;
use crate::oversegment::{Boundary, contrast};
use crate::scene::{Scene, Summary};
use crate::skin;

/// The lists are for every region.
pub(super) struct Rivals {
    /// Large surfaces of another colour, and the backdrop. The part's light may tinge them.
    pub(super) surfaces: Vec<bool>,
    /// What has the colours of skin, if a person is there.
    pub(super) skin: Vec<bool>,
    /// The face and the broad patches of that. The rest may be highlights on a warm colour.
    pub(super) limbs: Vec<bool>,
    /// That of the person's skin.
    pub(super) person: Option<Feature>,
    /// Whether a person is there, and the part has a colour that lips or skin may have.
    pub(super) may_be_in_a_face: bool,
    /// Surroundings that have the hue too, as a wooden table has that of a red cup.
    pub(super) surroundings: Option<Feature>,
}

impl Rivals {
    pub(super) fn new(
        scene: &Scene<'_>,
        key: Option<&HueKey>,
        growth: &Growth,
        own: Summary,
    ) -> Self {
        let none = vec![false; growth.members.len()];
        let Some(key) = key else {
            return Self {
                surfaces: none.clone(),
                limbs: none.clone(),
                skin: none,
                may_be_in_a_face: false,
                surroundings: None,
                person: None,
            };
        };
        let graph = &scene.graph;
        let is_skin =
            |region: usize| !growth.members[region] && skin::is_skin(graph.feature(region));
        // A face that was pointed at is the part itself.
        let is_the_part = |face: &Face| {
            face.feature.distance(own.feature) < MIN_LIMB_DISTANCE
                || 2.0 * graph.area(growth.regions().filter(|&id| face.regions[id])) > own.area
        };
        let face = scene.face.as_ref().filter(|face| !is_the_part(face));
        let person =
            face.map(|face| face.feature).or_else(|| skin_of_person(scene, growth, own, &is_skin));
        let is_theirs = |region: usize| {
            let feature = graph.feature(region);
            person.filter(|_| !growth.members[region]).is_some_and(|skin| {
                // Beside a warm colour, skin takes on some of it and leaves its own range.
                let limit = if is_skin(region) { f32::INFINITY } else { MAX_SKIN_DISTANCE };
                face.is_some_and(|face| face.regions[region] || face.has(feature, own.feature))
                    || skin::is_typical(feature)
                    || skin.distance(feature) < own.feature.distance(feature).min(limit)
            })
        };
        let (skin, mut limbs) = (Vec::from_iter(graph.ids().map(is_theirs)), none);
        for patch in graph.components(&|region| skin[region] && !graph.is_sliver(region)) {
            let is_limb = graph.area(patch.iter().copied()) > scene.large_area();
            patch.into_iter().for_each(|region| limbs[region] = is_limb);
        }
        for region in graph.ids().filter(|&id| face.is_some_and(|face| face.regions[id])) {
            limbs[region] = skin[region];
        }
        Self {
            surroundings: surroundings(scene, key, growth, own),
            person,
            surfaces: surfaces(scene, key, growth, own),
            skin,
            limbs,
            may_be_in_a_face: person.is_some() && skin::may_be_in_a_face(own.feature),
        }
    }
}

/// By the boundary prior, what runs along the image's border is not the product, unless it has that very
/// colour.
fn surroundings(scene: &Scene<'_>, key: &HueKey, growth: &Growth, own: Summary) -> Option<Feature> {
    if scene.has_backdrop {
        return None;
    }
    let (grid, graph) = (scene.grid, &scene.graph);
    let is_like = |region: usize| {
        let (chroma, feature) = (scene.chroma(region), graph.feature(region));
        !growth.members[region]
            && key.amount(chroma, feature) > CONTESTED_AMOUNT
            && key.drift(chroma).abs() < MAX_DRIFT
            && own.feature.distance(feature) > CONTESTED_DISTANCE
    };
    // A little way in, past any frame.
    let inset =
        |at: usize, len: usize| at.clamp(len / FRAMES_PER_SIDE, len - 1 - len / FRAMES_PER_SIDE);
    let region_at = |index: usize| {
        let (column, row) = grid.place(index);
        graph.at(inset(row, grid.rows) * grid.columns + inset(column, grid.columns))
    };
    let like =
        Vec::from_iter(grid.border().filter_map(region_at).filter(|&region| is_like(region)));
    let features = like.iter().map(|&region| (graph.feature(region), 1.0));
    (like.len() as f32 > MIN_CONTESTED_BORDER * grid.perimeter()).then(|| Feature::mean(features))
}

fn surfaces(scene: &Scene<'_>, key: &HueKey, growth: &Growth, own: Summary) -> Vec<bool> {
    let (graph, mut rivals) = (&scene.graph, vec![false; growth.members.len()]);
    let joins = |a: usize, b: usize, boundary: Boundary| {
        let distance = graph.feature(a).distance(graph.feature(b));
        contrast(distance, boundary.mean_gradient()) < SURFACE_CONTRAST
    };
    for surface in graph.components_by(&|region| !growth.members[region], &joins) {
        let Summary { area, cropped, feature, chroma } = scene.summary(&surface);
        let amount = key.amount(chroma, feature);
        let is_large =
            area > scene.large_area() && (cropped > 0.0 || area > MIN_RIVAL_SHARE * own.area);
        let is_other = amount < MAX_RIVAL_AMOUNT || key.offset(chroma, feature) > 0.0;
        let is_backdrop =
            cropped > BACKDROP_BORDER * scene.grid.perimeter() && amount < MAX_BACKDROP_AMOUNT;
        for region in surface.into_iter().filter(|_| is_large && is_other || is_backdrop) {
            rivals[region] =
                is_backdrop || !key.is_core(scene.chroma(region), graph.feature(region));
        }
    }
    rivals
}

/// The highlights of anything orange have the colours of skin too. But they hug the part, while a
/// face or a limb stands away from it.
fn skin_of_person(
    scene: &Scene<'_>,
    growth: &Growth,
    own: Summary,
    is_skin: &dyn Fn(usize) -> bool,
) -> Option<Feature> {
    let graph = &scene.graph;
    let mut patches = graph.components(&|region| is_skin(region) && !graph.is_sliver(region));
    patches.retain(|patch| {
        let Summary { area, feature, .. } = scene.summary(patch);
        area > scene.large_area().max(MIN_LIMB_SHARE * own.area)
            && feature.distance(own.feature) > MIN_LIMB_DISTANCE
            && (skin::is_typical(feature) || skin::has_eyes(scene, patch))
    });
    if patches.is_empty() {
        return None;
    }
    let gaps = scene.grid.distances(|index| graph.at(index).is_some_and(|id| growth.members[id]));
    let (mut far, min_gap) = (vec![0.0; growth.members.len()], LIMB_GAP * scene.grid.side());
    for index in (0..gaps.len()).filter(|&index| f32::from(gaps[index]) > min_gap) {
        if let Some(region) = graph.at(index) {
            far[region] += 1.0;
        }
    }
    patches.retain(|patch| {
        let far: f32 = patch.iter().map(|&region| far[region]).sum();
        far > MIN_FAR_SHARE * scene.summary(patch).area
    });
    (!patches.is_empty()).then(|| scene.summary(&patches.concat()).feature)
}
