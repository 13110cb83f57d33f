//! A material's colour model, and how well a region suits it.
//!
//! Each factor of a cost is a heuristic, with its reason beside it.

use crate::downsample::Feature;
use crate::fitted::growing::*;
use crate::oversegment::{Boundary, RegionGraph, contrast};

pub(crate) struct Material<'a> {
    pub(crate) graph: &'a RegionGraph,
    pub(crate) reach: f32,
    pub(crate) feature: Feature,
    /// The large regions that are clearly something else, such as skin and the backdrop.
    rivals: Vec<usize>,
}

impl<'a> Material<'a> {
    pub(crate) fn new(graph: &'a RegionGraph, feature: Feature, reach: f32) -> Self {
        let is_rival = |&region: &usize| {
            let distance = feature.distance(graph.feature(region).lit_like(feature));
            distance * weight_of_size(graph.share(region)) > MIN_RIVAL_DISTANCE
        };
        let large = graph.ids().filter(|&region| graph.is_large(region));
        Self { graph, reach, feature, rivals: large.filter(is_rival).collect() }
    }

    fn distance(&self, region: usize) -> f32 {
        self.feature.distance(self.graph.feature(region))
    }

    /// A ratio test: above 1 for a region that is more like some rival than like this material. It
    /// makes the reach short beside a similar neighbour, and long where nothing else comes close.
    fn rivalry(&self, region: usize, distance: f32) -> f32 {
        let graph = self.graph;
        let rivals = self.rivals.iter().filter(|&&rival| rival != region);
        let distances = rivals.map(|&rival| graph.feature(rival).distance(graph.feature(region)));
        let nearest = distances.fold(MAX_RIVAL_DISTANCE, f32::min);
        (distance / nearest.max(f32::EPSILON)).sqrt().clamp(MIN_RIVALRY, MAX_RIVALRY)
    }

    /// How much speaks against a `region` that meets the growth along `front`.
    pub(crate) fn cost(&self, region: usize, front: Boundary) -> f32 {
        let graph = self.graph;
        let (own, other, gradient) = (self.feature, graph.feature(region), front.mean_gradient());
        let enclosure = front.length / graph.perimeters[region];
        // A shadow on the part has a soft boundary with it, unlike one that the part casts.
        let is_shadow = enclosure >= MIN_ENCLOSURE && gradient < 1.0 + enclosure;
        let distance = own.distance(if is_shadow { other.lit_like(own) } else { other });
        // What the part surrounds is a seam or a highlight, unless it is a pale, crisp print.
        let is_print = other.lightness > own.lightness
            && distance > 1.0
            && gradient > MIN_PRINT_SHARPNESS * own.gradient(other);
        let bonus = if is_print { 1.0 } else { 1.0 + ENCLOSURE_BONUS * enclosure * enclosure };
        // The mix of two other things can have any colour, and runs along their common edge.
        let is_mix = graph.is_sliver(region) && enclosure < MIN_ENCLOSURE;
        let penalty = if is_mix { SLIVER_PENALTY } else { 1.0 };
        contrast(distance, gradient.min(MAX_GRADIENT_PER_DISTANCE * distance))
            * self.rivalry(region, distance)
            * weight_of_size(graph.share(region))
            * penalty
            / bonus
    }

    /// 0 for a grey, and 1 for any clear colour. Greys are everywhere, so their match says less.
    fn vividness(&self) -> f32 {
        (self.feature.saturation / VIVID_SATURATION).min(1.0)
    }

    /// Whether a region is of this material by its colour alone.
    pub(crate) fn is_like(&self, region: usize) -> bool {
        let (distance, [grey, vivid]) = (self.distance(region), LIKE_DISTANCE);
        let limit = if self.graph.is_sliver(region) {
            SLIVER_MATCH
        } else {
            grey + vivid * self.vividness()
        };
        distance * self.rivalry(region, distance).max(1.0) <= limit * self.reach
    }
}

/// Light and shade average out over a large region, so its colour must be closer.
fn weight_of_size(share: f32) -> f32 {
    (f64::from(share * NEUTRAL_SIZES).powf(SIZE_EXPONENT) as f32).max(MIN_SIZE_WEIGHT)
}
