//! The filters that depend on luma alone.

use tintpaint_scalar::Paint;

use super::fixed::{Factor, PRODUCT, ROUNDING, Share, WHITE, level, share_word};
use super::kernel::WordKernel;
use crate::closed_form::LumaTint;
use crate::lanes::{Bits, Lanes, Words, per_channel};

/// The weights of luma are whole hundredths, so it is exact in hundredths of a code.
const HUNDREDTHS: [u16; 3] = [30, 59, 11];
const LUMA_WHITE: u16 = 255 * 100;

#[inline(always)]
fn luma<L: Lanes>(lanes: L, codes: Words<L>) -> L::Bits {
    let [r, g, b] = per_channel!(|i| codes[i].mul_low16(lanes.splat_words(HUNDREDTHS[i])));
    r.add16(g).add16(b)
}

/// The error of [`luma_level`]. Its `+ 1` adds 0.64, and the product is then cut down by less than 1.
const LUMA_ERROR: f64 = 0.64;

/// A level is 1.28 hundredths. The factor must be below 1, so this is `(2 · luma + 1) · 0.64`.
#[inline(always)]
fn luma_level<L: Lanes>(lanes: L, luma: L::Bits) -> L::Bits {
    const FACTOR: u16 = (((WHITE as u32) << 16) / (2 * LUMA_WHITE as u32)) as u16;
    (luma.shl16(1) | lanes.splat_words(1)).mul_high16(lanes.splat_words(FACTOR))
}

/// `dark + luma · (light − dark)`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Duotone {
    dark: [u16; 3],
    rises: [u16; 3],
}

impl Duotone {
    pub(super) fn new(dark: &Paint, light: &Paint) -> Self {
        let (dark, light) = (dark.rgb().to_array(), light.rgb().to_array());
        Self { dark: dark.map(level), rises: per_channel!(|i| share_word(light[i] - dark[i])) }
    }
}

impl WordKernel for Duotone {
    type Begun<L: Lanes> = L::Bits;

    /// The luma, a product whose share may be −1, and the constant.
    fn error(self) -> f64 {
        LUMA_ERROR + (PRODUCT + ROUNDING) + ROUNDING
    }

    #[inline(always)]
    fn begin<L: Lanes>(self, lanes: L, codes: Words<L>) -> Option<L::Bits> {
        Some(luma_level(lanes, luma(lanes, codes)))
    }

    #[inline(always)]
    fn finish<L: Lanes>(self, lanes: L, _: Words<L>, luma: L::Bits) -> Words<L> {
        per_channel!(
            |i| Share::splat(lanes, self.rises[i]).of(luma, lanes.splat_words(self.dark[i]))
        )
    }
}

/// The result is the grey of the pixel's luma, plus some colour. That grows with luma up to a knee,
/// where a channel reaches white, and then shrinks to nothing at white:
///
/// ```text
/// height  = luma / knee, or (1 − luma) / (1 − knee) past the knee
/// channel = luma + height · peak
/// ```
///
/// A dark paint has a steep slope, so the height comes from the exact luma and not from its level.
#[derive(Clone, Copy, Debug)]
pub(super) struct TintLuma {
    /// In hundredths of a code.
    knee: u16,
    /// From hundredths to the height, as a level.
    rising: Factor,
    falling: Factor,
    /// Each channel's distance from grey at the knee.
    peaks: [u16; 3],
}

impl TintLuma {
    pub(super) fn new(paint: &Paint) -> Self {
        let LumaTint { offsets, headroom } = LumaTint::new(paint);
        // Where `luma` and `(1 − luma) · headroom` cross.
        let knee = headroom / (1.0 + headroom);
        // A side that is less than a hundredth wide holds only black or white, whose height is 0.
        let slope =
            |width: f64| Factor::new(f64::from(WHITE) / (f64::from(LUMA_WHITE) * width).max(1.0));
        Self {
            knee: (knee * f64::from(LUMA_WHITE)) as u16,
            rising: slope(knee),
            falling: slope(1.0 - knee),
            peaks: offsets.map(|offset| share_word(offset * knee)),
        }
    }
}

impl WordKernel for TintLuma {
    type Begun<L: Lanes> = L::Bits;

    /// The grey, the height's [`Factor`], and the product.
    fn error(self) -> f64 {
        LUMA_ERROR + 1.0 + PRODUCT
    }

    #[inline(always)]
    fn begin<L: Lanes>(self, lanes: L, codes: Words<L>) -> Option<L::Bits> {
        Some(luma(lanes, codes))
    }

    #[inline(always)]
    fn finish<L: Lanes>(self, lanes: L, _: Words<L>, luma: L::Bits) -> Words<L> {
        let past_knee = luma.above16(lanes.splat_words(self.knee));
        let height = past_knee.select8(
            self.falling.splat(lanes).times(lanes.splat_words(LUMA_WHITE).sub16(luma)),
            self.rising.splat(lanes).times(luma),
        );
        let grey = luma_level(lanes, luma);
        per_channel!(|i| Share::splat(lanes, self.peaks[i]).of(height, grey))
    }
}
