//! Growing parts from seeds, region by region, the least contrast first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::borders::Contact;
use crate::material::Material;
use crate::regions::Regions;

/// Parts that grow at once, so that each region goes to the one that it suits best.
pub(crate) struct Growth<'a> {
    pub(crate) regions: &'a Regions,
    pub(crate) materials: Vec<Material>,
    reach: f32,
    owners: Vec<Option<usize>>,
    /// Regions that no part may take.
    barred: Vec<bool>,
    /// For each region, those of the parts that have met it.
    fronts: Vec<Vec<Front>>,
    /// A cost's bits, which sort as the number does, with the region and the part.
    offers: BinaryHeap<Reverse<(u32, usize, usize)>>,
}

/// Where a part has met a region so far.
#[derive(Clone, Default)]
struct Front {
    part: usize,
    contact: Contact,
    /// Of crossing it.
    cost: f32,
}

impl<'a> Growth<'a> {
    pub(crate) fn new(regions: &'a Regions, materials: Vec<Material>, reach: f32) -> Self {
        let (owners, barred) = (vec![None; regions.all.len()], vec![false; regions.all.len()]);
        let (fronts, offers) = (vec![Vec::new(); regions.all.len()], BinaryHeap::new());
        Self { regions, materials, reach, owners, barred, fronts, offers }
    }

    /// The part around `seed`, without its detached pieces.
    pub(crate) fn around(regions: &'a Regions, seed: usize, reach: f32) -> Self {
        let grow = |tone| {
            let mut growth = Self::new(regions, vec![Material::new(tone, regions)], reach);
            growth.take(seed, 0);
            growth.spread();
            growth
        };
        // A seed may be a highlight or a fold, so the material is measured on a first growth.
        let trial = grow(regions.all[seed].tone);
        grow(regions.mean_tone(trial.members(0)))
    }

    pub(crate) fn owner(&self, region: usize) -> Option<usize> {
        self.owners[region]
    }

    pub(crate) fn members(&self, part: usize) -> impl Iterator<Item = usize> + Clone {
        (0..self.owners.len()).filter(move |&region| self.owners[region] == Some(part))
    }

    pub(crate) fn bar(&mut self, region: usize) {
        self.barred[region] = true;
    }

    fn is_free(&self, region: usize) -> bool {
        self.owners[region].is_none() && !self.barred[region]
    }

    /// Gives `region` to `part` if it is free.
    pub(crate) fn take(&mut self, region: usize, part: usize) {
        if !self.is_free(region) {
            return;
        }
        self.owners[region] = Some(part);
        for (neighbor, contact) in self.regions.neighbors(region) {
            if !self.is_free(neighbor) {
                continue;
            }
            let fronts = &mut self.fronts[neighbor];
            let index = fronts.iter().position(|front| front.part == part).unwrap_or_else(|| {
                fronts.push(Front { part, ..Front::default() });
                fronts.len() - 1
            });
            let front = &mut fronts[index];
            front.contact += contact;
            front.cost = self.materials[part].cost(self.regions, neighbor, front.contact);
            if front.cost <= self.reach {
                self.offers.push(Reverse((front.cost.to_bits(), neighbor, part)));
            }
        }
    }

    /// Takes all that touches a part and is within reach.
    pub(crate) fn spread(&mut self) {
        while let Some(Reverse((cost, region, part))) = self.offers.pop() {
            // An offer lapses when its front grows.
            let is_current = |front: &Front| front.part == part && front.cost.to_bits() == cost;
            if self.fronts[region].iter().any(is_current) {
                self.take(region, part);
            }
        }
    }

    /// Spreads, and adds the pieces of these `parts` that lie beyond a zip, a strap or an arm.
    pub(crate) fn spread_and_leap(&mut self, parts: std::ops::Range<usize>) {
        // A sleeve may lie beyond a strap, and its cuff beyond an arm.
        const LEAPS: usize = 3;
        self.spread();
        for _ in 0..LEAPS {
            let mut found = false;
            for part in parts.clone() {
                for piece in self.pieces_near(part) {
                    self.take(piece, part);
                    found = true;
                }
            }
            if !found {
                break;
            }
            self.spread();
        }
    }

    fn pieces_near(&self, part: usize) -> Vec<usize> {
        let (regions, material) = (self.regions, &self.materials[part]);
        let gaps = regions.gaps(|region| self.owners[region] == Some(part));
        let is_piece = |&region: &usize| {
            self.is_free(region) && material.is_piece(regions, region, gaps[region], self.reach)
        };
        // A small hole is a print or a buckle, through which the part may show.
        let holes = regions.groups(|region| self.owners[region] != Some(part));
        let shows_through = |&region: &usize| {
            self.is_free(region) && material.shows_through(regions, region, self.reach)
        };
        let enclosed = self.in_small_groups(holes, part).filter(shows_through);
        (0..gaps.len()).filter(is_piece).chain(enclosed).chain(self.glimpses(part)).collect()
    }

    /// Small patches of a part's telling colour within its bounds, as between people in a boat.
    fn glimpses(&self, part: usize) -> Vec<usize> {
        let (regions, material) = (self.regions, &self.materials[part]);
        if !material.is_telling() {
            return Vec::new();
        }
        let is_like =
            |region| self.is_free(region) && material.is_like(regions, region, self.reach);
        let within = regions.within_bounds(|region| self.owners[region] == Some(part));
        let matches =
            |&region: &usize| within[region] && material.is_glimpse(regions, region, self.reach);
        self.in_small_groups(regions.groups(is_like), part).filter(matches).collect()
    }

    /// The regions of those `groups` that have at most a twentieth of the area of `part`.
    fn in_small_groups(&self, groups: Vec<Vec<usize>>, part: usize) -> impl Iterator<Item = usize> {
        let largest = self.regions.area(self.members(part)) / 20.0;
        let is_small =
            move |group: &Vec<usize>| self.regions.area(group.iter().copied()) <= largest;
        groups.into_iter().filter(is_small).flatten()
    }
}
