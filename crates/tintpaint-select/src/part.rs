//! From hints to the cells of a part, and from one frame's part to the next one's.

use std::{error, fmt};

use tintpaint_scalar::Rgb;

use crate::backdrop::Backdrop;
use crate::grid::Grid;
use crate::grow::Growth;
use crate::hinted::{Seeds, contest, meant_by};
use crate::material::Material;
use crate::matte::write_matte;
use crate::merge::Mark;
use crate::outline::Outline;
use crate::regions::Regions;
use crate::tone::Tone;
use crate::{Survey, product, strokes};

/// What to select. With no point in `at` and no colour in `like`, it is the main product.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hints {
    /// Pixels, as stored, whose parts are selected.
    pub at: Vec<(usize, usize)>,
    /// Pixels whose parts are kept out.
    pub not_at: Vec<(usize, usize)>,
    /// sRGB colours whose parts are all selected.
    pub like: Vec<Rgb>,
    /// How far a part grows: one flat colour at 0, and all that it touches at 1. The default is 0.5.
    pub reach: f64,
    /// The side of the stored image that is displayed at the top, which tells hair from clothes.
    pub top: Side,
}

/// A side of an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Side {
    Top,
    Right,
    Bottom,
    Left,
}

impl Default for Hints {
    fn default() -> Self {
        Self { at: Vec::new(), not_at: Vec::new(), like: Vec::new(), reach: 0.5, top: Side::Top }
    }
}

/// A point of the [`Hints`] is not in the image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OutsideImage {
    /// The point.
    pub point: (usize, usize),
    /// The image's width and height.
    pub size: (usize, usize),
}

impl fmt::Display for OutsideImage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { point: (x, y), size: (width, height) } = self;
        write!(f, "the point {x},{y} is outside the {width}x{height} image; count from 0,0")
    }
}

impl error::Error for OutsideImage {}

/// What was selected in one image, roughly. [`Survey::write_mask`] finds its exact edges.
#[derive(Clone, Debug)]
pub struct Part {
    pub(crate) grid: Grid,
    /// For each cell, the number of its material in `wanted`.
    pub(crate) owners: Vec<Option<u16>>,
    pub(crate) wanted: Vec<Wanted>,
    /// The cells of a wanted material that were left out.
    left_out: Vec<bool>,
    backdrop: Backdrop,
    reach: f32,
    doubts: Option<Vec<(usize, usize)>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Wanted {
    pub(crate) tone: Tone,
    /// The colour of `Hints::like` that asked for it.
    pub(crate) named: Option<Rgb>,
}

impl Part {
    /// `None`, unless the product was to be found and that was not clear. Then, a point on each
    /// part that might be meant, with the selected one first if there is one.
    pub fn doubts(&self) -> Option<&[(usize, usize)]> {
        self.doubts.as_deref()
    }

    /// Whether nothing was found that is wider than a line.
    pub fn is_empty(&self) -> bool {
        self.owners.iter().all(Option::is_none)
    }

    pub(crate) fn is_left_out(&self, cell: usize) -> bool {
        self.left_out[cell]
    }

    fn new(growth: &Growth<'_>, wanted: Vec<Wanted>, reach: f32) -> Self {
        let regions = growth.regions;
        let owner = |region| growth.owner(region).filter(|&part| part < wanted.len());
        let is_left_out = |region| {
            let mut materials = growth.materials.iter().take(wanted.len());
            owner(region).is_none()
                && materials.any(|material| material.is_like(regions, region, reach))
        };
        let left_out: Vec<bool> = (0..regions.all.len()).map(is_left_out).collect();
        let cells = || (0..regions.grid.len()).map(|cell| regions.at(cell));
        Self {
            grid: regions.grid,
            owners: cells().map(|region| owner(region?).map(|part| part as u16)).collect(),
            left_out: cells().map(|region| region.is_some_and(|region| left_out[region])).collect(),
            wanted,
            backdrop: regions.backdrop,
            reach,
            doubts: None,
        }
    }
}

impl Survey<'_> {
    /// Finds the part that `hints` ask for. A point on a clear pixel asks for nothing.
    ///
    /// # Errors
    /// A point is outside the image.
    pub fn select(&self, hints: &Hints) -> Result<Part, OutsideImage> {
        let (grid, size) = (self.grid, self.grid.image);
        let mut points = hints.at.iter().chain(&hints.not_at);
        if let Some(&point) = points.find(|point| point.0 >= size.0 || point.1 >= size.1) {
            return Err(OutsideImage { point, size });
        }
        // The odds of the amount, so that a half is the usual reach and the whole has no limit.
        let amount = if hints.reach > 0.0 { hints.reach.min(1.0) as f32 } else { 0.0 };
        let reach = (amount / (1.0 - amount)).clamp(0.01, 1e6);

        let cells = |points: &[(usize, usize)]| -> Vec<usize> {
            points.iter().filter_map(|&point| self.cell_for(point)).collect()
        };
        let (at, not_at) = (cells(&hints.at), cells(&hints.not_at));
        let ins = at.iter().map(|&cell| (cell, Mark::In));
        let marks: Vec<_> = ins.chain(not_at.iter().map(|&cell| (cell, Mark::Out))).collect();
        let regions = &Regions::new(self, &marks, reach, None);
        let pointed = |cells: Vec<usize>| cells.into_iter().filter_map(|cell| regions.at(cell));
        let unwanted: Vec<Seeds> =
            pointed(not_at).map(|region| Seeds::not_at(regions, region)).collect();

        if hints.at.is_empty() && hints.like.is_empty() {
            let choice = product::choose(regions, &unwanted, hints.top, reach);
            let growth = choice.growth.unwrap_or_else(|| contest(regions, &[], &[], reach));
            let wanted =
                growth.materials.first().map(|found| Wanted { tone: found.tone, named: None });
            let doubts = choice
                .doubts
                .map(|cells| cells.into_iter().map(|cell| grid.middle(cell)).collect());
            return Ok(Part { doubts, ..Part::new(&growth, wanted.into_iter().collect(), reach) });
        }
        let mut seeds: Vec<Seeds> =
            pointed(at).map(|region| Seeds::at(regions, region, reach)).collect();
        let points = seeds.len();
        let mut wanted: Vec<_> =
            seeds.iter().map(|seeds| Wanted { tone: seeds.tone, named: None }).collect();
        for &color in &hints.like {
            let tone = meant_by(regions, Tone::of_rgb(color), reach);
            seeds.push(Seeds::like(regions, tone, reach));
            wanted.push(Wanted { tone, named: Some(color) });
        }
        let mut growth = contest(regions, &seeds, &unwanted, reach);
        growth.spread_and_leap(0..points);
        Ok(Part::new(&growth, wanted, reach))
    }

    /// Finds the part of an `earlier` frame again in this one, which may have another size.
    ///
    /// The materials and the reach stay. Each piece is taken unless it is nearer to one that was
    /// left out than to one that was taken.
    pub fn follow(&self, earlier: &Part) -> Part {
        let Part { grid, reach, backdrop, .. } = *earlier;
        let regions = &Regions::new(self, &[], reach, Some(backdrop));
        let to_taken = grid.distances(|cell| earlier.owners[cell].is_some());
        let to_left_out = grid.distances(|cell| earlier.left_out[cell]);
        let mut votes = vec![0i32; regions.all.len()];
        for cell in (0..self.grid.len()).filter(|_| grid.len() > 0) {
            let was = self.grid.cell_in(grid, cell);
            if let Some(region) = regions.at(cell) {
                votes[region] += if to_taken[was] <= to_left_out[was] { 1 } else { -1 };
            }
        }
        let materials = earlier.wanted.iter().map(|wanted| Material::new(wanted.tone, regions));
        let mut growth = Growth::new(regions, materials.collect(), reach);
        let mut seeds = Vec::new();
        for (part, wanted) in earlier.wanted.iter().enumerate() {
            for region in Seeds::like(regions, wanted.tone, reach).regions {
                if votes[region] < 0 { growth.bar(region) } else { seeds.push((region, part)) }
            }
        }
        seeds.into_iter().for_each(|(region, part)| growth.take(region, part));
        growth.spread();
        Part { doubts: earlier.doubts.clone(), ..Part::new(&growth, earlier.wanted.clone(), reach) }
    }

    /// Writes how much of each pixel is `part`, 0 to 255, row by row. Most pixels that are none of
    /// it are not written, so `mask` must start as zeros.
    ///
    /// # Panics
    /// If `part` is of an image of another size, or `mask` is not one byte for each pixel.
    pub fn write_mask(&self, part: &Part, mask: &mut [u8]) {
        assert!(part.grid == self.grid, "the part is of an image of another size");
        assert_eq!(mask.len(), self.grid.image.0 * self.grid.image.1, "one byte for each pixel");
        let strokes = strokes::find(self, part);
        write_matte(self, &Outline::new(self, part, &strokes), mask);
    }
}
