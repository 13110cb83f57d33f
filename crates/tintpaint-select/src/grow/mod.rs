//! Seeded region growing, over regions rather than pixels. Several classes grow at once, so that
//! each region goes to the one that it suits best.
//!
//! ```text
//! give each seed to its class, and queue its neighbours by their cost to that class
//! while the cheapest is within reach: assign it, and queue its neighbours
//! bridge gaps: assign detached regions that match closely, and grow on from them
//! ```

mod material;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub(crate) use material::Material;

use crate::downsample::Feature;
use crate::fitted::growing::*;
use crate::oversegment::{Boundary, RegionGraph};

pub(crate) struct Growth<'a> {
    pub(crate) graph: &'a RegionGraph,
    /// Each class's.
    pub(crate) materials: Vec<Material<'a>>,
    pub(crate) reach: f32,
    /// Each region's class.
    pub(crate) owners: Vec<Option<usize>>,
    /// Regions that no class may take.
    pub(crate) forbidden: Vec<bool>,
    /// For each region, those of the classes that have met it.
    fronts: Vec<Vec<Front>>,
    /// A cost's bits, which sort as the number does, with the region and the class.
    queue: BinaryHeap<Reverse<(u32, usize, usize)>>,
}

/// Where a class has met a region so far, and the cost of crossing there.
#[derive(Clone, Default)]
struct Front {
    class: usize,
    boundary: Boundary,
    cost: f32,
}

impl<'a> Growth<'a> {
    /// With a class for each of the `features`.
    pub(crate) fn new(graph: &'a RegionGraph, features: &[Feature], reach: f32) -> Self {
        let materials = features.iter().map(|&own| Material::new(graph, own, reach)).collect();
        let count = graph.regions.len();
        let (owners, forbidden) = (vec![None; count], vec![false; count]);
        let (fronts, queue) = (vec![Vec::new(); count], BinaryHeap::new());
        Self { graph, materials, reach, owners, forbidden, fronts, queue }
    }

    /// One class around `seed`, without its detached pieces.
    pub(crate) fn around(graph: &'a RegionGraph, seed: usize, reach: f32) -> Self {
        let grow = |feature| {
            let mut growth = Self::new(graph, &[feature], reach);
            growth.assign(seed, 0);
            growth.grow();
            growth
        };
        // A seed may be a highlight or a fold, so the material is measured on a first growth.
        let trial = grow(graph.feature(seed));
        let members = trial.members(0).map(|region| graph.regions[region]);
        grow(Feature::mean(members.map(|region| (region.feature, region.area))))
    }

    pub(crate) fn members(&self, class: usize) -> impl Iterator<Item = usize> {
        self.graph.ids().filter(move |&region| self.owners[region] == Some(class))
    }

    pub(crate) fn area(&self, class: usize) -> f32 {
        self.graph.area(self.members(class))
    }

    fn is_free(&self, region: usize) -> bool {
        self.owners[region].is_none() && !self.forbidden[region]
    }

    /// Gives `region` to `class` if it is free.
    pub(crate) fn assign(&mut self, region: usize, class: usize) {
        if !self.is_free(region) {
            return;
        }
        self.owners[region] = Some(class);
        for (neighbor, boundary) in self.graph.neighbors(region) {
            if !self.is_free(neighbor) {
                continue;
            }
            let fronts = &mut self.fronts[neighbor];
            let place = fronts.iter().position(|front| front.class == class).unwrap_or_else(|| {
                fronts.push(Front { class, ..Front::default() });
                fronts.len() - 1
            });
            let front = &mut fronts[place];
            front.boundary.extend(boundary);
            front.cost = self.materials[class].cost(neighbor, front.boundary);
            if front.cost <= self.reach {
                self.queue.push(Reverse((front.cost.to_bits(), neighbor, class)));
            }
        }
    }

    /// Assigns all that touches a class and is within reach.
    pub(crate) fn grow(&mut self) {
        while let Some(Reverse((cost, region, class))) = self.queue.pop() {
            // An entry is stale once its front has grown.
            let is_current = |front: &Front| front.class == class && front.cost.to_bits() == cost;
            if self.fronts[region].iter().any(is_current) {
                self.assign(region, class);
            }
        }
    }

    /// Grows, and adds the pieces of these `classes` that lie beyond a zip, a strap or an arm.
    pub(crate) fn grow_across_gaps(&mut self, classes: std::ops::Range<usize>) {
        self.grow();
        for _ in 0..MAX_BRIDGES {
            let mut found = false;
            for class in classes.clone() {
                for piece in self.detached_pieces(class) {
                    self.assign(piece, class);
                    found = true;
                }
            }
            if !found {
                break;
            }
            self.grow();
        }
    }

    fn detached_pieces(&self, class: usize) -> Vec<usize> {
        let (graph, material) = (self.graph, &self.materials[class]);
        let is_member = |region: usize| self.owners[region] == Some(class);
        let gaps = graph.gaps(is_member);
        let near = graph.ids().filter(|&id| material.is_piece(id, gaps[id]));
        let mut pieces: Vec<usize> = near.collect();

        let max_area = self.area(class) / PART_PER_FRAGMENT;
        let in_small_components = |chosen: &dyn Fn(usize) -> bool| {
            let is_small = |regions: &Vec<usize>| graph.area(regions.iter().copied()) <= max_area;
            graph.components(chosen).into_iter().filter(is_small).flatten()
        };
        // A small hole is a print or a buckle, through which the part may show.
        let holes = in_small_components(&|region| !is_member(region));
        pieces.extend(holes.filter(|&region| material.shows_through(region)));
        // Occlusion leaves fragments anywhere within its bounds, as between people in a boat.
        if material.is_distinctive() {
            let is_like = |region| self.is_free(region) && material.is_like(region);
            let within = graph.in_bounding_box(is_member);
            let fragments = in_small_components(&is_like).filter(|&region| within[region]);
            pieces.extend(fragments.filter(|&region| material.matches(region)));
        }
        pieces.retain(|&region| self.is_free(region));
        pieces
    }
}
