//! The rounds of merging.

use super::boundaries::{Adjacencies, Adjacency, Boundary};
use super::region::{Region, UnionFind};
use crate::downsample::{Feature, Grid};
use crate::fitted::merging::*;

/// The label of a grid pixel where nothing is visible.
pub(super) const VOID: u32 = u32::MAX;

/// How much speaks against two features being one material, with this mean gradient between them.
pub(crate) fn contrast(distance: f32, gradient: f32) -> f32 {
    (distance * gradient).sqrt()
}

/// Each grid pixel's label, the regions, and where they meet.
pub(super) fn merge(
    grid: Grid,
    features: &[Option<Feature>],
    tolerance: f32,
) -> (Vec<u32>, Vec<Region>, Vec<Adjacency>) {
    let (mut labels, mut sets) = flat_zones(grid, features, tolerance * FIRST_ROUND);
    let mut adjacencies = find_adjacencies(grid, features, &labels, sets.regions.len());
    let mut zone_labels: Vec<u32> = (0..sets.regions.len() as u32).collect();
    for round in 1..=ROUNDS {
        let limit = tolerance * f32::from(round + 1) / f32::from(ROUNDS + 1);
        for &Adjacency { between, boundary } in &adjacencies.all {
            let [a, b] = between.map(|region| sets.find(region));
            if a == b {
                continue;
            }
            let [first, second] = [a, b].map(|region| &sets.regions[region as usize]);
            // The mean of a few pixels is noisy, so a small region gets the benefit of the doubt.
            let slack = 1.0 + DEVIATIONS / first.area.min(second.area).sqrt();
            let distance = first.feature.distance(second.feature);
            if contrast(distance, boundary.mean_gradient()) <= limit * slack {
                sets.union(a, b);
            }
        }
        let new_labels = sets.flatten();
        relabel(&mut zone_labels, &new_labels);
        adjacencies.relabel(&new_labels, sets.regions.len());
    }
    relabel(&mut labels, &zone_labels);
    // Few are left, and later stages can use the room.
    sets.regions.shrink_to_fit();
    adjacencies.all.shrink_to_fit();
    (labels, sets.regions, adjacencies.all)
}

fn relabel(labels: &mut [u32], new_labels: &[u32]) {
    for label in labels.iter_mut().filter(|label| **label != VOID) {
        *label = new_labels[*label as usize];
    }
}

/// The first round, which makes quasi-flat zones.
fn flat_zones(grid: Grid, features: &[Option<Feature>], limit: f32) -> (Vec<u32>, UnionFind) {
    let (mut labels, mut sets) = (vec![VOID; grid.len()], UnionFind::default());
    for (row, features) in features.chunks(grid.columns.max(1)).enumerate() {
        for (column, feature) in features.iter().enumerate() {
            let Some(feature) = *feature else { continue };
            let index = row * grid.columns + column;
            let own = Region { feature, area: 1.0 };
            let left = if column > 0 { labels[index - 1] } else { VOID };
            let above = if row > 0 { labels[index - grid.columns] } else { VOID };
            let mut label = VOID;
            for neighbor in [left, above].into_iter().filter(|&neighbor| neighbor != VOID) {
                let root = sets.find(neighbor);
                let region = &mut sets.regions[root as usize];
                if root == label || region.feature.squared_gradient(feature) > limit * limit {
                    continue;
                }
                if label != VOID {
                    label = sets.union(label, root);
                } else {
                    region.absorb(own);
                    label = root;
                }
            }
            labels[index] = if label == VOID { sets.add(own) } else { label };
        }
    }
    relabel(&mut labels, &sets.flatten());
    (labels, sets)
}

fn find_adjacencies(
    grid: Grid,
    features: &[Option<Feature>],
    labels: &[u32],
    regions: usize,
) -> Adjacencies {
    let mut adjacencies = Adjacencies::new(regions);
    let mut add = |index: usize, stride: usize, place: usize, end: usize| {
        let (Some(near), Some(far)) = (features[index], features[index + stride]) else { return };
        // An edge seldom falls between two pixels, so its whole rise takes one more on each side.
        let before = if place > 0 { features[index - stride] } else { None };
        let after = if place + 2 < end { features[index + 2 * stride] } else { None };
        let wide = before.unwrap_or(near).squared_gradient(after.unwrap_or(far));
        let gradients = near.squared_gradient(far).max(wide).sqrt();
        adjacencies.add(labels[index], labels[index + stride], Boundary { length: 1.0, gradients });
    };
    for row in 0..grid.rows {
        for column in 0..grid.columns {
            let index = row * grid.columns + column;
            if column + 1 < grid.columns && labels[index] != labels[index + 1] {
                add(index, 1, column, grid.columns);
            }
            if row + 1 < grid.rows && labels[index] != labels[index + grid.columns] {
                add(index, grid.columns, row, grid.rows);
            }
        }
    }
    adjacencies
}
