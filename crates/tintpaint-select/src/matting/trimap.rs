//! Which grid pixels are foreground, background or unknown, and which are samples for the unknown.

use std::ops::Range;

use super::color_line::ColorLine;
use super::samples::{BackgroundSample, Moments, fit_line};
use super::thin_lines;
use crate::downsample::{Downsampled, Feature};
use crate::fitted::matting::*;
use crate::vector::Vector;
use crate::{RoughMask, skin};

pub(super) struct Trimap<'a> {
    image: &'a Downsampled<'a>,
    rough: &'a RoughMask,
    /// As [`thin_lines::trace`] gives them.
    thin_lines: Vec<Option<Vector>>,
    /// For a grid pixel inside, the distance to the nearest outside that is visible; otherwise 0.
    depths: Vec<u16>,
    /// The distance to the nearest grid pixel inside.
    distances: Vec<u16>,
    /// How many grid pixels on each side of the contour may be unknown.
    band: u16,
    /// Whether a stepped contour is as it was drawn.
    keeps_steps: bool,
    /// Each class's stored colour, for a piece too thin to have a pure grid pixel.
    colors: Vec<Vector>,
    /// The same less its grey, and the reciprocal of its square, for `purity`.
    chromas: Vec<(Vector, f32)>,
}

/// What is not background.
pub(super) enum Zone {
    Foreground,
    Unknown(ColorLine),
    /// Colour cannot place the edge here. The rough mask's level at the block's corners, row by row,
    /// gives it a course with no steps.
    Vague([f32; 4]),
}

impl<'a> Trimap<'a> {
    pub(super) fn new(image: &'a Downsampled<'a>, rough: &'a RoughMask) -> Self {
        let (grid, thin_lines) = (image.grid, thin_lines::trace(image, rough));
        let depths =
            grid.distances(|index| rough.owners[index].is_none() && image.is_visible(index));
        let is_on_line = |index: usize| thin_lines.get(index).is_some_and(Option::is_some);
        let distances = grid.distances(|index| rough.owners[index].is_some() || is_on_line(index));
        let colors = purest_colors(image, rough);
        let chromas = colors.iter().map(|&color| color - color.grey());
        let chromas = chromas.map(|own| (own, 1.0 / (own.squared() + FAINT * FAINT))).collect();
        let keeps_steps = grid.factor == 1 && image.is_flat_art();
        let mut trimap = Self {
            image,
            rough,
            thin_lines,
            depths,
            distances,
            band: BAND,
            keeps_steps,
            colors,
            chromas,
        };
        if grid.factor == 1 {
            // A JPEG bleeds colour, and keeps brightness sharp.
            let is_grey = rough.is_exact
                && rough.classes.iter().all(|class| skin::is_black_or_grey(class.feature));
            let widest = if is_grey { 1 } else { MAX_FULL_SIZE_BAND };
            trimap.band = (grid.side() as u16 / SIDE_PER_BAND).clamp(1, widest);
            if !is_grey {
                trimap.erode_bleed();
            }
        }
        trimap
    }

    /// Gives up the pixels at the rim of a thick part that are mostly something else. Colour that
    /// has bled over an edge takes the regions with it, by more than the band could mend.
    fn erode_bleed(&mut self) {
        let (image, grid, mut samples) = (self.image, self.image.grid, Vec::new());
        let is_bleed = |index: usize| {
            let mut around = grid.around(index, usize::from(self.band) + 1);
            (1..=self.band).contains(&self.depths[index])
                && around.any(|other| self.depths[other] > self.band)
                && self
                    .color_line(index, &mut samples)
                    .is_some_and(|line| line.alpha(image.pixels[index]) < MAX_BLEED_ALPHA)
        };
        let bleed: Vec<bool> = (0..grid.len()).map(is_bleed).collect();
        let is_outside = |index: usize| self.depths[index] == 0 || bleed[index];
        self.depths = grid.distances(|index| image.is_visible(index) && is_outside(index));
        self.distances = grid.distances(|index| self.distances[index] == 0 && !bleed[index]);
    }

    /// How much of its class's colour a grid pixel has. One that a neighbour bled into has less.
    #[inline]
    fn purity(&self, index: usize) -> f32 {
        let Some(class) = self.rough.owners[index] else { return 1.0 };
        let (chroma, scale) = self.chromas[usize::from(class)];
        ((self.image.color(index).dot(chroma) + FAINT * FAINT) * scale).clamp(MIN_PURITY, 1.0)
    }

    /// The zones in a row of the grid, with their columns.
    pub(super) fn runs(&self, row: usize) -> Vec<(Range<usize>, Zone)> {
        let (columns, mut samples, mut runs) = (self.image.grid.columns, Vec::new(), Vec::new());
        for (column, index) in (row * columns..(row + 1) * columns).enumerate() {
            let mut is_inside = self.distances[index] == 0;
            if self.contour_distance(index) <= self.band && !self.is_pure(index) {
                if !self.image.is_visible(index) {
                    // The rows that were not sampled may hold a faint fringe of the part.
                    is_inside = self.distances[index] == 1;
                } else if let Some(line) = self
                    .color_line(index, &mut samples)
                    .filter(|line| self.keeps_steps || line.places(self.image.color(index)))
                {
                    runs.push((column..column + 1, Zone::Unknown(line)));
                    continue;
                } else if let Some(corners) = self.corners(index) {
                    runs.push((column..column + 1, Zone::Vague(corners)));
                    continue;
                }
            }
            match runs.last_mut() {
                _ if !is_inside => {}
                Some((run, Zone::Foreground)) if run.end == column => run.end += 1,
                _ => runs.push((column..column + 1, Zone::Foreground)),
            }
        }
        runs
    }

    /// The share of the visible grid pixels at each corner that are inside, for a block on the contour.
    fn corners(&self, index: usize) -> Option<[f32; 4]> {
        let (grid, mut sums) = (self.image.grid, [(0.0, 0.0); 4]);
        if self.keeps_steps || self.contour_distance(index) > 1 {
            return None;
        }
        // For a block's first side and its second, by the offset of a block from −2 to 2.
        const WEIGHTS: [[f32; 5]; 2] = [[1.0, 2.0, 2.0, 1.0, 0.0], [0.0, 1.0, 2.0, 2.0, 1.0]];
        let (column, row) = grid.place(index);
        for near in grid.around(index, 2).filter(|&near| self.image.is_visible(near)) {
            let (x, y) = grid.place(near);
            for (corner, (inside, all)) in sums.iter_mut().enumerate() {
                let weight = WEIGHTS[corner % 2][x + 2 - column] * WEIGHTS[corner / 2][y + 2 - row];
                *inside += weight * f32::from(self.distances[near] == 0);
                *all += weight;
            }
        }
        Some(sums.map(|(inside, all)| inside / all))
    }

    /// On either side. It is at most 1 on the contour itself.
    fn contour_distance(&self, index: usize) -> u16 {
        self.depths[index].max(self.distances[index])
    }

    /// Whether a grid pixel off the contour has the colour of one still farther from it.
    fn is_pure(&self, index: usize) -> bool {
        let (image, own) = (self.image, self.contour_distance(index));
        let is_same = |other| (image.color(other) - image.color(index)).squared() < FAINT * FAINT;
        let mut neighbors = image.grid.neighbors(index);
        own > 1 && neighbors.any(|other| self.contour_distance(other) > own && is_same(other))
    }

    /// `None` unless the grid pixel is unknown. `samples` is scratch space.
    fn color_line(&self, index: usize, samples: &mut Vec<BackgroundSample>) -> Option<ColorLine> {
        let (image, mut foreground) = (self.image, Moments::default());
        let around = image.grid.around(index, usize::from(self.band) + 1);
        samples.clear();
        around.clone().for_each(|other| {
            let (depth, color) = (self.depths[other], image.color(other));
            if depth > 1 {
                let deep = f32::from(depth.min(self.band + 1) - 1);
                foreground.add(color, (deep * self.purity(other)).powi(DEPTH_EXPONENT));
            } else if depth == 0 && image.is_visible(other) {
                samples.push(BackgroundSample { color, is_clear: self.distances[other] > 1 });
            }
        });
        let foreground = foreground.get().unwrap_or_else(|| {
            let mut nearest = [index].into_iter().chain(around);
            (nearest.find_map(|other| self.pure_color(other)).unwrap_or_default(), 0.0)
        });
        let line = fit_line(image.color(index), self.distances[index] == 0, foreground, samples)?;
        let change = || (line.alpha(image.pixels[index]) - line.outlier_alpha).abs();
        // Between like colours, shading passes for a mix. There the rough contour is the better guess.
        let is_clear = (foreground.0 - line.background).squared() > CLEAR_LINE_LENGTH.powi(2);
        (self.contour_distance(index) <= 1 || is_clear && change() > MIN_ALPHA_CHANGE)
            .then_some(line)
    }

    /// That of the class or the thin line in a grid pixel, if it has one.
    fn pure_color(&self, index: usize) -> Option<Vector> {
        let of_class = self.rough.owners[index].map(|class| self.colors[usize::from(class)]);
        of_class.or_else(|| *self.thin_lines.get(index)?)
    }
}

/// For each class, the stored colour of the grid pixel that is nearest to its feature.
fn purest_colors(image: &Downsampled<'_>, rough: &RoughMask) -> Vec<Vector> {
    let mut purest = vec![(f32::INFINITY, Vector::default()); rough.classes.len()];
    let owned = rough.owners.iter().enumerate();
    let owned = owned.filter_map(|(index, owner)| Some((index, usize::from((*owner)?))));
    let stride = 1 + owned.clone().count() / (PURITY_SAMPLES * rough.classes.len()).max(1);
    for (index, class) in owned.step_by(stride) {
        let feature = Feature::of(image.srgb(image.pixels[index]));
        let error = Feature { backdrop: 0.0, ..rough.classes[class].feature }.gradient(feature);
        if error < purest[class].0 {
            purest[class] = (error, image.color(index));
        }
    }
    purest.into_iter().map(|(_, color)| color).collect()
}
