//! `Recolor` has roots and divisions, so it is the float path's kernel, fed straight from the codes.

use super::fixed::{HIGH_WORD, ROUNDING, UNITS_PER_CODE, WHITE, signed_floats, to_words};
use super::kernel::WordKernel;
use crate::floats::kernel::Kernel;
use crate::floats::recolor::Recolor;
use crate::lanes::{Color, Lanes, Words, per_channel};

impl WordKernel for Recolor {
    type Begun<L: Lanes> = [Color<L>; 2];

    /// Ten times what floats are promised, for the steep end of a ramp, and the rounding to a level.
    fn error(self) -> f64 {
        1e-4 * f64::from(WHITE) + ROUNDING
    }

    #[inline(always)]
    fn begin<L: Lanes>(self, lanes: L, codes: Words<L>) -> Option<[Color<L>; 2]> {
        let to_level = lanes.splat(f32::from(UNITS_PER_CODE) / HIGH_WORD);
        let floats = per_channel!(|i| signed_floats(lanes, codes[i]));
        let even = self.apply(lanes, WHITE.into(), per_channel!(|i| floats[i][0] * to_level));
        let odd = self.apply(lanes, WHITE.into(), per_channel!(|i| floats[i][1] * to_level));
        Some([even, odd])
    }

    #[inline(always)]
    fn finish<L: Lanes>(self, lanes: L, _: Words<L>, [even, odd]: [Color<L>; 2]) -> Words<L> {
        per_channel!(|i| to_words(lanes, [even[i], odd[i]]))
    }
}
