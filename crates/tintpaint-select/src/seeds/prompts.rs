//! The seeds that points and colours ask for.

use tintpaint_scalar::Rgb;

use crate::downsample::{Downsampled, Feature};
use crate::fitted::prompts::*;
use crate::grow::{Growth, Material, may_join};
use crate::oversegment::RegionGraph;
use crate::part::{Part, Pieces, Start};
use crate::rough_mask::{Class, ThinLine};
use crate::scene::Scene;
use crate::{order, skin};

/// All of the material at a visible grid pixel.
pub(super) fn part_at(scene: &Scene<'_>, point: usize, pieces: Pieces) -> Part {
    let (graph, pointed) = (&scene.graph, scene.graph.at(point).unwrap_or(0));
    let (seed, Growth { feature, .. }) = climb(graph, pointed, scene.reach);
    let growth =
        &Growth::new(&Material::new(graph, feature, scene.reach), &[pointed, seed], &|region| {
            may_join(graph, pointed, region, scene.reach)
        });
    Part::new(scene, &Start { growth, point: Some(point), pieces, is_forbidden: &|_| false })
}

/// Any point of a part gives the same: a seed on a seam, a fold or a highlight climbs to the larger
/// neighbour whose own growth would take it in.
pub(super) fn climb(graph: &RegionGraph, pointed: usize, reach: f32) -> (usize, Growth) {
    let (mut seed, mut growth) = (pointed, Growth::around(graph, pointed, reach));
    for _ in 0..CLIMBS {
        let larger = larger_neighbors(graph, &growth, seed)
            .into_iter()
            .filter(|&region| may_join(graph, pointed, region, reach));
        let mut grown = larger.map(|region| (region, Growth::around(graph, region, reach)));
        let Some(holder) = grown.find(|(_, growth)| growth.members[pointed]) else { break };
        (seed, growth) = holder;
    }
    (seed, growth)
}

/// The most alike of the regions in or beside a `growth` that outweigh its seed and much of it.
fn larger_neighbors(graph: &RegionGraph, growth: &Growth, seed: usize) -> Vec<usize> {
    let min_area = graph.regions[seed].area.max(graph.area(growth.regions()) * MIN_CLIMB_SHARE);
    let beside = growth.regions().flat_map(|member| graph.neighbors(member));
    let is_larger = |&region: &usize| graph.regions[region].area > min_area;
    let mut larger: Vec<usize> = beside.map(|(region, _)| region).filter(is_larger).collect();
    order::sort_by_key(&mut larger, |&region| {
        order::rising(growth.feature.distance(graph.feature(region))) << 32 | region as u64
    });
    larger.dedup();
    larger.truncate(CLIMB_CHOICES);
    larger
}

pub(crate) fn regions_like(material: &Material<'_>) -> Vec<usize> {
    material.graph.ids().filter(|&region| material.is_like(region)).collect()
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
