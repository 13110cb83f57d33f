//! What negative points take away.
//!
//! ```text
//! each claims the part that it would select by itself
//! a claimed pixel leans to the nearer kind of point, by a geodesic distance that edges lengthen
//! a graph cut makes the parting, along a seam or a shadow if there is one
//! ```
//!
//! A further point moves every bias one way only, and so it moves the minimum cut.

use super::point::part_at;
use crate::cut::SETTLED;
use crate::fitted::negative::*;
use crate::grow::Growth;
use crate::part::Pieces;
use crate::rough_mask::RoughMask;
use crate::scene::Scene;

/// The points are grid pixels. It gives the grid pixels that the `negative` ones have won.
pub(super) fn take_away(
    scene: &Scene<'_>,
    positive: &[usize],
    negative: &[usize],
    rough: &mut RoughMask,
) -> Vec<bool> {
    let (grid, graph) = (scene.grid, &scene.graph);
    if negative.is_empty() {
        return vec![false; grid.len()];
    }
    // The share of the positive distance within which a negative point wins. Far from its own
    // surface both kinds have crossed the same edges, and there it must be much the nearer.
    let mut claims = vec![0.0f32; grid.len()];
    for &point in negative {
        let Some(region) = graph.at(point) else { continue };
        let surface = Growth::around(graph, region, SURFACE_REACH * scene.reach.min(1.0));
        let wide = part_at(scene, point, Pieces::Adjoining).members;
        for (members, share) in [(scene.pixels_of(&surface.members), 1.0), (wide, WIDE_CLAIM)] {
            // The rim of mixed pixels goes with it.
            let gaps = grid.distances(|index| members[index]);
            for (claim, _) in claims.iter_mut().zip(gaps).filter(|&(_, gap)| gap <= RIM) {
                *claim = claim.max(share);
            }
        }
    }
    let steps = [1, grid.columns].map(|offset| {
        let step = |index: usize| {
            let pair =
                graph.features[index].zip(graph.features.get(index + offset).copied().flatten());
            // Squared, so that one seam outweighs a long way over even cloth.
            (pair.map_or(1.0, |(own, next)| own.gradient(next)) + GRAIN).powi(2)
        };
        Vec::from_iter((0..grid.len()).map(step))
    });
    let [to_positive, to_negative] = [positive, negative].map(|points| {
        let mut distances = vec![f32::INFINITY; grid.len()];
        points.iter().for_each(|&point| distances[point] = 0.0);
        grid.relax(&mut distances, [&steps[0], &steps[1]], PASSES);
        distances
    });
    let bias = |index: usize| {
        let (own, theirs) = (claims[index] * to_positive[index], to_negative[index]);
        match () {
            () if claims[index] == 0.0 => -SETTLED,
            () if theirs == 0.0 || own == f32::INFINITY => SETTLED,
            () if own == 0.0 => -SETTLED,
            // Weak about the middle, so that the parting can move to an edge nearby.
            () => PARTING * ((own - theirs) / (own + theirs)).powi(3),
        }
    };
    let biases = Vec::from_iter((0..grid.len()).map(bias));
    let won = if scene.is_flat_art {
        biases.iter().map(|&bias| bias >= 0.0).collect()
    } else {
        scene.links.cut(&biases, grid.columns, 0.0)
    };
    for index in (0..grid.len()).filter(|&index| won[index]) {
        rough.owners[index] = None;
        rough.excluded[index] = true;
    }
    won
}
