//! From hints to the cells of a part.

use tintpaint_scalar::Rgb;

use crate::backdrop::Backdrop;
use crate::grid::Grid;
use crate::grow::Growth;
use crate::hinted::{Seeds, contest, meant_by};
use crate::matte::write_matte;
use crate::merge::Mark;
use crate::outline::Outline;
use crate::product::{self, Choice};
use crate::regions::Regions;
use crate::strokes::{self, Stroke};
use crate::tone::Tone;
use crate::{Hints, OutsideImage, Side, Survey};

/// What was selected in one image, roughly. [`Survey::write_mask`] finds its exact edges.
#[derive(Clone, Debug)]
pub struct Part {
    pub(crate) grid: Grid,
    /// For each cell, the number of its material in `wanted`.
    pub(crate) owners: Vec<Option<u16>>,
    pub(crate) wanted: Vec<Wanted>,
    /// The cells that were kept out, or are of a wanted material and were not reached.
    pub(crate) left_out: Vec<bool>,
    /// The cells in 8 bits, to tell where the next frame is the same.
    pub(crate) codes: Vec<[u8; 4]>,
    pub(crate) backdrop: Backdrop,
    pub(crate) reach: f32,
    pub(crate) doubts: Option<Vec<(usize, usize)>>,
}

/// One material of a part.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wanted {
    pub(crate) tone: Tone,
    /// A colour of `Hints::like` that no region has answered to yet.
    pub(crate) unanswered: Option<Rgb>,
    pub(crate) stroke: Option<Stroke>,
}

impl Wanted {
    const fn new(tone: Tone) -> Self {
        Self { tone, unanswered: None, stroke: None }
    }

    pub(crate) fn named(color: Rgb, survey: &Survey<'_>, regions: &Regions, reach: f32) -> Self {
        let meant = meant_by(regions, color, reach);
        Self {
            tone: meant.unwrap_or_else(|| regions.backdrop.mark(Tone::of_rgb(color))),
            unanswered: meant.is_none().then_some(color),
            stroke: Some(Stroke { color: survey.source.stored(color).into(), from: None }),
        }
    }
}

impl Part {
    /// `None`, unless the product was to be found and that was not clear. Then, a point on each
    /// part that might be meant, with the selected one first if there is one.
    pub fn doubts(&self) -> Option<&[(usize, usize)]> {
        self.doubts.as_deref()
    }

    /// Whether nothing was found, but for any thin lines of a named colour.
    pub fn is_empty(&self) -> bool {
        self.owners.iter().all(Option::is_none) && !self.has_pointed_stroke()
    }

    pub(crate) fn has_pointed_stroke(&self) -> bool {
        self.wanted.iter().any(|wanted| wanted.stroke.is_some_and(|stroke| stroke.from.is_some()))
    }

    /// What stands still must not flicker. `earlier` has the same grid.
    pub(crate) fn hold_still(&mut self, earlier: &Self) {
        for cell in (0..self.grid.len()).filter(|&cell| self.codes[cell] == earlier.codes[cell]) {
            (self.owners[cell], self.left_out[cell]) =
                (earlier.owners[cell], earlier.left_out[cell]);
        }
    }

    pub(crate) fn new(
        survey: &Survey<'_>,
        growth: &Growth<'_>,
        wanted: Vec<Wanted>,
        reach: f32,
    ) -> Self {
        let regions = growth.regions;
        let owner = |region| growth.owner(region).filter(|&part| part < wanted.len());
        let is_left_out = |region| {
            let mut materials = growth.materials.iter().take(wanted.len());
            owner(region).is_none()
                && (growth.owner(region).is_some()
                    || materials.any(|material| material.is_like(regions, region, reach)))
        };
        let left_out: Vec<bool> = (0..regions.all.len()).map(is_left_out).collect();
        let cells = || (0..regions.grid.len()).map(|cell| regions.at(cell));
        Self {
            grid: regions.grid,
            owners: cells().map(|region| owner(region?).map(|part| part as u16)).collect(),
            left_out: cells().map(|region| region.is_some_and(|region| left_out[region])).collect(),
            wanted,
            codes: (0..survey.cells.len()).map(|cell| survey.codes(cell)).collect(),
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
        let size = self.grid.image;
        let mut points = hints.at.iter().chain(&hints.not_at);
        if let Some(&point) = points.find(|&&(x, y)| x >= size.0 || y >= size.1) {
            return Err(OutsideImage { point, size });
        }
        // The odds of the amount, so that a half is the usual reach and the whole has no limit.
        let amount = if hints.reach > 0.0 { hints.reach.min(1.0) as f32 } else { 0.0 };
        let reach = (amount / (1.0 - amount)).clamp(0.01, 1e6);

        let cell_for = |&point: &(usize, usize)| self.cell_for(point);
        let thin: Vec<Option<Stroke>> =
            hints.at.iter().map(|&point| Stroke::at(self, point)).collect();
        let wide = hints.at.iter().zip(&thin).filter(|(_, stroke)| stroke.is_none());
        let at: Vec<usize> = wide.filter_map(|(point, _)| cell_for(point)).collect();
        let not_at: Vec<usize> = hints.not_at.iter().filter_map(cell_for).collect();
        let ins = at.iter().map(|&cell| (cell, Mark::In));
        let marks: Vec<_> = ins.chain(not_at.iter().map(|&cell| (cell, Mark::Out))).collect();
        let regions = &Regions::new(self, &marks, reach, None);
        let pointed = |cells: Vec<usize>| cells.into_iter().filter_map(|cell| regions.at(cell));
        // With no point to grow against, all of the part is kept out, wherever it was pointed at.
        let is_unopposed = at.is_empty() && !hints.like.is_empty();
        let unwanted: Vec<Seeds> = pointed(not_at)
            .map(|region| {
                if is_unopposed {
                    Seeds::at(regions, region, reach)
                } else {
                    Seeds::not_at(regions, region)
                }
            })
            .collect();

        if hints.at.is_empty() && hints.like.is_empty() {
            return Ok(self.product(regions, &unwanted, hints.top, reach));
        }
        let mut seeds: Vec<Seeds> =
            pointed(at).map(|region| Seeds::at(regions, region, reach)).collect();
        let points = seeds.len();
        let mut wanted: Vec<_> = seeds.iter().map(|seeds| Wanted::new(seeds.tone)).collect();
        for stroke in thin.into_iter().flatten() {
            let tone = Tone::of(self.srgb(stroke.color.with_alpha(1.0)));
            seeds.push(Seeds::new(tone, Vec::new()));
            wanted.push(Wanted { stroke: Some(stroke), ..Wanted::new(tone) });
        }
        for named in hints.like.iter().map(|&color| Wanted::named(color, self, regions, reach)) {
            seeds.push(Seeds::like(regions, named.tone, reach));
            wanted.push(named);
        }
        let mut growth = contest(regions, &seeds, &unwanted, reach);
        growth.spread_and_leap(0..points);
        Ok(Part::new(self, &growth, wanted, reach))
    }

    fn product(&self, regions: &Regions, unwanted: &[Seeds], top: Side, reach: f32) -> Part {
        let Choice { growth, doubts } = product::choose(regions, unwanted, top, reach);
        let growth = growth.unwrap_or_else(|| contest(regions, &[], &[], reach));
        let wanted = growth.materials.iter().take(1).map(|found| Wanted::new(found.tone));
        let doubts =
            doubts.map(|cells| cells.into_iter().map(|cell| self.grid.middle(cell)).collect());
        Part { doubts, ..Part::new(self, &growth, wanted.collect(), reach) }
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
