//! Tint, whiten, blacken and fill, where a coverage or an earlier filter needs their fractions.

use super::fixed::{FRACTION, PRODUCT, ROUNDING, Share, level, share_word};
use super::hexcone::Extremes;
use super::kernel::WordKernel;
use crate::bytes::BytePlan;
use crate::closed_form::{Affine, Input};
use crate::lanes::{Bits, Lanes, Words, per_channel};

/// `gain · x + lift` for each channel.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slopes {
    gains: [u16; 3],
    lifts: [u16; 3],
}

impl Slopes {
    /// A product and a constant. No gain is above 1, so an error in `x` does not grow.
    pub(super) const ERROR: f64 = PRODUCT + ROUNDING;

    pub(super) fn new(affine: &Affine) -> Self {
        Self { gains: affine.gains.map(share_word), lifts: affine.lifts.map(level) }
    }

    #[inline(always)]
    pub(super) fn apply<L: Lanes>(self, lanes: L, levels: Words<L>) -> Words<L> {
        per_channel!(
            |i| Share::splat(lanes, self.gains[i]).of(levels[i], lanes.splat_words(self.lifts[i]))
        )
    }
}

/// A whole chain of those filters.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lines {
    pub(super) slopes: Slopes,
    pub(super) exact: BytePlan,
}

impl Lines {
    #[inline(always)]
    fn inputs<L: Lanes>(self, codes: Words<L>) -> Words<L> {
        if self.exact.input == Input::Value { [Extremes::of(codes).value; 3] } else { codes }
    }
}

impl WordKernel for Lines {
    type Begun<L: Lanes> = Words<L>;

    fn error(self) -> f64 {
        Slopes::ERROR
    }

    #[inline(always)]
    fn begin<L: Lanes>(self, lanes: L, codes: Words<L>) -> Option<Words<L>> {
        let levels = per_channel!(|i| codes[i].shl16(FRACTION));
        Some(self.slopes.apply(lanes, self.inputs::<L>(levels)))
    }

    #[inline(always)]
    fn finish<L: Lanes>(self, _: L, _: Words<L>, levels: Words<L>) -> Words<L> {
        levels
    }

    #[inline(always)]
    fn exact_codes<L: Lanes>(self, lanes: L, codes: Words<L>) -> Option<Words<L>> {
        let inputs = self.inputs::<L>(codes);
        Some(per_channel!(|i| self.exact.lines[i].apply(lanes, inputs[i])))
    }
}
