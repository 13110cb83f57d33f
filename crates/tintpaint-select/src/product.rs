//! Finding the product with no hint, and judging whether that choice is sure.

use crate::candidate::{Candidate, candidates};
use crate::grow::Growth;
use crate::hinted::{Seeds, contest};
use crate::merge::Mark;
use crate::regions::Regions;
use crate::tone::Tone;
use crate::{Side, skin};

/// A sure choice has this many times the score of the next. Two like things side by side have 1.
const LEAD: f32 = 2.5;
/// Swimwear has a fifth of the score of its wearer's skin. With less, the product is more likely
/// something of the colour of skin, and with under a twelfth, what is left is a trim or a mouth.
const SURE_BESIDE_SKIN: f32 = 1.0 / 5.0;
const LEAST_BESIDE_SKIN: f32 = 1.0 / 12.0;
/// Tones nearer than this may well be shades of one material.
const AKIN: f32 = 0.8;
/// The share of a part that can be missing before anyone looks twice.
const UNNOTICED: f32 = 0.03;
const MOST_NAMED: usize = 4;

pub(crate) struct Choice<'a> {
    /// The product is part 0.
    pub(crate) growth: Option<Growth<'a>>,
    /// A cell in each part that might be meant, the likeliest first. None if the choice is sure.
    pub(crate) doubts: Option<Vec<usize>>,
}

pub(crate) fn choose<'a>(
    regions: &'a Regions,
    unwanted: &[Seeds],
    top: Side,
    reach: f32,
) -> Choice<'a> {
    let mut all = candidates(regions, top, reach.min(1.0));
    all.retain(|part| {
        let is_pointed_at = unwanted.iter().any(|seeds| part.members[seeds.regions[0]]);
        !is_pointed_at || regions.all[part.seed].mark != Mark::Out
    });
    let (people, goods): (Vec<&Candidate>, Vec<&Candidate>) =
        all.iter().partition(|part| part.is_person(&all, regions));
    let skins = people.iter().map(|part| part.tone).filter(|&tone| skin::is_skin(tone)).collect();

    let leads = |part: &Candidate, other: &Candidate, by: f32| part.score() >= by * other.score();
    let best = goods.first().copied().filter(|best| leads(best, &all[0], LEAST_BESIDE_SKIN));
    let is_unworn = best.is_some_and(|best| skin::is_skin(best.tone) && best.stands_alone(&all));
    let scene = Scene { regions, unwanted, skins, is_unworn };
    let growth = best.map(|best| scene.grow(best, reach));
    let is_sure = best.zip(growth.as_ref()).is_some_and(|(best, growth)| {
        !(best.is_close_up || is_unworn)
            && goods.get(1).is_none_or(|second| leads(best, second, LEAD))
            && leads(best, &all[0], SURE_BESIDE_SKIN)
            && scene.distance_to_skin(best.tone) > AKIN
            && scene.is_whole(best, growth, reach)
            && scene.is_single(best, growth, reach)
    });

    let others = all.iter().filter(|part| best.is_none_or(|best| best.seed != part.seed));
    let named = best.into_iter().chain(others).take(MOST_NAMED);
    let doubts = named.map(|part| regions.heart(|region| region == part.seed));
    Choice { growth, doubts: (!is_sure).then(|| doubts.collect()) }
}

/// What a product grows among.
struct Scene<'a, 'h> {
    regions: &'a Regions,
    unwanted: &'h [Seeds],
    /// The tones of the large parts that were taken for skin.
    skins: Vec<Tone>,
    /// Whether the product has a tone of skin, and no one is there.
    is_unworn: bool,
}

impl<'a> Scene<'a, '_> {
    fn distance_to_skin(&self, tone: Tone) -> f32 {
        self.skins.iter().map(|skin| skin.distance(tone)).fold(f32::INFINITY, f32::min)
    }

    /// The part, grown so that it takes no skin.
    fn grow(&self, part: &Candidate, reach: f32) -> Growth<'a> {
        let regions = self.regions;
        let Seeds { tone, .. } = Seeds::at(regions, part.seed, reach);
        let mut growth =
            contest(regions, &[Seeds::new(tone, vec![part.seed])], self.unwanted, reach);
        for (region, other) in regions.all.iter().enumerate().filter(|_| !self.is_unworn) {
            // A blend of the part and a neighbour may have any tone, and is mended with the edges.
            if skin::is_skin(other.tone)
                && !regions.is_sliver(region)
                && !self.is_dyed(region, tone)
            {
                growth.bar(region);
            }
        }
        growth.spread_and_leap(0..1);
        growth
    }

    /// Whether a region that has a tone of skin is rather a shade of a warm `dye`. Only a gleam
    /// may be duller than dyes are, and no face is as small as that.
    fn is_dyed(&self, region: usize, dye: Tone) -> bool {
        let tone = self.regions.all[region].tone;
        let is_gleam = tone.lightness > dye.lightness && !self.regions.is_large(region);
        !skin::is_black_or_grey(dye)
            && (is_gleam || skin::may_be_dye(tone))
            && dye.distance(tone) < AKIN.min(self.distance_to_skin(tone) / 2.0)
    }

    /// Whether twice the reach would add next to nothing, and a long reach has not run over.
    fn is_whole(&self, part: &Candidate, growth: &Growth<'_>, reach: f32) -> bool {
        let area = |growth: &Growth<'_>| self.regions.area(growth.members(0));
        area(&self.grow(part, 2.0 * reach)) <= (1.0 + UNNOTICED) * area(growth)
            && area(growth) <= 1.5 * self.regions.area(part.regions())
    }

    /// Whether no second thing hangs on it, as black shoes do on black trousers. Two things seldom
    /// share a clear colour by chance, so only greys are suspected.
    fn is_single(&self, part: &Candidate, growth: &Growth<'_>, reach: f32) -> bool {
        if !skin::is_black_or_grey(part.tone) {
            return true;
        }
        let (regions, core) = (self.regions, self.grow(part, reach / 4.0));
        let least = regions.area(growth.members(0)) * UNNOTICED / 3.0;
        // A fold is long and lies within the core. A thing is compact, and has a side of its own.
        let is_thing = |group: &Vec<usize>| {
            let borders = group.iter().flat_map(|&region| regions.neighbors(region));
            let joins = borders.filter(|&(neighbor, _)| core.owner(neighbor).is_some());
            let area = regions.area(group.iter().copied());
            area > least && joins.map(|(_, join)| join.length).sum::<f32>() < 3.0 * area.sqrt()
        };
        let is_added = |region| growth.owner(region) == Some(0) && core.owner(region).is_none();
        !regions.groups(is_added).iter().any(is_thing)
    }
}
