//! The distinct materials of one selection, by leader clustering of its classes.
//!
//! People also point at a highlight or a deep shadow that their first point missed. Measured by
//! itself, that would become a flat patch of the new colour. So only plain differences count.

use crate::RoughMask;
use crate::downsample::Feature;
use crate::fitted::materials::*;

/// Which material each class of a [`RoughMask`] is. It also holds for masks tracked from that one.
#[derive(Clone, Debug, Default)]
pub struct Materials {
    of_classes: Vec<usize>,
}

impl Materials {
    /// Those of the points and colours that made a `rough` mask, the largest first.
    pub fn of(rough: &RoughMask) -> Self {
        let classes = 0..rough.classes.len();
        let feature = |class: usize| rough.classes[class].feature;
        let mut areas = vec![0; classes.len()];
        for &class in rough.owners.iter().flatten() {
            areas[usize::from(class)] += 1;
        }
        // Several points on one material divide its area among them.
        let area_like = |own: Feature| -> usize {
            let alike = classes.clone().filter(|&class| !differ(own, feature(class)));
            alike.map(|class| areas[class]).sum()
        };
        let is_distinct = |one: Feature, other: Feature| {
            let (ones, others) = (area_like(one), area_like(other));
            let both_are_large = MAX_AREA_RATIO * ones.min(others) > ones.max(others);
            hues_differ(one, other) || differ(one, other) && both_are_large
        };
        let (mut leaders, mut candidates) = (Vec::new(), Vec::from_iter(classes.clone()));
        while leaders.len() < MAX_MATERIALS
            && let Some(&largest) = candidates.iter().max_by_key(|&&class| areas[class])
        {
            leaders.push(feature(largest));
            candidates.retain(|&class| is_distinct(feature(largest), feature(class)));
        }
        let nearest = |class| {
            let distance = |&material: &usize| leaders[material].distance(feature(class)).to_bits();
            (0..leaders.len()).min_by_key(distance).unwrap_or(0)
        };
        Self { of_classes: classes.clone().map(nearest).collect() }
    }

    /// How many there are: at least one.
    pub fn count(&self) -> usize {
        self.of_classes.iter().max().map_or(1, |last| last + 1)
    }

    /// What is left of a `rough` mask without the other materials.
    pub fn mask(&self, rough: &RoughMask, material: usize) -> RoughMask {
        let (mut own, mut places) = (rough.clone(), Vec::new());
        own.classes.retain(|_| {
            let is_own = *self.of_classes.get(places.len()).unwrap_or(&0) == material;
            places.push(is_own.then_some(places.iter().flatten().count() as u16));
            is_own
        });
        for owner in &mut own.owners {
            *owner = owner.and_then(|class| places[usize::from(class)]);
        }
        own
    }
}

/// Whether both are clear colours, and no light would turn one into the other.
pub(super) fn hues_differ(one: Feature, other: Feature) -> bool {
    one.saturation.min(other.saturation) > MIN_CLEAR_SATURATION
        && one.hue_cosine(other) < MAX_HUE_COSINE
}

/// Also true of a clear colour and a grey, and of black and white, which light alone can make.
fn differ(one: Feature, other: Feature) -> bool {
    let stands_out = |own: Feature, grey: Feature| {
        let is_colored = own.saturation > MIN_CLEAR_SATURATION.max(GREY_RATIO * grey.saturation);
        let is_white_on_black = own.lightness > MIN_WHITE && grey.lightness < MAX_BLACK;
        grey.saturation <= MIN_CLEAR_SATURATION && (is_colored || is_white_on_black)
    };
    hues_differ(one, other) || stands_out(one, other) || stands_out(other, one)
}
