//! The vector operations that every kernel is written against.
//!
//! Each back end gives these the same meaning, bit for bit: no fused multiply-add, no approximate
//! reciprocal. That is why all back ends give the same bytes.
//!
//! Code that is generic over [`Lanes`] must be `#[inline(always)]` all the way from
//! [`Lanes::enter`], closures included. What is not inlined there is compiled without the back
//! end's instructions: still right, but many times slower.

use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Sub};

#[cfg(target_arch = "x86_64")]
pub(crate) mod avx2;
#[cfg(target_arch = "x86_64")]
pub(crate) mod avx512;
pub(crate) mod portable;
#[cfg(target_arch = "x86_64")]
mod x86;

/// The largest [`Lanes::WIDTH`].
pub(crate) const MAX_WIDTH: usize = 16;

/// A back end. A value exists only if the CPU has the instructions, and so does any vector.
///
/// Loads and stores use the start of the slice they are given, and panic if it is too short.
pub(crate) trait Lanes: Copy + Send + Sync {
    /// 32-bit lanes per vector.
    const WIDTH: usize;
    /// Bytes per vector.
    const BYTES: usize = 4 * Self::WIDTH;
    type Floats: Floats<Bits = Self::Bits>;
    type Bits: Bits<Floats = Self::Floats>;

    /// Runs `work` in a function compiled for this back end.
    fn enter<R>(self, work: impl FnOnce() -> R) -> R;

    fn splat_bits(self, lane: u32) -> Self::Bits;
    fn load(self, bytes: &[u8]) -> Self::Bits;
    /// One `u8` into each lane.
    fn load_u8(self, bytes: &[u8]) -> Self::Bits;
    /// One `u16` into each lane.
    fn load_u16(self, bytes: &[u8]) -> Self::Bits;
    /// Three bytes into the low end of each lane. The top byte is unspecified.
    fn load_triples(self, bytes: &[u8]) -> Self::Bits;
    /// One triple per 16-bit word: their first two bytes in one vector, and their third in another.
    /// The order of the words is the back end's own, which [`Bits::store_split_triples`] undoes.
    fn load_split_triples(self, bytes: &[u8]) -> [Self::Bits; 2];
    /// Three vectors, with each byte replaced by the largest of its triple. Each comes as its even
    /// bytes and its odd bytes, one per word.
    fn load_largest_of_triples(self, bytes: &[u8]) -> [[Self::Bits; 2]; 3];

    #[inline(always)]
    fn splat_words(self, word: u16) -> Self::Bits {
        self.splat_bits(u32::from(word) * 0x0001_0001)
    }

    #[inline(always)]
    fn splat(self, lane: f32) -> Self::Floats {
        self.splat_bits(lane.to_bits()).as_floats()
    }
}

/// Lanes of `f32`.
pub(crate) trait Floats:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    type Bits: Bits<Floats = Self>;

    /// `self < other ? self : other`, also for NaN and signed zeros.
    fn min(self, other: Self) -> Self;
    /// `self > other ? self : other`, also for NaN and signed zeros.
    fn max(self, other: Self) -> Self;
    fn abs(self) -> Self;
    /// `self < limit ? then : otherwise`.
    fn if_below(self, limit: Self, then: Self, otherwise: Self) -> Self;
    fn as_bits(self) -> Self::Bits;
    /// To 32-bit lanes. Magnitudes must be below 2^31.
    fn truncate(self) -> Self::Bits;

    /// Truncates and saturates to bytes 0, 1 and 2 of each lane; byte 3 is 0. Magnitudes must be
    /// below 2^31.
    fn pack_u8(channels: [Self; 3]) -> Self::Bits;
    /// Truncates and saturates each lane to a `u16`. Magnitudes must be below 2^31.
    fn store_u16(self, bytes: &mut [u8]);

    /// From consecutive triples to one vector per member.
    fn deinterleave3(vectors: [Self; 3]) -> [Self; 3];
    fn interleave3(vectors: [Self; 3]) -> [Self; 3];
    fn deinterleave4(vectors: [Self; 4]) -> [Self; 4];
    fn interleave4(vectors: [Self; 4]) -> [Self; 4];

    /// NaN becomes `low`.
    #[inline(always)]
    fn clamp(self, low: Self, high: Self) -> Self {
        self.max(low).min(high)
    }
}

/// A vector of bits, which each operation reads as unsigned lanes of the size in its name.
pub(crate) trait Bits:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self>
{
    type Floats: Floats<Bits = Self>;

    fn max8(self, other: Self) -> Self;
    /// `then` where this byte is 0xFF, `otherwise` where it is 0.
    fn select8(self, then: Self, otherwise: Self) -> Self;
    fn add16(self, other: Self) -> Self;
    fn sub16(self, other: Self) -> Self;
    /// Stops at 0.
    fn sub_saturating16(self, other: Self) -> Self;
    /// These four read their words as signed. `above16` gives all ones where it holds.
    fn min16(self, other: Self) -> Self;
    fn max16(self, other: Self) -> Self;
    fn abs16(self) -> Self;
    fn above16(self, other: Self) -> Self;
    /// Whether a comparison held anywhere.
    fn any(self) -> bool;
    fn mul_low16(self, other: Self) -> Self;
    /// The upper half of each product.
    fn mul_high16(self, other: Self) -> Self;
    fn shl16(self, count: u32) -> Self;
    fn shr16(self, count: u32) -> Self;
    fn shl32(self, count: u32) -> Self;
    fn shr32(self, count: u32) -> Self;

    /// Converts signed 32-bit lanes.
    fn to_floats(self) -> Self::Floats;
    fn as_floats(self) -> Self::Floats;

    fn store(self, bytes: &mut [u8]);
    /// Stores the low three bytes of each 32-bit lane.
    fn store_triples(self, bytes: &mut [u8]);
    /// Undoes [`Lanes::load_split_triples`]. The second vector's words must be below 256.
    fn store_split_triples(parts: [Self; 2], bytes: &mut [u8]);
}

/// One vector each of red, green and blue.
pub(crate) type Color<L> = [<L as Lanes>::Floats; 3];

/// `array::from_fn` for three channels, without the closure that might not be inlined.
macro_rules! per_channel {
    (|$index:ident| $value:expr) => {
        [
            {
                let $index = 0;
                $value
            },
            {
                let $index = 1;
                $value
            },
            {
                let $index = 2;
                $value
            },
        ]
    };
}
pub(crate) use per_channel;

/// The low words of both vectors' 32-bit lanes, and their high words. It is its own inverse.
#[inline(always)]
pub(crate) fn transpose<L: Lanes>(lanes: L, [a, b]: [L::Bits; 2]) -> [L::Bits; 2] {
    let low_words = lanes.splat_bits(0xFFFF);
    [low_words.select8(a, b.shl32(16)), low_words.select8(a.shr32(16), b)]
}

/// Asks for the memory that lies a fixed distance past `bytes`, whose length should be a constant.
///
/// Hardware prefetchers stop at page ends, which leaves a large buffer bound by latency.
#[inline(always)]
pub(crate) fn prefetch_past(bytes: &[u8]) {
    #[cfg(target_arch = "x86_64")]
    for line in 0..bytes.len().div_ceil(64) {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        const DISTANCE: usize = 4096;
        #[expect(unsafe_code, reason = "the standard library has no safe prefetch")]
        // SAFETY: every x86-64 CPU has the instruction, and it does not fault on any address.
        unsafe {
            _mm_prefetch::<_MM_HINT_T0>(bytes.as_ptr().wrapping_add(DISTANCE + 64 * line).cast());
        }
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = bytes;
}
