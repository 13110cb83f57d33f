//! From the cells of a part to its share of each pixel.
//!
//! A pixel at the outline is `αF + (1 − α)B`. For each cell there, `F` is taken from the cells just
//! inside and `B` from those just outside, and `α` is where each pixel lies on the line between.

use crate::source::shows;
use crate::vector::{Mean, Vector};
use crate::{Levels, Part, Survey};

/// The error of a good JPEG's pixel, all channels together.
const NOISE: f32 = 4.0 / 255.0;
/// A difference that noise will seldom make.
const FAINT: f32 = 3.0 * NOISE;

/// Where each cell lies from a part's outline.
pub(crate) struct Outline<'a> {
    part: &'a Part,
    strokes: &'a [(usize, Vector)],
    /// For a cell inside, the distance to the nearest outside that shows; otherwise 0.
    depths: Vec<u16>,
    /// The distance to the nearest cell inside.
    distances: Vec<u16>,
    /// How many cells on each side of the outline may be blends.
    blended: u16,
    /// Each material's stored colour, for a piece too thin to have a pure cell.
    colors: Vec<Vector>,
}

impl<'a> Outline<'a> {
    pub(crate) fn new(survey: &Survey<'_>, part: &'a Part, strokes: &'a [(usize, Vector)]) -> Self {
        let mut inside: Vec<bool> = part.owners.iter().map(Option::is_some).collect();
        let depths = survey.grid.distances(|cell| !inside[cell] && survey.shows(cell));
        strokes.iter().for_each(|&(cell, _)| inside[cell] = true);
        let distances = survey.grid.distances(|cell| inside[cell]);

        let mut purest = vec![(f32::INFINITY, Vector::default()); part.wanted.len()];
        let owned =
            part.owners.iter().enumerate().filter_map(|(cell, owner)| Some((cell, (*owner)?)));
        // A few hundred of each material's cells will hold one that is as good as pure.
        let count = owned.clone().count();
        for (cell, owner) in owned.step_by(1 + count / (500 * part.wanted.len()).max(1)) {
            let (owner, tone) = (usize::from(owner), survey.tone(cell));
            let miss = crate::tone::Tone { backdrop: 0.0, ..part.wanted[owner].tone }.step(tone);
            if miss < purest[owner].0 {
                purest[owner] = (miss, survey.color(cell));
            }
        }
        Self {
            part,
            strokes,
            depths,
            distances,
            // A JPEG's colour bleeds three pixels over an edge.
            blended: if survey.grid.step == 1 { 3 } else { 2 },
            colors: purest.into_iter().map(|(_, color)| color).collect(),
        }
    }

    /// The cells that have a say in a cell's `F` and `B`.
    fn around(&self, cell: usize) -> impl Iterator<Item = usize> + Clone + use<> {
        self.part.grid.around(cell, usize::from(self.blended) + 1)
    }

    /// How much of its material's colour a cell inside has. One that a neighbour bled into has less.
    fn purity(&self, survey: &Survey<'_>, cell: usize) -> f32 {
        let Some(owner) = self.part.owners[cell] else { return 1.0 };
        let own = self.colors[usize::from(owner)];
        let chroma = own - own.grey();
        ((survey.color(cell).dot(chroma) + FAINT * FAINT) / (chroma.squared() + FAINT * FAINT))
            .clamp(0.1, 1.0)
    }

    /// `F`, and how far the cells that gave it stray.
    fn fore(&self, survey: &Survey<'_>, cell: usize) -> (Vector, f32) {
        let around = self.around(cell);
        let mut mean = Spread::default();
        for other in around.clone().filter(|&other| self.depths[other] > 1) {
            let deep = f32::from(self.depths[other].min(self.blended + 1) - 1);
            mean.add(survey.color(other), (deep * self.purity(survey, other)).powi(2));
        }
        mean.get().unwrap_or_else(|| {
            let own = |other: usize| match self.part.owners[other] {
                Some(owner) => Some(self.colors[usize::from(owner)]),
                None => Some(
                    self.strokes
                        [self.strokes.binary_search_by_key(&other, |stroke| stroke.0).ok()?]
                    .1,
                ),
            };
            (own(cell).or_else(|| around.clone().find_map(own)).unwrap_or_default(), 0.0)
        })
    }

    /// A shadow beside the part makes brightness a poor witness there, and hue the better one.
    fn metric(&self, survey: &Survey<'_>, cell: usize) -> Metric {
        let mut greys = Spread::default();
        for other in survey.grid.around(cell, usize::from(self.blended) + 2) {
            if self.distances[other] > 1 && survey.shows(other) {
                greys.add(survey.color(other).grey(), 1.0);
            }
        }
        let shading = greys.get().map_or(0.0, |(_, spread)| spread) / (FAINT / 2.0);
        // It is never left out, since a JPEG keeps it sharp, and between greys it is all there is.
        Metric { brightness: (1.0 / (1.0 + shading * shading).sqrt()).max(0.3) }
    }

    /// `B`: of the colours outside, those that best explain the cell as a blend with `fore`.
    fn back(
        &self,
        survey: &Survey<'_>,
        cell: usize,
        fore: Vector,
        metric: Metric,
    ) -> Option<(Vector, f32)> {
        let own = metric.of(survey.color(cell) - fore);
        let (mut mean, mut clear) = (Mean::default(), Spread::default());
        for other in self.around(cell) {
            if self.depths[other] > 0 || !survey.shows(other) {
                continue;
            }
            let (color, axis) = (survey.color(other), metric.of(survey.color(other) - fore));
            let squared = axis.squared() + NOISE * NOISE;
            let off_line = (own - axis * (own.dot(axis) / squared).clamp(0.0, 1.0)).squared();
            // A longer line is likelier to end in a pure colour, and a cell further out to be one.
            let fit = squared / (off_line + FAINT * FAINT);
            let weight = (fit * NOISE).powi(3) * if self.distances[other] > 1 { 1.0 } else { 0.1 };
            mean.add(color, weight);
            if self.distances[other] > 1 {
                clear.add(color, weight);
            }
        }
        Some((mean.get()?, clear.get().map_or(0.0, |(_, spread)| spread)))
    }

    fn plan(&self, survey: &Survey<'_>, cell: usize) -> Plan {
        let (depth, distance) = (self.depths[cell], self.distances[cell]);
        let inside = distance == 0;
        if depth > self.blended || distance > self.blended {
            return Plan::whole(inside);
        }
        if !survey.shows(cell) {
            // The rows that were not sampled may hold a faint fringe of the part.
            return Plan::whole(distance == 1);
        }
        let (fore, fore_spread) = self.fore(survey, cell);
        let metric = self.metric(survey, cell);
        let Some((back, back_spread)) = self.back(survey, cell, fore, metric) else {
            return Plan::whole(inside);
        };
        let length = (fore - back).squared().sqrt();
        if length < 2.0 * NOISE {
            return Plan::whole(inside);
        }
        // Each end moves in by its own unevenness, so that texture is not taken for a blend.
        let margin = |spread: f32| ((spread + NOISE / 2.0) / length).min(0.25);
        let line = Line {
            back,
            metric,
            axis: metric.of(fore - back),
            from: margin(back_spread),
            to: 1.0 - margin(fore_spread),
            inside,
        };
        let own = line.share(survey.cells[cell]);
        let is_beside = depth.max(distance) <= 1;
        if is_beside || (own - f32::from(inside)).abs() > 0.1 {
            Plan::Blend(line)
        } else {
            Plan::whole(inside)
        }
    }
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

/// How differences of colour are measured at one place.
#[derive(Clone, Copy)]
struct Metric {
    /// What the grey in a difference counts for, up to 1.
    brightness: f32,
}

impl Metric {
    fn of(self, difference: Vector) -> Vector {
        difference - difference.grey() * (1.0 - self.brightness)
    }
}

/// What the pixels of one cell get.
#[derive(Clone, Copy)]
enum Plan {
    Outside,
    Inside,
    Blend(Line),
}

impl Plan {
    const fn whole(inside: bool) -> Self {
        if inside { Self::Inside } else { Self::Outside }
    }
}

#[derive(Clone, Copy)]
struct Line {
    back: Vector,
    metric: Metric,
    /// From `B` to `F`, by the metric.
    axis: Vector,
    /// The stretch of it over which `α` rises from 0 to 1.
    from: f32,
    to: f32,
    inside: bool,
}

impl Line {
    fn share(&self, pixel: Levels) -> f32 {
        let (offset, scale) =
            (self.metric.of(Vector::from(pixel) - self.back), 1.0 / self.axis.squared());
        let along = offset.dot(self.axis) * scale;
        let share = ((along - self.from) / (self.to - self.from)).clamp(0.0, 1.0);
        // A pixel far off the line is some third thing, and goes with its cell.
        let off_line = (offset.squared() * scale - along * along).max(0.0).sqrt();
        let doubt = (4.0 * off_line - 1.0).clamp(0.0, 1.0);
        share + doubt * (f32::from(self.inside) - share)
    }
}

pub(crate) fn write_matte(survey: &Survey<'_>, outline: &Outline<'_>, mask: &mut [u8]) {
    let (grid, solids) = (survey.grid, survey.solid_colors());
    let (mut plans, mut pixels) = (Vec::new(), Vec::new());
    for row in 0..grid.rows {
        plans.clear();
        plans.extend(
            (0..grid.columns).map(|column| outline.plan(survey, row * grid.columns + column)),
        );
        let mut column = 0;
        for run in plans.chunk_by(|a, b| std::mem::discriminant(a) == std::mem::discriminant(b)) {
            let xs = grid.xs(column..column + run.len());
            column += run.len();
            for y in grid.ys(row).filter(|_| !matches!(run[0], Plan::Outside)) {
                let codes = &mut mask[y * grid.image.0..][xs.clone()];
                if matches!(run[0], Plan::Inside) && survey.is_opaque {
                    codes.fill(u8::MAX);
                    continue;
                }
                survey.read_block(xs.clone(), y..y + 1, &mut pixels);
                for ((plan, codes), pixels) in
                    run.iter().zip(codes.chunks_mut(grid.step)).zip(pixels.chunks(grid.step))
                {
                    for (code, &pixel) in codes.iter_mut().zip(pixels) {
                        let share = match plan {
                            _ if !shows(pixel) => 0.0,
                            Plan::Blend(line) if !solids.contains(&pixel.into()) => {
                                line.share(pixel)
                            }
                            Plan::Blend(line) if grid.step > 1 => line.share(pixel).round(),
                            Plan::Blend(line) => f32::from(line.inside),
                            _ => 1.0,
                        };
                        *code = (share * 255.0 + 0.5) as u8;
                    }
                }
            }
        }
    }
}
