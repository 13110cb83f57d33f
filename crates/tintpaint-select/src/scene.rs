//! What is known about an image before anything is asked of it.

use crate::Side;
use crate::cut::Links;
use crate::downsample::{Backdrop, Chroma, Downsampled, Feature, Grid};
use crate::face::Face;
use crate::fitted::features::MAX_FIGURE_SHARE;
use crate::fitted::merging::MIN_LARGE_SHARE;
use crate::oversegment::RegionGraph;
use crate::rough_mask::RoughMask;

pub(crate) struct Scene<'a> {
    pub(crate) image: &'a Downsampled<'a>,
    pub(crate) grid: Grid,
    pub(crate) graph: RegionGraph,
    pub(crate) links: Links,
    pub(crate) reach: f32,
    /// Whether it is drawn in a few flat colours, and so has no shading to follow.
    pub(crate) is_flat_art: bool,
    /// Whether it is a studio's picture or a cut-out, where all but the backdrop is the product.
    pub(crate) has_backdrop: bool,
    pub(crate) face: Option<Face>,
    /// The side that is displayed at the top.
    top: Side,
    /// Each region's sum.
    chromas: Vec<Chroma>,
    /// How many grid pixels of each region lie on the image's border.
    cropped: Vec<f32>,
}

/// Some regions, taken as one.
#[derive(Clone, Copy)]
pub(crate) struct Summary {
    pub(crate) area: f32,
    /// How much of that lies on the image's border.
    pub(crate) cropped: f32,
    pub(crate) feature: Feature,
    pub(crate) chroma: Chroma,
}

impl<'a> Scene<'a> {
    /// `backdrop` is another frame's, if this is to be judged alike.
    pub(crate) fn new(
        image: &'a Downsampled<'a>,
        reach: f32,
        top: Side,
        backdrop: Option<Backdrop>,
    ) -> Self {
        let (grid, mut links, mut is_flat_art) = (image.grid, Links::default(), false);
        let graph = RegionGraph::beside(image, reach, backdrop, &mut |features, chromas| {
            links = Links::new(grid, features, chromas);
            is_flat_art = image.is_flat_art();
        });
        let mut chromas = vec![Chroma::default(); graph.regions.len()];
        for (index, &chroma) in graph.chromas.iter().enumerate() {
            if let Some(region) = graph.at(index) {
                chromas[region] = chromas[region].plus(chroma);
            }
        }
        let mut cropped = vec![0.0; graph.regions.len()];
        grid.border().filter_map(|index| graph.at(index)).for_each(|id| cropped[id] += 1.0);
        let figure = graph.area(graph.ids().filter(|&region| !graph.feature(region).is_backdrop()));
        let has_backdrop = figure < MAX_FIGURE_SHARE * grid.len() as f32;
        let face = has_backdrop.then(|| Face::find(&graph, top)).flatten();
        Self {
            image,
            face,
            top,
            is_flat_art,
            has_backdrop,
            grid,
            links,
            graph,
            reach,
            chromas,
            cropped,
        }
    }

    /// A region's mean.
    pub(crate) fn chroma(&self, region: usize) -> Chroma {
        self.chromas[region].times(1.0 / self.graph.regions[region].area)
    }

    pub(crate) fn summary(&self, regions: &[usize]) -> Summary {
        let (mut area, mut cropped, mut chroma) = (0.0, 0.0, Chroma::default());
        for &region in regions {
            area += self.graph.regions[region].area;
            cropped += self.cropped[region];
            chroma = chroma.plus(self.chromas[region]);
        }
        let weighted = regions.iter().map(|&region| self.graph.regions[region]);
        let feature = Feature::mean(weighted.map(|region| (region.feature, region.area)));
        Summary { area, cropped, feature, chroma: chroma.times(1.0 / area.max(1.0)) }
    }

    /// For each grid pixel, what `regions` says of its region.
    pub(crate) fn pixels_of(&self, regions: &[bool]) -> Vec<bool> {
        (0..self.grid.len())
            .map(|index| self.graph.at(index).is_some_and(|id| regions[id]))
            .collect()
    }

    /// The area from which something is a thing of its own, and no detail.
    pub(crate) fn large_area(&self) -> f32 {
        MIN_LARGE_SHARE * self.graph.total_area
    }

    pub(crate) fn empty_mask(&self) -> RoughMask {
        RoughMask { top: self.top, ..RoughMask::empty(self.image, self.graph.backdrop, self.reach) }
    }
}
