//! Adding whiteness or blackness, which moves the shortest or the tallest channel, and the others
//! in proportion. Adding can reach grey and taking away cannot, so each has its own kernel.

use super::fixed::{divide, scale, to_fixed};
use super::kernel::{WordKernel, Words, bars};
use crate::lanes::{Bits, Floats, Lanes, per_channel, transpose};

const FRACTION: u32 = 6;
const WHITE: u16 = 255 << FRACTION;

/// Adds whiteness and blackness.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Squeeze {
    whiteness: u16,
    blackness: u16,
}

impl Squeeze {
    /// One amount must be above 0. It stays so, which keeps every quotient below 1.
    pub(super) fn new(whiteness: f64, blackness: f64) -> Self {
        let fixed = |amount: f64| to_fixed(amount, FRACTION).max(u16::from(amount > 0.0));
        Self { whiteness: fixed(whiteness), blackness: fixed(blackness) }
    }
}

impl WordKernel for Squeeze {
    const FRACTION: u32 = FRACTION;

    #[inline(always)]
    fn begin<L: Lanes>(self, lanes: L, codes: Words<L>) -> Option<Words<L>> {
        let [value, whiteness, chroma] = bars(codes);
        let low = whiteness
            .shl16(6)
            .add16(lanes.splat_words(self.whiteness))
            .min16(lanes.splat_words(WHITE));
        let high = value.shl16(6).sub_saturating16(lanes.splat_words(self.blackness));
        let (room, colorful) = (high.sub16(low), high.above16(low));

        // A pixel needs either the share of chroma left or the grey W / (W + B): one division.
        let [even, odd] = divide(
            lanes,
            colorful.select8(room, low),
            colorful.select8(chroma.shl16(6), lanes.splat_words(WHITE + 1).sub16(room)),
        );
        // A floor of −1 marks the greys.
        Some([even, odd, colorful.select8(low, lanes.splat_words(u16::MAX))])
    }

    #[inline(always)]
    fn finish<L: Lanes>(self, lanes: L, codes: Words<L>, [even, odd, low]: Words<L>) -> Words<L> {
        let quotient = even.as_floats().truncate() | odd.as_floats().truncate().shl32(16);
        let (zero, [_, whiteness, _]) = (lanes.splat_words(0), bars(codes));
        let grey = zero.above16(low);
        let floor = grey.select8(quotient.mul_high16(lanes.splat_words(WHITE + 1)), low);
        let (floor, share) = (floor.add16(lanes.splat_words(32 + 1)), grey.select8(zero, quotient));
        per_channel!(|i| floor.add16(codes[i].sub16(whiteness).shl16(6).mul_high16(share)))
    }
}

/// Takes whiteness and blackness away.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stretch {
    whiteness: u16,
    blackness: u16,
}

impl Stretch {
    pub(super) fn new(whiteness: f64, blackness: f64) -> Self {
        Self { whiteness: to_fixed(whiteness, FRACTION), blackness: to_fixed(blackness, FRACTION) }
    }
}

impl WordKernel for Stretch {
    const FRACTION: u32 = FRACTION;

    #[inline(always)]
    fn begin<L: Lanes>(self, lanes: L, codes: Words<L>) -> Option<Words<L>> {
        let [value, whiteness, chroma] = bars(codes);
        let low = whiteness.shl16(6).sub_saturating16(lanes.splat_words(self.whiteness));
        let high =
            value.shl16(6).add16(lanes.splat_words(self.blackness)).min16(lanes.splat_words(WHITE));
        let [even, odd] = divide(lanes, high.sub16(low), chroma.max16(lanes.splat_words(1)));
        Some([even, odd, chroma.above16(lanes.splat_words(0)).select8(low, high)])
    }

    #[inline(always)]
    fn finish<L: Lanes>(self, lanes: L, codes: Words<L>, [even, odd, low]: Words<L>) -> Words<L> {
        let stretch = transpose(lanes, [even.as_floats().truncate(), odd.as_floats().truncate()]);
        let (floor, [_, whiteness, _]) = (low.add16(lanes.splat_words(32 + 1)), bars(codes));
        per_channel!(|i| floor.add16(scale(codes[i].sub16(whiteness), stretch)))
    }
}
