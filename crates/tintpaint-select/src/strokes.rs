//! Lines and small print of a named colour, which are too thin to give any cell their colour.

use crate::source::shows;
use crate::vector::Vector;
use crate::{Part, Survey};

/// How near a pixel must be to the named colour: a JPEG's error.
const NEAR: f32 = 12.0 / 255.0;

/// The cells outside `part` that a stroke crosses, in order, each with the stroke's stored colour.
pub(crate) fn find(survey: &Survey<'_>, part: &Part) -> Vec<(usize, Vector)> {
    let grid = survey.grid;
    let named: Vec<Vector> = part
        .wanted
        .iter()
        .filter_map(|wanted| Some(survey.source.stored(wanted.named?).into()))
        .collect();
    if named.is_empty() {
        return Vec::new();
    }
    let (width, mut stored, mut found) = (grid.image.0, Vec::new(), Vec::new());
    for row in 0..grid.rows {
        survey.read_block(0..width, grid.ys(row), &mut stored);
        for column in 0..grid.columns {
            let (cell, xs) = (row * grid.columns + column, grid.xs(column..column + 1));
            if part.owners[cell].is_some() || part.is_left_out(cell) {
                continue;
            }
            let pixels =
                (0..grid.ys(row).len()).flat_map(|y| y * width + xs.start..y * width + xs.end);
            let pixels = pixels.filter(|&pixel| shows(stored[pixel]));
            for &color in &named {
                let is_near =
                    |&pixel: &usize| (Vector::from(stored[pixel]) - color).squared() <= NEAR * NEAR;
                if let Some(pixel) = pixels.clone().find(is_near)
                    && is_stroke(survey, cell, stored[pixel].into())
                {
                    found.push((cell, stored[pixel].into()));
                    break;
                }
            }
        }
    }
    found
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
