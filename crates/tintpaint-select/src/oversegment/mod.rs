//! Over-segmentation by region merging, into a region adjacency graph.
//!
//! ```text
//! in one sweep, join each grid pixel to the region on its left or above, if only noise differs
//! for each round, at a rising tolerance:
//!     merge each two neighbours for which √(distance × boundary gradient) is within it
//! ```
//!
//! So two neighbours stay apart only if their features differ *and* there is an edge between them.
//! A fold has an edge between like features, and a soft shadow has unlike features with no edge.
//! Both are means, over the regions and the whole boundary, so one weak spot lets nothing leak.

mod boundaries;
mod merge;
mod region;

use std::ops::Range;

use boundaries::Adjacency;
pub(crate) use boundaries::Boundary;
pub(crate) use merge::contrast;
use merge::{VOID, merge};
pub(crate) use region::Region;

use crate::downsample::{Backdrop, Chroma, Downsampled, Feature, Grid};
use crate::fitted::merging::*;
use crate::{order, sharing};

type ColorWork<'a> = dyn FnMut(&[Option<Feature>], &[Chroma]) + Send + 'a;

pub(crate) struct RegionGraph {
    pub(crate) grid: Grid,
    pub(crate) backdrop: Backdrop,
    pub(crate) regions: Vec<Region>,
    /// Each grid pixel's, where it is visible.
    pub(crate) features: Vec<Option<Feature>>,
    /// Each grid pixel's, in sRGB.
    pub(crate) chromas: Vec<Chroma>,
    /// Each grid pixel's region.
    labels: Vec<u32>,
    /// Each region's, with itself first in `between`, from its entry in `starts` on.
    adjacencies: Vec<Adjacency>,
    starts: Vec<usize>,
    /// The length of each region's boundaries with others.
    pub(crate) perimeters: Vec<f32>,
    /// Of all that is visible.
    pub(crate) total_area: f32,
}

impl RegionGraph {
    /// `backdrop` is another frame's, if this one is to be judged alike.
    pub(crate) fn new(image: &Downsampled<'_>, reach: f32, backdrop: Option<Backdrop>) -> Self {
        Self::beside(image, reach, backdrop, &mut |_, _| ())
    }

    /// The same. Merging takes one thread, so another does some `work` on the grid's colours.
    pub(crate) fn beside(
        image: &Downsampled<'_>,
        reach: f32,
        backdrop: Option<Backdrop>,
        work: &mut ColorWork<'_>,
    ) -> Self {
        let (grid, (mut features, chromas)) = (image.grid, image.features());
        let backdrop = backdrop.unwrap_or_else(|| Backdrop::find(grid, &features));
        sharing::map(image.threads, features.chunks_mut(grid.columns.max(1)), |(), row| {
            row.iter_mut().flatten().for_each(|feature| *feature = backdrop.mark(*feature));
        });
        let tolerance = reach.min(1.0) / REACH_PER_TOLERANCE;
        let ((labels, regions, mut adjacencies), ()) = sharing::join(
            image.threads,
            || merge(grid, &features, tolerance),
            || work(&features, &chromas),
        );

        let once = adjacencies.len();
        adjacencies.extend_from_within(..);
        adjacencies[..once].iter_mut().for_each(|adjacency| adjacency.between.reverse());
        order::sort_by_key(&mut adjacencies, |&Adjacency { between: [from, to], .. }| {
            u64::from(from) << 32 | u64::from(to)
        });
        let (mut starts, mut perimeters) = (vec![0; regions.len() + 1], vec![0.0; regions.len()]);
        for &Adjacency { between: [from, _], boundary } in &adjacencies {
            starts[from as usize + 1] += 1;
            perimeters[from as usize] += boundary.length;
        }
        (0..regions.len()).for_each(|region| starts[region + 1] += starts[region]);
        let total_area = regions.iter().map(|region| region.area).sum();
        Self {
            grid,
            backdrop,
            regions,
            features,
            chromas,
            labels,
            adjacencies,
            starts,
            perimeters,
            total_area,
        }
    }

    pub(crate) fn ids(&self) -> Range<usize> {
        0..self.regions.len()
    }

    pub(crate) fn at(&self, index: usize) -> Option<usize> {
        (self.labels[index] != VOID).then_some(self.labels[index] as usize)
    }

    pub(crate) fn feature(&self, region: usize) -> Feature {
        self.regions[region].feature
    }

    pub(crate) fn neighbors(&self, region: usize) -> impl Iterator<Item = (usize, Boundary)> {
        let own = &self.adjacencies[self.starts[region]..self.starts[region + 1]];
        own.iter().map(|adjacency| (adjacency.between[1] as usize, adjacency.boundary))
    }

    /// Its share of what is visible.
    pub(crate) fn share(&self, region: usize) -> f32 {
        self.regions[region].area / self.total_area
    }

    /// Whether it is under two grid pixels wide, so that all of it may be a mix of its neighbours.
    pub(crate) fn is_sliver(&self, region: usize) -> bool {
        self.regions[region].area < self.perimeters[region]
    }

    pub(crate) fn is_large(&self, region: usize) -> bool {
        self.share(region) >= MIN_LARGE_SHARE
    }

    pub(crate) fn area(&self, members: impl Iterator<Item = usize>) -> f32 {
        members.map(|region| self.regions[region].area).sum()
    }

    /// The connected components of the `chosen` regions.
    pub(crate) fn components(&self, chosen: &dyn Fn(usize) -> bool) -> Vec<Vec<usize>> {
        self.components_by(chosen, &|_, _, _| true)
    }

    /// The same, where two neighbours are connected only if their boundary `joins` them.
    pub(crate) fn components_by(
        &self,
        chosen: &dyn Fn(usize) -> bool,
        joins: &dyn Fn(usize, usize, Boundary) -> bool,
    ) -> Vec<Vec<usize>> {
        let mut waiting: Vec<bool> = self.ids().map(chosen).collect();
        let flood = |start: usize| {
            let (mut component, mut next) = (Vec::new(), vec![start]);
            while let Some(region) = next.pop() {
                if std::mem::take(&mut waiting[region]) {
                    component.push(region);
                    for (other, boundary) in self.neighbors(region) {
                        if waiting[other] && joins(region, other, boundary) {
                            next.push(other);
                        }
                    }
                }
            }
            (!component.is_empty()).then_some(component)
        };
        self.ids().filter_map(flood).collect()
    }

    /// For each region, the grid pixels from it to the nearest of the `chosen`.
    pub(crate) fn gaps(&self, chosen: &dyn Fn(usize) -> bool) -> Vec<f32> {
        let distances = self.grid.distances(|index| self.at(index).is_some_and(chosen));
        let mut gaps = vec![u16::MAX; self.regions.len()];
        for (&label, distance) in self.labels.iter().zip(distances) {
            if let Some(gap) = gaps.get_mut(label as usize) {
                *gap = distance.min(*gap);
            }
        }
        gaps.into_iter().map(f32::from).collect()
    }

    /// The grid pixel that lies deepest inside a region: the best one to point at.
    pub(crate) fn innermost(&self, region: usize) -> usize {
        self.grid.innermost(&|index| self.at(index) == Some(region))
    }
}
