//! The seeds that points and colours ask for.

use tintpaint_scalar::Rgb;

use crate::downsample::{Downsampled, Feature};
use crate::fitted::prompts::*;
use crate::grow::{Growth, Material};
use crate::oversegment::{Prompt, Region, RegionGraph};
use crate::rough_mask::{Class, ThinLine};
use crate::{order, skin};

/// Regions that grow as one class.
pub(super) struct Seeds {
    pub(super) feature: Feature,
    pub(super) regions: Vec<usize>,
}

impl Seeds {
    /// Any point of a part gives the same: a seed on a seam, a fold or a highlight climbs to the
    /// larger neighbour whose own growth would take it in.
    pub(super) fn at(graph: &RegionGraph, pointed: usize, reach: f32) -> Self {
        let (mut seed, mut growth) = (pointed, Growth::around(graph, pointed, reach));
        for _ in 0..CLIMBS {
            let larger = larger_neighbors(&growth, seed, graph.regions[pointed].prompt).into_iter();
            let mut grown = larger.map(|region| (region, Growth::around(graph, region, reach)));
            let Some(holder) = grown.find(|(_, growth)| growth.owners[pointed].is_some()) else {
                break;
            };
            (seed, growth) = holder;
        }
        Self { feature: growth.materials[0].feature, regions: vec![pointed, seed] }
    }
}

/// The most alike of the regions in or beside a `growth` that outweigh its seed and much of it.
fn larger_neighbors(growth: &Growth<'_>, seed: usize, own: Prompt) -> Vec<usize> {
    let (graph, feature) = (growth.graph, growth.materials[0].feature);
    let min_area = graph.regions[seed].area.max(growth.area(0) * MIN_CLIMB_SHARE);
    let is_larger = |&region: &usize| {
        let Region { area, prompt, .. } = graph.regions[region];
        area > min_area && !prompt.opposes(own)
    };
    let beside = growth.members(0).flat_map(|member| graph.neighbors(member));
    let mut larger: Vec<usize> = beside.map(|(region, _)| region).filter(is_larger).collect();
    order::sort_by_key(&mut larger, |&region| {
        order::rising(feature.distance(graph.feature(region))) << 32 | region as u64
    });
    larger.dedup();
    larger.truncate(CLIMB_CHOICES);
    larger
}

pub(crate) fn regions_like(graph: &RegionGraph, feature: Feature, reach: f32) -> Vec<usize> {
    let material = Material::new(graph, feature, reach);
    graph.ids().filter(|&region| material.is_like(region)).collect()
}

pub(crate) fn class_of_color(
    color: Rgb,
    image: &Downsampled<'_>,
    graph: &RegionGraph,
    reach: f32,
) -> Class {
    let meant = meant_by(graph, color, reach).map(|region| graph.feature(region));
    Class {
        feature: meant.unwrap_or_else(|| graph.backdrop.mark(Feature::of_rgb(color))),
        unmatched: meant.is_none().then_some(color),
        thin_line: Some(ThinLine { color: image.source.stored(color).into(), from: None }),
    }
}

/// The region that a named colour most likely means, since "red" is seldom pure red.
fn meant_by(graph: &RegionGraph, color: Rgb, reach: f32) -> Option<usize> {
    let named = Feature::of_rgb(color);
    // A rough name must not come to mean someone's skin.
    let distance = |region: usize| {
        let feature = Feature { backdrop: 0.0, ..graph.feature(region) };
        named.distance(feature) * if skin::is_skin(feature) { SKIN_PENALTY } else { 1.0 }
    };
    let solid = graph.ids().filter(|&region| !graph.is_sliver(region));
    let nearest = solid.clone().map(distance).fold(f32::INFINITY, f32::min);
    let limit = (NAME_RATIO * nearest + NAME_SLACK * reach).min(MAX_NAME_DISTANCE * reach);
    // Hardly anything is as pure as the screen's blue or green, so such a name stands for its hue.
    let is_pure = named.saturation > MIN_HUE_SATURATION && color.to_array().contains(&0.0);
    let has_its_hue = |&region: &usize| {
        let feature = graph.feature(region);
        let turn = (feature.hue() - named.hue()).rem_euclid(360.0);
        is_pure
            && feature.saturation > MIN_HUE_SATURATION
            && !skin::is_skin(feature)
            && turn.min(360.0 - turn) <= HUE_TOLERANCE * reach.min(MAX_HUE_REACH)
    };
    let area = |&region: &usize| graph.regions[region].area.to_bits();
    let close = solid.clone().filter(|&region| distance(region) <= limit).max_by_key(area);
    close.or_else(|| solid.filter(has_its_hue).max_by_key(area))
}

/// A growth with its seeds assigned. The classes are numbered in the order of the arguments.
pub(super) fn seeded_growth<'a>(
    graph: &'a RegionGraph,
    pointed: &[Seeds],
    named: &[Seeds],
    negative: &[Seeds],
    reach: f32,
) -> Growth<'a> {
    let all = pointed.iter().chain(named).chain(negative);
    let features: Vec<Feature> = all.map(|seeds| seeds.feature).collect();
    let mut growth = Growth::new(graph, &features, reach);
    let first_negative = pointed.len() + named.len();
    assign(&mut growth, first_negative, negative);
    assign(&mut growth, 0, pointed);
    // A colour's seeds lie all over what is to be kept out, so that must have grown first.
    if !named.is_empty() && !negative.is_empty() {
        growth.grow_across_gaps(first_negative..first_negative + negative.len());
    }
    assign(&mut growth, pointed.len(), named);
    growth
}

fn assign(growth: &mut Growth<'_>, first_class: usize, classes: &[Seeds]) {
    for (class, seeds) in (first_class..).zip(classes) {
        seeds.regions.iter().for_each(|&region| growth.assign(region, class));
    }
}
