//! The large things in an image, each of which might be the product.
//!
//! A photographer shows the product large, central and whole: the centre prior. The backdrop
//! runs along the image's border, which also crops whatever else a model wears: the boundary prior.

use tintpaint_simd::Rect;

use crate::downsample::{Chroma, Feature};
use crate::fitted::candidates::*;
use crate::grow::Growth;
use crate::scene::Scene;
use crate::{Hints, Side, order, skin};

pub(super) struct Candidate {
    pub(super) seed: usize,
    pub(super) feature: Feature,
    /// The length of its mean chroma.
    pub(super) chroma: f32,
    /// For each region, whether it belongs.
    pub(super) members: Vec<bool>,
    /// Whether it might as well be the backdrop.
    pub(super) is_close_up: bool,
    pub(super) shape: Shape,
}

/// Sums over grid pixels.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) area: f32,
    /// As much of it as is in any box.
    inside: f32,
    /// The area, weighted toward the middle of the image or the box.
    saliency: f32,
    /// Those on the image's border.
    pub(super) cropped: f32,
    /// Its bounds in grid pixels, as displayed. Heights rise toward the top.
    pub(super) top: f32,
    pub(super) bottom: f32,
    pub(super) left: f32,
    pub(super) right: f32,
}

/// All that are not the backdrop, the most salient first.
pub(super) fn candidates(scene: &Scene<'_>, hints: &Hints) -> Vec<Candidate> {
    let (grid, graph, shapes) = (scene.grid, &scene.graph, shapes(scene, hints));
    // Gloss breaks a paint into small regions, so those of a clear hue may be smaller.
    let is_seed = |&seed: &usize| {
        let size = if has_dye(scene, seed) { DYED_SEED_GAIN } else { 1.0 };
        !graph.is_sliver(seed)
            && size * shapes[seed].inside >= scene.large_area() * share_in_box(scene, hints)
    };
    let mut seeds = Vec::from_iter(graph.ids().filter(is_seed));
    order::sort_by_key(&mut seeds, |&seed| order::falling(shapes[seed].inside));
    let (mut found, mut taken) = (Vec::<Candidate>::new(), vec![false; shapes.len()]);
    for seed in seeds {
        if found.len() == MAX_CANDIDATES || taken[seed] {
            continue;
        }
        let members = members(scene, seed);
        let fresh = Vec::from_iter(graph.ids().filter(|&region| members[region] && !taken[region]));
        fresh.iter().for_each(|&region| taken[region] = true);
        let shape = fresh.iter().fold(Shape::EMPTY, |sum, &region| sum.with(shapes[region]));
        let (feature, chroma) = (graph.feature(seed), scene.summary(&fresh).chroma.length());
        found.push(Candidate { seed, feature, chroma, members, is_close_up: false, shape });
    }
    found.retain(|candidate| {
        candidate.shape.inside >= scene.large_area() * share_in_box(scene, hints)
    });
    order::sort_by_key(&mut found, |candidate| order::falling(candidate.saliency()));
    // A cut-out has no backdrop but its clear pixels.
    if grid.border().any(|index| graph.at(index).is_none()) {
        return found;
    }
    let max_cropped = grid.perimeter() / BORDER_PER_BACKDROP;
    let (backdrops, mut inner): (Vec<_>, Vec<_>) = found.into_iter().partition(|candidate| {
        candidate.feature.is_backdrop() || candidate.shape.cropped >= max_cropped
    });
    // In a close-up the product runs along the border itself, and all else is at its margins.
    let middle = graph.at(grid.rows / 2 * grid.columns + grid.columns / 2);
    let is_close_up = |candidate: &Candidate| {
        !skin::is_black_or_grey(candidate.feature)
            && middle.is_some_and(|region| candidate.members[region])
            && (inner.first().is_none_or(|best| best.shape.cropped > 0.0)
                || !candidate.feature.is_backdrop() && scene.has_backdrop)
    };
    if let Some(candidate) = backdrops.into_iter().find(is_close_up) {
        inner.insert(0, Candidate { is_close_up: true, ..candidate });
    }
    inner
}

/// Whether a region has a clear colour that is not skin's or the backdrop's.
fn has_dye(scene: &Scene<'_>, region: usize) -> bool {
    let feature = scene.graph.feature(region);
    scene.chroma(region).length() > DYE_CHROMA && !skin::is_skin(feature) && !feature.is_backdrop()
}

/// A seed's growth, with all else of a clear hue, or with its like just beyond a zip.
fn members(scene: &Scene<'_>, seed: usize) -> Vec<bool> {
    let graph = &scene.graph;
    let Growth { feature, mut members } = Growth::around(graph, seed, scene.reach.min(1.0));
    if has_dye(scene, seed) {
        let hue = scene.chroma(seed).times(1.0 / scene.chroma(seed).length());
        for region in graph.ids().filter(|&region| has_dye(scene, region)) {
            let Chroma { x, y } = scene.chroma(region).against(hue);
            members[region] |= y.abs() < FAMILY_DRIFT * x;
        }
        return members;
    }
    let is_twin = |&region: &usize| {
        !members[region]
            && graph.is_large(region)
            && feature.distance(graph.feature(region)) < TWIN_DISTANCE
    };
    let twins = Vec::from_iter(graph.ids().filter(is_twin));
    let gaps = if twins.is_empty() { Vec::new() } else { graph.gaps(&|region| members[region]) };
    for twin in twins.into_iter().filter(|&twin| gaps[twin] <= MAX_ZIP_WIDTH) {
        if !members[twin] {
            Growth::around(graph, twin, scene.reach.min(1.0))
                .regions()
                .for_each(|id| members[id] = true);
        }
    }
    members
}

fn frame(scene: &Scene<'_>, hints: &Hints) -> Rect {
    let (width, height) = scene.grid.image;
    hints.within.unwrap_or(Rect { x: 0, y: 0, width, height })
}

fn share_in_box(scene: &Scene<'_>, hints: &Hints) -> f32 {
    let (Rect { width, height, .. }, whole) = (frame(scene, hints), scene.grid.image);
    (width as f32 / whole.0 as f32) * (height as f32 / whole.1 as f32)
}

fn shapes(scene: &Scene<'_>, hints: &Hints) -> Vec<Shape> {
    let (grid, graph, frame) = (scene.grid, &scene.graph, frame(scene, hints));
    // An arch over each axis: 1 in the middle, 0 at the border, and below 0 outside.
    let arch = |at: usize, start: usize, len: usize| {
        let share = (((at as f32 + 0.5) * grid.factor as f32 - start as f32) / len as f32)
            .min(if hints.within.is_some() { 2.0 } else { 0.999 });
        4.0 * share * (1.0 - share)
    };
    let across = Vec::from_iter((0..grid.columns).map(|column| arch(column, frame.x, frame.width)));
    let mut shapes = vec![Shape::EMPTY; graph.regions.len()];
    for row in 0..grid.rows {
        let (down, y) = (arch(row, frame.y, frame.height), row as f32);
        for (column, &across) in across.iter().enumerate() {
            let Some(region) = graph.at(row * grid.columns + column) else { continue };
            let (left, top) = match hints.top {
                Side::Top => (column as f32, -y),
                Side::Bottom => (column as f32, y),
                Side::Left => (y, -(column as f32)),
                Side::Right => (y, column as f32),
            };
            let inside = f32::from(across > 0.0 && down > 0.0);
            let saliency = inside * across * down;
            shapes[region] = shapes[region].with(Shape {
                area: 1.0,
                inside,
                saliency,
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
    const EMPTY: Self = Self {
        area: 0.0,
        inside: 0.0,
        saliency: 0.0,
        cropped: 0.0,
        top: f32::MIN,
        bottom: f32::MAX,
        left: f32::MAX,
        right: f32::MIN,
    };

    fn with(self, other: Self) -> Self {
        Self {
            area: self.area + other.area,
            inside: self.inside + other.inside,
            saliency: self.saliency + other.saliency,
            cropped: self.cropped + other.cropped,
            top: self.top.max(other.top),
            bottom: self.bottom.min(other.bottom),
            left: self.left.min(other.left),
            right: self.right.max(other.right),
        }
    }
}

impl Candidate {
    /// What a box cuts through is less likely to be the thing that it was drawn around.
    pub(super) fn saliency(&self) -> f32 {
        let Shape { area, inside, saliency, cropped, .. } = self.shape;
        saliency * (inside / area) / (1.0 + CROP_PENALTY * cropped / area.sqrt())
    }

    pub(super) fn regions(&self) -> Vec<usize> {
        (0..self.members.len()).filter(|&region| self.members[region]).collect()
    }
}
