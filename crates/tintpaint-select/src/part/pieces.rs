//! The keyed pixels that join a growth, and those that lie apart from it: a lid, a mirror, a glove.

use super::key::HueKey;
use super::rivals::Rivals;
use crate::downsample::Feature;
use crate::fitted::keying::*;
use crate::fitted::pieces::*;
use crate::scene::{Scene, Summary};
use crate::skin;

/// Which detached pieces are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pieces {
    /// Those beyond a seam or a zip.
    Adjoining,
    /// Those of the same product, or of its twin.
    Near,
    All,
}

/// For each grid pixel.
pub(super) struct Keyed {
    /// Whether it may be the material.
    likely: Vec<bool>,
    /// Whether it could hardly be anything else. A detached piece needs some of these: hysteresis.
    core: Vec<bool>,
}

impl Keyed {
    /// Among the grid pixels that are neither `members` nor `barred`.
    pub(super) fn new(
        scene: &Scene<'_>,
        key: Option<&HueKey>,
        rivals: &Rivals,
        own: Summary,
        members: &[bool],
        barred: &[bool],
    ) -> Self {
        let (graph, len) = (&scene.graph, scene.grid.len());
        let distance = |feature: Feature| own.feature.distance(feature) / scene.reach;
        // A grey's pieces may have any of the lightnesses that most of it has.
        let [darkest, lightest] =
            if key.is_none() { lightnesses(scene, members) } else { [own.feature.lightness; 2] };
        let in_range = |feature: Feature| {
            let beyond = feature.lightness - feature.lightness.clamp(darkest, lightest);
            Feature { lightness: own.feature.lightness + beyond, ..feature }
        };
        let distances =
            Vec::from_iter(graph.ids().map(|region| distance(in_range(graph.feature(region)))));
        let (mut likely, mut core) = (vec![false; len], vec![false; len]);
        for index in (0..len).filter(|&index| !members[index] && !barred[index]) {
            let Some((region, feature)) = graph.at(index).zip(graph.features[index]) else {
                continue;
            };
            let Some(key) = key else {
                likely[index] = distances[region] < LIKELY_GREY;
                core[index] = distances[region] < CORE_GREY && !graph.is_sliver(region);
                continue;
            };
            let (chroma, min_amount) =
                (graph.chromas[index], if key.is_vivid() { MIN_AMOUNT } else { MIN_PALE_AMOUNT });
            likely[index] = !rivals.surfaces[region]
                && key.amount(chroma, feature) * scene.reach.min(1.0) > min_amount
                && key.offset(chroma, feature) < 0.0
                && rivals.surroundings.is_none_or(|theirs| {
                    distances[region]
                        < CONTESTED_DISTANCE.max(RATIO * theirs.distance(graph.feature(region)))
                })
                && (!rivals.may_be_in_a_face
                    || distance(feature) < MAX_WARM_DISTANCE
                    || feature.saturation > own.feature.saturation.max(MAX_SKIN_SATURATION));
            // Among clutter, much has the hue by chance.
            core[index] = likely[index]
                && key.is_core(chroma, feature)
                && (scene.has_backdrop
                    || distances[region]
                        < if rivals.surroundings.is_some() {
                            CONTESTED_CORE
                        } else {
                            CLUTTERED_CORE
                        });
        }
        Self { likely, core }
    }
}

/// The range that most of the `members` lie in.
fn lightnesses(scene: &Scene<'_>, members: &[bool]) -> [f32; 2] {
    let (mut count, mut sum, mut squares) = (f64::MIN_POSITIVE, 0.0, 0.0);
    for feature in (0..members.len())
        .filter(|&index| members[index])
        .filter_map(|index| scene.graph.features[index])
    {
        count += 1.0;
        sum += f64::from(feature.lightness);
        squares += f64::from(feature.lightness).powi(2);
    }
    let (mean, variance) = (sum / count, squares / count - (sum / count).powi(2));
    let span = DEVIATIONS_IN_RANGE * (variance.max(0.0) as f32).sqrt();
    [mean as f32 - span, mean as f32 + span]
}

pub(super) struct Search<'a> {
    pub(super) scene: &'a Scene<'a>,
    pub(super) own: Summary,
    pub(super) key: Option<&'a HueKey>,
    pub(super) rivals: &'a Rivals,
    /// For each grid pixel.
    pub(super) barred: &'a [bool],
    pub(super) pieces: Pieces,
}

impl Search<'_> {
    /// Adds to the `members`, and gives the grid pixels of the pieces that lie too far away.
    pub(super) fn add_pieces(
        &self,
        Keyed { likely, core }: Keyed,
        members: &mut [bool],
    ) -> Vec<usize> {
        let (grid, mut waiting) = (self.scene.grid, Vec::new());
        let gaps = grid.distances(|index| members[index]);
        let min_core = if self.is_vivid() { MIN_CORE_SHARE } else { MIN_GREY_CORE_SHARE };
        grid.components(likely, &mut |piece| {
            let cores = piece.iter().filter(|&&index| core[index]).count();
            if piece.iter().any(|&index| gaps[index] <= 1) {
                // With no hue to go by, growing has stopped here for a reason, unless no edge is there.
                let is_joined = self.key.is_some()
                    || self.scene.links.contact(piece, members, grid.columns).softness
                        > MIN_JOINT_SOFTNESS;
                piece.iter().for_each(|&index| members[index] = is_joined);
            } else if cores as f32 > min_core * piece.len() as f32
                && !self.may_be_lips(piece, &core)
            {
                waiting.push(piece.to_vec());
            }
        });
        for _ in 0..MAX_BRIDGES {
            let (count, gaps) = (waiting.len(), self.gaps(members, &waiting));
            waiting.retain(|piece: &Vec<usize>| {
                let limit = self.max_gap(piece.len() as f32);
                let is_near =
                    self.pieces == Pieces::All || piece.iter().any(|&index| gaps[index] <= limit);
                piece.iter().for_each(|&index| members[index] = is_near);
                !is_near
            });
            if waiting.len() == count {
                break;
            }
        }
        waiting.concat()
    }

    fn is_vivid(&self) -> bool {
        self.own.chroma.length() >= VIVID_CHROMA
    }

    /// Whether it is a small thing among the colours of a face. Cloth also shows through brown hair,
    /// but in upright strips among what is far darker.
    fn may_be_lips(&self, piece: &[usize], core: &[bool]) -> bool {
        let (graph, grid) = (&self.scene.graph, self.scene.grid);
        if !self.rivals.may_be_in_a_face || piece.len() as f32 > MAX_LIP_SHARE * self.own.area {
            return false;
        }
        let (mut all, mut warm, mut dark, mut sides) = (0.0, 0.0, 0.0, [0, 0]);
        for &index in piece {
            let around = grid.around(index, 2).filter(|&near| !core[near]);
            for region in around.filter_map(|near| graph.at(near)) {
                let feature = graph.feature(region);
                all += 1.0;
                warm += f32::from(
                    self.rivals.skin[region]
                        || !skin::is_black_or_grey(feature) && skin::may_be_in_a_face(feature),
                );
                dark += f32::from(feature.lightness < MAX_HAIR_LIGHTNESS);
            }
            for (sides, step) in sides.iter_mut().zip([1, grid.columns]) {
                *sides += usize::from(core[index] && core.get(index + step) != Some(&true));
            }
        }
        let is_in_hair = dark > 0.5 * all && sides[0] > 2 * sides[1];
        warm > MIN_SKIN_AROUND_LIPS * all && !is_in_hair
    }

    /// Greys are everywhere, so only a large grey piece may lie far away.
    fn max_gap(&self, area: f32) -> f32 {
        let (own, piece) = (self.own.area.sqrt(), area.min(self.own.area).sqrt());
        let is_telling = self.is_vivid() && self.rivals.surroundings.is_none();
        SEAM + match (is_telling, self.scene.has_backdrop) {
            _ if self.pieces == Pieces::Adjoining => 0.0,
            (true, true) => GAP_PER_PART * own,
            (true, false) => GAP_IN_SCENE * own,
            (false, true) => GAP_PER_GREY_PIECE * piece,
            (false, false) => GAP_IN_CLUTTER * piece,
        }
    }

    /// The geodesic distance from the `members`, if any pieces are `waiting` for it.
    fn gaps(&self, members: &[bool], waiting: &[Vec<usize>]) -> Vec<f32> {
        if waiting.is_empty() || self.pieces == Pieces::All {
            return Vec::new();
        }
        let (graph, grid, is_vivid) = (&self.scene.graph, self.scene.grid, self.is_vivid());
        let surrounded = grid.surrounded_by(members);
        let cost = |index: usize| match graph.features[index] {
            Some(feature) if feature.backdrop < MIN_BACKDROP && self.pieces == Pieces::Near => {
                // A colour runs on behind a print, a shadow or the rest of its product. Greys are
                // everywhere, so whatever lies between two of them speaks against their being one.
                let is_product = self.scene.has_backdrop
                    || graph.at(index).is_some_and(|id| {
                        graph.is_large(id)
                            && !graph.is_sliver(id)
                            && graph.feature(id).lightness < MAX_DARK_LIGHTNESS
                    });
                match () {
                    () if !is_vivid && self.barred[index] => f32::INFINITY,
                    () if surrounded[index] || is_vivid && is_product => PRODUCT_COST,
                    () if is_vivid => 1.0,
                    () => GREY_COST,
                }
            }
            _ => 1.0,
        };
        let costs = Vec::from_iter((0..grid.len()).map(cost));
        let mut gaps =
            Vec::from_iter(members.iter().map(|&is_in| if is_in { 0.0 } else { f32::INFINITY }));
        grid.relax(&mut gaps, [&costs, &costs], 1);
        gaps
    }
}
