//! Choosing the product among the candidates, and judging whether that choice is sure.

use super::candidate::{Candidate, candidates};
use super::people::People;
use super::point::{climb, part_at};
use crate::doubts::Cause;
use crate::fitted::product::*;
use crate::grow::{Growth, Material, may_join};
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
    if all.is_empty() {
        return in_the_middle(scene, hints);
    }
    let face = scene.face.as_ref();
    let is_person = |one: &&Candidate| {
        face.is_some_and(|face| face.is_seeded_by(one.seed, one.feature))
            || one.is_person(&all, scene)
    };
    let (people, mut products): (Vec<&Candidate>, Vec<&Candidate>) =
        all.iter().partition(is_person);
    // If the main thing has a colour of skin and is none, then neither are its details.
    let is_unworn = face.is_none()
        && all.first().is_some_and(|main| {
            skin::is_skin(main.feature)
                && products.first().is_some_and(|first| first.seed == main.seed)
                && !main.is_garment(&all)
        });
    let people = People { scene, candidates: if is_unworn { Vec::new() } else { people } };
    // A product is offered in colours, while its tyres, glass and trim are black or grey. A model's
    // other clothes may have any colour.
    let boost = if people.are_certain() { WORN_COLOR_BOOST } else { COLOR_BOOST };
    let score = |one: &Candidate| {
        one.saliency() * (1.0 + boost * (one.chroma / BOOSTED_CHROMA).min(1.0).powi(2))
    };
    order::sort_by_key(
        &mut products,
        |one| if one.is_close_up { 0 } else { order::falling(score(one)) },
    );

    let beside_people = |one: &Candidate, share: f32| {
        people.candidates.first().is_none_or(|person| one.saliency() >= share * person.saliency())
    };
    let best = products.first().copied().filter(|best| beside_people(best, MIN_BESIDE_SKIN));
    let is_sure = best.is_some_and(|best| {
        !best.is_close_up
            && (people.skins().next().is_some() || !skin::is_typical(best.feature))
            && products.get(1).is_none_or(|second| score(best) >= SURE_LEAD * score(second))
            && beside_people(best, SURE_BESIDE_SKIN)
            && people.distance_to_skin(best.feature) > MAX_SHADE_DISTANCE
    });
    let named = products
        .iter()
        .filter(|_| best.is_some())
        .chain(&people.candidates)
        .take(if is_sure { 0 } else { MAX_CANDIDATES_NAMED });
    Choice {
        part: best.map(|best| (part(&people, best), scene.graph.innermost(best.seed))),
        doubt: (!is_sure).then_some(Cause::Product),
        candidates: named.map(|one| scene.grid.center(scene.graph.innermost(one.seed))).collect(),
    }
}

/// A white thing on a grey sweep grows into one candidate with it. Its edges may still part the two.
fn in_the_middle(scene: &Scene<'_>, hints: &Hints) -> Choice {
    let (grid, middle) = (scene.grid, scene.grid.middle());
    let may_be_there = hints.within.is_none()
        && scene.face.is_none()
        && scene.graph.features[middle]
            .is_some_and(|own| !own.is_backdrop() && !skin::is_skin(own));
    let part = may_be_there.then(|| part_at(scene, middle, Pieces::Near)).filter(|part| {
        let area = part.members.iter().filter(|&&is_member| is_member).count() as f32;
        area > scene.large_area() && !grid.border().any(|index| part.members[index])
    });
    Choice {
        candidates: part.iter().map(|_| grid.center(middle)).collect(),
        part: part.map(|part| (part, middle)),
        doubt: Some(Cause::Product),
    }
}

/// All of the `product`, and nothing of the `people`.
fn part(people: &People<'_>, product: &Candidate) -> Part {
    let (scene, graph) = (people.scene, &people.scene.graph);
    let (seed, Growth { feature, .. }) = climb(graph, product.seed, scene.reach);
    let forbidden = people.regions(product, feature);
    let is_forbidden = &|region: usize| forbidden[region];
    let material = Material::new(graph, feature, scene.reach);
    let growth = &Growth::new(&material, &[product.seed, seed], &|region| {
        !forbidden[region] && may_join(graph, seed, region, scene.reach)
    });
    let point = Some(graph.innermost(product.seed)).filter(|_| !forbidden[product.seed]);
    Part::new(scene, &Start { growth, point, pieces: Pieces::Near, is_forbidden })
}
