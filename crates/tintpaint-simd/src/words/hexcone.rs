//! Hexcone geometry on whole codes, where it is exact.

use crate::floats::hexcone::HueFalloff;
use crate::lanes::{Bits, Lanes, Words};

/// The largest and the smallest channel, and their difference.
#[derive(Clone, Copy)]
pub(super) struct Extremes<B> {
    pub(super) value: B,
    pub(super) whiteness: B,
    pub(super) chroma: B,
}

impl<B: Bits> Extremes<B> {
    #[inline(always)]
    pub(super) fn of([r, g, b]: [B; 3]) -> Self {
        let (value, whiteness) = (r.max16(g).max16(b), r.min16(g).min16(b));
        Self { value, whiteness, chroma: value.sub16(whiteness) }
    }

    /// Hue in sextants times chroma, from −765 to 765, as
    /// [in floats](crate::floats::hexcone::Extremes::scaled_hue).
    #[inline(always)]
    pub(super) fn scaled_hue(self, [r, g, b]: [B; 3]) -> B {
        let from_red = self.chroma.sub16(r).add16(g).add16(b).sub16(self.whiteness);
        // Where the comparison is all ones, this inverts the bits and adds 1, which negates.
        let negative = b.above16(g);
        (from_red ^ negative).sub16(negative)
    }
}

/// Sees without a division that a whole step of pixels is far from a hue, as most of a picture is.
///
/// It tests the [`nearness`](crate::floats::hexcone::nearness) with both sides multiplied by the
/// chroma and by `SCALE`.
#[derive(Clone, Copy, Debug)]
pub(super) struct RoughHueTest {
    center: u16,
    edge: u16,
}

impl RoughHueTest {
    /// The largest power of two for which six sextants of a chroma of 255 fit a signed word.
    const SCALE: u16 = 16;

    /// `center` is in sextants.
    pub(super) fn new(center: f32, falloff: HueFalloff) -> Self {
        let (center, edge) =
            (center * f32::from(Self::SCALE), falloff.edge * f32::from(Self::SCALE));
        // The edge moves out by more than the centre is rounded, so no pixel in range is missed.
        let edge = (edge - (center - center.round()).abs()).floor() - 1.0;
        Self { center: center.round() as i16 as u16, edge: edge as i16 as u16 }
    }

    #[inline(always)]
    pub(super) fn may_be_near<L: Lanes>(self, lanes: L, codes: Words<L>) -> bool {
        let extremes = Extremes::of(codes);
        let (hue, chroma) =
            (extremes.scaled_hue(codes).shl16(Self::SCALE.ilog2()), extremes.chroma);
        let apart = hue.sub16(chroma.mul_low16(lanes.splat_words(self.center))).abs16();
        let nearness = apart.sub16(chroma.mul_low16(lanes.splat_words(3 * Self::SCALE))).abs16();
        nearness.above16(chroma.mul_low16(lanes.splat_words(self.edge))).any()
    }
}
