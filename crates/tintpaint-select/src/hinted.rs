//! The parts that points and colours ask for.

use tintpaint_scalar::Rgb;

use crate::grow::Growth;
use crate::material::Material;
use crate::merge::Mark;
use crate::order;
use crate::regions::Regions;
use crate::skin;
use crate::tone::Tone;

/// Seed regions that grow as one part.
pub(crate) struct Seeds {
    pub(crate) tone: Tone,
    pub(crate) regions: Vec<usize>,
    /// Whether they are all the regions of a colour, rather than at one place.
    are_strewn: bool,
}

impl Seeds {
    pub(crate) const fn new(tone: Tone, regions: Vec<usize>) -> Self {
        Self { tone, regions, are_strewn: false }
    }

    /// The part at a point. Any point of a part gives the same: a seed on a seam, a fold or a
    /// highlight moves up to the larger neighbour whose own growth would take it in.
    pub(crate) fn at(regions: &Regions, pointed: usize, reach: f32) -> Self {
        const CLIMBS: usize = 2;
        let (mut seed, mut growth) = (pointed, Growth::around(regions, pointed, reach));
        for _ in 0..CLIMBS {
            let larger = larger_neighbors(&growth, seed, regions.all[pointed].mark).into_iter();
            let mut grown = larger.map(|region| (region, Growth::around(regions, region, reach)));
            let Some(holder) = grown.find(|(_, growth)| growth.owner(pointed).is_some()) else {
                break;
            };
            (seed, growth) = holder;
        }
        Self::new(growth.materials[0].tone, vec![pointed, seed])
    }

    /// Just the material at a point, to keep out.
    pub(crate) fn not_at(regions: &Regions, pointed: usize) -> Self {
        Self::new(regions.all[pointed].tone, vec![pointed])
    }

    /// Every part of a tone.
    pub(crate) fn like(regions: &Regions, tone: Tone, reach: f32) -> Self {
        let material = Material::new(tone, regions);
        let all = 0..regions.all.len();
        Self {
            tone,
            regions: all.filter(|&region| material.is_like(regions, region, reach)).collect(),
            are_strewn: true,
        }
    }
}

/// The two most alike of the regions in or beside a part that outweigh its seed and half of it.
fn larger_neighbors(growth: &Growth<'_>, seed: usize, mark: Mark) -> Vec<usize> {
    let (regions, tone) = (growth.regions, growth.materials[0].tone);
    let least = regions.all[seed].area.max(regions.area(growth.members(0)) / 2.0);
    let beside = growth.members(0).flat_map(|member| regions.neighbors(member));
    let mut larger: Vec<usize> = beside
        .map(|(region, _)| region)
        .filter(|&region| {
            regions.all[region].area > least && !regions.all[region].mark.opposes(mark)
        })
        .collect();
    order::sort_by_key(&mut larger, |&region| {
        order::rising(tone.distance(regions.all[region].tone)) << 32 | region as u64
    });
    larger.dedup();
    larger.truncate(2);
    larger
}

/// The tone in the image that a named colour most likely means, since "red" is seldom pure red.
pub(crate) fn meant_by(regions: &Regions, color: Rgb, reach: f32) -> Option<Tone> {
    let named = Tone::of_rgb(color);
    let tone = |region: usize| Tone { backdrop: 0.0, ..regions.all[region].tone };
    // A rough name must not come to mean someone's skin.
    let miss =
        |region| named.distance(tone(region)) * if skin::is_skin(tone(region)) { 2.0 } else { 1.0 };
    let solid = (0..regions.all.len()).filter(|&region| !regions.is_sliver(region));
    let least = solid.clone().map(miss).fold(f32::INFINITY, f32::min);
    let is_close = |&region: &usize| miss(region) <= (1.5 * least + 0.1 * reach).min(0.7 * reach);
    // Hardly anything is as pure as the screen's blue or green, so such a name stands for its hue:
    // for half of the way to the next name on each side.
    let is_pure = named.saturation > 0.1 && color.to_array().contains(&0.0);
    let has_its_hue = |&region: &usize| {
        let (tone, turn) = (tone(region), (tone(region).hue() - named.hue()).rem_euclid(360.0));
        is_pure
            && tone.saturation > 0.1
            && !skin::is_skin(tone)
            && turn.min(360.0 - turn) <= 15.0 * reach.min(2.0)
    };
    let area = |&region: &usize| regions.all[region].area.to_bits();
    let close = solid.clone().filter(is_close).max_by_key(area);
    Some(regions.all[close.or_else(|| solid.filter(has_its_hue).max_by_key(area))?].tone)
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
    let sow = |growth: &mut Growth<'_>, part: usize, seeds: &Seeds| {
        seeds.regions.iter().for_each(|&region| growth.take(region, part));
    };
    (wanted.len()..).zip(unwanted).for_each(|(part, seeds)| sow(&mut growth, part, seeds));
    let (strewn, pointed): (Vec<_>, Vec<_>) =
        wanted.iter().enumerate().partition(|(_, seeds)| seeds.are_strewn);
    pointed.iter().for_each(|&(part, seeds)| sow(&mut growth, part, seeds));
    // A colour's seeds lie all over what is to be kept out, so that must have grown first.
    if !strewn.is_empty() && !unwanted.is_empty() {
        growth.spread_and_leap(wanted.len()..wanted.len() + unwanted.len());
    }
    strewn.iter().for_each(|&(part, seeds)| sow(&mut growth, part, seeds));
    growth
}
