//! Hexcone geometry on whole codes, where it is exact.

use super::fixed::signed_floats;
use crate::floats::hexcone::HueFalloff;
use crate::lanes::{Bits, Lanes};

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

/// The hues of the even and the odd words, in sextants. A grey's is NaN, to which no hue is near.
#[inline(always)]
pub(super) fn hues<L: Lanes>(lanes: L, scaled_hue: L::Bits, chroma: L::Bits) -> [L::Floats; 2] {
    let (scaled, chroma) = (signed_floats(lanes, scaled_hue), signed_floats(lanes, chroma));
    [scaled[0] / chroma[0], scaled[1] / chroma[1]]
}

/// Sees without a division that a pixel is well outside a range of hues, or well inside. Most of a
/// picture is one or the other.
///
/// It compares the [`nearness`](crate::floats::hexcone::nearness) with the ends of the falloff, with
/// both sides multiplied by the chroma and by `SCALE`.
#[derive(Clone, Copy, Debug)]
pub(super) struct RoughHues {
    center: u16,
    outer: u16,
    inner: u16,
}

/// All ones in the words of which each is true.
pub(super) struct Sorted<B> {
    pub(super) maybe_inside: B,
    pub(super) surely_inside: B,
}

impl RoughHues {
    /// The largest power of two for which six sextants of a chroma of 255 fit a signed word.
    const SCALE: u16 = 16;

    /// `center` is in sextants.
    pub(super) fn new(center: f32, falloff: HueFalloff) -> Self {
        let scale = f32::from(Self::SCALE);
        let rounded = (center * scale).round();
        // Each end moves away by more than the centre did, and by far more than floats err.
        let margin = (center * scale - rounded).abs() + 0.001;
        let [outer, inner] = falloff.ends();
        let word = |whole: f32| whole as i16 as u16;
        Self {
            center: word(rounded),
            outer: word((outer * scale - margin).floor()),
            inner: word((inner * scale + margin).ceil()),
        }
    }

    #[inline(always)]
    pub(super) fn sort<L: Lanes>(
        self,
        lanes: L,
        scaled_hue: L::Bits,
        chroma: L::Bits,
    ) -> Sorted<L::Bits> {
        let hue = scaled_hue.shl16(Self::SCALE.ilog2());
        let apart = hue.sub16(chroma.mul_low16(lanes.splat_words(self.center))).abs16();
        let nearness = apart.sub16(chroma.mul_low16(lanes.splat_words(3 * Self::SCALE))).abs16();
        Sorted {
            maybe_inside: nearness.above16(chroma.mul_low16(lanes.splat_words(self.outer))),
            surely_inside: nearness.above16(chroma.mul_low16(lanes.splat_words(self.inner))),
        }
    }
}
