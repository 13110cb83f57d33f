//! Each pixel's coverage, as a [`Share`], for a block of steps.

use tintpaint_scalar::Coverage;

use super::fixed::{ALL, HIGH_WORD, ROUNDING, Share, WHITE, signed_floats};
use super::hexcone::{Extremes, RoughHueTest};
use crate::Layout;
use crate::floats::ranges::{Measures, Ranges};
use crate::lanes::{Bits, Floats, Lanes, MAX_WIDTH, Words};
use crate::mask::MaskRun;
use crate::planes::{Planes, enter_for_layout, step_pixels};

#[derive(Clone, Copy, Debug)]
pub(super) struct Weights {
    strength: f32,
    ranges: Option<Ranges>,
    rough_hue: Option<RoughHueTest>,
}

impl Weights {
    pub(super) fn new(coverage: &Coverage) -> Self {
        let ranges = Ranges::new(coverage);
        let hue = ranges.and_then(|ranges| ranges.hue);
        let rough_hue = hue.map(|hue| RoughHueTest::new(hue.center, hue.falloff));
        Self { strength: coverage.strength as f32, ranges, rough_hue }
    }

    pub(super) fn are_all_full(self) -> bool {
        self.strength == 1.0 && self.ranges.is_none()
    }

    pub(super) const fn depend_on_pixels(self) -> bool {
        self.ranges.is_some()
    }

    /// What they cost beyond any share's one rounding: ranges round it again, after their own error.
    pub(super) fn error(self) -> f64 {
        self.ranges.map_or(0.0, |ranges| ROUNDING + ranges.error() * f64::from(WHITE))
    }

    /// One share for each step of `pixels`.
    pub(super) fn fill<L: Lanes>(
        self,
        lanes: L,
        layout: Layout,
        pixels: &[u8],
        mask: Option<MaskRun<'_>>,
        shares: &mut [Share<L>],
    ) {
        enter_for_layout!(lanes, layout => {
            // A white mask must give the same share as none.
            let strength = lanes.splat(self.strength * -ALL);
            let unmasked = share_of(lanes, layout, [strength; 2]);
            match mask {
                None => shares.fill(unmasked),
                Some(mask) => {
                    for (step, share) in shares.iter_mut().enumerate() {
                        let [early, late] =
                            [mask.levels(lanes, 2 * step), mask.levels(lanes, 2 * step + 1)];
                        *share = share_of(lanes, layout, [early * strength, late * strength]);
                    }
                }
            }
            let Some(ranges) = self.ranges else { return };
            let steps = pixels.chunks_exact(step_pixels::<L>() * layout.channels());
            for (step, share) in steps.zip(shares) {
                let codes = Planes::load(lanes, layout, step).codes(lanes, layout);
                *share = match self.rough_hue {
                    Some(test) if !test.may_be_near(lanes, codes) => Share::splat(lanes, 0),
                    _ => narrow(lanes, ranges, codes, *share),
                };
            }
        });
    }
}

/// From the step's first and second half, in units of 2^-15.
#[inline(always)]
fn share_of<L: Lanes>(lanes: L, layout: Layout, [early, late]: [L::Floats; 2]) -> Share<L> {
    let mut words = [0; 4 * MAX_WIDTH];
    (early + lanes.splat(0.5)).store_u16(&mut words);
    (late + lanes.splat(0.5)).store_u16(&mut words[2 * L::WIDTH..]);
    Share(lanes.splat_words(0).sub16(Planes::load_beside(lanes, layout, &words)))
}

/// The factors need a division, so they are the float path's, from measures that are exact in words.
#[inline(always)]
fn narrow<L: Lanes>(lanes: L, ranges: Ranges, codes: Words<L>, share: Share<L>) -> Share<L> {
    let extremes = Extremes::of(codes);
    let value = signed_floats(lanes, extremes.value);
    let chroma = signed_floats(lanes, extremes.chroma);
    let scaled_hue = signed_floats(lanes, extremes.scaled_hue(codes));
    let (shares, scale) = (signed_floats(lanes, share.0), lanes.splat(1.0 / HIGH_WORD));
    let [even, odd] = [
        Measures { value: value[0], chroma: chroma[0], scaled_hue: scaled_hue[0] },
        Measures { value: value[1], chroma: chroma[1], scaled_hue: scaled_hue[1] },
    ];
    let coverages = [shares[0] * scale, shares[1] * scale];
    Share::from_floats(lanes, ranges.narrow(lanes, 255.0 * HIGH_WORD, [even, odd], coverages))
}
