//! The parts that points and colours ask for.

use crate::grow::Growth;
use crate::material::Material;
use crate::merge::Mark;
use crate::regions::Regions;
use crate::skin;
use crate::tone::Tone;

/// Seed regions that grow as one part.
pub(crate) struct Seeds {
    pub(crate) tone: Tone,
    pub(crate) regions: Vec<usize>,
}

impl Seeds {
    /// The part at a point. Any point of a part gives the same: a seed on a seam, a fold or a
    /// highlight moves up to the larger neighbour whose own growth would take it in.
    pub(crate) fn at(regions: &Regions, pointed: usize, reach: f32) -> Self {
        const CLIMBS: usize = 2;
        let (mut seed, mut growth) = (pointed, Growth::around(regions, pointed, reach));
        for _ in 0..CLIMBS {
            let larger = larger_neighbors(&growth, seed).into_iter();
            let mut grown = larger.map(|region| (region, Growth::around(regions, region, reach)));
            let Some(holder) = grown.find(|(_, growth)| growth.owner(pointed).is_some()) else {
                break;
            };
            (seed, growth) = holder;
        }
        Self { tone: growth.materials[0].tone, regions: vec![seed, pointed] }
    }

    /// Just the material at a point, to keep out.
    pub(crate) fn not_at(regions: &Regions, pointed: usize) -> Self {
        Self { tone: regions.all[pointed].tone, regions: vec![pointed] }
    }

    /// Every part of a tone.
    pub(crate) fn like(regions: &Regions, tone: Tone, reach: f32) -> Self {
        let material = Material::new(tone, regions);
        let all = 0..regions.all.len();
        Self {
            tone,
            regions: all.filter(|&region| material.is_like(regions, region, reach)).collect(),
        }
    }
}

/// The two most alike of the regions in or beside a part that outweigh its seed and half of it.
fn larger_neighbors(growth: &Growth<'_>, seed: usize) -> Vec<usize> {
    let (regions, tone) = (growth.regions, growth.materials[0].tone);
    let least = regions.all[seed].area.max(regions.area(growth.members(0)) / 2.0);
    let beside = growth.members(0).flat_map(|member| regions.neighbors(member));
    let mut larger: Vec<usize> = beside
        .map(|(region, _)| region)
        .filter(|&region| regions.all[region].area > least && regions.all[region].mark != Mark::Out)
        .collect();
    larger.sort_by_key(|&region| (tone.distance(regions.all[region].tone).to_bits(), region));
    larger.dedup();
    larger.truncate(2);
    larger
}

/// The tone in the image that a named colour most likely means, since "red" is seldom pure red.
pub(crate) fn meant_by(regions: &Regions, named: Tone, reach: f32) -> Tone {
    let miss = |region: usize| {
        let tone = Tone { backdrop: 0.0, ..regions.all[region].tone };
        // A rough name must not come to mean someone's skin.
        named.distance(tone) * if skin::is_skin(tone) { 2.0 } else { 1.0 }
    };
    let solid = (0..regions.all.len()).filter(|&region| !regions.is_sliver(region));
    let least = solid.clone().map(miss).fold(f32::INFINITY, f32::min);
    let close =
        solid.filter(|&region| miss(region) <= (1.5 * least + 0.1 * reach).min(0.7 * reach));
    let largest = close.max_by_key(|&region| regions.all[region].area.to_bits());
    largest.map_or_else(|| regions.backdrop.mark(named), |region| regions.all[region].tone)
}

/// Grows the `wanted` parts, numbered from 0, against those to keep out, which come after them.
pub(crate) fn contest<'a>(
    regions: &'a Regions,
    wanted: &[Seeds],
    unwanted: &[Seeds],
    reach: f32,
) -> Growth<'a> {
    let all = || wanted.iter().chain(unwanted);
    let materials = all().map(|seeds| Material::new(seeds.tone, regions)).collect();
    let mut growth = Growth::new(regions, materials, reach);
    let numbered: Vec<_> = all().enumerate().collect();
    for &(part, seeds) in numbered[wanted.len()..].iter().chain(&numbered[..wanted.len()]) {
        seeds.regions.iter().for_each(|&region| growth.take(region, part));
    }
    growth
}
