//! Seeded region growing, over regions rather than pixels.
//!
//! ```text
//! take the seeds, and queue their neighbours by their cost to the material
//! while the cheapest is within reach: take it, and queue its neighbours
//! ```

mod material;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub(crate) use material::Material;

use crate::downsample::Feature;
use crate::fitted::growing::MAX_BACKDROP_RISE;
use crate::oversegment::{Boundary, RegionGraph};

/// The regions that one material has taken.
#[derive(Clone)]
pub(crate) struct Growth {
    pub(crate) feature: Feature,
    /// For each region, whether it was taken.
    pub(crate) members: Vec<bool>,
}

impl Growth {
    /// From `seeds`, into the regions that `are_free`.
    pub(crate) fn new(
        material: &Material<'_>,
        seeds: &[usize],
        are_free: &dyn Fn(usize) -> bool,
    ) -> Self {
        let graph = material.graph;
        let mut members = vec![false; graph.regions.len()];
        // Where each region has been met so far, and the bits of the cost of crossing there. Those
        // sort as the number does.
        let mut fronts = vec![(Boundary::default(), 0); graph.regions.len()];
        let (mut seeds, mut queue) = (seeds.iter(), BinaryHeap::<Reverse<(u32, usize)>>::new());
        loop {
            let region = match seeds.next() {
                Some(&seed) => seed,
                None => match queue.pop() {
                    // An entry is stale once its front has grown.
                    Some(Reverse((cost, region))) if cost != fronts[region].1 => continue,
                    Some(Reverse((_, region))) => region,
                    None => return Self { feature: material.feature, members },
                },
            };
            if !are_free(region) || std::mem::replace(&mut members[region], true) {
                continue;
            }
            for (neighbor, boundary) in graph.neighbors(region).filter(|&(id, _)| !members[id]) {
                let (front, bits) = &mut fronts[neighbor];
                front.extend(boundary);
                let cost = material.cost(neighbor, *front);
                *bits = cost.to_bits();
                if cost <= material.reach {
                    queue.push(Reverse((*bits, neighbor)));
                }
            }
        }
    }

    /// The material around one `seed`.
    pub(crate) fn around(graph: &RegionGraph, seed: usize, reach: f32) -> Self {
        let grow = |feature| {
            Self::new(&Material::new(graph, feature, reach), &[seed], &|region| {
                may_join(graph, seed, region, reach)
            })
        };
        // A seed may be a highlight or a fold, so the material is measured on a first growth.
        let trial = grow(graph.feature(seed));
        grow(Feature::mean(trial.regions().map(|id| (graph.feature(id), graph.regions[id].area))))
    }

    pub(crate) fn regions(&self) -> impl Iterator<Item = usize> {
        (0..self.members.len()).filter(|&region| self.members[region])
    }
}

/// A pale thing's shadow fades into a plain backdrop, and would lead a growth from `seed` all over it.
pub(crate) fn may_join(graph: &RegionGraph, seed: usize, region: usize, reach: f32) -> bool {
    let rise = graph.feature(region).backdrop - graph.feature(seed).backdrop;
    rise < MAX_BACKDROP_RISE * reach.max(1.0) || !graph.is_large(region)
}
