//! What a segmenter gives, and matting takes.

use tintpaint_scalar::Rgb;
use tintpaint_simd::Mask;

use crate::downsample::{Backdrop, Downsampled, Feature, Grid};
use crate::grow::Growth;
use crate::oversegment::RegionGraph;
use crate::vector::Vector;

/// The selected part on the downsampled grid. [`Downsampled::write_matte`] finds its exact edges.
#[derive(Clone, Debug)]
pub struct RoughMask {
    /// `None`, unless the product was to be found and that was not clear. Then, a point on each
    /// thing that might be meant, with the selected one first if there is one.
    pub doubts: Option<Vec<(usize, usize)>>,
    pub(crate) grid: Grid,
    /// For each grid pixel of the part, its place in `classes`.
    pub(crate) owners: Vec<Option<u16>>,
    /// Whether `owners` follow the regions, and so are right to the grid pixel.
    pub(crate) is_exact: bool,
    pub(crate) classes: Vec<Class>,
    /// The grid pixels that were kept out, or are like a class and were not reached.
    pub(crate) excluded: Vec<bool>,
    /// The grid in 8 bits, to tell where the next frame is the same.
    pub(crate) codes: Vec<[u8; 4]>,
    pub(crate) backdrop: Backdrop,
    pub(crate) reach: f32,
}

/// One material of the part.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Class {
    pub(crate) feature: Feature,
    /// A colour of `Hints::like` that no region has matched yet.
    pub(crate) unmatched: Option<Rgb>,
    pub(crate) thin_line: Option<ThinLine>,
}

/// Lines and small print, which are too thin to give any grid pixel their colour.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ThinLine {
    /// As stored.
    pub(crate) color: Vector,
    /// The grid pixel that they are joined to, or `None` for all of that colour.
    pub(crate) from: Option<usize>,
}

impl Class {
    pub(crate) const fn new(feature: Feature) -> Self {
        Self { feature, unmatched: None, thin_line: None }
    }
}

impl RoughMask {
    /// What is at least half covered by a `mask` of any size, stretched over the `image`.
    pub fn from_mask(image: &Downsampled<'_>, mask: Mask<'_>) -> Self {
        let (grid, graph) = (image.grid, RegionGraph::new(image, &[], 1.0, None));
        let scale = |at: usize, from: usize, to: usize| (at as f64 + 0.5) / from as f64 * to as f64;
        let owner = |index: usize| {
            let ((x, y), (width, height), mut alpha) = (grid.center(index), mask.size(), [0.0]);
            let (x, y) = (scale(x, grid.image.0, width), scale(y, grid.image.1, height));
            mask.read(x as usize, y as usize, &mut alpha);
            (alpha[0] >= 0.5 && image.is_visible(index)).then_some(0)
        };
        let owners: Vec<Option<u16>> = (0..grid.len()).map(owner).collect();
        let covered = (0..grid.len()).filter_map(|index| owners[index].and(graph.at(index)));
        let feature = Feature::mean(covered.map(|region| (graph.feature(region), 1.0)));
        // With no seed, all that is like the material counts as excluded.
        let growth = Growth::new(&graph, &[feature], 1.0);
        let mut rough = Self::from_growth(image, &growth, vec![Class::new(feature)]);
        for (excluded, owner) in rough.excluded.iter_mut().zip(&owners) {
            *excluded &= owner.is_none();
        }
        Self { owners, is_exact: false, ..rough }
    }

    /// `classes` are the first of those that grew. The rest were to be kept out.
    pub(crate) fn from_growth(
        image: &Downsampled<'_>,
        growth: &Growth<'_>,
        classes: Vec<Class>,
    ) -> Self {
        let Growth { graph, reach, .. } = *growth;
        let owner = |region: usize| growth.owners[region].filter(|&class| class < classes.len());
        let is_excluded = |region: usize| {
            let mut materials = growth.materials.iter().take(classes.len());
            owner(region).is_none()
                && (growth.owners[region].is_some()
                    || materials.any(|material| material.is_like(region)))
        };
        let excluded: Vec<bool> = graph.ids().map(is_excluded).collect();
        let regions = || (0..graph.grid.len()).map(|index| graph.at(index));
        Self {
            doubts: None,
            grid: graph.grid,
            owners: regions().map(|region| owner(region?).map(|class| class as u16)).collect(),
            excluded: regions().map(|region| region.is_some_and(|id| excluded[id])).collect(),
            is_exact: true,
            classes,
            codes: (0..image.pixels.len()).map(|index| image.codes(index)).collect(),
            backdrop: graph.backdrop,
            reach,
        }
    }

    /// Whether nothing was found, but for any thin lines of a named colour.
    pub fn is_empty(&self) -> bool {
        self.owners.iter().all(Option::is_none) && !self.has_pointed_line()
    }

    pub(crate) fn has_pointed_line(&self) -> bool {
        self.classes.iter().any(|class| class.thin_line.is_some_and(|line| line.from.is_some()))
    }
}
