//! A tint or a mix, straight from memory to memory.
//!
//! They are so little work that passing a block between stages would cost more. The kernels and the
//! blend are the stages' own, so the bytes are the same.

use super::FloatPlan;
use super::block::{blended, unless_spared};
use super::filters::{Kernel, Mix, Step, Tint};
use super::storage::{Storage, StorageUser};
use crate::Layout;
use crate::format::Depth;
use crate::lanes::{Lanes, prefetch_past};

#[derive(Clone, Copy, Debug)]
pub(super) struct Direct {
    tint: Option<Tint>,
    mix: Option<Mix>,
    strength: f32,
}

impl Direct {
    pub(super) fn new(plan: &FloatPlan) -> Option<Self> {
        let (tint, mix) = match plan.steps[..] {
            [Step::Tint(tint)] => (Some(tint), None),
            [Step::Mix(mix)] => (None, Some(mix)),
            [Step::Tint(tint), Step::Mix(mix)] => (Some(tint), Some(mix)),
            _ => return None,
        };
        let strength = plan.strength;
        (plan.ranges.is_none() && !plan.linear).then_some(Self { tint, mix, strength })
    }
}

/// Whole vectors of straight pixels.
pub(super) struct DirectPass<'a, L> {
    pub(super) lanes: L,
    pub(super) direct: Direct,
    pub(super) layout: Layout,
    pub(super) bytes: &'a mut [u8],
}

impl<L: Lanes> StorageUser for DirectPass<'_, L> {
    fn with<S: Storage>(self) {
        let Self { lanes, direct: Direct { tint, mix, strength }, layout, bytes } = self;
        let white = S::DEPTH.white();
        lanes.enter(
            #[inline(always)]
            move || {
                for vector in bytes.chunks_exact_mut(L::WIDTH * S::PIXEL_BYTES) {
                    prefetch_past(vector);
                    let old = layout.reorder(S::read(lanes, vector).0);
                    let mut color = old;
                    if let Some(tint) = tint {
                        color = tint.apply(lanes, white, color);
                    }
                    if let Some(mix) = mix {
                        color = mix.apply(lanes, white, color);
                    }
                    if strength < 1.0 {
                        color = blended::<L>(old, color, lanes.splat(strength));
                    }
                    if S::DEPTH == Depth::F32 {
                        color = unless_spared(lanes, color, old, lanes.splat(strength));
                    }
                    S::write(lanes, layout.reorder(color), vector);
                }
            },
        );
    }
}
