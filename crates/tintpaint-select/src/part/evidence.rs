//! What is known of a material once it has been grown.

use super::key::HueKey;
use super::rivals::Rivals;
use super::shadows;
use super::start::{Pieces, Start};
use crate::downsample::{Chroma, Feature};
use crate::fitted::keying::*;
use crate::scene::{Scene, Summary};

pub(super) struct Evidence<'a> {
    pub(super) scene: &'a Scene<'a>,
    pub(super) own: Summary,
    /// `None` for black, white and grey.
    pub(super) key: Option<HueKey>,
    pub(super) rivals: Rivals,
    /// For each grid pixel, whether it is something else for certain.
    pub(super) barred: Vec<bool>,
    /// Whether it is taken to be one thing that does not touch the image's border.
    pub(super) stands_free: bool,
}

impl<'a> Evidence<'a> {
    /// `grown` are the grid pixels of the growth.
    pub(super) fn new(scene: &'a Scene<'a>, start: &Start<'_>, grown: &[bool]) -> Self {
        let own = measure(scene, start, grown);
        // In flat art a named colour is meant exactly, and its tints are other colours.
        let is_exact = scene.is_flat_art && start.pieces == Pieces::All;
        let has_hue = own.chroma.length() * scene.reach.min(1.0) > MIN_CHROMA && !is_exact;
        let key = has_hue.then(|| HueKey::new(scene, own));
        let rivals = Rivals::new(scene, key.as_ref(), start.growth, own);
        let is_barred = |region: usize| (start.is_forbidden)(region) || rivals.limbs[region];
        let mut barred = scene.pixels_of(&Vec::from_iter(scene.graph.ids().map(is_barred)));
        shadows::bar_translucent(scene, grown, &mut barred);
        Self { scene, own, key, rivals, barred, stands_free: start.pieces == Pieces::None }
    }

    pub(super) fn vivid_key(&self) -> Option<&HueKey> {
        self.key.as_ref().filter(|key| key.is_vivid())
    }

    /// Whether a grid pixel is barred, or at least has the colour of someone's skin.
    pub(super) fn is_suspect(&self, index: usize) -> bool {
        self.barred[index] || self.scene.graph.at(index).is_some_and(|id| self.rivals.skin[id])
    }
}

/// A faint hue is lost in the mean of a growth that has run over into grey. So it is also measured
/// around the point.
fn measure(scene: &Scene<'_>, start: &Start<'_>, grown: &[bool]) -> Summary {
    let (graph, whole) = (&scene.graph, scene.summary(&Vec::from_iter(start.growth.regions())));
    let Some(point) = start.point.filter(|_| whole.chroma.length() < FAINT_CHROMA) else {
        return whole;
    };
    let near = Vec::from_iter(scene.grid.around(point, SAMPLE_RADIUS).filter(|&near| grown[near]));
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
