//! Lines and small print, which are too thin to give any cell their colour.

use crate::order;
use crate::source::{pixel_at, shows};
use crate::vector::Vector;
use crate::{Levels, Part, Survey, sharing};

/// How near a pixel must be to the stroke's colour: a JPEG's error.
const NEAR: f32 = 12.0 / 255.0;

/// The strokes that are wanted.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stroke {
    /// As stored.
    pub(crate) color: Vector,
    /// The cell that they are joined to, or `None` for all of that colour.
    pub(crate) from: Option<usize>,
}

impl Stroke {
    /// The one at a point on a flat ground. In a photo, such a pixel is only a thread or a glint.
    pub(crate) fn at(survey: &Survey<'_>, point: (usize, usize)) -> Option<Self> {
        let (cell, pixel) = (survey.grid.cell_at(point), pixel_at(survey.source, point));
        let (color, around) = (Vector::from(pixel), survey.grid.around(cell, 2));
        let twins = |one: usize| {
            around.clone().filter(|&other| survey.cells[other] == survey.cells[one]).count()
        };
        let is_flat = around.clone().any(|one| 3 * twins(one) > around.clone().count());
        let is_lost = around
            .clone()
            .all(|near| (survey.color(near) - color).squared() > (3.0 * NEAR).powi(2));
        (shows(pixel) && is_flat && is_lost && is_stroke(survey, cell, color))
            .then_some(Self { color, from: Some(cell) })
    }
}

/// A cell outside the part that a stroke crosses.
pub(crate) struct Crossing {
    pub(crate) cell: usize,
    /// The stroke's, as stored.
    pub(crate) color: Vector,
}

/// In the order of their cells.
pub(crate) fn find(survey: &Survey<'_>, part: &Part) -> Vec<Crossing> {
    let strokes: Vec<Stroke> = part.wanted.iter().filter_map(|wanted| wanted.stroke).collect();
    if strokes.is_empty() {
        return Vec::new();
    }
    let mut crossed = stroke_colors(survey, part, &strokes);
    let is_anywhere =
        |color| strokes.iter().any(|stroke| stroke.from.is_none() && is_near(stroke.color, color));
    let anywhere = (0..crossed.len()).filter(|&cell| crossed[cell].is_some_and(is_anywhere));
    let mut next: Vec<usize> =
        anywhere.chain(strokes.iter().filter_map(|stroke| stroke.from)).collect();
    let mut found = Vec::new();
    while let Some(cell) = next.pop() {
        if let Some(color) = crossed.get_mut(cell).and_then(Option::take) {
            found.push(Crossing { cell, color });
            next.extend(survey.grid.around(cell, 1));
        }
    }
    order::sort_by_key(&mut found, |crossing| crossing.cell as u64);
    found
}

fn is_near(a: Vector, b: Vector) -> bool {
    (a - b).squared() <= NEAR * NEAR
}

/// For each cell, the colour of a stroke in it.
fn stroke_colors(survey: &Survey<'_>, part: &Part, strokes: &[Stroke]) -> Vec<Option<Vector>> {
    let (grid, width) = (survey.grid, survey.grid.image.0);
    // The fringe of what was left out has its colour too.
    let to_left_out = grid.distances(|cell| part.left_out[cell]);
    let mut crossed = vec![None; grid.len()];
    let rows = crossed.chunks_mut(grid.columns.max(1)).enumerate();
    sharing::map(survey.threads, rows, |line: &mut Vec<Levels>, (row, crossed)| {
        line.resize(width, [0.0; 4]);
        for y in grid.ys(row) {
            survey.source.read(0, y, line);
            for ((cell, crossed), pixels) in
                (row * grid.columns..).zip(&mut *crossed).zip(line.chunks(grid.step))
            {
                if crossed.is_none() && part.owners[cell].is_none() && to_left_out[cell] > 1 {
                    let is_wanted =
                        |color| strokes.iter().any(|stroke| is_near(stroke.color, color));
                    let pixel =
                        pixels.iter().find(|&&pixel| is_wanted(pixel.into()) && shows(pixel));
                    *crossed = pixel
                        .map(|&pixel| pixel.into())
                        .filter(|&color| is_stroke(survey, cell, color));
                }
            }
        }
    });
    crossed
}

/// A stroke stands out from all around it in one direction. A colour that is only passed on the
/// way between two others does not, and nor does a speck of a similar material.
fn is_stroke(survey: &Survey<'_>, cell: usize, color: Vector) -> bool {
    let around = survey.grid.around(cell, 2).filter(|&cell| survey.shows(cell));
    let offsets = around.map(|cell| survey.color(cell) - color);
    let farthest = offsets.clone().max_by(|a, b| a.squared().total_cmp(&b.squared()));
    farthest.is_some_and(|farthest| {
        let length = farthest.squared().sqrt();
        length > 6.0 * NEAR && offsets.clone().all(|offset| offset.dot(farthest) > -NEAR * length)
    })
}
