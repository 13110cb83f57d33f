//! Choosing the product among the candidates, and judging whether that choice is sure.

use super::candidate::{Candidate, candidates};
use super::prompts::{Seeds, seeded_growth};
use crate::downsample::{Downsampled, Feature};
use crate::fitted::product::*;
use crate::grow::Growth;
use crate::oversegment::{Prompt, RegionGraph};
use crate::rough_mask::{Class, RoughMask};
use crate::{Side, skin};

pub(super) fn choose(
    image: &Downsampled<'_>,
    graph: &RegionGraph,
    negative: &[Seeds],
    top: Side,
    reach: f32,
) -> RoughMask {
    let mut all = candidates(graph, top, reach.min(1.0));
    all.retain(|candidate| {
        let is_pointed_at = negative.iter().any(|seeds| candidate.members[seeds.regions[0]]);
        !is_pointed_at || graph.regions[candidate.seed].prompt != Prompt::Negative
    });
    let (people, products): (Vec<&Candidate>, Vec<&Candidate>) =
        all.iter().partition(|candidate| candidate.is_person(&all, graph));
    let skins = people.iter().map(|person| person.feature).filter(|&f| skin::is_skin(f)).collect();

    let leads = |one: &Candidate, other: &Candidate, by: f32| one.score() >= by * other.score();
    let best = products.first().copied().filter(|best| leads(best, &all[0], MIN_BESIDE_SKIN));
    let is_unworn = best.is_some_and(|best| skin::is_skin(best.feature) && best.stands_alone(&all));
    let scene = Scene { graph, negative, skins, is_unworn };
    let growth =
        best.map_or_else(|| Growth::new(graph, &[], reach), |best| scene.grow(best, reach));
    let is_sure = best.is_some_and(|best| {
        !(best.is_close_up || is_unworn)
            && products.get(1).is_none_or(|second| leads(best, second, SURE_LEAD))
            && leads(best, &all[0], SURE_BESIDE_SKIN)
            && scene.distance_to_skin(best.feature) > MAX_SHADE_DISTANCE
            && scene.is_whole(best, &growth)
            && scene.is_single(best, &growth)
    });

    let others = all.iter().filter(|other| best.is_none_or(|best| best.seed != other.seed));
    let named = best.into_iter().chain(others).take(MAX_DOUBTS);
    let doubts = (!is_sure).then(|| named.map(|one| graph.innermost_point(one.seed)).collect());
    let classes = growth.materials.iter().take(1).map(|product| Class::new(product.feature));
    RoughMask { doubts, ..RoughMask::from_growth(image, &growth, classes.collect()) }
}

/// What a product grows among.
struct Scene<'a> {
    graph: &'a RegionGraph,
    negative: &'a [Seeds],
    /// Of the candidates that were taken for skin.
    skins: Vec<Feature>,
    /// Whether the product has a colour of skin, and no one is there.
    is_unworn: bool,
}

impl<'a> Scene<'a> {
    fn distance_to_skin(&self, feature: Feature) -> f32 {
        self.skins.iter().map(|skin| skin.distance(feature)).fold(f32::INFINITY, f32::min)
    }

    /// Grows the `product` as class 0, so that it takes no skin.
    fn grow(&self, product: &Candidate, reach: f32) -> Growth<'a> {
        let graph = self.graph;
        let Seeds { feature, .. } = Seeds::at(graph, product.seed, reach);
        let seeds = Seeds { feature, regions: vec![product.seed] };
        let mut growth = seeded_growth(graph, &[seeds], &[], self.negative, reach);
        for region in graph.ids().filter(|_| !self.is_unworn) {
            // A mix of the part and a neighbour may have any colour, and matting mends it.
            growth.forbidden[region] = skin::is_skin(graph.feature(region))
                && !graph.is_sliver(region)
                && !self.is_dyed(region, feature);
        }
        growth.grow_across_gaps(0..1);
        growth
    }

    /// Whether a region that has a colour of skin is rather a shade of a warm `dye`. Only a
    /// highlight may be duller than dyes are, and no face is as small as that.
    fn is_dyed(&self, region: usize, dye: Feature) -> bool {
        let feature = self.graph.feature(region);
        let is_highlight = feature.lightness > dye.lightness && !self.graph.is_large(region);
        let limit = MAX_SHADE_DISTANCE.min(self.distance_to_skin(feature) / SKIN_MARGIN);
        !skin::is_black_or_grey(dye)
            && (is_highlight || skin::may_be_dye(feature))
            && dye.distance(feature) < limit
    }

    /// Whether a longer reach would add next to nothing, and this one has not run over.
    fn is_whole(&self, product: &Candidate, growth: &Growth<'_>) -> bool {
        self.grow(product, LONG_REACH * growth.reach).area(0) <= (1.0 + UNNOTICED) * growth.area(0)
            && growth.area(0) <= MAX_OVERRUN * self.graph.area(product.regions())
    }

    /// Whether no second thing hangs on it, as black shoes do on black trousers. Two things seldom
    /// share a clear colour by chance, so only greys are suspected.
    fn is_single(&self, product: &Candidate, growth: &Growth<'_>) -> bool {
        if !skin::is_black_or_grey(product.feature) {
            return true;
        }
        let (graph, core) = (self.graph, self.grow(product, CORE_REACH * growth.reach));
        let min_area = growth.area(0) * UNNOTICED / UNNOTICED_PER_THING;
        // A fold is long and lies within the core. A thing is compact, and has a side of its own.
        let is_thing = |regions: &Vec<usize>| {
            let neighbors = regions.iter().flat_map(|&region| graph.neighbors(region));
            let joins = neighbors.filter(|&(neighbor, _)| core.owners[neighbor].is_some());
            let joined: f32 = joins.map(|(_, boundary)| boundary.length).sum();
            let area = graph.area(regions.iter().copied());
            area > min_area && joined < MAX_JOINED_SIDES * area.sqrt()
        };
        let is_added = |id: usize| growth.owners[id] == Some(0) && core.owners[id].is_none();
        !graph.components(is_added).iter().any(is_thing)
    }
}
