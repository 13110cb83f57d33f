//! Which candidates are skin or hair.

use super::candidate::Candidate;
use crate::fitted::candidates::*;
use crate::fitted::skin::MAX_EYE_LIGHTNESS;
use crate::scene::Scene;
use crate::skin;

impl Candidate {
    /// Whether it may be skin or hair, judged with `all` that are in the image.
    pub(super) fn is_person(&self, all: &[Self], scene: &Scene<'_>) -> bool {
        let mut skins =
            all.iter().filter(|other| other.seed != self.seed && skin::is_skin(other.feature));
        if skin::is_skin(self.feature) {
            return !self.is_garment(all)
                && (!self.is_thing(all, scene) || skin::has_eyes(scene, &self.regions()));
        }
        // Hair is the top of a person, and is not many times the size of the face below it.
        let is_its_face = |skin: &Self| {
            MAX_HAIR_PER_FACE * skin.shape.area > self.shape.area && self.touches(skin, scene)
        };
        skin::is_black_or_grey(self.feature)
            && skins.clone().all(|skin| skin.shape.top < self.shape.top)
            && skins.any(is_its_face)
    }

    /// Orange or peach cloth is told from skin only by the wearer's own, which is redder and duller.
    /// That also reaches higher, as it does not beside fair hair or another face.
    pub(super) fn is_garment(&self, all: &[Self]) -> bool {
        let is_wearer = |other: &Self| {
            let turn = self.feature.hue() - other.feature.hue();
            let is_peach = !skin::is_typical(self.feature)
                && skin::is_typical(other.feature)
                && turn > MIN_PEACH_TURN;
            skin::is_skin(other.feature)
                && !skin::may_be_dye(other.feature)
                && !self.members[other.seed]
                && (skin::may_be_dye(self.feature) && turn > 0.0 || is_peach)
                && other.shape.top > self.shape.top
        };
        all.iter().any(is_wearer)
    }

    /// Whether it is something of a colour of skin, with no one there.
    fn is_thing(&self, all: &[Self], scene: &Scene<'_>) -> bool {
        let is_someone = |other: &Self| {
            other.seed != self.seed
                && PART_PER_SKIN * other.shape.area > self.shape.area
                && (skin::is_typical(other.feature)
                    || skin::is_skin(other.feature) && skin::has_eyes(scene, &other.regions()))
        };
        let is_its_hair = |other: &Self| {
            other.feature.lightness < MAX_EYE_LIGHTNESS * self.feature.lightness
                && other.shape.top > self.shape.top
                && other.shape.bottom > self.shape.bottom
                && other.shape.area < MAX_HAIR_PER_FACE * self.shape.area
                && other.touches(self, scene)
        };
        let is_tall = self.shape.right - self.shape.left
            < MIN_THING_ASPECT * (self.shape.top - self.shape.bottom);
        // Cream, gold and mustard are at the edge of skin's colours. They need a person to belong to.
        let is_pale = !skin::is_typical(self.feature)
            && self.feature.lightness > MIN_PALE_LIGHTNESS
            && !all.iter().any(|other| is_someone(other) || is_tall && is_its_hair(other));
        // A shoe or a sofa is whole, the main thing, and far wider than a head.
        let is_wide = !is_tall && self.shape.cropped == 0.0 && all[0].seed == self.seed;
        is_pale || is_wide || self.stands_alone(all)
    }

    /// Whether it is shown whole with nothing but its shadow, as a leather bag is and no person.
    fn stands_alone(&self, all: &[Self]) -> bool {
        let is_shadow = |Self { feature, .. }: &Self| {
            feature.saturation < MAX_SHADOW_SATURATION && feature.lightness > MIN_SHADOW_LIGHTNESS
        };
        let rest = all.iter().filter(|other| other.seed != self.seed && !is_shadow(other));
        self.shape.cropped == 0.0
            && MIN_ALONE_RATIO * rest.map(|other| other.shape.area).sum::<f32>() < self.shape.area
    }

    fn touches(&self, other: &Self, scene: &Scene<'_>) -> bool {
        let gaps = scene.graph.gaps(&|region| self.members[region]);
        other.regions().into_iter().any(|region| gaps[region] <= MAX_HAIR_GAP)
    }
}
