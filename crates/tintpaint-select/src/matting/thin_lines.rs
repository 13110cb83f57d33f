//! Lines and small print that downsampling has lost, found again at full size.

use crate::fitted::thin_lines::*;
use crate::rough_mask::{RoughMask, ThinLine};
use crate::source::{is_visible, pixel_at};
use crate::vector::Vector;
use crate::{Downsampled, Levels, sharing};

/// The one at a point on a flat background. In a photo, such a pixel is only a thread or a glint.
pub(crate) fn thin_line_at(image: &Downsampled<'_>, point: (usize, usize)) -> Option<ThinLine> {
    let (index, pixel) = (image.grid.index_at(point), pixel_at(image.source, point));
    let (color, around) = (Vector::from(pixel), || image.grid.around(index, RADIUS));
    let equals = |one| around().filter(|&other| image.pixels[other] == image.pixels[one]).count();
    let is_flat = around().any(|one| AROUND_PER_FLAT * equals(one) > around().count());
    let is_lost = around().all(|near| (image.color(near) - color).squared() > MIN_LOST.powi(2));
    (is_visible(pixel) && is_flat && is_lost && is_ridge(image, index, color))
        .then_some(ThinLine { color, from: Some(index) })
}

/// For each grid pixel outside the mask, the stored colour of a wanted line that crosses it. It is
/// empty if none is wanted.
pub(super) fn trace(image: &Downsampled<'_>, rough: &RoughMask) -> Vec<Option<Vector>> {
    let lines: Vec<ThinLine> = rough.classes.iter().filter_map(|class| class.thin_line).collect();
    if lines.is_empty() {
        return Vec::new();
    }
    let mut crossed = crossings(image, rough, &lines);
    let is_anywhere =
        |color| lines.iter().any(|line| line.from.is_none() && is_near(line.color, color));
    let anywhere = (0..crossed.len()).filter(|&index| crossed[index].is_some_and(is_anywhere));
    let mut next: Vec<usize> = anywhere.chain(lines.iter().filter_map(|line| line.from)).collect();
    let mut traced = vec![None; crossed.len()];
    while let Some(index) = next.pop() {
        if let Some(color) = crossed.get_mut(index).and_then(Option::take) {
            traced[index] = Some(color);
            next.extend(image.grid.around(index, 1));
        }
    }
    traced
}

fn is_near(a: Vector, b: Vector) -> bool {
    (a - b).squared() <= NEAR * NEAR
}

/// For each grid pixel, the colour of any of the `lines` in its block.
fn crossings(
    image: &Downsampled<'_>,
    rough: &RoughMask,
    lines: &[ThinLine],
) -> Vec<Option<Vector>> {
    let grid = image.grid;
    let is_wanted = |pixel: &&Levels| {
        lines.iter().any(|line| is_near(line.color, (**pixel).into())) && is_visible(**pixel)
    };
    // The fringe of what was excluded has its colour too.
    let to_excluded = grid.distances(|index| rough.excluded[index]);
    let mut crossed = vec![None; grid.len()];
    let rows = crossed.chunks_mut(grid.columns.max(1)).enumerate();
    sharing::map(image.threads, rows, |pixels: &mut Vec<Levels>, (row, crossed)| {
        pixels.resize(grid.image.0, [0.0; 4]);
        for y in grid.ys(row) {
            image.source.read(0, y, pixels);
            let blocks = (row * grid.columns..).zip(pixels.chunks(grid.factor));
            for (crossed, (index, pixels)) in crossed.iter_mut().zip(blocks) {
                if crossed.is_none() && rough.owners[index].is_none() && to_excluded[index] > 1 {
                    let color = pixels.iter().find(is_wanted).map(|&pixel| pixel.into());
                    *crossed = color.filter(|&color| is_ridge(image, index, color));
                }
            }
        }
    });
    crossed
}

/// A line stands out from all around it in one direction. A colour that is only passed on the way
/// between two others does not, and nor does a speck of a similar material.
fn is_ridge(image: &Downsampled<'_>, index: usize, color: Vector) -> bool {
    let around = image.grid.around(index, RADIUS).filter(|&near| image.is_visible(near));
    let mut offsets = around.map(|near| image.color(near) - color);
    let farthest = offsets.clone().max_by(|a, b| a.squared().total_cmp(&b.squared()));
    farthest.is_some_and(|farthest| {
        let length = farthest.squared().sqrt();
        length > MIN_CONTRAST && offsets.all(|offset| offset.dot(farthest) > -NEAR * length)
    })
}
