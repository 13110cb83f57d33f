//! Runs a [`BytePlan`] over interleaved bytes.
//!
//! A vector is read as 16-bit words. The even bytes go through their lines in one multiply, the
//! odd bytes in another, and each word carries the constants of whichever channels it holds. Those
//! repeat every vector for four channels, and every third vector for three.

use bytemuck::bytes_of;

use super::{BytePlan, Line};
use crate::Layout;
use crate::lanes::{Bits, Lanes, MAX_WIDTH, per_channel, prefetch_past};

/// Pixels are taken three vectors at a time, which is a whole number of them in any layout.
const MAX_GROUP: usize = 3 * 4 * MAX_WIDTH;

pub(crate) struct ByteKernel<L: Lanes> {
    lanes: L,
    from_value: bool,
    channels: usize,
    lines: WordLines<L>,
}

/// Entry `n` of each field is for every other byte of a vector, starting with one of channel `n`.
#[derive(Clone, Copy)]
struct WordLines<L: Lanes> {
    offsets: [L::Bits; 3],
    slopes: [L::Bits; 3],
    /// For both bytes of each word at once.
    biases: [L::Bits; 3],
}

impl<L: Lanes> WordLines<L> {
    /// `lines` has one entry per channel.
    #[inline(always)]
    fn new(lanes: L, lines: &[Line]) -> Self {
        let words = |first: usize, field: fn(Line, Line) -> u16| {
            let line = |byte: usize| lines[(first + byte) % lines.len()];
            // Six words hold a whole number of pixels in any layout.
            [std::array::from_fn::<u16, 6, _>(|word| field(line(2 * word), line(2 * word + 1))); 6]
        };
        Self {
            offsets: per_channel!(|n| lanes.load(bytes_of(&words(n, |line, _| line.offset)))),
            slopes: per_channel!(|n| lanes.load(bytes_of(&words(n, |line, _| line.slope)))),
            biases: per_channel!(|n| lanes
                .load(bytes_of(&words(n, |even, odd| even.bias.wrapping_add(odd.bias << 8))))),
        }
    }

    /// Maps a vector that starts with channel `first`. Both inputs hold one code per word.
    #[inline(always)]
    fn map_words(&self, first: usize, even: L::Bits, odd: L::Bits) -> L::Bits {
        let second = (first + 1) % 3;
        let even = even.add16(self.offsets[first]).mul_high16(self.slopes[first]);
        let odd = odd.add16(self.offsets[second]).mul_high16(self.slopes[second]);
        even.add16(odd.shl16(8)).sub16(self.biases[first])
    }

    /// Maps vector number `vector` of a group.
    #[inline(always)]
    fn map_bytes(&self, lanes: L, channels: usize, vector: usize, bytes: L::Bits) -> L::Bits {
        let first = vector * L::BYTES % channels;
        self.map_words(first, bytes & lanes.splat_bits(0x00FF_00FF), bytes.shr16(8))
    }
}

impl<L: Lanes> ByteKernel<L> {
    const GROUP: usize = 3 * L::BYTES;

    pub(crate) fn new(lanes: L, plan: &BytePlan, layout: Layout) -> Self {
        let [first, second, third] = layout.reorder(plan.lines);
        let alpha = if plan.from_value { Line::ZERO } else { Line::IDENTITY };

        lanes.enter(
            #[inline(always)]
            || Self {
                lanes,
                from_value: plan.from_value,
                channels: layout.channels(),
                lines: WordLines::new(lanes, &[first, second, third, alpha][..layout.channels()]),
            },
        )
    }

    pub(crate) fn paint(&self, run: &mut [u8]) {
        let (head, rest) = run.split_at_mut(self.head_len(run));
        let (body, tail) = rest.split_at_mut(rest.len() / Self::GROUP * Self::GROUP);
        self.paint_groups(body);
        for ragged in [head, tail].into_iter().filter(|ragged| !ragged.is_empty()) {
            let mut padded = [0; MAX_GROUP];
            padded[..ragged.len()].copy_from_slice(ragged);
            self.paint_groups(&mut padded[..Self::GROUP]);
            ragged.copy_from_slice(&padded[..ragged.len()]);
        }
    }

    /// Whole pixels to set aside at the start of a long run, so that the rest is aligned: a vector
    /// that straddles two cache lines costs double.
    fn head_len(&self, run: &[u8]) -> usize {
        if run.len() < 32 * Self::GROUP {
            return 0;
        }
        let aligned = |len: &usize| (run.as_ptr().addr() + len).is_multiple_of(L::BYTES);
        (0..Self::GROUP).step_by(self.channels).find(aligned).unwrap_or(0)
    }

    fn paint_groups(&self, bytes: &mut [u8]) {
        let Self { lanes, lines, .. } = *self;
        match (self.from_value, self.channels) {
            (false, 4) => lanes.enter(
                #[inline(always)]
                move || own_channels(lanes, lines, 4, bytes),
            ),
            (false, _) => lanes.enter(
                #[inline(always)]
                move || own_channels(lanes, lines, 3, bytes),
            ),
            (true, 4) => lanes.enter(
                #[inline(always)]
                move || value_of_quads(lanes, lines, bytes),
            ),
            (true, _) => lanes.enter(
                #[inline(always)]
                move || value_of_triples(lanes, lines, bytes),
            ),
        }
    }
}

#[inline(always)]
fn own_channels<L: Lanes>(lanes: L, lines: WordLines<L>, channels: usize, bytes: &mut [u8]) {
    for group in bytes.chunks_exact_mut(3 * L::BYTES) {
        prefetch_past(group);
        per_channel!(|vector| {
            let bytes = &mut group[vector * L::BYTES..];
            lines.map_bytes(lanes, channels, vector, lanes.load(bytes)).store(bytes);
        });
    }
}

#[inline(always)]
fn value_of_quads<L: Lanes>(lanes: L, lines: WordLines<L>, bytes: &mut [u8]) {
    for group in bytes.chunks_exact_mut(3 * L::BYTES) {
        prefetch_past(group);
        per_channel!(|vector| {
            let bytes = &mut group[vector * L::BYTES..];
            let pixels = lanes.load(bytes);
            let value =
                pixels.max8(pixels.shr32(8)).max8(pixels.shr32(16)) & lanes.splat_bits(0xFF);
            let colors = lines.map_words(0, value | value.shl32(16), value);
            (colors | (pixels & lanes.splat_bits(0xFF00_0000))).store(bytes);
        });
    }
}

#[inline(always)]
fn value_of_triples<L: Lanes>(lanes: L, lines: WordLines<L>, bytes: &mut [u8]) {
    for group in bytes.chunks_exact_mut(3 * L::BYTES) {
        prefetch_past(group);
        let values = lanes.load_largest_of_triples(group);
        per_channel!(|vector| {
            let ([even, odd], start) = (values[vector], vector * L::BYTES);
            lines.map_words(start % 3, even, odd).store(&mut group[start..]);
        });
    }
}
