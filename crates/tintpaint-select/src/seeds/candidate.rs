//! The large things in an image, each of which might be the product.
//!
//! A photographer shows the product large, central and whole: the centre prior. The backdrop
//! runs along the image's border, which also crops whatever else a model wears: the boundary prior.

use crate::downsample::Feature;
use crate::fitted::candidates::*;
use crate::grow::Growth;
use crate::oversegment::RegionGraph;
use crate::{Side, order, skin};

pub(super) struct Candidate {
    pub(super) seed: usize,
    pub(super) feature: Feature,
    /// For each region, whether it belongs.
    pub(super) members: Vec<bool>,
    /// Whether it might as well be the backdrop.
    pub(super) is_close_up: bool,
    shape: Shape,
}

/// Sums over grid pixels.
#[derive(Clone, Copy, Default)]
struct Shape {
    area: f32,
    /// The area, weighted toward the middle of the image.
    saliency: f32,
    /// Those on the image's border.
    cropped: f32,
    /// The height of the highest, from 0 at the foot of the image to 1.
    top: f32,
}

/// All that are not the backdrop, the likeliest first.
pub(super) fn candidates(graph: &RegionGraph, top: Side, reach: f32) -> Vec<Candidate> {
    let (grid, shapes) = (graph.grid, shapes(graph, top));
    let mut seeds: Vec<usize> =
        graph.ids().filter(|&seed| graph.is_large(seed) && !graph.is_sliver(seed)).collect();
    order::sort_by_key(&mut seeds, |&seed| order::falling(graph.regions[seed].area));
    let mut found: Vec<Candidate> = Vec::new();
    for seed in seeds {
        let is_taken = |region: usize| found.iter().any(|earlier| earlier.members[region]);
        if found.len() == MAX_CANDIDATES || is_taken(seed) {
            continue;
        }
        let (feature, mut growth) = (graph.feature(seed), Growth::around(graph, seed, reach));
        growth.grow_across_gaps(0..1);
        let members = growth.owners.iter().map(Option::is_some).collect();
        let fresh = growth.members(0).filter(|&region| !is_taken(region));
        let shape = fresh.fold(Shape::default(), |sum, region| sum.with(shapes[region]));
        found.push(Candidate { seed, feature, members, is_close_up: false, shape });
    }
    order::sort_by_key(&mut found, |candidate| order::falling(candidate.score()));
    // A cut-out has no backdrop but its clear pixels.
    if grid.len() == 0 || grid.border().any(|index| graph.at(index).is_none()) {
        return found;
    }
    let max_cropped = grid.border().count() as f32 / BORDER_PER_BACKDROP;
    let (backdrops, mut inner): (Vec<_>, Vec<_>) = found.into_iter().partition(|candidate| {
        candidate.feature.backdrop >= MIN_BACKDROP_LIKENESS
            || candidate.shape.cropped >= max_cropped
    });
    // In a close-up the product runs along the border itself, and all else is at its margins.
    let middle = graph.at(grid.rows / 2 * grid.columns + grid.columns / 2);
    let is_close_up = |candidate: &Candidate| {
        !skin::is_black_or_grey(candidate.feature)
            && middle.is_some_and(|region| candidate.members[region])
            && inner.first().is_none_or(|best| best.shape.cropped > 0.0)
    };
    if let Some(candidate) = backdrops.into_iter().find(is_close_up) {
        inner.insert(0, Candidate { is_close_up: true, ..candidate });
    }
    inner
}

fn shapes(graph: &RegionGraph, top: Side) -> Vec<Shape> {
    let grid = graph.grid;
    let mut shapes = vec![Shape::default(); graph.regions.len()];
    for index in 0..grid.len() {
        let Some(region) = graph.at(index) else { continue };
        let (column, row) = grid.place(index);
        let x = (column as f32 + 0.5) / grid.columns as f32;
        let y = (row as f32 + 0.5) / grid.rows as f32;
        let top = match top {
            Side::Top => 1.0 - y,
            Side::Bottom => y,
            Side::Left => 1.0 - x,
            Side::Right => x,
        };
        // An arch over each axis: 1 in the middle, and 0 at the border.
        let saliency = 16.0 * x * (1.0 - x) * y * (1.0 - y);
        shapes[region] = shapes[region].with(Shape { area: 1.0, saliency, cropped: 0.0, top });
    }
    grid.border().filter_map(|index| graph.at(index)).for_each(|id| shapes[id].cropped += 1.0);
    shapes
}

impl Shape {
    fn with(self, other: Self) -> Self {
        Self {
            area: self.area + other.area,
            saliency: self.saliency + other.saliency,
            cropped: self.cropped + other.cropped,
            top: self.top.max(other.top),
        }
    }
}

impl Candidate {
    pub(super) fn score(&self) -> f32 {
        let Shape { area, saliency, cropped, .. } = self.shape;
        saliency / (1.0 + CROP_PENALTY * cropped / area.sqrt())
    }

    /// Whether it may be skin or hair, judged with the `others` in the image.
    pub(super) fn is_person(&self, others: &[Self], graph: &RegionGraph) -> bool {
        let mut skins =
            others.iter().filter(|other| other.seed != self.seed && skin::is_skin(other.feature));
        if skin::is_skin(self.feature) {
            // Orange cloth is told from a tan only by the wearer's own, duller skin.
            let is_wearer = |other: &Self| {
                !skin::may_be_dye(other.feature)
                    && !self.members[other.seed]
                    && other.feature.hue() < self.feature.hue()
            };
            let is_cloth = skin::may_be_dye(self.feature) && skins.any(is_wearer);
            return !(self.stands_alone(others) || is_cloth) || self.is_face(graph);
        }
        // Hair is the top of a person, and is not many times the size of the face below it.
        let is_its_face = |skin: &Self| {
            MAX_HAIR_PER_FACE * skin.shape.area > self.shape.area && self.touches(skin, graph)
        };
        skin::is_black_or_grey(self.feature)
            && skins.clone().all(|skin| skin.shape.top < self.shape.top)
            && skins.any(is_its_face)
    }

    /// Whether it is shown whole with nothing but its shadow, as a leather bag is and no person.
    pub(super) fn stands_alone(&self, others: &[Self]) -> bool {
        let is_shadow = |Self { feature, .. }: &Self| {
            feature.saturation < MAX_SHADOW_SATURATION && feature.lightness > MIN_SHADOW_LIGHTNESS
        };
        let rest = others.iter().filter(|other| other.seed != self.seed && !is_shadow(other));
        self.shape.cropped == 0.0
            && MIN_ALONE_RATIO * rest.map(|other| other.shape.area).sum::<f32>() < self.shape.area
    }

    pub(super) fn regions(&self) -> impl Iterator<Item = usize> {
        (0..self.members.len()).filter(|&region| self.members[region])
    }

    fn touches(&self, other: &Self, graph: &RegionGraph) -> bool {
        let gaps = graph.gaps(|region| self.members[region]);
        other.regions().any(|region| gaps[region] <= MAX_HAIR_GAP)
    }

    /// Whether it has holes with something much darker in them, as eyes and a mouth.
    fn is_face(&self, graph: &RegionGraph) -> bool {
        let max_lightness = MAX_EYE_LIGHTNESS * self.feature.lightness;
        let is_eye = |hole: &Vec<usize>| {
            EYE_SHARES.contains(&(graph.area(hole.iter().copied()) / self.shape.area))
                && hole.iter().any(|&region| graph.feature(region).lightness < max_lightness)
        };
        graph.components(|region| !self.members[region]).into_iter().filter(is_eye).count()
            >= MIN_EYES
    }
}
