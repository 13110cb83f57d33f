//! The loop that every word kernel runs in.

use super::affine::Slopes;
use super::fixed::{FRACTION, Share, to_code};
use super::kernel::WordKernel;
use crate::Layout;
use crate::lanes::{Bits, Lanes, per_channel};
use crate::planes::{Planes, enter_for_layout, step_pixels};

#[derive(Clone, Copy)]
pub(super) struct Pipeline<'a, L: Lanes, K> {
    pub(super) lanes: L,
    pub(super) kernel: K,
    /// Whitening and blackening after the kernel.
    pub(super) mix: Option<Slopes>,
    /// The coverage of each step, unless all is covered fully.
    pub(super) shares: Option<&'a [Share<L>]>,
}

/// A step that has been loaded, and that will change.
struct Pending<L: Lanes, K: WordKernel> {
    planes: Planes<L>,
    begun: K::Begun<L>,
}

impl<L: Lanes, K: WordKernel> Pipeline<'_, L, K> {
    /// The next step is begun before this one is finished. In one go, the chain of dependent
    /// instructions is too long for the CPU to overlap with the next step's.
    pub(super) fn paint(self, layout: Layout, bytes: &mut [u8]) {
        enter_for_layout!(self.lanes, layout => {
            let mut steps = bytes.chunks_exact_mut(step_pixels::<L>() * layout.channels());
            let Some(mut step) = steps.next() else { return };
            let (mut index, mut pending) = (0, self.begin(layout, 0, step));
            for next_step in steps {
                let next = self.begin(layout, index + 1, next_step);
                self.finish(layout, index, pending, step);
                (index, step, pending) = (index + 1, next_step, next);
            }
            self.finish(layout, index, pending, step);
        });
    }

    #[inline(always)]
    fn begin(self, layout: Layout, index: usize, step: &[u8]) -> Option<Pending<L, K>> {
        let planes = Planes::load(self.lanes, layout, step);
        if let Some(shares) = self.shares
            && shares[index].is_none(self.lanes)
        {
            return None;
        }
        let begun = self.kernel.begin(self.lanes, planes.codes(self.lanes, layout))?;
        Some(Pending { planes, begun })
    }

    #[inline(always)]
    fn finish(self, layout: Layout, index: usize, pending: Option<Pending<L, K>>, step: &mut [u8]) {
        let Self { lanes, kernel, mix, shares } = self;
        let Some(Pending { planes, begun }) = pending else { return };
        let old = planes.codes(lanes, layout);
        let mut levels = kernel.finish(lanes, old, begun);
        if let Some(mix) = mix {
            levels = mix.apply(lanes, levels);
        }
        if let Some(shares) = shares {
            levels = per_channel!(|i| shares[index].toward(old[i].shl16(FRACTION), levels[i]));
        }
        let mut codes = per_channel!(|i| to_code(lanes, levels[i]));
        if let Some(shares) = shares
            && let Some(exact) = kernel.exact_codes(lanes, old)
            && let full = shares[index].where_all(lanes)
            && full.any()
        {
            codes = per_channel!(|i| full.select8(exact[i], codes[i]));
        }
        planes.store(lanes, layout, codes, step);
    }
}
