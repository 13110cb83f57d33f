//! What the AVX2 and AVX-512 back ends share.
//!
//! Both shuffle bytes only within blocks of 128 bits, and three-byte pixels straddle blocks.

use super::{Bits, Lanes, per_channel};

/// For each byte of a block, which byte of that block it gets. [`NONE`] gives 0.
pub(super) type Order = [u8; 16];
const NONE: u8 = 0xFF;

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
    /// In each block, all but the first `N` bytes, and then `N` from that block of `other`.
    fn skip<const N: i32>(self, other: Self) -> Self;
    /// In each block, the first half of `self` and then that of `other`.
    fn first_halves(self, other: Self) -> Self;
    fn second_halves(self, other: Self) -> Self;
    /// Each block's successor, when `next` follows `self`.
    fn next_blocks(self, next: Self) -> Self;
    fn previous_blocks(self, previous: Self) -> Self;

    #[inline(always)]
    fn reorder(self, order: Order) -> Self {
        self.shuffle(self.repeat(order))
    }
}

/// [`Lanes::load_split_triples`] from 24 bytes per block: their first 16 and their last 16.
#[inline(always)]
pub(super) fn split_triples<B: Blocks, const SIZE: usize>(early: B, late: B) -> [B; 2] {
    // Each gives 12 of the bytes. Those of `late` start at its fifth.
    let early = early.reorder(const { split_order(SIZE, 0) });
    let late = late.reorder(const { split_order(SIZE, 4) });
    [early.first_halves(late), early.second_halves(late)]
}

/// Undoes [`split_triples`], into 12 bytes per block and then their last four again.
#[inline(always)]
pub(super) fn join_triples<B: Blocks, const SIZE: usize>([front, back]: [B; 2]) -> [B; 2] {
    let order = const { join_order(SIZE) };
    [front.first_halves(back).reorder(order), front.second_halves(back).reorder(order)]
}

/// Where one of 12 bytes of triples goes: the first two samples of each to its lane in the block's
/// first half, and the third to its lane in the second half.
const fn split_place(size: usize, byte: usize) -> usize {
    let (lane, within) = (byte / (3 * size) * 2 * size, byte % (3 * size));
    if within < 2 * size { lane + within } else { 8 + lane + within - 2 * size }
}

const fn split_order(size: usize, start: usize) -> Order {
    let (mut order, mut byte) = ([NONE; 16], 0);
    while byte < 12 {
        order[split_place(size, byte)] = (start + byte) as u8;
        byte += 1;
    }
    order
}

const fn join_order(size: usize) -> Order {
    let (mut order, mut byte) = ([NONE; 16], 0);
    while byte < 16 {
        order[byte] = split_place(size, if byte < 12 { byte } else { byte - 4 }) as u8;
        byte += 1;
    }
    order
}

/// [`Lanes::load_largest_of_triples`] by finding each largest at its triple's start, then spreading it.
#[inline(always)]
pub(super) fn largest_of_triples<L: Lanes<Bits: Blocks>>(
    lanes: L,
    bytes: &[u8],
) -> [[L::Bits; 2]; 3] {
    let vectors = per_channel!(|i| lanes.load(&bytes[i * L::BYTES..]));
    let at_starts = per_channel!(|i| {
        let (own, start) = (vectors[i], i * L::BYTES);
        // Overlapping loads spare three shuffles, but at 64 bytes each straddles two cache lines,
        // and that halves the speed from memory on Zen 5.
        if L::BYTES < 64 && i < 2 {
            own.max8(lanes.load(&bytes[start + 1..])).max8(lanes.load(&bytes[start + 2..]))
        } else {
            let next = own.next_blocks(vectors[(i + 1) % 3]);
            own.max8(own.skip::<1>(next)).max8(own.skip::<2>(next))
        }
    });
    per_channel!(|i| {
        // A triple that starts in the previous block does so at a place where none starts in this.
        let previous = at_starts[i].previous_blocks(at_starts[(i + 2) % 3]);
        let starts = lanes.load(&STARTS.inherited[i * L::BYTES..]).select8(previous, at_starts[i]);
        [
            starts.shuffle(lanes.load(&STARTS.of_even[i * L::BYTES..])),
            starts.shuffle(lanes.load(&STARTS.of_odd[i * L::BYTES..])),
        ]
    })
}

/// Where triples start, for three of the widest vectors.
struct Starts {
    /// Marks the place where a block's first triple started, if that was in the previous block.
    inherited: [u8; 192],
    /// Orders that give each word the first byte of the triple that its even or odd byte is in.
    of_even: [u8; 192],
    of_odd: [u8; 192],
}

const STARTS: Starts = {
    let mut starts = Starts { inherited: [0; 192], of_even: [NONE; 192], of_odd: [NONE; 192] };
    let mut byte = 0;
    while byte < 192 {
        let start = byte - byte % 3;
        if start / 16 < byte / 16 {
            starts.inherited[start + 16] = 0xFF;
        }
        let orders = if byte % 2 == 0 { &mut starts.of_even } else { &mut starts.of_odd };
        orders[byte - byte % 2] = (start % 16) as u8;
        byte += 1;
    }
    starts
};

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
