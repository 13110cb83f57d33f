//! Which grid pixels have a material's colour, at the two thresholds of hysteresis.

use super::evidence::Evidence;
use super::key::HueKey;
use crate::downsample::Feature;
use crate::fitted::keying::*;

/// For each grid pixel.
pub(super) struct Keyed {
    /// Whether it may be the material.
    pub(super) likely: Vec<bool>,
    /// Whether it could hardly be anything else. A detached piece needs some of these.
    pub(super) core: Vec<bool>,
}

impl Keyed {
    /// Among the grid pixels that are not `members` yet.
    pub(super) fn new(evidence: &Evidence<'_>, members: &[bool]) -> Self {
        let (graph, distances) = (&evidence.scene.graph, distances(evidence, members));
        let (mut likely, mut core) = (vec![false; members.len()], vec![false; members.len()]);
        for index in (0..members.len()).filter(|&at| !members[at] && !evidence.is_suspect(at)) {
            let Some(region) = graph.at(index) else { continue };
            let distance = distances[region];
            (likely[index], core[index]) = match &evidence.key {
                Some(key) => by_hue(evidence, key, index, distance).unwrap_or_default(),
                None => (distance < LIKELY_GREY, distance < CORE_GREY && !graph.is_sliver(region)),
            };
        }
        Self { likely, core }
    }
}

/// Whether a visible grid pixel is likely, and core. `distance` is that of its region.
fn by_hue(
    Evidence { scene, own, rivals, .. }: &Evidence<'_>,
    key: &HueKey,
    index: usize,
    distance: f32,
) -> Option<(bool, bool)> {
    let graph = &scene.graph;
    let (region, feature, chroma) =
        (graph.at(index)?, graph.features[index]?, graph.chromas[index]);
    let min_amount = if key.is_vivid() { MIN_AMOUNT } else { MIN_PALE_AMOUNT };
    let is_nearer_than = |theirs: Feature| {
        distance < CONTESTED_DISTANCE.max(CONTESTED_RATIO * theirs.distance(graph.feature(region)))
    };
    let is_no_face = || {
        own.feature.distance(feature) < MAX_WARM_DISTANCE * scene.reach
            || feature.saturation > own.feature.saturation.max(MAX_SKIN_SATURATION)
    };
    let is_likely = !rivals.surfaces[region]
        && key.amount(chroma, feature) * scene.reach.min(1.0) > min_amount
        && key.offset(chroma, feature) < 0.0
        && rivals.surroundings.is_none_or(is_nearer_than)
        && (!rivals.may_be_in_a_face || is_no_face());
    // Among clutter, much has the hue by chance.
    let limit = if rivals.surroundings.is_some() { CONTESTED_CORE } else { CLUTTERED_CORE };
    let is_near = scene.has_backdrop || distance < limit;
    Some((is_likely, is_likely && is_near && key.is_core(chroma, feature)))
}

/// Each region's, in units of the reach. A grey's pieces may have any of the lightnesses that most of
/// its `members` have.
fn distances(evidence: &Evidence<'_>, members: &[bool]) -> Vec<f32> {
    let (graph, own) = (&evidence.scene.graph, evidence.own.feature);
    let [darkest, lightest] =
        if evidence.key.is_none() { lightnesses(evidence, members) } else { [own.lightness; 2] };
    let distance = |feature: Feature| {
        let beyond = feature.lightness - feature.lightness.clamp(darkest, lightest);
        own.distance(Feature { lightness: own.lightness + beyond, ..feature })
    };
    graph.ids().map(|region| distance(graph.feature(region)) / evidence.scene.reach).collect()
}

fn lightnesses(evidence: &Evidence<'_>, members: &[bool]) -> [f32; 2] {
    let (mut count, mut sum, mut squares) = (f64::MIN_POSITIVE, 0.0, 0.0);
    let features = evidence.scene.graph.features.iter().zip(members);
    for feature in features.filter_map(|(feature, &is_member)| feature.filter(|_| is_member)) {
        count += 1.0;
        sum += f64::from(feature.lightness);
        squares += f64::from(feature.lightness).powi(2);
    }
    let (mean, variance) = (sum / count, squares / count - (sum / count).powi(2));
    let span = DEVIATIONS_IN_RANGE * (variance.max(0.0) as f32).sqrt();
    [mean as f32 - span, mean as f32 + span]
}
