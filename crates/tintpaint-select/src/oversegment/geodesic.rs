//! Geodesic segmentation of a flat zone that has both a positive and a negative point.
//!
//! Each grid pixel goes to the point that it reaches with the least gradient on the way, so the cut
//! follows a seam or a shadow if there is one. That is Dijkstra's search from all points at once.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::region::Prompt;
use crate::downsample::{Feature, Grid};
use crate::fitted::merging::GRAIN;

/// Spreads `prompts` over each zone of `labels` that has `points` of both kinds.
pub(super) fn spread_prompts(
    grid: Grid,
    features: &[Option<Feature>],
    labels: &[u32],
    points: &[(usize, Prompt)],
    prompts: &mut [Prompt],
) {
    let is_opposed = |&&(index, own): &&(usize, Prompt)| {
        points.iter().any(|&(other, prompt)| labels[other] == labels[index] && prompt != own)
    };
    // A distance's bits sort as the number does.
    let mut nearest = vec![u32::MAX; grid.len()];
    let mut queue = BinaryHeap::new();
    for &(index, _) in points.iter().filter(is_opposed) {
        nearest[index] = 0;
        queue.push(Reverse((0, index)));
    }
    while let Some(Reverse((distance, index))) = queue.pop() {
        let Some(feature) = features[index].filter(|_| distance == nearest[index]) else {
            continue;
        };
        for next in grid.neighbors(index).filter(|&next| labels[next] == labels[index]) {
            let gradient = features[next].map_or(0.0, |other| feature.gradient(other));
            // Squared, so that one seam outweighs a long way over even cloth.
            let further = (f32::from_bits(distance) + (gradient + GRAIN).powi(2)).to_bits();
            if further < nearest[next] {
                nearest[next] = further;
                prompts[next] = prompts[index];
                queue.push(Reverse((further, next)));
            }
        }
    }
}
