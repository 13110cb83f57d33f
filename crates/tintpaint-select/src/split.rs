//! Dividing an even patch that has both a point to take and a point to leave.
//!
//! Each cell goes to the point that it reaches with the least change of tone on the way, so the cut
//! follows a seam or a shadow if there is one between them. That is Dijkstra's search from all
//! the points at once.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::grid::Grid;
use crate::merge::Mark;
use crate::tone::Tone;

/// Added to every step, so that the way's length counts, and not only the cloth's grain.
const GRAIN: f32 = 0.1;

/// Spreads `marks` over each patch of `labels` that has `points` of both kinds.
pub(crate) fn spread_marks(
    grid: Grid,
    tones: &[Option<Tone>],
    labels: &[u32],
    points: &[(usize, Mark)],
    marks: &mut [Mark],
) {
    let is_opposed = |&&(cell, mark): &&(usize, Mark)| {
        points.iter().any(|&(other, others)| labels[other] == labels[cell] && others != mark)
    };
    // A distance's bits sort as the number does.
    let mut nearest = vec![u32::MAX; grid.len()];
    let mut front = BinaryHeap::new();
    for &(cell, _) in points.iter().filter(is_opposed) {
        nearest[cell] = 0;
        front.push(Reverse((0, cell)));
    }
    while let Some(Reverse((distance, cell))) = front.pop() {
        let Some(tone) = tones[cell].filter(|_| distance == nearest[cell]) else { continue };
        for next in grid.beside(cell).filter(|&next| labels[next] == labels[cell]) {
            let step = tones[next].map_or(0.0, |other| tone.step(other));
            // Squared, so that one seam outweighs a long way over even cloth.
            let further = (f32::from_bits(distance) + (step + GRAIN).powi(2)).to_bits();
            if further < nearest[next] {
                (nearest[next], marks[next]) = (further, marks[cell]);
                front.push(Reverse((further, next)));
            }
        }
    }
}
