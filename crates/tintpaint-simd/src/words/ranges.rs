//! The `--only` ranges, for a block of steps.
//!
//! Their factors need a division, so they come from the float path. But most steps are settled
//! without one, as each pixel is plainly inside a range of hues or plainly outside.

use tintpaint_scalar::Coverage;

use super::fixed::{HIGH_WORD, ROUNDING, Share, WHITE, signed_floats};
use super::hexcone::{Extremes, RoughHues, Sorted, hues};
use super::pipeline::BLOCK_STEPS;
use crate::Layout;
use crate::floats::ranges::{Measures, Ranges};
use crate::lanes::{Bits, Lanes, enter};
use crate::planes::{Planes, enter_for_layout, step_pixels};

#[derive(Clone, Copy, Debug)]
pub(super) struct WordRanges {
    exact: Ranges,
    rough: Option<RoughHues>,
    /// No pixel with this chroma or less is covered.
    grey: u16,
    /// Above this chroma, a hue that is surely in range is covered fully. If another range has a say
    /// it is 255, which no chroma is above.
    colored: u16,
}

/// What the ranges read of one step.
#[derive(Clone, Copy)]
struct Measured<L: Lanes> {
    value: L::Bits,
    chroma: L::Bits,
    scaled_hue: L::Bits,
}

impl WordRanges {
    pub(super) fn new(coverage: &Coverage) -> Option<Self> {
        let exact = Ranges::new(coverage)?;
        let [grey, colored] = Coverage::CHROMA_RAMP.map(|chroma| (255.0 * chroma) as u16);
        let hues_alone = coverage.saturation.is_none() && coverage.value.is_none();
        Some(Self {
            exact,
            rough: exact.hue.map(|hue| RoughHues::new(hue.center, hue.falloff)),
            grey,
            colored: if hues_alone { colored } else { 255 },
        })
    }

    /// A share is rounded once more, after the factors' own error.
    pub(super) fn error(self) -> f64 {
        ROUNDING + self.exact.error() * f64::from(WHITE)
    }

    /// Multiplies the share of each step of `pixels` by its factors.
    pub(super) fn narrow<L: Lanes>(
        self,
        lanes: L,
        layout: Layout,
        pixels: &[u8],
        shares: &mut [Share<L>],
    ) {
        let zero = lanes.splat_words(0);
        let mut steps = [Measured { value: zero, chroma: zero, scaled_hue: zero }; BLOCK_STEPS];
        let mut unsettled = self.settle(lanes, layout, pixels, shares, &mut steps);
        let steps = &steps;
        enter!(lanes, {
            while unsettled != 0 {
                let index = unsettled.trailing_zeros() as usize;
                shares[index] = steps[index].narrow(lanes, self.exact, shares[index]);
                unsettled &= unsettled - 1;
            }
        });
    }

    /// Measures each step, and clears the shares of pixels that are plainly outside. Gives a bit for
    /// each step that needs more, as a branch on that would often be mispredicted.
    fn settle<L: Lanes>(
        self,
        lanes: L,
        layout: Layout,
        pixels: &[u8],
        shares: &mut [Share<L>],
        steps: &mut [Measured<L>; BLOCK_STEPS],
    ) -> u64 {
        const { assert!(BLOCK_STEPS <= u64::BITS as usize) };
        enter_for_layout!(lanes, layout => {
            let step_bytes = step_pixels::<L>() * layout.channels();
            let (count, mut unsettled) = (shares.len().min(BLOCK_STEPS), 0);
            for index in 0..count {
                let step = &pixels[index * step_bytes..][..step_bytes];
                let codes = Planes::load(lanes, layout, step).codes(lanes, layout);
                let extremes @ Extremes { value, chroma, .. } = Extremes::of(codes);
                steps[index] = Measured { value, chroma, scaled_hue: extremes.scaled_hue(codes) };
            }
            let Some(rough) = self.rough else { return u64::MAX >> (u64::BITS as usize - count) };
            for index in 0..count {
                let Measured { chroma, scaled_hue, .. } = steps[index];
                let Sorted { maybe_inside, surely_inside } = rough.sort(lanes, scaled_hue, chroma);
                let maybe = maybe_inside & chroma.above16(lanes.splat_words(self.grey));
                let surely = surely_inside & chroma.above16(lanes.splat_words(self.colored));
                shares[index].0 = shares[index].0 & maybe;
                unsettled |= u64::from((maybe ^ surely).any()) << index;
            }
            unsettled
        })
    }
}

impl<L: Lanes> Measured<L> {
    #[inline(always)]
    fn narrow(self, lanes: L, ranges: Ranges, share: Share<L>) -> Share<L> {
        let (value, chroma) = (signed_floats(lanes, self.value), signed_floats(lanes, self.chroma));
        let hue = hues(lanes, self.scaled_hue, self.chroma);
        let pixels = [
            Measures { value: value[0], chroma: chroma[0], hue: hue[0] },
            Measures { value: value[1], chroma: chroma[1], hue: hue[1] },
        ];
        let ([even, odd], scale) = (signed_floats(lanes, share.0), lanes.splat(1.0 / HIGH_WORD));
        let narrowed = ranges.narrow(lanes, 255.0 * HIGH_WORD, pixels, [even * scale, odd * scale]);
        Share::from_floats(lanes, narrowed)
    }
}
