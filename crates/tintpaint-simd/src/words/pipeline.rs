//! The loop that every word kernel runs in.

use tintpaint_scalar::capabilities::FAST_PATHS;

use super::affine::Slopes;
use super::fixed::{FRACTION, Share, to_code};
use super::kernel::WordKernel;
use crate::Layout;
use crate::lanes::{Bits, Lanes, Words, per_channel};
use crate::planes::{Planes, enter_for_layout, step_pixels};
use crate::steps::staggered;

/// Steps whose coverage is worked out at once. Their pixels stay in the first-level cache.
pub(super) const BLOCK_STEPS: usize = 64;

/// The coverage of some steps.
#[derive(Clone, Copy)]
pub(super) enum Shares<'a, L: Lanes> {
    Full,
    /// The same for every pixel, and less than full.
    Even(Share<L>),
    Each(&'a [Share<L>]),
}

#[derive(Clone, Copy)]
pub(super) struct Pipeline<'a, L: Lanes, K> {
    pub(super) lanes: L,
    pub(super) kernel: K,
    /// Whitening and blackening after the kernel.
    pub(super) mix: Option<Slopes>,
    pub(super) shares: Shares<'a, L>,
}

/// A step that has been loaded, and that will change.
struct Pending<L: Lanes, K: WordKernel> {
    planes: Planes<L>,
    /// `None` if the kernel changes nothing, and only the mix does.
    begun: Option<K::Begun<L>>,
}

impl<L: Lanes, K: WordKernel> Pipeline<'_, L, K> {
    /// Each kind of coverage gets a loop of its own, which holds only the constants that it needs.
    pub(super) fn paint(self, layout: Layout, bytes: &mut [u8]) {
        match self.shares {
            Shares::Full | Shares::Even(_) if !FAST_PATHS => unreachable!("the plan gives `Each`"),
            Shares::Full => enter_for_layout!(self.lanes, layout => {
                Self { shares: Shares::Full, ..self }.each_step(layout, bytes)
            }),
            Shares::Even(share) => enter_for_layout!(self.lanes, layout => {
                Self { shares: Shares::Even(share), ..self }.each_step(layout, bytes)
            }),
            Shares::Each(shares) => enter_for_layout!(self.lanes, layout => {
                Self { shares: Shares::Each(shares), ..self }.each_step(layout, bytes)
            }),
        }
    }

    #[inline(always)]
    fn each_step(self, layout: Layout, bytes: &mut [u8]) {
        staggered(
            bytes,
            step_pixels::<L>() * layout.channels(),
            #[inline(always)]
            |index, step| self.begin(layout, index, step),
            #[inline(always)]
            |index, pending, step| self.finish(layout, index, pending, step),
        );
    }

    #[inline(always)]
    fn begin(self, layout: Layout, index: usize, step: &[u8]) -> Option<Pending<L, K>> {
        let planes = Planes::load(self.lanes, layout, step);
        if let Shares::Each(shares) = self.shares
            && shares[index].is_none(self.lanes)
        {
            return None;
        }
        let begun = self.kernel.begin(self.lanes, planes.codes(self.lanes, layout));
        (begun.is_some() || self.mix.is_some()).then_some(Pending { planes, begun })
    }

    #[inline(always)]
    fn finish(self, layout: Layout, index: usize, pending: Option<Pending<L, K>>, step: &mut [u8]) {
        let Some(Pending { planes, begun }) = pending else { return };
        let (lanes, old) = (self.lanes, planes.codes(self.lanes, layout));
        let codes = match self.shares {
            Shares::Full => self.painted(old, begun, None),
            Shares::Even(share) => self.painted(old, begun, Some(share)),
            Shares::Each(shares) => self.exact_where_full(old, begun, shares[index]),
        };
        Planes::store(lanes, layout, codes, step);
    }

    #[inline(always)]
    fn exact_where_full(
        self,
        old: Words<L>,
        begun: Option<K::Begun<L>>,
        coverage: Share<L>,
    ) -> Words<L> {
        let full = coverage.where_all(self.lanes);
        if full.any()
            && let Some(exact) = self.kernel.exact_codes(self.lanes, old)
        {
            if coverage.is_all(self.lanes) {
                return exact;
            }
            let codes = self.painted(old, begun, Some(coverage));
            return per_channel!(|i| full.select8(exact[i], codes[i]));
        }
        self.painted(old, begun, Some(coverage))
    }

    #[inline(always)]
    fn painted(
        self,
        old: Words<L>,
        begun: Option<K::Begun<L>>,
        coverage: Option<Share<L>>,
    ) -> Words<L> {
        let mut levels = match begun {
            Some(begun) => self.kernel.finish(self.lanes, old, begun),
            None => per_channel!(|i| old[i].shl16(FRACTION)),
        };
        if let Some(mix) = self.mix {
            levels = mix.apply(self.lanes, levels);
        }
        if let Some(coverage) = coverage {
            levels = per_channel!(|i| coverage.toward(old[i].shl16(FRACTION), levels[i]));
        }
        per_channel!(|i| to_code(self.lanes, levels[i]))
    }
}
