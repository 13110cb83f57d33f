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
//! ```

mod bias;
mod highlights;
mod key;
mod pieces;
mod rivals;
mod shadows;

use bias::Evidence;
pub(crate) use key::HueKey;
pub(crate) use pieces::Pieces;
use pieces::{Keyed, Search};
use rivals::Rivals;

use crate::cut::SETTLED;
use crate::downsample::{Chroma, Feature};
use crate::fitted::keying::*;
use crate::grow::{Growth, Material};
use crate::rough_mask::{Class, RoughMask};
use crate::scene::{Scene, Summary};

/// What a part is completed from.
pub(crate) struct Start<'a> {
    pub(crate) growth: &'a Growth,
    /// The grid pixel that was pointed at.
    pub(crate) point: Option<usize>,
    pub(crate) pieces: Pieces,
    /// The regions that it may not take.
    pub(crate) is_forbidden: &'a dyn Fn(usize) -> bool,
}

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
        let Start { growth, point, pieces, is_forbidden } = *start;
        let mut members = scene.pixels_of(&growth.members);
        let own = measure(scene, growth, &members, point);
        // In flat art a named colour is meant exactly, and its tints are other colours.
        let is_exact = scene.is_flat_art && pieces == Pieces::All;
        let has_hue = own.chroma.length() * scene.reach.min(1.0) > MIN_CHROMA && !is_exact;
        let key = has_hue.then(|| HueKey::new(scene, own));
        let rivals = Rivals::new(scene, key.as_ref(), growth, own);
        let mut barred =
            Vec::from_iter(scene.graph.ids().map(|id| is_forbidden(id) || rivals.skin[id]));
        barred = scene.pixels_of(&barred);
        members.iter_mut().zip(&barred).for_each(|(is_member, is_barred)| *is_member &= !is_barred);
        shadows::bar_translucent(scene, &mut barred, &mut members);
        let snap = |members: Vec<bool>| {
            if scene.is_flat_art || !(MIN_CUT_REACH..MAX_CUT_REACH).contains(&scene.reach) {
                return members;
            }
            let evidence =
                Evidence { scene, own, key: key.as_ref(), surroundings: rivals.surroundings };
            let mut biases = evidence.biases(&members, &barred);
            if let Some(point) = point {
                biases[point] = SETTLED;
            }
            scene.links.cut(&biases, scene.grid.columns)
        };
        let mut left = Vec::new();
        if own.area > 0.0 {
            // A grey's pieces are known by its range of lightness, so it must be whole first.
            if key.is_none() {
                members = snap(members);
            }
            let (before, keyed) =
                (members.clone(), Keyed::new(scene, key.as_ref(), &rivals, own, &members, &barred));
            left =
                Search { scene, own, key: key.as_ref(), rivals: &rivals, barred: &barred, pieces }
                    .add_pieces(keyed, &mut members);
            if key.is_some() || members != before {
                members = snap(members);
            }
        }
        if let Some(key) = key
            .as_ref()
            .filter(|key| key.is_vivid() && !scene.is_flat_art && scene.reach >= MIN_CUT_REACH)
        {
            highlights::fill(scene, key, own, &barred, &mut members);
        }
        Self {
            members,
            left,
            grown: growth.members.clone(),
            skin: rivals.skin,
            feature: growth.feature,
            key,
            is_contested: rivals.surroundings.is_some(),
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

/// A faint hue is lost in the mean of a growth that has run over into grey. So it is also measured
/// around the `point`.
fn measure(scene: &Scene<'_>, growth: &Growth, members: &[bool], point: Option<usize>) -> Summary {
    let (graph, whole) = (&scene.graph, scene.summary(&Vec::from_iter(growth.regions())));
    let Some(point) = point.filter(|_| whole.chroma.length() < FAINT_CHROMA) else { return whole };
    let near =
        Vec::from_iter(scene.grid.around(point, SAMPLE_RADIUS).filter(|&index| members[index]));
    let sum = near.iter().fold(Chroma::default(), |sum, &index| sum.plus(graph.chromas[index]));
    let chroma = sum.times(1.0 / near.len() as f32);
    let feature =
        Feature::mean(near.iter().filter_map(|&index| Some((graph.features[index]?, 1.0))));
    if chroma.length() > whole.chroma.length() {
        Summary { chroma, feature, ..whole }
    } else {
        whole
    }
}
