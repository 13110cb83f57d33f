//! Where regions lie in the image, or in the box that the product is sought in.

use std::ops::Range;

use tintpaint_simd::Rect;

use crate::fitted::candidates::CROP_PENALTY;
use crate::scene::Scene;
use crate::{Hints, Side};

/// Sums over grid pixels.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) area: f32,
    /// As much of it as is in any box.
    pub(super) inside: f32,
    /// The area, weighted toward the middle of the image or the box.
    central: f32,
    /// Those on the image's border.
    pub(super) cropped: f32,
    /// Its bounds in grid pixels, as displayed. Heights rise toward the top.
    pub(super) top: f32,
    pub(super) bottom: f32,
    pub(super) left: f32,
    pub(super) right: f32,
}

fn frame(scene: &Scene<'_>, hints: &Hints) -> Rect {
    let (width, height) = scene.grid.image;
    hints.within.unwrap_or(Rect { x: 0, y: 0, width, height })
}

pub(super) fn share_in_box(scene: &Scene<'_>, hints: &Hints) -> f32 {
    let (Rect { width, height, .. }, whole) = (frame(scene, hints), scene.grid.image);
    (width as f32 / whole.0 as f32) * (height as f32 / whole.1 as f32)
}

/// Each region's.
pub(super) fn shapes(scene: &Scene<'_>, hints: &Hints) -> Vec<Shape> {
    let (grid, graph, frame) = (scene.grid, &scene.graph, frame(scene, hints));
    // An arch over each axis: 1 in the middle, 0 at the border, and below 0 outside.
    let arch = |pixels: Range<usize>, start: usize, len: usize| {
        // Signed, as an unsigned cast branches even on an absent box, which valgrind reports.
        let half_pixels = (pixels.start + pixels.end) as isize - 2 * start as isize;
        let share = half_pixels as f32 / 2.0 / len as f32;
        4.0 * share * (1.0 - share)
    };
    let across =
        Vec::from_iter((0..grid.columns).map(|x| arch(grid.xs(x..x + 1), frame.x, frame.width)));
    let mut shapes = vec![Shape::EMPTY; graph.regions.len()];
    for row in 0..grid.rows {
        let (down, y) = (arch(grid.ys(row), frame.y, frame.height), row as f32);
        for (column, &across) in across.iter().enumerate() {
            let Some(region) = graph.at(row * grid.columns + column) else { continue };
            let (left, top) = match hints.top {
                Side::Top => (column as f32, -y),
                Side::Bottom => (column as f32, y),
                Side::Left => (y, -(column as f32)),
                Side::Right => (y, column as f32),
            };
            let inside = f32::from(across > 0.0 && down > 0.0);
            let central = inside * across * down;
            shapes[region] = shapes[region].with(Shape {
                area: 1.0,
                inside,
                central,
                cropped: 0.0,
                top,
                bottom: top,
                left,
                right: left,
            });
        }
    }
    grid.border().filter_map(|index| graph.at(index)).for_each(|id| shapes[id].cropped += 1.0);
    shapes
}

impl Shape {
    pub(super) const EMPTY: Self = Self {
        area: 0.0,
        inside: 0.0,
        central: 0.0,
        cropped: 0.0,
        top: f32::MIN,
        bottom: f32::MAX,
        left: f32::MAX,
        right: f32::MIN,
    };

    pub(super) fn with(self, other: Self) -> Self {
        Self {
            area: self.area + other.area,
            inside: self.inside + other.inside,
            central: self.central + other.central,
            cropped: self.cropped + other.cropped,
            top: self.top.max(other.top),
            bottom: self.bottom.min(other.bottom),
            left: self.left.min(other.left),
            right: self.right.max(other.right),
        }
    }

    /// What a box cuts through is less likely to be the thing that it was drawn around.
    pub(super) fn saliency(self) -> f32 {
        let Self { area, inside, central, cropped, .. } = self;
        central * (inside / area) / (1.0 + CROP_PENALTY * cropped / area.sqrt())
    }
}
