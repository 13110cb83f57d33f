//! From grown regions to all of a material, pixel by pixel of the grid.
//!
//! In Shafer's dichromatic model (1985), a pixel of a painted thing is some amount of its colour,
//! plus white. So its highlights, its shade and its far pieces all keep one hue.
//!
//! ```text
//! if the material has a hue, however faint: key every pixel of that hue, but for skin and the backdrop
//! if it has none: key the regions of about its lightness
//! take the keyed pixels that join the growth, and the detached pieces that lie near enough
//! move the contour onto edges by a graph cut, so that it tears through no smooth shading
//! fill in the highlights
//! ```

mod bias;
mod evidence;
mod highlights;
mod key;
mod keyed;
mod pieces;
mod rivals;
mod shadows;
mod start;

use evidence::Evidence;
use key::HueKey;
pub(crate) use start::{Pieces, Start};

use crate::cut::SETTLED;
use crate::downsample::Feature;
use crate::fitted::biases::{MAX_CUT_REACH, MIN_CUT_REACH, TENSION, TRUSTED_CHROMA};
use crate::grow::Material;
use crate::rough_mask::{Class, RoughMask};
use crate::scene::Scene;

/// All of one material.
pub(crate) struct Part {
    /// For each grid pixel, whether it belongs.
    pub(crate) members: Vec<bool>,
    /// The grid pixels of the pieces that have its colour, and lay too far away.
    pub(crate) left: Vec<usize>,
    /// For each region, whether it was grown.
    pub(crate) grown: Vec<bool>,
    /// For each region, whether it is kept out as someone's skin.
    pub(crate) skin: Vec<bool>,
    pub(crate) feature: Feature,
    /// `None` for black, white and grey.
    pub(crate) key: Option<HueKey>,
    /// Whether the surroundings share its hue.
    pub(crate) is_contested: bool,
}

impl Part {
    pub(crate) fn new(scene: &Scene<'_>, start: &Start<'_>) -> Self {
        let mut members = scene.pixels_of(&start.growth.members);
        let evidence = Evidence::new(scene, start, &members);
        for (is_member, is_barred) in members.iter_mut().zip(&evidence.barred) {
            *is_member &= !is_barred;
        }
        let left =
            if evidence.own.area > 0.0 { complete(&evidence, start, &mut members) } else { vec![] };
        Self {
            members,
            left,
            grown: start.growth.members.clone(),
            feature: start.growth.feature,
            key: evidence.key,
            is_contested: evidence.rivals.surroundings.is_some(),
            skin: evidence.rivals.skin,
        }
    }

    pub(crate) fn is_vivid(&self) -> bool {
        self.key.is_some_and(|key| key.is_vivid())
    }

    /// As a further `class`. A grid pixel that two have goes to the one that it is more like.
    pub(crate) fn add_to(&self, scene: &Scene<'_>, rough: &mut RoughMask, class: Class) {
        let (graph, number) = (&scene.graph, rough.classes.len() as u16);
        rough.classes.push(class);
        let material = Material::new(graph, class.feature, scene.reach);
        let like = scene.pixels_of(&Vec::from_iter(graph.ids().map(|id| material.is_like(id))));
        for (index, owner) in rough.owners.iter_mut().enumerate() {
            let distance = |class: u16| {
                graph.features[index]
                    .map(|own| own.distance(rough.classes[usize::from(class)].feature))
            };
            if self.members[index] && owner.is_none_or(|other| distance(number) < distance(other)) {
                *owner = Some(number);
            }
            rough.excluded[index] = owner.is_none() && (rough.excluded[index] || like[index]);
        }
    }
}

/// Makes the `members` whole, and gives the grid pixels of the pieces that lie too far away.
fn complete(evidence: &Evidence<'_>, start: &Start<'_>, members: &mut Vec<bool>) -> Vec<usize> {
    let scene = evidence.scene;
    let is_shaded = !scene.is_flat_art && scene.reach >= MIN_CUT_REACH;
    let snap = |members: &mut Vec<bool>| {
        if is_shaded && scene.reach < MAX_CUT_REACH {
            let mut biases = evidence.biases(members);
            start.point.into_iter().for_each(|point| biases[point] = SETTLED);
            // A strong colour can take in its seams, as gloss then leaves their greys alone.
            let is_strong = evidence.key.is_some_and(|key| key.full >= TRUSTED_CHROMA);
            let tension = if is_strong { TENSION } else { 0.0 };
            *members = scene.links.cut(&biases, scene.grid.columns, tension);
        }
    };
    // A grey's pieces are known by its range of lightness, so it must be whole first.
    let whole = evidence.key.is_none().then(|| {
        snap(members);
        members.clone()
    });
    let left = pieces::add(evidence, start.pieces, members);
    if whole.as_ref() != Some(members) {
        snap(members);
    }
    if is_shaded {
        highlights::fill(evidence, members);
    }
    left
}
