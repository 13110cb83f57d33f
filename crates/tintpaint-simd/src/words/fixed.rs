//! Fixed-point arithmetic in 16-bit words.

use crate::lanes::{Bits, Floats, Lanes};

/// A factor with sixteen bits on each side of the point. The whole part wraps, so it may be negative.
#[derive(Clone, Copy, Debug)]
pub(super) struct Factor {
    whole: u16,
    fraction: u16,
}

impl Factor {
    pub(super) fn new(factor: f64) -> Self {
        let fixed = (factor * 65536.0).round() as i64;
        Self { whole: (fixed >> 16) as u16, fraction: fixed as u16 }
    }

    #[inline(always)]
    pub(super) fn splat<L: Lanes>(self, lanes: L) -> [L::Bits; 2] {
        [lanes.splat_words(self.fraction), lanes.splat_words(self.whole)]
    }
}

/// Unsigned `words` times factors given as their fractions and whole parts, rounded down.
#[inline(always)]
pub(super) fn scale<B: Bits>(words: B, [fraction, whole]: [B; 2]) -> B {
    words.mul_low16(whole).add16(words.mul_high16(fraction))
}

/// The even and the odd signed words as floats, each 2^16 times too large.
#[inline(always)]
pub(super) fn to_floats<L: Lanes>(lanes: L, words: L::Bits) -> [L::Floats; 2] {
    [words.shl32(16).to_floats(), (words & lanes.splat_bits(0xFFFF_0000)).to_floats()]
}

/// The quotients of the even and of the odd words, each as the bits of a float 2^16 times too large.
#[inline(always)]
pub(super) fn divide<L: Lanes>(
    lanes: L,
    numerators: L::Bits,
    denominators: L::Bits,
) -> [L::Bits; 2] {
    let [even, odd] = to_floats(lanes, numerators);
    [
        (even / (denominators & lanes.splat_bits(0xFFFF)).to_floats()).as_bits(),
        (odd / denominators.shr32(16).to_floats()).as_bits(),
    ]
}

/// `level`, with white at 1, in codes with `fraction` bits after the point. Negatives wrap.
pub(super) fn to_fixed(level: f64, fraction: u32) -> u16 {
    (level * f64::from(255 << fraction)).round() as i32 as u16
}
