//! `Recolor` has roots and divisions, so it is the float path's kernel, fed straight from the codes.

use super::fixed::{HIGH_WORD, ROUNDING, UNITS_PER_CODE, WHITE, signed_floats, to_words};
use super::kernel::WordKernel;
use crate::floats::recolor::{Recolor, Split};
use crate::lanes::{Color, Lanes, Words, per_channel};

impl WordKernel for Recolor {
    type Begun<L: Lanes> = [Split<L>; 2];

    /// Ten times what floats are promised, for the steep end of a ramp, and the rounding to a level.
    fn error(self) -> f64 {
        1e-4 * f64::from(WHITE) + ROUNDING
    }

    #[inline(always)]
    fn begin<L: Lanes>(self, lanes: L, codes: Words<L>) -> Option<[Split<L>; 2]> {
        let [even, odd] = levels(lanes, codes);
        Some([self.split(lanes, WHITE.into(), even), self.split(lanes, WHITE.into(), odd)])
    }

    #[inline(always)]
    fn finish<L: Lanes>(self, lanes: L, codes: Words<L>, splits: [Split<L>; 2]) -> Words<L> {
        let [even, odd] = levels(lanes, codes);
        let even = self.shade(lanes, WHITE.into(), even, splits[0]);
        let odd = self.shade(lanes, WHITE.into(), odd, splits[1]);
        per_channel!(|i| to_words(lanes, [even[i], odd[i]]))
    }
}

/// The even pixels and the odd ones.
#[inline(always)]
fn levels<L: Lanes>(lanes: L, codes: Words<L>) -> [Color<L>; 2] {
    let to_level = lanes.splat(f32::from(UNITS_PER_CODE) / HIGH_WORD);
    let floats = per_channel!(|i| signed_floats(lanes, codes[i]));
    [per_channel!(|i| floats[i][0] * to_level), per_channel!(|i| floats[i][1] * to_level)]
}
