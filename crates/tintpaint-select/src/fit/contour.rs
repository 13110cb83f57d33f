//! Moving a mask's contour on the grid.
//!
//! It floods outward over grid pixels that nearest-neighbour classification gives to the other side.
//! Then it ebbs to an edge. Without that, a white shirt would take its shadow along.

use super::blocks::{Block, Blocks};
use super::sides::{Sides, band};
use crate::Downsampled;
use crate::downsample::Grid;
use crate::fitted::fitting::*;

/// A grid pixel that the contour can reach, and the sharpest step in colour on the way there.
type Reached = (usize, f32);

struct Contour<'a> {
    grid: Grid,
    sides: Sides<'a>,
    blocks: &'a Blocks,
}

/// Says of each of the `blocks` whether it has been made flat.
pub(super) fn move_to_edges(image: &Downsampled<'_>, blocks: &mut Blocks) -> Vec<bool> {
    let grid = image.grid;
    let contour = Contour { grid, sides: Sides::new(image, blocks, band(grid) + 1), blocks };
    let changes = contour.ebb(&contour.flood());
    for index in (0..grid.len()).filter(|&index| changes[index]) {
        blocks.list[index] = Block::flat(if blocks.is_inside(index) { 0 } else { blocks.peak });
    }
    let mut moved = vec![false; grid.len()];
    for index in (0..grid.len()).filter(|&index| changes[index]) {
        // The old contour may run through a neighbour that was already mostly on this side.
        for other in grid.around(index, 1) {
            if blocks.is_inside(other) == blocks.is_inside(index) {
                blocks.list[other] = blocks.list[index];
                moved[other] = true;
            }
        }
    }
    moved
}

impl Contour<'_> {
    fn step(&self, from: usize, to: usize) -> f32 {
        (self.sides.color(from) - self.sides.color(to)).squared().sqrt()
    }

    /// Whether only the other side has its colour nearby.
    fn is_misplaced(&self, index: usize) -> bool {
        let squared_distance = |is_inside: bool| {
            let (own, mut least) = (self.sides.color(index), f32::INFINITY);
            self.sides.sample(index, is_inside, band(self.grid).into(), &mut |color, _| {
                let difference = color - own;
                least = least.min((difference - difference.grey() * SHADE_DISCOUNT).squared());
            });
            least
        };
        let to_other = squared_distance(!self.blocks.is_inside(index));
        to_other < MAX_MATCH * MAX_MATCH
            && MIN_ODDS * (to_other + MATCH_ERROR * MATCH_ERROR)
                < squared_distance(self.blocks.is_inside(index))
    }

    /// In breadth-first order.
    fn flood(&self) -> Vec<Reached> {
        let (depths, mut is_seen) = (&self.sides.depths, vec![false; self.grid.len()]);
        let mut enter = |reached: &mut Vec<Reached>, (from, crossed): Reached, side: bool| {
            for to in self.grid.neighbors(from).filter(|&to| self.blocks.is_inside(to) == side) {
                if depths[to] <= band(self.grid)
                    && !std::mem::replace(&mut is_seen[to], true)
                    && !self.blocks.is_fade(to)
                    && self.is_misplaced(to)
                {
                    reached.push((to, crossed.max(self.step(from, to))));
                }
            }
        };
        let (mut reached, mut next) = (Vec::new(), 0);
        for index in (0..self.grid.len()).filter(|&index| depths[index] == 1) {
            enter(&mut reached, (index, 0.0), !self.blocks.is_inside(index));
        }
        while let Some(&last) = reached.get(next) {
            enter(&mut reached, last, self.blocks.is_inside(last.0));
            next += 1;
        }
        reached
    }

    /// Which grid pixels change side: those on the way to a sharper edge than any that was crossed.
    fn ebb(&self, reached: &[Reached]) -> Vec<bool> {
        let (grid, depths) = (self.grid, &self.sides.depths);
        let mut changes = vec![false; grid.len()];
        for &(index, crossed) in reached.iter().rev() {
            let enough = (EDGE_PER_CROSSED * crossed).min(CLEAR_EDGE);
            let mut ahead = grid.around(index, 1).filter(|&other| {
                depths[other] > depths[index]
                    && self.blocks.is_inside(other) == self.blocks.is_inside(index)
            });
            // With nothing ahead, it has met the contour from the far side of a gap, or is a strand.
            let is_gap = depths[index] > 1 || self.blocks.is_pure(index);
            changes[index] = is_gap && ahead.clone().next().is_none()
                || ahead.any(|other| {
                    changes[other]
                        || grid.neighbors(other).any(|next| self.step(other, next) > enough)
                });
        }
        changes
    }
}
