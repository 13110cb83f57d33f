//! The samples of the inside and of the outside of a mask, and the nearest of them to each grid pixel.

use super::blocks::Blocks;
use super::ends::Ends;
use crate::Downsampled;
use crate::downsample::Grid;
use crate::fitted::fitting::*;
use crate::vector::Vector;

pub(super) struct Sides<'a> {
    image: &'a Downsampled<'a>,
    /// The distance to the other side, which is 1 on the contour.
    pub(super) depths: Vec<u16>,
    /// For the outside and then the inside, each grid pixel's nearest sample. A sample's is itself.
    nearest: [Vec<Option<u32>>; 2],
}

/// How far a contour may move, in grid pixels.
pub(super) fn band(grid: Grid) -> u16 {
    ((grid.side() / SIDE_PER_BAND) as u16).max(MIN_BAND)
}

/// How far from a true contour pixels may be mixed.
pub(super) const fn zone(grid: Grid) -> u16 {
    if grid.factor == 1 { FULL_SIZE_ZONE } else { ZONE }
}

impl<'a> Sides<'a> {
    /// The samples are the pure grid pixels of at least `min_depth`. A piece that is too thin to have
    /// any is sampled along its middle, unless it looks like a strand of the nearest thick one.
    pub(super) fn new(image: &'a Downsampled<'a>, blocks: &Blocks, min_depth: u16) -> Self {
        let (grid, depths) = (image.grid, vec![0; image.grid.len()]);
        let mut sides = Self { image, depths, nearest: Default::default() };
        for side in [false, true] {
            let own = grid.distances(|index| blocks.is_inside(index) != side);
            sides.depths.iter_mut().zip(own).for_each(|(depth, own)| *depth |= own);
        }
        let is_deep = |index: usize| sides.depths[index] >= min_depth && blocks.is_pure(index);
        let mut samples = Vec::from_iter((0..grid.len()).filter(|&index| is_deep(index)));
        sides.nearest = nearest(grid, blocks, &samples);
        for (index, &depth) in sides.depths.iter().enumerate() {
            let is_deeper = |other: usize| {
                sides.depths[other] > depth && blocks.is_inside(other) == blocks.is_inside(index)
            };
            let is_mix = |ends: Ends| ends.alpha(sides.color(index)).1 > 0.5;
            if depth < min_depth
                && !blocks.is_fade(index)
                && !grid.around(index, RADIUS).any(is_deeper)
                && !sides.ends(index).is_some_and(is_mix)
            {
                samples.push(index);
            }
        }
        sides.nearest = nearest(grid, blocks, &samples);
        sides
    }

    /// What is clear counts as a colour far from all others.
    pub(super) fn color(&self, index: usize) -> Vector {
        if self.image.is_visible(index) { self.image.color(index) } else { [CLEAR; 4].into() }
    }

    /// Shows `visit` the colour and the depth of one side's samples, within `radius` of the nearest.
    pub(super) fn sample(
        &self,
        index: usize,
        is_inside: bool,
        radius: usize,
        visit: &mut dyn FnMut(Vector, u16),
    ) {
        let nearest = &self.nearest[usize::from(is_inside)];
        let Some(first) = nearest[index] else { return };
        self.image.grid.around(first as usize, radius).for_each(|other| {
            if nearest[other] == Some(other as u32) {
                visit(self.color(other), self.depths[other]);
            }
        });
    }

    /// The colours that mix in a grid pixel. `None` if the mask has only one side.
    pub(super) fn ends(&self, index: usize) -> Option<Ends> {
        let nearest_inside = self.color(self.nearest[1][index]? as usize);
        let samples = |is_inside, visit: &mut dyn FnMut(Vector, u16)| {
            self.sample(index, is_inside, RADIUS, visit);
        };
        Ends::new(self.color(index), nearest_inside, &samples)
    }
}

/// A breadth-first search from the `samples` of each side.
fn nearest(grid: Grid, blocks: &Blocks, samples: &[usize]) -> [Vec<Option<u32>>; 2] {
    let mut sides = [vec![None; grid.len()], vec![None; grid.len()]];
    for (nearest, side) in sides.iter_mut().zip([false, true]) {
        let (mut queue, mut next) = (samples.to_vec(), 0);
        queue.retain(|&index| blocks.is_inside(index) == side);
        queue.iter().for_each(|&index| nearest[index] = Some(index as u32));
        while let Some(&index) = queue.get(next) {
            for other in grid.neighbors(index) {
                if nearest[other].is_none() {
                    nearest[other] = nearest[index];
                    queue.push(other);
                }
            }
            next += 1;
        }
    }
    sides
}
