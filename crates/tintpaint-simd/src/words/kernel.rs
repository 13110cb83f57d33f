//! What every fixed-point kernel is, and the step that most of them start with.

use crate::lanes::{Bits, Lanes};

pub(super) type Words<L> = [<L as Lanes>::Bits; 3];

pub(super) trait WordKernel: Copy {
    /// Bits after the point in the result.
    const FRACTION: u32;

    /// Starts the work, for `finish` to go on from. `None` if no pixel changes.
    #[inline(always)]
    fn begin<L: Lanes>(self, _lanes: L, codes: Words<L>) -> Option<Words<L>> {
        Some(codes)
    }

    /// From codes to fixed point, ready to be cut down to codes.
    fn finish<L: Lanes>(self, lanes: L, codes: Words<L>, begun: Words<L>) -> Words<L>;
}

/// The tallest and the shortest channel, and their difference.
#[inline(always)]
pub(super) fn bars<B: Bits>([r, g, b]: [B; 3]) -> [B; 3] {
    let (value, whiteness) = (r.max16(g).max16(b), r.min16(g).min16(b));
    [value, whiteness, value.sub16(whiteness)]
}
