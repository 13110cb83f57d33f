//! What a segmenter gives, and matting takes.

use tintpaint_scalar::Rgb;
use tintpaint_simd::Mask;

use crate::Side;
use crate::doubts::Doubt;
use crate::downsample::{Backdrop, Downsampled, Feature, Grid};
use crate::grow::Material;
use crate::oversegment::RegionGraph;
use crate::vector::Vector;

/// The selected part on the downsampled grid. [`Downsampled::write_matte`] finds its exact edges.
#[derive(Clone, Debug)]
pub struct RoughMask {
    /// Why a person should look at the result, the gravest first.
    pub doubts: Vec<Doubt>,
    /// `None` unless the product was to be found. If that was not clear, it has a point on each thing
    /// that might be meant, with the selected one first if there is one.
    pub candidates: Option<Vec<(usize, usize)>>,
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
    pub(crate) top: Side,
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
        let (grid, graph) = (image.grid, RegionGraph::new(image, 1.0, None));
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
        let like = Material::new(&graph, feature, 1.0);
        let like = Vec::from_iter(graph.ids().map(|region| like.is_like(region)));
        let is_excluded =
            |index: usize| owners[index].is_none() && graph.at(index).is_some_and(|id| like[id]);
        let (excluded, classes) =
            ((0..grid.len()).map(is_excluded).collect(), vec![Class::new(feature)]);
        Self {
            owners,
            excluded,
            classes,
            is_exact: false,
            ..Self::empty(image, graph.backdrop, 1.0)
        }
    }

    pub(crate) fn empty(image: &Downsampled<'_>, backdrop: Backdrop, reach: f32) -> Self {
        let grid = image.grid;
        Self {
            doubts: Vec::new(),
            candidates: None,
            grid,
            owners: vec![None; grid.len()],
            is_exact: true,
            classes: Vec::new(),
            excluded: vec![false; grid.len()],
            codes: (0..grid.len()).map(|index| image.codes(index)).collect(),
            backdrop,
            reach,
            top: Side::Top,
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
