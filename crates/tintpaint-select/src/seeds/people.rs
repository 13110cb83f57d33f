//! What the product may not take: skin, hair and the features of a face.

use super::candidate::Candidate;
use crate::downsample::Feature;
use crate::fitted::product::*;
use crate::scene::Scene;
use crate::skin;

pub(super) struct People<'a> {
    pub(super) scene: &'a Scene<'a>,
    /// Those that were taken for skin or hair, the most salient first.
    pub(super) candidates: Vec<&'a Candidate>,
}

impl People<'_> {
    pub(super) fn skins(&self) -> impl Iterator<Item = &Candidate> {
        self.candidates.iter().copied().filter(|candidate| skin::is_skin(candidate.feature))
    }

    /// Whether any skin is more than a cream or a black that might be skin.
    pub(super) fn are_certain(&self) -> bool {
        self.scene.face.is_some()
            || self.skins().any(|own| {
                skin::is_typical(own.feature) || skin::has_eyes(self.scene, &own.regions())
            })
    }

    pub(super) fn distance_to_skin(&self, feature: Feature) -> f32 {
        let skins = self
            .skins()
            .map(|skin| skin.feature)
            .chain(self.scene.face.as_ref().map(|face| face.feature));
        skins.map(|skin| skin.distance(feature)).fold(f32::INFINITY, f32::min)
    }

    /// For each region, whether it is theirs and not the `product`'s, whose material is `dye`.
    pub(super) fn regions(&self, product: &Candidate, dye: Feature) -> Vec<bool> {
        let (graph, are_absent) =
            (&self.scene.graph, self.scene.face.is_none() && self.skins().next().is_none());
        // Skin may be too small to be a candidate. Only a thing of its colours has a claim to them.
        let is_unworn = are_absent && skin::may_be_in_a_face(dye);
        let is_skin = |region: usize| {
            let own = graph.feature(region);
            let may_be_skin = if are_absent && !skin::is_black_or_grey(dye) {
                skin::is_typical(own)
            } else {
                skin::is_skin(own)
            };
            // A mix of the part and a neighbour may have any colour, and matting mends it.
            !is_unworn && may_be_skin && !graph.is_sliver(region) && !self.is_dyed(region, dye)
        };
        let mut theirs = Vec::from_iter(graph.ids().map(is_skin));
        if let Some(face) = &self.scene.face {
            for region in graph.ids() {
                theirs[region] |= face.regions[region]
                    || !graph.is_sliver(region) && face.has(graph.feature(region), dye);
            }
        }
        for hair in self.candidates.iter().filter(|candidate| !skin::is_skin(candidate.feature)) {
            hair.regions()
                .into_iter()
                .for_each(|region| theirs[region] |= !product.members[region]);
        }
        if !are_absent {
            self.add_features(product, &mut theirs);
        }
        theirs
    }

    /// Eyes and lips are small holes in a face.
    fn add_features(&self, product: &Candidate, theirs: &mut [bool]) {
        let graph = &self.scene.graph;
        let faces =
            Vec::from_iter(self.skins().filter(|skin| skin::has_eyes(self.scene, &skin.regions())));
        let is_in_a_face = |hole: &[usize]| {
            let mut around = hole.iter().flat_map(|&region| graph.neighbors(region));
            around.any(|(other, _)| faces.iter().any(|face| face.members[other]))
        };
        let is_person = |region: usize| {
            self.candidates.iter().any(|one| one.members[region]) && !product.members[region]
        };
        for hole in graph.components(&|region| !theirs[region] && !is_person(region)) {
            if graph.area(hole.iter().copied()) < MAX_FEATURE_SHARE * product.shape.area
                && is_in_a_face(&hole)
            {
                hole.into_iter().for_each(|region| theirs[region] = true);
            }
        }
    }

    /// Whether a region that has a colour of skin is rather a shade of a warm `dye`. A large one must
    /// also be more vivid or more yellow than skin is, or it may be another face.
    fn is_dyed(&self, region: usize, dye: Feature) -> bool {
        let (graph, feature) = (&self.scene.graph, self.scene.graph.feature(region));
        let limit = MAX_DYE_DISTANCE.min(self.distance_to_skin(feature) / SKIN_MARGIN);
        let may_be_dye =
            !graph.is_large(region) || skin::may_be_dye(feature) || !skin::is_typical(feature);
        let is_warm = !skin::is_black_or_grey(dye) || skin::is_skin(dye);
        is_warm && may_be_dye && dye.distance(feature) < limit
    }
}
