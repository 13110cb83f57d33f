//! What the AVX2 and AVX-512 back ends share.
//!
//! Both shuffle bytes only within blocks of 128 bits, and three-byte pixels straddle blocks.

use super::Bits;

/// For each byte of a block, which byte of that block it gets. [`NONE`] gives 0.
pub(super) type Order = [u8; 16];
pub(super) const NONE: u8 = 0xFF;

/// Four packed triples spread over four lanes, and back.
pub(super) const SPREAD_TRIPLES: Order =
    [0, 1, 2, NONE, 3, 4, 5, NONE, 6, 7, 8, NONE, 9, 10, 11, NONE];
pub(super) const SPREAD_LATE_TRIPLES: Order =
    [4, 5, 6, NONE, 7, 8, 9, NONE, 10, 11, 12, NONE, 13, 14, 15, NONE];
pub(super) const PACK_TRIPLES: Order =
    [0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, NONE, NONE, NONE, NONE];
/// Three runs of four bytes become bytes 0, 1 and 2 of four lanes.
pub(super) const ZIP_RUNS: Order = [0, 4, 8, NONE, 1, 5, 9, NONE, 2, 6, 10, NONE, 3, 7, 11, NONE];
/// Two runs of four words become the low and the high words of four lanes.
pub(super) const ZIP_WORDS: Order = [0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15];

/// A vector as a row of 128-bit blocks.
pub(super) trait Blocks: Bits {
    /// The same bytes in every block.
    fn repeat(self, block: Order) -> Self;
    fn shuffle(self, orders: Self) -> Self;
    /// The same shuffle in every block. It is hidden from the compiler, which would merge it with its
    /// neighbours and then need up to three times as many.
    fn reorder(self, order: Order) -> Self;
    /// In each block, the first half of `self` and then that of `other`.
    fn first_halves(self, other: Self) -> Self;
    fn second_halves(self, other: Self) -> Self;
    /// In each block, the signed lanes of `self` and then of `other`, saturated to unsigned words.
    fn pack_words(self, other: Self) -> Self;
    /// For each block, stores 12 bytes of the first vector and then 12 of the second. The first
    /// must have its last four again after them.
    fn store_twelves(vectors: [Self; 2], bytes: &mut [u8]);
}

/// [`load_split_triples`](super::Lanes::load_split_triples) from 24 bytes per block: their first 16 and their last 16.
#[inline(always)]
pub(super) fn split_triples<B: Blocks, const SIZE: usize>(early: B, late: B) -> [B; 2] {
    // Each gives 12 of the bytes. Those of `late` start at its fifth.
    let early = early.reorder(const { split_order(SIZE, 0) });
    let late = late.reorder(const { split_order(SIZE, 4) });
    [early.first_halves(late), early.second_halves(late)]
}

/// Gives each of 12 bytes of triples, from `start` on, its place: the first two samples go to the
/// triple's lane in the block's first half, and the third to its lane in the second half.
const fn split_order(size: usize, start: usize) -> Order {
    let (mut order, mut byte) = ([NONE; 16], 0);
    while byte < 12 {
        let (lane, within) = (byte / (3 * size) * 2 * size, byte % (3 * size));
        let place = if within < 2 * size { lane + within } else { 8 + lane + within - 2 * size };
        order[place] = (start + byte) as u8;
        byte += 1;
    }
    order
}

/// [`Bits::store_split_triples`].
#[inline(always)]
pub(super) fn store_split_triples<B: Blocks>([front, back]: [B; 2], bytes: &mut [u8]) {
    const ORDER: Order = [0, 1, 8, 2, 3, 10, 4, 5, 12, 6, 7, 14, 12, 6, 7, 14];
    let (early, late) = (front.first_halves(back), front.second_halves(back));
    B::store_twelves([early.reorder(ORDER), late.reorder(ORDER)], bytes);
}

/// [`Floats::store_u16_triples`](super::Floats::store_u16_triples), from signed lanes.
#[inline(always)]
pub(super) fn store_u16_triples<B: Blocks>([a, b, c]: [B; 3], bytes: &mut [u8]) {
    // Each block has two words of `a`, two of `b`, and all four of `c`.
    const EARLY: Order = [0, 1, 4, 5, 8, 9, 2, 3, 6, 7, 10, 11, 6, 7, 10, 11];
    const LATE: Order = [0, 1, 4, 5, 12, 13, 2, 3, 6, 7, 14, 15, NONE, NONE, NONE, NONE];
    let (early, late) = (a.first_halves(b).pack_words(c), a.second_halves(b).pack_words(c));
    B::store_twelves([early.reorder(EARLY), late.reorder(LATE)], bytes);
}

/// Implements operators or methods that are one two-operand x86 intrinsic each.
macro_rules! intrinsics {
    ($vector:ident: $($operator:ident::$method:ident => $intrinsic:ident),+) => {$(
        impl std::ops::$operator for $vector {
            type Output = Self;
            $crate::lanes::x86::intrinsics!($method => $intrinsic);
        }
    )+};
    ($($method:ident => $intrinsic:ident),+) => {$(
        #[inline(always)]
        fn $method(self, other: Self) -> Self {
            // SAFETY: the vector exists, so the CPU has its instructions.
            Self(unsafe { $intrinsic(self.0, other.0) })
        }
    )+};
}
pub(super) use intrinsics;

/// The same for methods that are one intrinsic of one operand.
macro_rules! unary {
    ($($method:ident -> $result:ident => $intrinsic:ident),+) => {$(
        #[inline(always)]
        fn $method(self) -> $result {
            // SAFETY: the vector exists, so the CPU has its instructions.
            $result(unsafe { $intrinsic(self.0) })
        }
    )+};
}
pub(super) use unary;

/// Implements shift methods from the x86 intrinsics that take their count in a register. The
/// counts are constants after inlining, so the compiler emits the immediate forms.
macro_rules! shifts {
    ($($method:ident => $intrinsic:ident),+) => {$(
        #[inline(always)]
        fn $method(self, count: u32) -> Self {
            // SAFETY: the vector exists, so the CPU has its instructions.
            Self(unsafe { $intrinsic(self.0, _mm_cvtsi32_si128(count as i32)) })
        }
    )+};
}
pub(super) use shifts;

/// Defines a function that is one two-operand instruction, which the compiler cannot rewrite.
macro_rules! opaque {
    ($name:ident$(<$immediate:ident>)? => $instruction:literal, $vector:ty, $register:ident, $features:literal) => {
        #[inline]
        #[target_feature(enable = $features)]
        fn $name$(<const $immediate: i32>)?(a: $vector, b: $vector) -> $vector {
            let result;
            // SAFETY: one instruction of the enabled set, on registers alone.
            unsafe {
                std::arch::asm!(
                    concat!($instruction, " {}, {}, {}" $(, ", {", stringify!($immediate), "}")?),
                    lateout($register) result,
                    in($register) a,
                    in($register) b,
                    $($immediate = const $immediate,)?
                    options(pure, nomem, nostack, preserves_flags),
                );
            }
            result
        }
    };
}
pub(super) use opaque;
