//! Finding the product with no hint.
//!
//! A photographer shows the product large, near the middle and whole. The backdrop runs along the
//! frame, and whatever else a model wears is cut by it.

use std::cmp::Reverse;

use crate::grow::Growth;
use crate::hinted::{Seeds, contest};
use crate::merge::Mark;
use crate::regions::Regions;
use crate::tone::Tone;
use crate::{Side, skin};

/// Enough for a backdrop in pieces, a face, limbs, hair and several garments.
const MOST_CANDIDATES: usize = 16;

pub(crate) struct Choice<'a> {
    /// The product is part 0.
    pub(crate) growth: Option<Growth<'a>>,
    /// A cell in each part that might be meant, the likeliest first. None if the choice is sure.
    pub(crate) doubts: Option<Vec<usize>>,
}

/// One large part of the image.
struct Candidate {
    seed: usize,
    tone: Tone,
    members: Vec<bool>,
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

pub(crate) fn choose<'a>(
    regions: &'a Regions,
    unwanted: &[Seeds],
    top: Side,
    reach: f32,
) -> Choice<'a> {
    let mut all = candidates(regions, top, reach.min(1.0));
    let frame = regions.grid.frame().count() as f32;
    all.retain(|part| part.tone.backdrop < 0.8 && part.shape.cut < frame / 3.0);
    all.sort_by_key(|part| Reverse(part.shape.score().to_bits()));
    let is_refused = |part: &Candidate| {
        unwanted
            .iter()
            .any(|seeds| part.members[seeds.regions[0]] && regions.all[part.seed].mark == Mark::Out)
    };
    all.retain(|part| !is_refused(part));

    let is_person: Vec<bool> = all.iter().map(|part| part.is_person(&all, regions)).collect();
    let mut goods =
        all.iter().zip(&is_person).filter(|(_, is_person)| !**is_person).map(|(part, _)| part);
    let (best, second) = (goods.next(), goods.next());
    if p!("v", 0.0) > 0.0 {
        for (c, p) in all.iter().zip(&is_person) {
            eprintln!(
                "  cand {:?} a{:.3} sc{:.0} cut{} L{:.2} s{:.3} h{:.0} person {p} eyes {}",
                regions.grid.middle(regions.heart(|r| r == c.seed)),
                c.shape.area / regions.grid.len() as f32,
                c.shape.score(),
                c.shape.cut,
                c.tone.lightness,
                c.tone.saturation,
                c.tone.hue(),
                c.has_features(regions)
            );
        }
    }
    // Beside a much larger thing of the colour of skin, a small one is a trim, an eye or a mouth.
    let best = best.filter(|best| best.shape.score() * p!("small", 12.0) >= all[0].shape.score());
    let growth = best.map(|best| best.grow(regions, unwanted, reach));

    let is_sure = best.zip(growth.as_ref()).is_some_and(|(best, growth)| {
        let leads =
            |other: &Candidate, times: f32| best.shape.score() >= times * other.shape.score();
        second.is_none_or(|second| leads(second, p!("lead", 2.5)))
            && leads(&all[0], 0.33)
            && !skin::is_skin(best.tone)
            && best.is_distinct(growth, unwanted, reach)
    });
    let others = all.iter().filter(|part| best.is_none_or(|best| best.seed != part.seed));
    let named = best.into_iter().chain(others).take(4);
    let doubts = named.map(|part| regions.heart(|region| region == part.seed));
    Choice { growth, doubts: (!is_sure).then(|| doubts.collect()) }
}

fn candidates(regions: &Regions, top: Side, reach: f32) -> Vec<Candidate> {
    let shapes = shapes(regions, top);
    let mut seeds: Vec<usize> = regions.large().filter(|&seed| !regions.is_sliver(seed)).collect();
    seeds.sort_by_key(|&seed| Reverse(regions.all[seed].area.to_bits()));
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
        found.push(Candidate { seed, tone: regions.all[seed].tone, members, shape });
    }
    found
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

    /// A square that the frame cuts along one whole side counts for a quarter.
    fn score(self) -> f32 {
        self.prominence / (1.0 + p!("cut", 3.0) * self.cut / self.area.sqrt())
    }
}

impl Candidate {
    /// Whether it may be skin or hair, judged with the `others` in the image.
    fn is_person(&self, others: &[Self], regions: &Regions) -> bool {
        let mut skins =
            others.iter().filter(|other| other.seed != self.seed && skin::is_skin(other.tone));
        if skin::is_skin(self.tone) {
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

    fn regions(&self) -> impl Iterator<Item = usize> {
        (0..self.members.len()).filter(|&region| self.members[region])
    }

    fn touches(&self, other: &Self, regions: &Regions) -> bool {
        let gaps = regions.gaps(|region| self.members[region]);
        other.regions().any(|region| gaps[region] <= 3.0)
    }

    /// Whether it has two holes or more with something much darker in them, as eyes and a mouth.
    fn has_features(&self, regions: &Regions) -> bool {
        let mut seen = self.members.clone();
        let mut features = 0;
        for start in 0..seen.len() {
            let (mut hole, mut next) = (Vec::new(), vec![start]);
            while let Some(region) = next.pop() {
                if !std::mem::replace(&mut seen[region], true) {
                    hole.push(region);
                    next.extend(regions.neighbors(region).map(|(neighbor, _)| neighbor));
                }
            }
            let is_dark =
                |&region: &usize| regions.all[region].tone.lightness < 0.75 * self.tone.lightness;
            let share = regions.area(hole.iter().copied()) / self.shape.area;
            features +=
                usize::from((p!("eye", 0.002)..0.1).contains(&share) && hole.iter().any(is_dark));
        }
        features >= 2
    }

    /// The part, grown so that it takes no skin.
    fn grow<'a>(&self, regions: &'a Regions, unwanted: &[Seeds], reach: f32) -> Growth<'a> {
        let Seeds { tone, .. } = Seeds::at(regions, self.seed, reach);
        let mut growth =
            contest(regions, &[Seeds { tone, regions: vec![self.seed] }], unwanted, reach);
        for (region, other) in regions.all.iter().enumerate() {
            let is_own = skin::may_be_dye(other.tone) && tone.distance(other.tone) < p!("own", 0.6);
            // A blend of the part and a neighbour may have any tone, and is mended with the edges.
            if skin::is_skin(other.tone) && !is_own && !regions.is_sliver(region) {
                growth.bar(region);
            }
        }
        growth.spread_and_leap(0..1);
        growth
    }

    /// Whether its outline hardly depends on the reach.
    fn is_distinct(&self, growth: &Growth<'_>, unwanted: &[Seeds], reach: f32) -> bool {
        let regions = growth.regions;
        let area = |reach| regions.area(self.grow(regions, unwanted, reach).members(0));
        let (near, far) = (area(reach * p!("near", 0.5)), area(reach * p!("far", 1.4)));
        if p!("v", 0.0) > 0.0 {
            eprintln!("  distinct {:.3}", (far - near) / far);
        }
        far - near <= p!("stable", 0.05) * far
    }
}
