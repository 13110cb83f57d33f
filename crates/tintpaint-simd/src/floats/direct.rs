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
use crate::lanes::{Color, Lanes, prefetch_past};
use crate::steps::staggered;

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
        (strength > 0.0 && plan.ranges.is_none() && !plan.linear).then_some(Self {
            tint,
            mix,
            strength,
        })
    }
}

impl Kernel for Direct {
    #[inline(always)]
    fn apply<L: Lanes>(self, lanes: L, white: f32, pixel: Color<L>) -> Color<L> {
        let mut color = pixel;
        if let Some(tint) = self.tint {
            color = tint.apply(lanes, white, color);
        }
        if let Some(mix) = self.mix {
            color = mix.apply(lanes, white, color);
        }
        if self.strength < 1.0 {
            blended::<L>(pixel, color, lanes.splat(self.strength))
        } else {
            color
        }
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
    /// A lone tint is so short that branches slow it by a third, so it has loops with none.
    fn with<S: Storage>(self) {
        match (self.direct, self.layout) {
            (Direct { tint: Some(tint), mix: None, strength: 1.0 }, layout) => {
                if layout.is_blue_first() {
                    self.paint::<S>(tint, || Layout::Bgr);
                } else {
                    self.paint::<S>(tint, || Layout::Rgb);
                }
            }
            (direct, layout) => self.paint::<S>(direct, move || layout),
        }
    }
}

impl<L: Lanes> DirectPass<'_, L> {
    /// `order` is a function so that it can be a constant.
    fn paint<S: Storage>(self, kernel: impl Kernel, order: impl Fn() -> Layout) {
        let Self { lanes, bytes, .. } = self;
        lanes.enter(
            #[inline(always)]
            move || {
                staggered(
                    bytes,
                    L::WIDTH * S::PIXEL_BYTES,
                    #[inline(always)]
                    |_, vector| {
                        prefetch_past(vector);
                        let old = order().reorder(S::read(lanes, vector).0);
                        let mut color = kernel.apply(lanes, S::DEPTH.white(), old);
                        if S::DEPTH == Depth::F32 {
                            color = unless_spared(lanes, color, old, lanes.splat(1.0));
                        }
                        order().reorder(color)
                    },
                    #[inline(always)]
                    |_, color, vector| S::write(lanes, color, vector),
                );
            },
        );
    }
}
