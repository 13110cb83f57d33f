//! Each pixel's coverage, as a [`Share`].

use tintpaint_scalar::Coverage;

use super::fixed::{ALL, Share};
use super::pipeline::Shares;
use super::ranges::WordRanges;
use crate::Layout;
use crate::lanes::{Bits, Floats, Lanes, MAX_WIDTH};
use crate::mask::MaskRun;
use crate::planes::{Planes, enter_for_layout};

#[derive(Clone, Copy, Debug)]
pub(super) struct Weights {
    full: bool,
    /// In units of 2^-15.
    strength: f32,
    ranges: Option<WordRanges>,
}

impl Weights {
    pub(super) fn new(coverage: &Coverage) -> Self {
        Self {
            full: coverage.is_full(),
            strength: coverage.strength as f32 * -ALL,
            ranges: WordRanges::new(coverage),
        }
    }

    /// What they cost beyond the one rounding of any share.
    pub(super) fn error(self) -> f64 {
        self.ranges.map_or(0.0, WordRanges::error)
    }

    /// The coverage where there is no mask, if it needs no block to be filled.
    pub(super) fn everywhere<'a, L: Lanes>(self, lanes: L) -> Option<Shares<'a, L>> {
        // Rounded as it is under a white mask.
        let rounded = (self.strength + 0.5) as u16;
        if self.full {
            Some(Shares::Full)
        } else if self.ranges.is_none() && rounded < -ALL as u16 {
            Some(Shares::Even(Share::splat(lanes, rounded.wrapping_neg())))
        } else {
            // A strength that only rounds to 1 goes here too, to get the exact codes that it would
            // get under a white mask.
            None
        }
    }

    /// One share for each step of `pixels`, which are a block at most.
    pub(super) fn fill<L: Lanes>(
        self,
        lanes: L,
        layout: Layout,
        pixels: &[u8],
        mask: Option<MaskRun<'_>>,
        shares: &mut [Share<L>],
    ) {
        read_mask(lanes, layout, mask, self.strength, shares);
        if let Some(ranges) = self.ranges {
            ranges.narrow(lanes, layout, pixels, shares);
        }
    }
}

fn read_mask<L: Lanes>(
    lanes: L,
    layout: Layout,
    mask: Option<MaskRun<'_>>,
    strength: f32,
    shares: &mut [Share<L>],
) {
    enter_for_layout!(lanes, layout => {
        let strength = lanes.splat(strength);
        let Some(mask) = mask else { return shares.fill(share_of(lanes, layout, [strength; 2])) };
        for (step, share) in shares.iter_mut().enumerate() {
            let [early, late] = [mask.coverages(lanes, 2 * step), mask.coverages(lanes, 2 * step + 1)];
            *share = share_of(lanes, layout, [early * strength, late * strength]);
        }
    });
}

/// From the step's first and second half, in units of 2^-15.
#[inline(always)]
fn share_of<L: Lanes>(lanes: L, layout: Layout, [early, late]: [L::Floats; 2]) -> Share<L> {
    let mut words = [0; 4 * MAX_WIDTH];
    (early + lanes.splat(0.5)).store_u16(&mut words);
    (late + lanes.splat(0.5)).store_u16(&mut words[2 * L::WIDTH..]);
    Share(lanes.splat_words(0).sub16(Planes::load_beside(lanes, layout, &words)))
}
