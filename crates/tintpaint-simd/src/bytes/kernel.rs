//! Runs a [`BytePlan`] over interleaved bytes.
//!
//! A vector is read as 16-bit words. The even bytes go through their lines in one multiply, the
//! odd bytes in another, and each word carries the constants of whichever channels it holds. Those
//! repeat every vector for four channels, and every third vector for three.

use std::ops::Range;

use bytemuck::bytes_of;
use tintpaint_scalar::capabilities::{OTHER_LAYOUTS, SECOND_BUFFER};

use super::{BytePlan, Line};
use crate::Layout;
use crate::closed_form::Input;
use crate::lanes::stream::Stream;
use crate::lanes::{Bits, Lanes, MAX_WIDTH, enter, per_channel, prefetch_past};

/// Pixels are taken three cache lines at a time. That is a whole number of them in any layout, and of
/// triples of vectors on any back end, and no line is prefetched twice.
const GROUP: usize = 3 * 4 * MAX_WIDTH;
/// From this many bytes, aligning a run is worth one more padded group.
const LONG_RUN: usize = 32 * GROUP;

pub(crate) struct ByteKernel<L: Lanes> {
    lanes: L,
    input: Input,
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

    /// Maps vector number `vector` of three.
    #[inline(always)]
    fn map_bytes(&self, lanes: L, channels: usize, vector: usize, bytes: L::Bits) -> L::Bits {
        let first = vector * L::BYTES % channels;
        self.map_words(first, bytes & lanes.splat_bits(0x00FF_00FF), bytes.shr16(8))
    }
}

impl<L: Lanes> ByteKernel<L> {
    pub(crate) fn new(lanes: L, plan: &BytePlan, layout: Layout) -> Self {
        let [first, second, third] = layout.reorder(plan.lines);
        let alpha = if plan.input == Input::Value { Line::ZERO } else { Line::IDENTITY };
        let (lines, channels) = ([first, second, third, alpha], layout.channels());
        let lines = enter!(lanes, { WordLines::new(lanes, &lines[..channels]) });
        Self { lanes, input: plan.input, channels, lines }
    }

    /// Paints `target` from `source`, or else in place. With `stream`, a long run from a source is
    /// written past the cache.
    pub(crate) fn paint(&self, source: Option<&[u8]>, target: &mut [u8], stream: bool) {
        let is_long = target.len() >= LONG_RUN;
        let start = if is_long { self.unaligned_len(target) } else { 0 };
        let end = start + (target.len() - start) / GROUP * GROUP;
        let source_of = |range: Range<usize>| source.map(|source| &source[range]);
        self.paint_groups(source_of(start..end), &mut target[start..end], stream && is_long);
        for ragged in [0..start, end..target.len()].into_iter().filter(|range| !range.is_empty()) {
            let (mut padded, len) = ([0; GROUP], ragged.len());
            padded[..len].copy_from_slice(&source.unwrap_or(target)[ragged.clone()]);
            self.paint_groups(None, &mut padded, false);
            target[ragged].copy_from_slice(&padded[..len]);
        }
    }

    /// Whole pixels to set aside at the start, so that the rest is aligned: a vector that straddles
    /// two cache lines costs double.
    fn unaligned_len(&self, run: &[u8]) -> usize {
        let aligned = |len: &usize| (run.as_ptr().addr() + len).is_multiple_of(L::BYTES);
        (0..GROUP).step_by(self.channels).find(aligned).unwrap_or(0)
    }

    fn paint_groups(&self, source: Option<&[u8]>, target: &mut [u8], stream: bool) {
        let Self { lanes, lines, .. } = *self;
        let groups = Groups { lanes, source, target, stream };
        match (self.input, if OTHER_LAYOUTS { self.channels } else { 4 }) {
            (Input::Own, 4) => groups.map(
                #[inline(always)]
                move |bytes| own_channels(lanes, lines, 4, bytes),
            ),
            (Input::Own, _) => groups.map(
                #[inline(always)]
                move |bytes| own_channels(lanes, lines, 3, bytes),
            ),
            (Input::Value, 4) => groups.map(
                #[inline(always)]
                move |bytes| value_of_quads(lanes, lines, bytes),
            ),
            (Input::Value, _) => groups.map(
                #[inline(always)]
                move |bytes| value_of_triples(lanes, lines, bytes),
            ),
        }
    }
}

/// Whole groups, and the way from where they are read to where they are written.
struct Groups<'a, L> {
    lanes: L,
    source: Option<&'a [u8]>,
    target: &'a mut [u8],
    stream: bool,
}

impl<L: Lanes> Groups<'_, L> {
    fn map(self, paint: impl Fn(&[u8]) -> [L::Bits; 3]) {
        let Self { lanes, source, target, stream } = self;
        enter!(lanes, {
            let len = 3 * L::BYTES;
            let Some(source) = source.filter(|_| SECOND_BUFFER) else {
                for group in target.as_chunks_mut::<GROUP>().0 {
                    prefetch_past(group);
                    for vectors in group.chunks_exact_mut(len) {
                        store::<L>(paint(vectors), vectors);
                    }
                }
                return;
            };
            let sources = source.as_chunks::<GROUP>().0;
            if stream && let Some(mut stream) = Stream::new(lanes, target) {
                for group in sources {
                    prefetch_past(group);
                    for vectors in group.chunks_exact(len) {
                        let vectors = paint(vectors);
                        per_channel!(|vector| stream.push(vectors[vector]));
                    }
                }
                return;
            }
            for (from, to) in sources.iter().zip(target.as_chunks_mut::<GROUP>().0) {
                prefetch_past(from);
                prefetch_past(to);
                for start in (0..GROUP).step_by(len) {
                    store::<L>(paint(&from[start..]), &mut to[start..]);
                }
            }
        });
    }
}

#[inline(always)]
fn store<L: Lanes>(vectors: [L::Bits; 3], bytes: &mut [u8]) {
    per_channel!(|vector| vectors[vector].store(&mut bytes[vector * L::BYTES..]));
}

#[inline(always)]
fn own_channels<L: Lanes>(
    lanes: L,
    lines: WordLines<L>,
    channels: usize,
    bytes: &[u8],
) -> [L::Bits; 3] {
    per_channel!(|vector| {
        lines.map_bytes(lanes, channels, vector, lanes.load(&bytes[vector * L::BYTES..]))
    })
}

#[inline(always)]
fn value_of_quads<L: Lanes>(lanes: L, lines: WordLines<L>, bytes: &[u8]) -> [L::Bits; 3] {
    per_channel!(|vector| {
        let pixels = lanes.load(&bytes[vector * L::BYTES..]);
        let value = pixels.max8(pixels.shr32(8)).max8(pixels.shr32(16)) & lanes.splat_bits(0xFF);
        let colors = lines.map_words(0, value | value.shl32(16), value);
        colors | (pixels & lanes.splat_bits(0xFF00_0000))
    })
}

#[inline(always)]
fn value_of_triples<L: Lanes>(lanes: L, lines: WordLines<L>, bytes: &[u8]) -> [L::Bits; 3] {
    let values = lanes.load_largest_of_triples(bytes);
    per_channel!(|vector| {
        let [even, odd] = values[vector];
        lines.map_words(vector * L::BYTES % 3, even, odd)
    })
}
