//! The colours on both sides of a part's outline.
//!
//! For each cell there, the part's colour `F` is taken from the cells just inside, and the
//! neighbour's colour `B` from those just outside.

use std::ops::Range;

use crate::blend::{Line, Metric};
use crate::strokes::Crossing;
use crate::tone::Tone;
use crate::vector::{Mean, Vector};
use crate::{Part, Survey};

/// The error of a good JPEG's pixel, all channels together.
const NOISE: f32 = 4.0 / 255.0;
/// A difference that noise will seldom make.
const FAINT: f32 = 3.0 * NOISE;

/// Where each cell lies from a part's outline.
pub(crate) struct Outline<'a> {
    part: &'a Part,
    strokes: &'a [Crossing],
    /// For a cell inside, the distance to the nearest outside that shows; otherwise 0.
    depths: Vec<u16>,
    /// The distance to the nearest cell inside.
    distances: Vec<u16>,
    /// How many cells on each side of the outline may be blends.
    blended: u16,
    /// Each material's stored colour, for a piece too thin to have a pure cell.
    colors: Vec<Vector>,
    /// The same less its grey, and the reciprocal of its square, for `purity`.
    chromas: Vec<(Vector, f32)>,
}

impl<'a> Outline<'a> {
    pub(crate) fn new(survey: &Survey<'_>, part: &'a Part, strokes: &'a [Crossing]) -> Self {
        let mut inside: Vec<bool> = part.owners.iter().map(Option::is_some).collect();
        let depths = survey.grid.distances(|cell| !inside[cell] && survey.shows(cell));
        strokes.iter().for_each(|stroke| inside[stroke.cell] = true);
        let distances = survey.grid.distances(|cell| inside[cell]);
        let colors = purest_colors(survey, part);
        let chromas = colors.iter().map(|&color| color - color.grey());
        let outline = Self {
            part,
            strokes,
            depths,
            distances,
            // A JPEG's colour bleeds three pixels over an edge, but in an icon that is a whole limb.
            blended: if survey.grid.step == 1 {
                (survey.grid.side() as u16 / 32).clamp(1, 3)
            } else {
                2
            },
            chromas: chromas
                .map(|chroma| (chroma, 1.0 / (chroma.squared() + FAINT * FAINT)))
                .collect(),
            colors,
        };
        if survey.grid.step == 1 { outline.without_bleed(survey) } else { outline }
    }

    /// Gives up the cells at the rim of a thick part that are mostly something else. Colour that has
    /// bled over an edge takes the regions with it, by more than `blended` could mend.
    fn without_bleed(self, survey: &Survey<'_>) -> Self {
        let (grid, mut outside) = (survey.grid, Vec::new());
        let mut is_bleed = |cell: usize| {
            let mut around = grid.around(cell, usize::from(self.blended) + 1);
            (1..=self.blended).contains(&self.depths[cell])
                && around.any(|other| self.depths[other] > self.blended)
                && self
                    .line(survey, cell, &mut outside)
                    .is_some_and(|line| line.share(survey.cells[cell]) < 0.4)
        };
        let kept: Vec<bool> = (0..grid.len()).map(|cell| !is_bleed(cell)).collect();
        Self {
            depths: grid
                .distances(|cell| survey.shows(cell) && (self.depths[cell] == 0 || !kept[cell])),
            distances: grid.distances(|cell| self.distances[cell] == 0 && kept[cell]),
            ..self
        }
    }

    /// How much of its material's colour a cell inside has. One that a neighbour bled into has less.
    #[inline]
    fn purity(&self, survey: &Survey<'_>, cell: usize) -> f32 {
        let Some(owner) = self.part.owners[cell] else { return 1.0 };
        let (chroma, scale) = self.chromas[usize::from(owner)];
        ((survey.color(cell).dot(chroma) + FAINT * FAINT) * scale).clamp(0.1, 1.0)
    }

    /// Adds what the pixels in a row of cells get, with the columns of each run.
    pub(crate) fn plan_row(
        &self,
        survey: &Survey<'_>,
        row: usize,
        runs: &mut Vec<(Range<usize>, Plan)>,
    ) {
        let (columns, mut outside) = (survey.grid.columns, Vec::new());
        for (column, cell) in (row * columns..(row + 1) * columns).enumerate() {
            let (depth, distance) = (self.depths[cell], self.distances[cell]);
            let mut inside = distance == 0;
            if depth.max(distance) <= self.blended && !self.is_pure(survey, cell) {
                if !survey.shows(cell) {
                    // The rows that were not sampled may hold a faint fringe of the part.
                    inside = distance == 1;
                } else if let Some(line) = self.line(survey, cell, &mut outside) {
                    runs.push((column..column + 1, Plan::Blend(line)));
                    continue;
                }
            }
            match runs.last_mut() {
                _ if !inside => {}
                Some((run, Plan::Inside)) if run.end == column => run.end += 1,
                _ => runs.push((column..column + 1, Plan::Inside)),
            }
        }
    }

    /// Whether a cell that is not on the outline has the colour of one still farther from it.
    fn is_pure(&self, survey: &Survey<'_>, cell: usize) -> bool {
        let away = |cell: usize| self.depths[cell].max(self.distances[cell]);
        let is_same = |other| (survey.color(other) - survey.color(cell)).squared() < FAINT * FAINT;
        away(cell) > 1
            && survey.grid.beside(cell).any(|other| away(other) > away(cell) && is_same(other))
    }

    /// The line of a cell's blends, if it has any. `outside` is room to work in.
    fn line(&self, survey: &Survey<'_>, cell: usize, outside: &mut Vec<Outside>) -> Option<Line> {
        let (depth, distance) = (self.depths[cell], self.distances[cell]);
        let (inside, mut fores) = (distance == 0, Spread::default());
        let around = survey.grid.around(cell, usize::from(self.blended) + 1);
        outside.clear();
        around.clone().for_each(|other| {
            let (depth, color) = (self.depths[other], survey.color(other));
            if depth > 1 {
                let deep = f32::from(depth.min(self.blended + 1) - 1);
                fores.add(color, (deep * self.purity(survey, other)).powi(2));
            } else if depth == 0 && survey.shows(other) {
                outside.push(Outside { color, is_clear: self.distances[other] > 1 });
            }
        });
        let (fore, fore_spread) = fores.get().unwrap_or_else(|| {
            let mut nearest = [cell].into_iter().chain(around);
            (nearest.find_map(|other| self.pure_color(other)).unwrap_or_default(), 0.0)
        });
        let metric = metric(outside);
        let (back, back_spread) = back(outside, survey.color(cell), fore, metric)?;
        let length = (fore - back).squared().sqrt();
        if length < 2.0 * NOISE {
            return None;
        }
        // Each end moves in by its own unevenness, so that texture is not taken for a blend. The
        // part's end moves in twice as far, since a rim of light on it would leave a streak.
        let margin = |spread: f32| ((spread + NOISE / 2.0) / length).min(0.25);
        let line = Line {
            back,
            metric,
            axis: metric.of(fore - back),
            from: margin(back_spread),
            to: 1.0 - margin(2.0 * fore_spread),
            stray: f32::from(inside),
        };
        let is_on_outline = depth.max(distance) <= 1;
        (is_on_outline || (line.share(survey.cells[cell]) - line.stray).abs() > 0.1).then_some(line)
    }

    /// That of the material or the stroke in a cell, if it has one.
    fn pure_color(&self, cell: usize) -> Option<Vector> {
        match self.part.owners[cell] {
            Some(owner) => Some(self.colors[usize::from(owner)]),
            None => {
                let found = self.strokes.binary_search_by_key(&cell, |stroke| stroke.cell);
                Some(self.strokes[found.ok()?].color)
            }
        }
    }
}

/// For each material, the stored colour of the cell that is nearest to its tone.
fn purest_colors(survey: &Survey<'_>, part: &Part) -> Vec<Vector> {
    let mut purest = vec![(f32::INFINITY, Vector::default()); part.wanted.len()];
    let owned = part.owners.iter().enumerate().filter_map(|(cell, owner)| Some((cell, (*owner)?)));
    // A few hundred of each material's cells will hold one that is as good as pure.
    let count = owned.clone().count();
    for (cell, owner) in owned.step_by(1 + count / (500 * part.wanted.len()).max(1)) {
        let (owner, tone) = (usize::from(owner), survey.tone(cell));
        let miss = Tone { backdrop: 0.0, ..part.wanted[owner].tone }.step(tone);
        let (least_miss, color) = &mut purest[owner];
        if miss < *least_miss {
            (*least_miss, *color) = (miss, survey.color(cell));
        }
    }
    purest.into_iter().map(|(_, color)| color).collect()
}

/// A cell that has a say in `B`.
struct Outside {
    color: Vector,
    /// Whether it is off the outline, and so likely to be pure.
    is_clear: bool,
}

/// A shadow beside the part makes brightness a poor witness there, and hue the better one.
fn metric(outside: &[Outside]) -> Metric {
    let mut greys = Spread::default();
    outside.iter().filter(|cell| cell.is_clear).for_each(|cell| greys.add(cell.color.grey(), 1.0));
    let shading = greys.get().map_or(0.0, |(_, spread)| spread) / NOISE;
    // It is never left out, since a JPEG keeps it sharp, and between greys it is all there is.
    Metric { brightness: (1.0 / (1.0 + shading * shading).sqrt()).max(0.3) }
}

/// `B`: of the colours outside, those that best explain `own` as a blend with `fore`. Also how far
/// they stray.
fn back(outside: &[Outside], own: Vector, fore: Vector, metric: Metric) -> Option<(Vector, f32)> {
    let own = metric.of(own - fore);
    let (mut mean, mut clear) = (Mean::default(), Spread::default());
    for &Outside { color, is_clear } in outside {
        let axis = metric.of(color - fore);
        let squared = axis.squared() + NOISE * NOISE;
        let off_line = (own - axis * (own.dot(axis) / squared).clamp(0.0, 1.0)).squared();
        // A longer line is likelier to end in a pure colour.
        let weight = (NOISE * squared / (off_line + FAINT * FAINT)).powi(3);
        mean.add(color, if is_clear { weight } else { 0.1 * weight });
        if is_clear {
            clear.add(color, weight);
        }
    }
    Some((mean.get()?, clear.get().map_or(0.0, |(_, spread)| spread)))
}

/// A weighted mean, with the standard deviation about it.
#[derive(Default)]
struct Spread {
    mean: Mean,
    squares: f32,
}

impl Spread {
    fn add(&mut self, color: Vector, weight: f32) {
        self.mean.add(color, weight);
        self.squares += weight * color.squared();
    }

    fn get(&self) -> Option<(Vector, f32)> {
        let mean = self.mean.get()?;
        Some((mean, (self.squares / self.mean.weight - mean.squared()).max(0.0).sqrt()))
    }
}

/// What the pixels of a cell get, if anything.
pub(crate) enum Plan {
    Inside,
    Blend(Line),
}
