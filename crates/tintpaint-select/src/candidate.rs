//! The large parts of an image, each of which might be the product.
//!
//! A photographer shows the product large, near the middle and whole. The backdrop runs along the
//! frame, and whatever else a model wears is cut by it.

use crate::grow::Growth;
use crate::order;
use crate::regions::Regions;
use crate::tone::Tone;
use crate::{Side, skin};

/// Enough for a backdrop in pieces, a face, limbs, hair and several garments.
const MOST_CANDIDATES: usize = 16;

pub(crate) struct Candidate {
    pub(crate) seed: usize,
    pub(crate) tone: Tone,
    /// For each region, whether it belongs.
    pub(crate) members: Vec<bool>,
    /// Whether it might as well be the backdrop.
    pub(crate) is_close_up: bool,
    shape: Shape,
}

/// Sums over cells.
#[derive(Clone, Copy, Default)]
struct Shape {
    area: f32,
    /// The area, weighted toward the middle of the image.
    prominence: f32,
    /// The cells on the frame.
    cut: f32,
    /// The height of its highest cell, from 0 at the foot of the image to 1.
    top: f32,
}

/// All that are not the backdrop, the likeliest first.
pub(crate) fn candidates(regions: &Regions, top: Side, reach: f32) -> Vec<Candidate> {
    let shapes = shapes(regions, top);
    let mut seeds: Vec<usize> = regions.large().filter(|&seed| !regions.is_sliver(seed)).collect();
    order::sort_by_key(&mut seeds, |&seed| order::falling(regions.all[seed].area));
    let mut found: Vec<Candidate> = Vec::new();
    for seed in seeds {
        if found.len() == MOST_CANDIDATES || found.iter().any(|part| part.members[seed]) {
            continue;
        }
        let mut growth = Growth::around(regions, seed, reach);
        growth.spread_and_leap(0..1);
        let members = (0..regions.all.len()).map(|region| growth.owner(region).is_some()).collect();
        let fresh =
            growth.members(0).filter(|&region| !found.iter().any(|part| part.members[region]));
        let shape = fresh.fold(Shape::default(), |sum, region| sum.with(shapes[region]));
        found.push(Candidate {
            seed,
            tone: regions.all[seed].tone,
            members,
            is_close_up: false,
            shape,
        });
    }
    order::sort_by_key(&mut found, |part| order::falling(part.score()));
    let grid = regions.grid;
    // A cut-out has no backdrop but its clear pixels.
    if grid.frame().any(|cell| regions.at(cell).is_none()) {
        return found;
    }
    let frame = grid.frame().count() as f32;
    // What looks like the backdrop, or takes up a third of the frame, only frames the product.
    let (framing, mut inner): (Vec<_>, Vec<_>) = found
        .into_iter()
        .partition(|part| part.tone.backdrop >= 0.8 || part.shape.cut >= frame / 3.0);
    // In a close-up the product runs along the frame itself, and the rest are scraps at its side.
    let middle = (grid.len() > 0)
        .then(|| regions.at(grid.rows / 2 * grid.columns + grid.columns / 2))
        .flatten();
    let is_close_up = |part: &Candidate| {
        !skin::is_black_or_grey(part.tone)
            && middle.is_some_and(|region| part.members[region])
            && inner.first().is_none_or(|best| best.shape.cut > 0.0)
    };
    if let Some(part) = framing.into_iter().find(is_close_up) {
        inner.insert(0, Candidate { is_close_up: true, ..part });
    }
    inner
}

fn shapes(regions: &Regions, top: Side) -> Vec<Shape> {
    let grid = regions.grid;
    let mut shapes = vec![Shape::default(); regions.all.len()];
    for cell in 0..grid.len() {
        let Some(region) = regions.at(cell) else { continue };
        let (column, row) = grid.place(cell);
        let x = (column as f32 + 0.5) / grid.columns as f32;
        let y = (row as f32 + 0.5) / grid.rows as f32;
        let top = match top {
            Side::Top => 1.0 - y,
            Side::Bottom => y,
            Side::Left => 1.0 - x,
            Side::Right => x,
        };
        // An arch over each axis: 1 in the middle, and 0 at the frame.
        let prominence = 16.0 * x * (1.0 - x) * y * (1.0 - y);
        shapes[region] = shapes[region].with(Shape { area: 1.0, prominence, cut: 0.0, top });
    }
    grid.frame().filter_map(|cell| regions.at(cell)).for_each(|region| shapes[region].cut += 1.0);
    shapes
}

impl Shape {
    fn with(self, other: Self) -> Self {
        Self {
            area: self.area + other.area,
            prominence: self.prominence + other.prominence,
            cut: self.cut + other.cut,
            top: self.top.max(other.top),
        }
    }
}

impl Candidate {
    /// A square that the frame cuts along one whole side counts for a quarter.
    pub(crate) fn score(&self) -> f32 {
        let Shape { area, prominence, cut, .. } = self.shape;
        prominence / (1.0 + 3.0 * cut / area.sqrt())
    }

    /// Whether it may be skin or hair, judged with the `others` in the image.
    pub(crate) fn is_person(&self, others: &[Self], regions: &Regions) -> bool {
        let mut skins =
            others.iter().filter(|other| other.seed != self.seed && skin::is_skin(other.tone));
        if skin::is_skin(self.tone) {
            if self.stands_alone(others) && !self.has_features(regions) {
                return false;
            }
            // Orange cloth is told from a tan only by the wearer's own, duller skin.
            let is_wearer = |other: &Self| {
                !skin::may_be_dye(other.tone)
                    && !self.members[other.seed]
                    && other.tone.hue() < self.tone.hue()
            };
            return !skin::may_be_dye(self.tone)
                || !skins.any(is_wearer)
                || self.has_features(regions);
        }
        // Hair is the top of a person, and is not many times the size of the face below it.
        skin::is_black_or_grey(self.tone)
            && skins.clone().all(|skin| skin.shape.top < self.shape.top)
            && skins
                .any(|skin| 3.0 * skin.shape.area > self.shape.area && self.touches(skin, regions))
    }

    /// Whether it is shown whole with nothing but its shadow, as a leather bag is and no person.
    pub(crate) fn stands_alone(&self, others: &[Self]) -> bool {
        let is_shadow = |part: &Self| part.tone.saturation < 0.02 && part.tone.lightness > 0.6;
        let company = others.iter().filter(|other| other.seed != self.seed && !is_shadow(other));
        self.shape.cut == 0.0
            && 20.0 * company.map(|other| other.shape.area).sum::<f32>() < self.shape.area
    }

    pub(crate) fn regions(&self) -> impl Iterator<Item = usize> {
        (0..self.members.len()).filter(|&region| self.members[region])
    }

    fn touches(&self, other: &Self, regions: &Regions) -> bool {
        let gaps = regions.gaps(|region| self.members[region]);
        other.regions().any(|region| gaps[region] <= 3.0)
    }

    /// Whether it has two holes or more with something much darker in them, as eyes and a mouth.
    fn has_features(&self, regions: &Regions) -> bool {
        let is_dark =
            |&region: &usize| regions.all[region].tone.lightness < 0.75 * self.tone.lightness;
        // From a pupil to an open mouth, as shares of a face.
        let is_feature = |hole: &Vec<usize>| {
            let share = regions.area(hole.iter().copied()) / self.shape.area;
            (0.002..0.1).contains(&share) && hole.iter().any(is_dark)
        };
        regions.groups(|region| !self.members[region]).into_iter().filter(is_feature).count() >= 2
    }
}
