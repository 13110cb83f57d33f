//! Cutting an image into regions of one material, by merging cells in rounds of rising tolerance.
//!
//! Two neighbours stay apart only if their tones differ *and* there is a step along their border.
//! A fold has a step between like tones, and a soft shadow has unlike tones with no step. Both are
//! means, over the regions and over the whole border, so one weak spot lets nothing leak.

use crate::borders::{Border, Borders, Contact};
use crate::grid::Grid;
use crate::split::spread_marks;
use crate::tone::Tone;

/// The label of a cell where nothing shows.
pub(crate) const VOID: u32 = u32::MAX;

/// The first round's share of the tolerance. It goes cell by cell, so it must take little but noise.
const FIRST_ROUND: f32 = 0.4;
/// The rounds after it. With these, the order within a round hardly matters.
const ROUNDS: u8 = 6;
/// How many standard errors a region's mean is allowed, if one cell's noise is a whole tolerance.
const DEVIATIONS: f32 = 3.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Region {
    pub(crate) tone: Tone,
    /// In cells.
    pub(crate) area: f32,
    pub(crate) mark: Mark,
}

/// What the user said of a region. Regions with opposite marks never merge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Mark {
    None,
    In,
    Out,
}

impl Mark {
    /// A region that nothing was said of is a candidate, so it counts as wanted.
    pub(crate) fn opposes(self, own: Self) -> bool {
        self != Self::None && self != own.max(Self::In)
    }
}

/// How much speaks against two tones being one material, with this mean step between them.
pub(crate) fn contrast(distance: f32, step: f32) -> f32 {
    (distance * step).sqrt()
}

pub(crate) struct Merged {
    /// Each cell's region.
    pub(crate) labels: Vec<u32>,
    pub(crate) regions: Vec<Region>,
    pub(crate) borders: Vec<Border>,
}

/// `points` are the cells that the user marked.
pub(crate) fn merge(
    grid: Grid,
    tones: Vec<Option<Tone>>,
    points: &[(usize, Mark)],
    tolerance: f32,
) -> Merged {
    let patches = |marks: &[Mark]| flat_patches(grid, &tones, marks, tolerance * FIRST_ROUND);
    let mut marks = vec![Mark::None; grid.len()];
    let has = |wanted: Mark| points.iter().any(|&(_, mark)| mark == wanted);
    // Points of both kinds may lie in one patch, which must then be divided between them.
    let unmarked = (has(Mark::In) && has(Mark::Out)).then(|| patches(&marks));
    points.iter().for_each(|&(cell, mark)| marks[cell] = mark);
    if let Some((labels, _)) = unmarked {
        spread_marks(grid, &tones, &labels, points, &mut marks);
    }
    let (mut labels, mut forest) = patches(&marks);
    let mut borders = cell_borders(grid, &tones, &labels, forest.regions.len());
    drop(tones);
    let mut names: Vec<u32> = (0..forest.regions.len() as u32).collect();
    for round in 1..=ROUNDS {
        let limit = tolerance * f32::from(round + 1) / f32::from(ROUNDS + 1);
        for border in &borders.all {
            let [a, b] = border.between.map(|region| forest.root(region));
            if a == b {
                continue;
            }
            let [first, second] = [a, b].map(|region| &forest.regions[region as usize]);
            // The mean of a few cells is noisy, so a small region is given the benefit of the doubt.
            let doubt = 1.0 + DEVIATIONS / first.area.min(second.area).sqrt();
            // What is kept out is most often a small thing of nearly the part's own tone.
            let caution = if first.mark.max(second.mark) == Mark::Out { 0.5 } else { 1.0 };
            if contrast(first.tone.distance(second.tone), border.contact.mean_step())
                <= limit * doubt * caution
            {
                forest.unite(a, b);
            }
        }
        let renamed = forest.flatten();
        rename(&mut names, &renamed);
        borders.rename(&renamed);
    }
    rename(&mut labels, &names);
    Merged { labels, regions: forest.regions, borders: borders.all }
}

fn rename(labels: &mut [u32], names: &[u32]) {
    labels
        .iter_mut()
        .filter(|label| **label != VOID)
        .for_each(|label| *label = names[*label as usize]);
}

/// The first round, in one sweep: a cell joins the region to its left or above if that is as good
/// as its own tone.
fn flat_patches(
    grid: Grid,
    tones: &[Option<Tone>],
    marks: &[Mark],
    limit: f32,
) -> (Vec<u32>, Forest) {
    let (mut labels, mut forest) = (vec![VOID; grid.len()], Forest::default());
    for (row, tones) in tones.chunks(grid.columns.max(1)).enumerate() {
        for (column, tone) in tones.iter().enumerate() {
            let Some(tone) = *tone else { continue };
            let cell = row * grid.columns + column;
            let own = Region { tone, area: 1.0, mark: marks[cell] };
            let left = if column > 0 { labels[cell - 1] } else { VOID };
            let above = if row > 0 { labels[cell - grid.columns] } else { VOID };
            let mut label = VOID;
            for neighbor in [left, above].into_iter().filter(|&neighbor| neighbor != VOID) {
                let root = forest.root(neighbor);
                let region = &mut forest.regions[root as usize];
                if root == label || region.tone.squared_step(tone) > limit * limit {
                    continue;
                }
                if label != VOID {
                    label = forest.unite(label, root);
                } else if region.absorb(own) {
                    label = root;
                }
            }
            labels[cell] = if label == VOID { forest.add(own) } else { label };
        }
    }
    rename(&mut labels, &forest.flatten());
    (labels, forest)
}

fn cell_borders(grid: Grid, tones: &[Option<Tone>], labels: &[u32], regions: usize) -> Borders {
    let mut borders = Borders::new(regions);
    let mut add = |cell: usize, stride: usize, place: usize, end: usize| {
        let (Some(near), Some(far)) = (tones[cell], tones[cell + stride]) else { return };
        // An edge seldom falls between two cells, so its whole step takes one more on each side.
        let before = if place > 0 { tones[cell - stride] } else { None };
        let after = if place + 2 < end { tones[cell + 2 * stride] } else { None };
        let wide = before.unwrap_or(near).squared_step(after.unwrap_or(far));
        let steps = near.squared_step(far).max(wide).sqrt();
        borders.add([labels[cell], labels[cell + stride]], Contact { length: 1.0, steps });
    };
    for row in 0..grid.rows {
        for column in 0..grid.columns {
            let cell = row * grid.columns + column;
            if column + 1 < grid.columns && labels[cell] != labels[cell + 1] {
                add(cell, 1, column, grid.columns);
            }
            if row + 1 < grid.rows && labels[cell] != labels[cell + grid.columns] {
                add(cell, grid.columns, row, grid.rows);
            }
        }
    }
    borders
}

impl Region {
    /// Takes `other` in, unless their marks forbid it.
    fn absorb(&mut self, other: Self) -> bool {
        if self.mark.min(other.mark) == Mark::In && self.mark != other.mark {
            return false;
        }
        self.area += other.area;
        self.tone = self.tone.toward(other.tone, other.area / self.area);
        self.mark = self.mark.max(other.mark);
        true
    }
}

/// Disjoint sets of regions, by union-find. A set's root is its earliest member, and describes all of it.
#[derive(Default)]
struct Forest {
    parents: Vec<u32>,
    regions: Vec<Region>,
}

impl Forest {
    fn add(&mut self, region: Region) -> u32 {
        let name = self.regions.len() as u32;
        self.parents.push(name);
        self.regions.push(region);
        name
    }

    fn root(&mut self, mut name: u32) -> u32 {
        while self.parents[name as usize] != name {
            let grandparent = self.parents[self.parents[name as usize] as usize];
            self.parents[name as usize] = grandparent;
            name = grandparent;
        }
        name
    }

    /// Joins two roots if their marks allow it, and gives the root of `a`.
    fn unite(&mut self, a: u32, b: u32) -> u32 {
        let (early, late) = (a.min(b), a.max(b));
        let absorbed = self.regions[late as usize];
        if !self.regions[early as usize].absorb(absorbed) {
            return a;
        }
        self.parents[late as usize] = early;
        early
    }

    /// Keeps the roots alone, and gives each old name's new one.
    fn flatten(&mut self) -> Vec<u32> {
        let (mut names, mut count) = (std::mem::take(&mut self.parents), 0);
        for name in 0..names.len() {
            let parent = names[name] as usize;
            if parent == name {
                self.regions[count] = self.regions[name];
                names[name] = count as u32;
                count += 1;
            } else {
                names[name] = names[parent];
            }
        }
        self.regions.truncate(count);
        self.parents = (0..count as u32).collect();
        names
    }
}
