//! An image's main colours, by leader clustering of its regions: one for each material, not shade.
//!
//! ```text
//! for each region, the largest first: join the nearest leader, or lead a cluster if none is near
//! drop the clusters that are rare, or are only a mix of two others along an edge
//! give each region to the nearest leader that is left; a cluster's colour is its leader's median
//! ```

use std::cmp::Reverse;

use tintpaint_scalar::Rgb;

use crate::fitted::palette::*;
use crate::oversegment::RegionGraph;
use crate::vector::Vector;
use crate::{Downsampled, order};

/// One of an image's main colours.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MainColor {
    /// In sRGB.
    pub color: Rgb,
    /// Its share of what is visible, 0 to 1.
    pub share: f64,
    /// A pixel, as stored, well inside its largest piece.
    pub at: (usize, usize),
}

impl Downsampled<'_> {
    /// The main colours, the most common first.
    pub fn palette(&self) -> Vec<MainColor> {
        let graph = RegionGraph::new(self, CLUSTER_DISTANCE, None);
        let leaders = leaders(self, &graph);
        let nearest_leader = |region: usize| {
            let distance = |leader| graph.feature(leader).distance(graph.feature(region));
            leaders.iter().copied().min_by_key(|&leader| distance(leader).to_bits())
        };
        let clusters: Vec<Option<usize>> = graph.ids().map(nearest_leader).collect();

        let main_color = |&leader: &usize| {
            let members = graph.ids().filter(|&region| clusters[region] == Some(leader));
            let indices = (0..self.grid.len()).filter(|&index| graph.at(index) == Some(leader));
            let pixels: Vec<_> = indices.map(|index| self.pixels[index]).collect();
            let median = |i: usize| order::median(pixels.iter().map(|pixel| pixel[i]).collect());
            let [r, g, b, _] = self.srgb([median(0), median(1), median(2), 1.0]);
            MainColor {
                color: [r, g, b].map(|level| f64::from(level.clamp(0.0, 1.0))).into(),
                share: members.map(|region| f64::from(graph.share(region))).sum::<f64>().min(1.0),
                at: self.grid.center(graph.innermost(leader)),
            }
        };
        let mut colors: Vec<MainColor> = leaders.iter().map(main_color).collect();
        colors.sort_by_key(|color| Reverse(color.share.to_bits()));
        colors
    }
}

struct Cluster {
    /// Its largest region, whose feature stands for all.
    leader: usize,
    share: f32,
}

/// Of the clusters that are worth listing.
fn leaders(image: &Downsampled<'_>, graph: &RegionGraph) -> Vec<usize> {
    let mut by_size: Vec<usize> = graph.ids().collect();
    // A sliver may be a mix, so it leads only after all that is solid.
    by_size.sort_by_key(|&id| (graph.is_sliver(id), Reverse(graph.regions[id].area.to_bits())));
    let mut clusters: Vec<Cluster> = Vec::new();
    for region in by_size {
        let (feature, share) = (graph.feature(region), graph.share(region));
        let distance = |cluster: &Cluster| graph.feature(cluster.leader).distance(feature);
        // Where a grid pixel is a mean, no sliver has a pure colour.
        let is_impure = graph.is_sliver(region) && graph.grid.factor > 1;
        let limit = if is_impure { f32::INFINITY } else { CLUSTER_DISTANCE };
        match clusters.iter_mut().min_by_key(|cluster| distance(cluster).to_bits()) {
            Some(cluster) if distance(cluster) <= limit => cluster.share += share,
            _ => clusters.push(Cluster { leader: region, share }),
        }
    }
    clusters.sort_by_key(|cluster| Reverse(cluster.share.to_bits()));
    let mut colors = vec![Vector::default(); graph.regions.len()];
    for index in 0..image.pixels.len() {
        if let Some(region) = graph.at(index) {
            colors[region] = image.color(index);
        }
    }
    let ends = || clusters.iter().take(MAX_MIX_ENDS).map(|cluster| colors[cluster.leader]);
    let is_mix = |region: usize| {
        graph.is_sliver(region)
            && ends().any(|a| ends().any(|b| lies_between(colors[region], a, b)))
    };
    let common = clusters.iter().filter(|cluster| cluster.share >= MIN_SHARE);
    common.map(|cluster| cluster.leader).filter(|&id| !is_mix(id)).take(MAX_COLORS).collect()
}

fn lies_between(color: Vector, a: Vector, b: Vector) -> bool {
    let share = (color - a).dot(b - a) / (b - a).squared();
    share > 0.0
        && share < 1.0 - MIX_SLACK
        && (color - a.lerp(b, share)).squared() < (MIX_SLACK * MIX_SLACK) * (b - a).squared()
}
