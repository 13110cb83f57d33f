//! The seeds that a named colour asks for.

use tintpaint_scalar::Rgb;

use crate::downsample::{Downsampled, Feature};
use crate::fitted::names::*;
use crate::grow::Material;
use crate::oversegment::RegionGraph;
use crate::rough_mask::{Class, ThinLine};
use crate::skin;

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
