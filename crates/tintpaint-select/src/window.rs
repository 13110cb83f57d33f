//! Following a part through a small patch of an animation, with no look at the rest of the frame.

use std::cell::OnceCell;
use std::ops::Range;

use tintpaint_scalar::Rgb;
use tintpaint_simd::{Rect, Threads};

use crate::grid::Grid;
use crate::regions::Regions;
use crate::source::block;
use crate::{Levels, Part, Source, Survey};

/// Cells on each side of a patch: as far as the colours of an edge are looked for, and a little more.
const MARGIN: usize = 8;

/// The cells of an image around a patch, as an image of their own.
pub struct Window<'a> {
    source: &'a dyn Source,
    /// That of the whole image.
    outer: Grid,
    columns: Range<usize>,
    rows: Range<usize>,
    rect: Rect,
}

/// For each cell of a part's image, whether it is nearer to what was taken than to what was left
/// out. It is worked out once, and only if a window shows neither.
#[derive(Debug, Default)]
pub struct Leanings(OnceCell<Vec<bool>>);

impl<'a> Window<'a> {
    /// Where `patch` hangs over the edge of `source`, it has the pixels at that edge.
    pub fn around(patch: Rect, source: &'a dyn Source) -> Self {
        let outer = Grid::new(source.size());
        let cells = |start: usize, len: usize, count: usize| {
            let first = (start / outer.step).min(count.saturating_sub(1));
            first.saturating_sub(MARGIN)..count.min((start + len).div_ceil(outer.step) + MARGIN)
        };
        let columns = cells(patch.x, patch.width, outer.columns);
        let rows = cells(patch.y, patch.height, outer.rows);
        let ys = rows.start * outer.step..(rows.end * outer.step).min(outer.image.1);
        Self { source, outer, rect: block(&outer.xs(columns.clone()), &ys), columns, rows }
    }

    /// Its pixels in the whole image.
    pub const fn rect(&self) -> Rect {
        self.rect
    }

    /// As [`Survey::new`], in the cells of the whole image.
    pub fn survey(&self, threads: Threads) -> Survey<'_> {
        Survey::on_grid(self, self.grid(), threads)
    }

    /// Finds a part of the whole image again in this window, whose `survey` that is.
    ///
    /// Too little shows here to judge a region by its size and its rivals. So one that has cells
    /// which did not change goes where most of those were.
    pub fn follow(&self, survey: &Survey<'_>, whole: &Part, leanings: &Leanings) -> Part {
        let earlier = Part {
            grid: self.grid(),
            owners: self.cells().map(|cell| whole.owners[cell]).collect(),
            left_out: self.cells().map(|cell| whole.left_out[cell]).collect(),
            codes: self.cells().map(|cell| whole.codes[cell]).collect(),
            wanted: whole.wanted.clone(),
            doubts: None,
            ..*whole
        };
        let regions = &Regions::new(survey, &[], earlier.reach, Some(earlier.backdrop));
        let is_near =
            earlier.left_out.contains(&true) || earlier.owners.iter().any(Option::is_some);
        let leans = if is_near {
            earlier.leanings()
        } else {
            let leans = leanings.0.get_or_init(|| whole.leanings());
            self.cells().map(|cell| leans[cell]).collect()
        };
        let mut votes = vec![0i32; regions.all.len()];
        // For each region, the balance of its unchanged cells, and an owner of those.
        let mut stayed = vec![(0i32, None); regions.all.len()];
        for (cell, &owner) in earlier.owners.iter().enumerate() {
            let Some(region) = regions.at(cell) else { continue };
            votes[region] += if leans[cell] { 1 } else { -1 };
            if survey.codes(cell) == earlier.codes[cell] {
                let (balance, known) = stayed[region];
                stayed[region] = (balance + if owner.is_some() { 1 } else { -1 }, known.or(owner));
            }
        }
        let mut part = survey.regrow(&earlier, regions, &votes, |growth| {
            for (region, &(balance, owner)) in stayed.iter().enumerate() {
                match owner {
                    _ if balance < 0 => growth.bar(region),
                    Some(owner) => growth.take(region, owner.into()),
                    None => {}
                }
            }
        });
        part.hold_still(&earlier);
        part
    }

    /// Brings a part of the `whole` image up to date with what was followed here.
    pub fn put_back(&self, followed: Part, whole: &mut Part) {
        for (own, cell) in self.cells().enumerate() {
            whole.owners[cell] = followed.owners[own];
            whole.left_out[cell] = followed.left_out[own];
            whole.codes[cell] = followed.codes[own];
        }
        whole.wanted = followed.wanted;
    }

    fn grid(&self) -> Grid {
        Grid {
            image: self.size(),
            columns: self.columns.len(),
            rows: self.rows.len(),
            ..self.outer
        }
    }

    /// Their numbers in the whole image.
    fn cells(&self) -> impl Iterator<Item = usize> {
        let starts = self.rows.clone().map(|row| row * self.outer.columns);
        starts.flat_map(|start| start + self.columns.start..start + self.columns.end)
    }
}

impl Part {
    /// Whether it can be followed in a [`Window`]. A thin line that was pointed at must be traced
    /// from that point.
    pub fn fits_windows(&self) -> bool {
        !self.has_pointed_stroke()
    }

    fn leanings(&self) -> Vec<bool> {
        let to_taken = self.grid.distances(|cell| self.owners[cell].is_some());
        let to_left_out = self.grid.distances(|cell| self.left_out[cell]);
        to_taken.iter().zip(&to_left_out).map(|(taken, left_out)| taken <= left_out).collect()
    }
}

impl Source for Window<'_> {
    fn size(&self) -> (usize, usize) {
        (self.rect.width, self.rect.height)
    }

    fn read(&self, x: usize, y: usize, levels: &mut [Levels]) {
        self.source.read(self.rect.x + x, self.rect.y + y, levels);
    }

    fn to_srgb(&self, levels: &mut [Levels]) {
        self.source.to_srgb(levels);
    }

    fn stored(&self, srgb: Rgb) -> Rgb {
        self.source.stored(srgb)
    }
}

impl std::fmt::Debug for Window<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Window").field("rect", &self.rect).finish_non_exhaustive()
    }
}
