//! Choosing the product among the candidates, and judging whether that choice is sure.

use super::candidate::{Candidate, candidates};
use super::prompts::climb;
use crate::doubts::Cause;
use crate::downsample::Feature;
use crate::fitted::product::*;
use crate::grow::{Growth, Material};
use crate::part::{Part, Pieces, Start};
use crate::scene::Scene;
use crate::{Hints, order, skin};

pub(super) struct Choice {
    /// With a grid pixel well inside it.
    pub(super) part: Option<(Part, usize)>,
    pub(super) doubt: Option<Cause>,
    /// As [`RoughMask::candidates`](crate::RoughMask::candidates).
    pub(super) candidates: Vec<(usize, usize)>,
}

pub(super) fn choose(scene: &Scene<'_>, hints: &Hints) -> Choice {
    let all = candidates(scene, hints);
    let (people, mut products): (Vec<&Candidate>, Vec<&Candidate>) =
        all.iter().partition(|candidate| candidate.is_person(&all, scene));
    // If the main thing has a colour of skin and is none, then neither are its details.
    let is_unworn = all.first().is_some_and(|main| {
        skin::is_skin(main.feature)
            && products.first().is_some_and(|first| first.seed == main.seed)
            && !main.is_garment(&all)
    });
    let skins = Skins(
        people
            .iter()
            .map(|one| one.feature)
            .filter(|&own| skin::is_skin(own) && !is_unworn)
            .collect(),
    );
    // A product is offered in colours, while its tyres, glass and trim are black or grey. A model's
    // other clothes may have any colour.
    let boost = if skins.0.iter().any(|&own| skin::is_typical(own)) {
        WORN_COLOR_BOOST
    } else {
        COLOR_BOOST
    };
    let score = |one: &Candidate| {
        one.saliency() * (1.0 + boost * (one.chroma / BOOSTED_CHROMA).min(1.0).powi(2))
    };
    order::sort_by_key(
        &mut products,
        |one| if one.is_close_up { 0 } else { order::falling(score(one)) },
    );

    let beside_people = |one: &Candidate, share: f32| {
        people.first().is_none_or(|person| score(one) >= share * person.saliency())
    };
    let best = products.first().copied().filter(|best| beside_people(best, MIN_BESIDE_SKIN));
    let is_sure = best.is_some_and(|best| {
        !best.is_close_up
            && !(skins.0.is_empty() && skin::is_typical(best.feature))
            && products.get(1).is_none_or(|second| score(best) >= SURE_LEAD * score(second))
            && beside_people(best, SURE_BESIDE_SKIN)
            && skins.distance(best.feature) > MAX_SHADE_DISTANCE
    });
    let named = products.iter().filter(|_| best.is_some()).chain(&people).take(if is_sure {
        0
    } else {
        MAX_CANDIDATES_NAMED
    });
    Choice {
        part: best.map(|best| (skins.part(scene, best), scene.graph.innermost(best.seed))),
        doubt: (!is_sure).then_some(Cause::Product),
        candidates: named.map(|one| scene.grid.center(scene.graph.innermost(one.seed))).collect(),
    }
}

/// The features of the candidates that were taken for skin.
struct Skins(Vec<Feature>);

impl Skins {
    fn distance(&self, feature: Feature) -> f32 {
        self.0.iter().map(|skin| skin.distance(feature)).fold(f32::INFINITY, f32::min)
    }

    /// All of the `product`, and no skin.
    fn part(&self, scene: &Scene<'_>, product: &Candidate) -> Part {
        let graph = &scene.graph;
        let (seed, Growth { feature, .. }) = climb(graph, product.seed, scene.reach);
        // Skin may be too small to be a candidate. Only a thing of its colours has a claim to them.
        let is_unworn = self.0.is_empty() && skin::may_be_in_a_face(feature);
        let is_skin = |region: usize| {
            let own = graph.feature(region);
            let may_be_skin =
                if self.0.is_empty() { skin::is_typical(own) } else { skin::is_skin(own) };
            // A mix of the part and a neighbour may have any colour, and matting mends it.
            !is_unworn
                && may_be_skin
                && !graph.is_sliver(region)
                && !self.is_dyed(scene, region, feature)
        };
        let forbidden = Vec::from_iter(graph.ids().map(is_skin));
        let material = Material::new(graph, feature, scene.reach);
        let growth = &Growth::new(&material, &[product.seed, seed], &|region| !forbidden[region]);
        let point = Some(graph.innermost(product.seed)).filter(|_| !forbidden[product.seed]);
        Part::new(
            scene,
            &Start {
                growth,
                point,
                pieces: Pieces::Near,
                is_forbidden: &|region| forbidden[region],
            },
        )
    }

    /// Whether a region that has a colour of skin is rather a shade of a warm `dye`. A large one must
    /// also be more vivid or more yellow than skin is, or it may be another face.
    fn is_dyed(&self, scene: &Scene<'_>, region: usize, dye: Feature) -> bool {
        let feature = scene.graph.feature(region);
        let limit = MAX_DYE_DISTANCE.min(self.distance(feature) / SKIN_MARGIN);
        let may_be_dye = !scene.graph.is_large(region)
            || skin::may_be_dye(feature)
            || !skin::is_typical(feature);
        may_be_dye && dye.distance(feature) < limit
    }
}
