//! The keyed pixels that join a growth, and those that lie apart from it: a lid, a mirror, a glove.

use super::evidence::Evidence;
use super::keyed::Keyed;
use super::start::Pieces;
use crate::fitted::pieces::*;
use crate::scene::Scene;
use crate::skin;

/// Adds to the `members`, and gives the grid pixels of the pieces that lie too far away.
pub(super) fn add(evidence: &Evidence<'_>, wanted: Pieces, members: &mut [bool]) -> Vec<usize> {
    if wanted == Pieces::None {
        return Vec::new();
    }
    let mut waiting = add_adjoining(evidence, members);
    if wanted == Pieces::All {
        waiting.drain(..).flatten().for_each(|index| members[index] = true);
    }
    for _ in 0..MAX_BRIDGES {
        let count = waiting.len();
        if count == 0 {
            break;
        }
        let gaps = gaps(evidence, wanted, members);
        waiting.retain(|piece| {
            let limit = max_gap(evidence, wanted, piece.len() as f32);
            let is_near = piece.iter().any(|&index| gaps[index] <= limit);
            piece.iter().for_each(|&index| members[index] = is_near);
            !is_near
        });
        if waiting.len() == count {
            break;
        }
    }
    waiting.concat()
}

/// Adds the pieces that touch the `members`, and gives the others that have their colour.
fn add_adjoining(evidence: &Evidence<'_>, members: &mut [bool]) -> Vec<Vec<usize>> {
    let (Scene { grid, links, .. }, mut detached) = (evidence.scene, Vec::new());
    let Keyed { likely, core } = Keyed::new(evidence, members);
    let gaps = grid.distances(|index| members[index]);
    let min_core = evidence.vivid_key().map_or(MIN_GREY_CORE_SHARE, |_| MIN_CORE_SHARE);
    grid.components(likely, &mut |piece| {
        let cores = piece.iter().filter(|&&index| core[index]).count() as f32;
        if piece.iter().any(|&index| gaps[index] <= 1) {
            // With no hue to go by, growing has stopped here for a reason, unless no edge is there.
            let is_joined = evidence.key.is_some()
                || links.contact(piece, members, grid.columns).softness > MIN_JOINT_SOFTNESS;
            piece.iter().for_each(|&index| members[index] = is_joined);
        } else if cores > min_core * piece.len() as f32 && !may_be_lips(evidence, piece, &core) {
            detached.push(piece.to_vec());
        }
    });
    detached
}

/// Whether it is a small thing among the colours of a face. Cloth also shows through brown hair,
/// but in upright strips among what is far darker.
fn may_be_lips(evidence: &Evidence<'_>, piece: &[usize], core: &[bool]) -> bool {
    let Evidence { scene: Scene { graph, grid, .. }, own, rivals, .. } = evidence;
    if !rivals.may_be_in_a_face || piece.len() as f32 > MAX_LIP_SHARE * own.area {
        return false;
    }
    let (mut all, mut warm, mut dark, mut sides) = (0.0, 0.0, 0.0, [0, 0]);
    for &index in piece {
        let around = grid.around(index, 2).filter(|&near| !core[near]);
        for region in around.filter_map(|near| graph.at(near)) {
            let feature = graph.feature(region);
            all += 1.0;
            warm += f32::from(
                rivals.skin[region]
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

/// Greys are everywhere, so only a large grey piece may lie far away, and none in a scene.
fn max_gap(evidence: &Evidence<'_>, wanted: Pieces, area: f32) -> f32 {
    let Evidence { scene, own, rivals, .. } = evidence;
    let (own, piece) = (own.area.sqrt(), area.min(own.area).sqrt());
    let is_telling = evidence.vivid_key().is_some() && rivals.surroundings.is_none();
    SEAM + match (is_telling, scene.has_backdrop) {
        _ if wanted == Pieces::Adjoining => 0.0,
        (true, true) => GAP_PER_PART * own,
        (true, false) => GAP_IN_SCENE * own,
        (false, true) => GAP_PER_GREY_PIECE * piece,
        (false, false) if evidence.vivid_key().is_some() => GAP_IN_CLUTTER * piece,
        (false, false) => 0.0,
    }
}

/// The geodesic distance from the `members`.
fn gaps(evidence: &Evidence<'_>, wanted: Pieces, members: &[bool]) -> Vec<f32> {
    let (scene, is_vivid) = (evidence.scene, evidence.vivid_key().is_some());
    let Scene { graph, grid, .. } = scene;
    let surrounded = grid.surrounded_by(members);
    let cost = |index: usize| match graph.features[index] {
        Some(feature) if feature.backdrop < MIN_BACKDROP && wanted == Pieces::Near => {
            // A colour runs on behind a print, a shadow or the rest of its product. Greys are
            // everywhere, so whatever lies between two of them speaks against their being one.
            let is_product = scene.has_backdrop
                || graph.at(index).is_some_and(|id| {
                    graph.is_large(id)
                        && !graph.is_sliver(id)
                        && graph.feature(id).lightness < MAX_DARK_LIGHTNESS
                });
            match () {
                () if !is_vivid && evidence.is_suspect(index) => f32::INFINITY,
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
