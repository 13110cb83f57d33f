//! An image as a graph of regions.

use crate::Survey;
use crate::backdrop::Backdrop;
use crate::borders::{Border, Contact};
use crate::grid::Grid;
use crate::merge::{Mark, Merged, Region, VOID, merge};
use crate::tone::Tone;
use crate::{order, sharing};

pub(crate) struct Regions {
    pub(crate) grid: Grid,
    pub(crate) backdrop: Backdrop,
    pub(crate) all: Vec<Region>,
    /// Each cell's region.
    labels: Vec<u32>,
    /// Each region's borders, with itself first in `between`, from its entry in `starts` on.
    borders: Vec<Border>,
    starts: Vec<usize>,
    perimeters: Vec<f32>,
    /// The cells in which anything shows.
    shown: f32,
}

impl Regions {
    /// `backdrop` is another frame's, if this one is to be judged alike.
    pub(crate) fn new(
        survey: &Survey<'_>,
        points: &[(usize, Mark)],
        reach: f32,
        backdrop: Option<Backdrop>,
    ) -> Self {
        let (grid, mut tones) = (survey.grid, survey.tones());
        let backdrop = backdrop.unwrap_or_else(|| Backdrop::find(grid, &tones));
        sharing::map(survey.threads, tones.chunks_mut(grid.columns.max(1)), |(), tones| {
            tones.iter_mut().flatten().for_each(|tone| *tone = backdrop.mark(*tone));
        });
        // Well short of the reach, so that growth has the last word.
        let tolerance = reach.min(1.0) / 3.0;
        let Merged { labels, regions: all, mut borders } = merge(grid, tones, points, tolerance);

        let once = borders.len();
        borders.extend_from_within(..);
        borders[..once].iter_mut().for_each(|border| border.between.reverse());
        order::sort_by_key(&mut borders, |&Border { between: [from, to], .. }| {
            u64::from(from) << 32 | u64::from(to)
        });
        let (mut starts, mut perimeters) = (vec![0; all.len() + 1], vec![0.0; all.len()]);
        for border in &borders {
            starts[border.between[0] as usize + 1] += 1;
            perimeters[border.between[0] as usize] += border.contact.length;
        }
        (0..all.len()).for_each(|region| starts[region + 1] += starts[region]);
        let shown = all.iter().map(|region| region.area).sum();
        Self { grid, backdrop, all, labels, borders, starts, perimeters, shown }
    }

    pub(crate) fn at(&self, cell: usize) -> Option<usize> {
        (self.labels[cell] != VOID).then_some(self.labels[cell] as usize)
    }

    pub(crate) fn neighbors(&self, region: usize) -> impl Iterator<Item = (usize, Contact)> {
        let borders = &self.borders[self.starts[region]..self.starts[region + 1]];
        borders.iter().map(|border| (border.between[1] as usize, border.contact))
    }

    /// The length of its borders with other regions.
    pub(crate) fn perimeter(&self, region: usize) -> f32 {
        self.perimeters[region]
    }

    /// Its share of what shows.
    pub(crate) fn share(&self, region: usize) -> f32 {
        self.all[region].area / self.shown
    }

    /// Whether it is under two cells wide, so that all of it may be a blend of its neighbours.
    pub(crate) fn is_sliver(&self, region: usize) -> bool {
        self.all[region].area < self.perimeters[region]
    }

    /// Whether it has the size of a hand on a standing person, or more.
    pub(crate) fn is_large(&self, region: usize) -> bool {
        self.share(region) >= 0.003
    }

    pub(crate) fn large(&self) -> impl Iterator<Item = usize> {
        (0..self.all.len()).filter(|&region| self.is_large(region))
    }

    pub(crate) fn area(&self, members: impl Iterator<Item = usize>) -> f32 {
        members.map(|region| self.all[region].area).sum()
    }

    pub(crate) fn mean_tone(&self, members: impl Iterator<Item = usize>) -> Tone {
        let (mut mean, mut total) = (Tone::default(), 0.0);
        for Region { tone, area, .. } in members.map(|region| self.all[region]) {
            total += area;
            mean = mean.toward(tone, area / total);
        }
        mean
    }

    /// The connected groups of the `chosen` regions.
    pub(crate) fn groups(&self, chosen: impl Fn(usize) -> bool) -> Vec<Vec<usize>> {
        let mut waiting: Vec<bool> = (0..self.all.len()).map(chosen).collect();
        let gather = |start: usize| {
            let (mut group, mut next) = (Vec::new(), vec![start]);
            while let Some(region) = next.pop() {
                if std::mem::take(&mut waiting[region]) {
                    group.push(region);
                    next.extend(self.neighbors(region).map(|(neighbor, _)| neighbor));
                }
            }
            (!group.is_empty()).then_some(group)
        };
        (0..self.all.len()).filter_map(gather).collect()
    }

    /// For each region, the cells from it to the nearest of the `chosen`.
    pub(crate) fn gaps(&self, chosen: impl Fn(usize) -> bool) -> Vec<f32> {
        let distances = self.grid.distances(|cell| self.at(cell).is_some_and(&chosen));
        let mut gaps = vec![u16::MAX; self.all.len()];
        for (&label, distance) in self.labels.iter().zip(distances) {
            if let Some(gap) = gaps.get_mut(label as usize) {
                *gap = distance.min(*gap);
            }
        }
        gaps.into_iter().map(f32::from).collect()
    }

    /// For each region, whether it has a cell within the bounding box of the `chosen`.
    pub(crate) fn within_bounds(&self, chosen: impl Fn(usize) -> bool) -> Vec<bool> {
        let chosen: Vec<bool> = (0..self.all.len()).map(chosen).collect();
        let is_chosen = |&label: &u32| chosen.get(label as usize) == Some(&true);
        let rows = || self.labels.chunks(self.grid.columns.max(1));
        let (mut left, mut right, mut top, mut bottom) = (usize::MAX, 0, usize::MAX, 0);
        for (row, labels) in rows().enumerate() {
            if let Some((first, last)) =
                labels.iter().position(is_chosen).zip(labels.iter().rposition(is_chosen))
            {
                (left, right, top, bottom) = (left.min(first), right.max(last), top.min(row), row);
            }
        }
        let mut within = vec![false; self.all.len()];
        for &label in rows().take(bottom + 1).skip(top).flat_map(|labels| &labels[left..=right]) {
            within.get_mut(label as usize).into_iter().for_each(|within| *within = true);
        }
        within
    }

    /// The cell that lies deepest inside the `chosen` regions: the best one to point at.
    pub(crate) fn heart(&self, chosen: impl Fn(usize) -> bool) -> usize {
        let Grid { columns, rows, .. } = self.grid;
        let depths = self.grid.distances(|cell| !self.at(cell).is_some_and(&chosen));
        let depth = |&cell: &usize| {
            let (x, y) = self.grid.place(cell);
            usize::from(depths[cell]).min(1 + x.min(y)).min(columns - x).min(rows - y)
        };
        (0..depths.len()).max_by_key(depth).unwrap_or(0)
    }
}
