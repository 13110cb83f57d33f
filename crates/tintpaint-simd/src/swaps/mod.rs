//! The path for a lone swap of exact colours on 8-bit pixels, a pixel to each byte of a vector.
//!
//! ```text
//! slot  = hash(pixel)                          see `hash`
//! flips = pixel == old[slot] ? flips[slot] : 0
//! pixel = pixel ^ flips
//! ```
//!
//! The order of a step's pixels does not matter, so channels are parted with no shuffle. A vector that
//! is loaded `c` bytes late has channel `c` wherever a pixel starts. In each vector of a step, pixels
//! start in other lanes, so blending those vectors fills every lane with that channel. The way back
//! is the same, from flips that were stored and are loaded `c` bytes early.

mod hash;

use std::collections::HashSet;

use tintpaint_scalar::{Chain, Filter, Light};

use crate::Layout;
use crate::floats::{FloatKernel, FloatPlan};
use crate::format::Format;
use crate::lanes::portable::Portable;
use crate::lanes::{Bits, Lanes, MAX_WIDTH, enter, nibbles, per_channel, prefetch_past};
use hash::{Group, SLOTS};

/// Every pixel meets every group, so with more pairs the float path's tree is quicker.
const MAX_PAIRS: usize = 4096;
const MAX_BYTES: usize = 4 * MAX_WIDTH;
/// Steps whose flips are stored before any is loaded. A load that straddles a recent store waits for it.
const BLOCK_STEPS: usize = 16;
/// How far a step of three-byte pixels reads past its end.
const OVERREAD: usize = 2;

#[derive(Clone, Debug)]
pub(crate) struct SwapPlan {
    /// For red first, and for blue first.
    groups: [Vec<Group>; 2],
}

impl SwapPlan {
    pub(crate) fn new(chain: &Chain, floats: &FloatPlan) -> Option<Self> {
        let [Filter::Swap(swap)] = chain.filters() else { return None };
        let is_exact = swap.within == 0 && swap.light == Light::Stored;
        if !is_exact || swap.pairs.len() > MAX_PAIRS || !chain.coverage().is_full() {
            return None;
        }
        let mut seen = HashSet::new();
        let old = swap.pairs.iter().map(|(from, _)| from.rgb().to_u8());
        let old = Vec::from_iter(old.filter(|&color| seen.insert(color)));
        // The float path's own answers, so that the two agree at the edge of a mask.
        let mut new = old.clone();
        let format = Format::straight_u8(Layout::Rgb);
        FloatKernel::new(Portable, floats, format).paint(new.as_flattened_mut(), None);

        let groups = [Layout::Rgb, Layout::Bgr].map(|layout| {
            let stored = |(&old, &new)| [layout.reorder(old), layout.reorder(new)];
            let mut left = Vec::from_iter(old.iter().zip(&new).map(stored));
            std::iter::from_fn(|| (!left.is_empty()).then(|| Group::take(&mut left))).collect()
        });
        Some(Self { groups })
    }

    pub(crate) fn paint<L: Lanes>(&self, lanes: L, layout: Layout, run: &mut [u8]) {
        let groups = &self.groups[usize::from(layout.is_blue_first())];
        match layout.channels() {
            3 if !L::HAS_LOOK_UP => paint_each::<3>(groups, run),
            _ if !L::HAS_LOOK_UP => paint_each::<4>(groups, run),
            3 => paint_run::<L, 3>(lanes, groups, run),
            _ => paint_run::<L, 4>(lanes, groups, run),
        }
    }
}

fn paint_each<const N: usize>(groups: &[Group], run: &mut [u8]) {
    let tables = Vec::from_iter(groups.iter().map(|group| (group.slots_by_code(), &group.flips)));
    for pixel in run.as_chunks_mut::<N>().0 {
        for (slots, flips) in &tables {
            let [a, b, c] = per_channel!(|i| slots[i][usize::from(pixel[i])]);
            if let slot @ ..SLOTS = (a & b & c).trailing_zeros() as usize {
                per_channel!(|i| pixel[i] ^= flips[i][slot]);
                break;
            }
        }
    }
}

/// For pixels of `N` bytes.
fn paint_run<L: Lanes, const N: usize>(lanes: L, groups: &[Group], run: &mut [u8]) {
    let step = N * L::BYTES;
    let whole = run.len().saturating_sub(OVERREAD) / step;
    paint_steps::<L, N>(lanes, groups, run, whole);
    let (tail, mut padded) = (&mut run[whole * step..], [0; 4 * MAX_BYTES + OVERREAD]);
    padded[..tail.len()].copy_from_slice(tail);
    paint_steps::<L, N>(lanes, groups, &mut padded, 1);
    tail.copy_from_slice(&padded[..tail.len()]);
}

/// Each channel's flips, twice in a row, so that a load can turn them by any number of lanes.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Flips([[u8; 2 * MAX_BYTES]; 3]);

fn paint_steps<L: Lanes, const N: usize>(
    lanes: L,
    groups: &[Group],
    bytes: &mut [u8],
    steps: usize,
) {
    enter!(lanes, {
        let step = N * L::BYTES;
        let mut block = [Flips([[0; 2 * MAX_BYTES]; 3]); BLOCK_STEPS];
        for first in (0..steps).step_by(BLOCK_STEPS) {
            let block = &mut block[..BLOCK_STEPS.min(steps - first)];
            for (flips, index) in block.iter_mut().zip(first..) {
                let pixels = &bytes[index * step..][..step + OVERREAD];
                prefetch_past(&pixels[..step]);
                let found = look_up(lanes, groups, load_channels::<L, N>(lanes, pixels));
                per_channel!(|i| {
                    found[i].store(&mut flips.0[i]);
                    if i > 0 {
                        found[i].store(&mut flips.0[i][L::BYTES..]);
                    }
                });
            }
            for (flips, pixels) in block.iter().zip(bytes[first * step..].chunks_exact_mut(step)) {
                flip::<L, N>(lanes, flips, pixels);
            }
        }
    });
}

/// How many bytes early a step's `vector` is read. Four-byte pixels would else start in the same
/// lanes of each.
#[inline(always)]
const fn lead<const N: usize>(vector: usize) -> usize {
    if N == 4 { vector } else { 0 }
}

/// All ones in the lanes that hold `channel`, in a vector that is loaded from `offset`.
#[inline(always)]
fn lanes_of<L: Lanes, const N: usize>(lanes: L, channel: usize, offset: usize) -> L::Bits {
    let every_nth: &[u8; MAX_BYTES + 4] = &const {
        let (mut bytes, mut at) = ([0; MAX_BYTES + 4], 0);
        while at < bytes.len() {
            (bytes[at], at) = (0xFF, at + N);
        }
        bytes
    };
    lanes.load(&every_nth[(offset + N - channel) % N..])
}

#[inline(always)]
fn load_channels<L: Lanes, const N: usize>(lanes: L, pixels: &[u8]) -> [L::Bits; 3] {
    per_channel!(|channel| {
        let mut codes = lanes.load(&pixels[channel..]);
        for vector in 1..N {
            let start = vector * L::BYTES - lead::<N>(vector);
            codes = lanes_of::<L, N>(lanes, 0, start)
                .select8(lanes.load(&pixels[start + channel..]), codes);
        }
        codes
    })
}

#[inline(always)]
fn look_up<L: Lanes>(lanes: L, groups: &[Group], codes: [L::Bits; 3]) -> [L::Bits; 3] {
    let halves = per_channel!(|i| nibbles(lanes, codes[i]));
    let mut flips = [lanes.splat_bits(0); 3];
    for Group { entries, old, flips: slots } in groups {
        let [r, g, b] = per_channel!(
            |i| halves[i][0].look_up(&entries[i][0]) ^ halves[i][1].look_up(&entries[i][1])
        );
        let slot = r ^ g ^ b;
        let [r, g, b] = per_channel!(|i| slot.look_up(&old[i]).equal8(codes[i]));
        flips = per_channel!(|i| flips[i] | (slot.look_up(&slots[i]) & r & g & b));
    }
    flips
}

#[inline(always)]
fn flip<L: Lanes, const N: usize>(lanes: L, flips: &Flips, pixels: &mut [u8]) {
    for vector in 0..N {
        let start = vector * L::BYTES;
        let [a, b, c] = per_channel!(|channel| {
            let turn = (L::BYTES + lead::<N>(vector) - channel) % L::BYTES;
            lanes.load(&flips.0[channel][turn..]) & lanes_of::<L, N>(lanes, channel, start)
        });
        (lanes.load(&pixels[start..]) ^ a ^ b ^ c).store(&mut pixels[start..]);
    }
}
