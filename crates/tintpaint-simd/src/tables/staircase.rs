//! Looking up 256 entries with an instruction that takes 16.
//!
//! Sixteen such look-ups for each channel are no quicker than one pixel at a time, and nor is a
//! gather. But tint, whiten and blacken never raise contrast, in either light, so each entry of their
//! tables is the one before it or one more. Such a table is a staircase, and a bit describes a stair:
//!
//! ```text
//! flight, stair = code / 8, code % 8
//! table[code]   = landings[flight] + popcount(rises[flight] & (2^stair − 1))
//! ```
//!
//! The 32 flights take two look-ups for the landing and two for the rises, and the count takes two.

use crate::Layout;
use crate::closed_form::Input;
use crate::lanes::{Bits, Lanes, Words, nibbles, per_channel};
use crate::planes::{Planes, enter_for_layout, step_pixels};
use crate::steps::{MAX_STEP_BYTES, in_whole_steps, staggered};

/// For each code's low four bits: the stairs of its flight that lie below it, as bits.
const STAIRS_BELOW: [u8; 16] = [0, 1, 3, 7, 15, 31, 63, 127, 0, 1, 3, 7, 15, 31, 63, 127];
/// For the same bits: all ones if its flight is odd.
const ODD_FLIGHT: [u8; 16] = [0, 0, 0, 0, 0, 0, 0, 0, 255, 255, 255, 255, 255, 255, 255, 255];
const POPCOUNT: [u8; 16] = [0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4];

/// Each field has the even flights, and then the odd ones.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Staircase {
    /// The first entry of each flight.
    landings: [[u8; 16]; 2],
    /// Bit `n` says whether entry `n + 1` of the flight is above entry `n`.
    rises: [[u8; 16]; 2],
}

impl Staircase {
    /// `None` if `table` falls within a flight, or rises by more than one.
    pub(super) fn new(table: &[u8; 256]) -> Option<Self> {
        let mut staircase = Self::default();
        for (flight, entries) in table.as_chunks::<8>().0.iter().enumerate() {
            staircase.landings[flight % 2][flight / 2] = entries[0];
            for stair in 0..7 {
                let rise =
                    entries[stair + 1].checked_sub(entries[stair]).filter(|&rise| rise <= 1)?;
                staircase.rises[flight % 2][flight / 2] |= rise << stair;
            }
        }
        Some(staircase)
    }

    /// The entry for each byte. No sum passes 255, so adding words adds their bytes.
    #[inline(always)]
    fn look_up<L: Lanes>(&self, lanes: L, place: Place<L>) -> L::Bits {
        let [low, high] = nibbles(lanes, place.pick(&self.rises) & place.stairs_below);
        place.pick(&self.landings).add16(low.look_up(&POPCOUNT)).add16(high.look_up(&POPCOUNT))
    }
}

/// Where the code in each byte stands, on any staircase.
#[derive(Clone, Copy)]
struct Place<L: Lanes> {
    /// The flight, halved.
    pair: L::Bits,
    odd_flight: L::Bits,
    stairs_below: L::Bits,
}

impl<L: Lanes> Place<L> {
    #[inline(always)]
    fn of(lanes: L, codes: L::Bits) -> Self {
        let [low, pair] = nibbles(lanes, codes);
        Self {
            pair,
            odd_flight: low.look_up(&ODD_FLIGHT),
            stairs_below: low.look_up(&STAIRS_BELOW),
        }
    }

    #[inline(always)]
    fn pick(self, [even, odd]: &[[u8; 16]; 2]) -> L::Bits {
        self.odd_flight.select8(self.pair.look_up(odd), self.pair.look_up(even))
    }
}

pub(super) fn paint<L: Lanes>(
    lanes: L,
    input: Input,
    staircases: &[Staircase; 3],
    layout: Layout,
    run: &mut [u8],
) {
    const { assert!(2 * step_pixels::<L>() * 4 <= MAX_STEP_BYTES) };
    in_whole_steps(run, None, layout.channels(), 2 * step_pixels::<L>(), |bytes, _| match input {
        Input::Value => enter_for_layout!(lanes, layout => staggered(
            bytes,
            2 * step_pixels::<L>() * layout.channels(),
            #[inline(always)]
            |_, steps| {
                let [r, g, b] = load(lanes, layout, steps);
                Place::of(lanes, r.max8(g).max8(b))
            },
            #[inline(always)]
            |_, place, steps| {
                store(lanes, layout, per_channel!(|i| staircases[i].look_up(lanes, place)), steps);
            },
        )),
        Input::Own => enter_for_layout!(lanes, layout => staggered(
            bytes,
            2 * step_pixels::<L>() * layout.channels(),
            #[inline(always)]
            |_, steps| load(lanes, layout, steps),
            #[inline(always)]
            |_, codes, steps| {
                let new = per_channel!(|i| staircases[i].look_up(lanes, Place::of(lanes, codes[i])));
                store(lanes, layout, new, steps);
            },
        )),
    });
}

/// Two steps of pixels, one in the low byte of each word and one in the high.
#[inline(always)]
fn load<L: Lanes>(lanes: L, layout: Layout, steps: &[u8]) -> Words<L> {
    let (low, high) = steps.split_at(step_pixels::<L>() * layout.channels());
    let low = Planes::load(lanes, layout, low).codes(lanes, layout);
    let high = Planes::load(lanes, layout, high).codes(lanes, layout);
    per_channel!(|i| low[i] | high[i].shl16(8))
}

#[inline(always)]
fn store<L: Lanes>(lanes: L, layout: Layout, codes: Words<L>, steps: &mut [u8]) {
    let (low, high) = steps.split_at_mut(step_pixels::<L>() * layout.channels());
    let low_bytes = lanes.splat_words(0xFF);
    Planes::store(lanes, layout, per_channel!(|i| codes[i] & low_bytes), low);
    Planes::store(lanes, layout, per_channel!(|i| codes[i].shr16(8)), high);
}
