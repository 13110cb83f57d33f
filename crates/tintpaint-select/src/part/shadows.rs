//! The shadow that a cut-out casts, which is no part of it.

use crate::fitted::shadows::*;
use crate::scene::Scene;

/// Bars a cut-out's shadow. It is translucent, and darker than the `members`, whose own soft rim has
/// their colour.
pub(super) fn bar_translucent(scene: &Scene<'_>, members: &[bool], barred: &mut [bool]) {
    let is_translucent = |index: usize| scene.image.pixels[index][3] < MAX_ALPHA;
    if scene.image.is_opaque && !(0..members.len()).any(is_translucent) {
        return;
    }
    let lightness = |index: usize| scene.graph.features[index].map_or(1.0, |own| own.lightness);
    let opaque = (0..members.len()).filter(|&index| members[index] && !is_translucent(index));
    let Some(darkest) = opaque.map(lightness).reduce(f32::min) else { return };
    let limit = (darkest - MIN_DEPTH).min(MAX_LIGHTNESS);
    for (index, is_barred) in barred.iter_mut().enumerate() {
        *is_barred |= is_translucent(index) && lightness(index) < limit;
    }
}
