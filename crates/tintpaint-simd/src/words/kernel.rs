//! What every fixed-point kernel is.

use crate::lanes::{Lanes, Words};

pub(super) trait WordKernel: Copy {
    /// What `begin` hands to `finish`.
    type Begun<L: Lanes>: Copy;

    /// The most that a level from `finish` can be off, in units. Each kernel derives its own.
    fn error(self) -> f64;

    /// The first half of the work, with any division, from 8-bit codes. `None` if no pixel changes.
    fn begin<L: Lanes>(self, lanes: L, codes: Words<L>) -> Option<Self::Begun<L>>;

    /// The rest of the work, which gives levels.
    fn finish<L: Lanes>(self, lanes: L, codes: Words<L>, begun: Self::Begun<L>) -> Words<L>;

    /// The correctly rounded codes, if another path gives those to pixels that are covered fully.
    #[inline(always)]
    fn exact_codes<L: Lanes>(self, _lanes: L, _codes: Words<L>) -> Option<Words<L>> {
        None
    }
}
