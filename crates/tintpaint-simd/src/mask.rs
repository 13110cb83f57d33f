//! A run of mask samples: cut into spans that need different work, and read into vectors.

use tintpaint_scalar::capabilities::DEEP_SAMPLES;

use crate::floats::hexcone::unit;
use crate::format::Depth;
use crate::lanes::{Bits, Lanes, enter, is_zero, prefetch_past};

/// Spans are made of chunks of this many pixels: whole steps of every path, and long enough to be
/// worth a change of path.
const CHUNK: usize = 128;
/// A soft span is read again as it is painted, so it ends while it is still in the cache.
const MAX_SOFT_CHUNKS: usize = 32;

#[derive(Clone, Copy)]
pub(crate) struct MaskRun<'a> {
    pub(crate) depth: Depth,
    pub(crate) bytes: &'a [u8],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SpanKind {
    Empty,
    Full,
    /// Anything else. Some of its pixels may be empty or full too.
    Soft,
}

impl MaskRun<'_> {
    /// Without its first `pixels`.
    #[inline(always)]
    pub(crate) fn skip(self, pixels: usize) -> Self {
        Self { bytes: &self.bytes[pixels * self.depth.bytes()..], ..self }
    }

    /// How the run starts, and how many pixels go on like that.
    pub(crate) fn first_span<L: Lanes>(self, lanes: L) -> (SpanKind, usize) {
        let size = self.depth.bytes();
        let white = if self.depth == Depth::F32 { 1f32.to_bits() } else { u32::MAX };
        let (kind, chunks) = enter!(lanes, {
            let mut chunks = self.bytes.chunks_exact(CHUNK * size);
            let Some(first) = chunks.next() else { return (SpanKind::Soft, 1) };
            let (kind, mut count) = (kind_of(lanes, first, white), 1);
            let limit = if kind == SpanKind::Soft { MAX_SOFT_CHUNKS } else { usize::MAX };
            for chunk in chunks {
                if count == limit || kind_of(lanes, chunk, white) != kind {
                    return (kind, count);
                }
                count += 1;
            }
            // What is left is less than a chunk, and can join a soft span unread.
            (kind, count + usize::from(kind == SpanKind::Soft))
        });
        (kind, (chunks * CHUNK).min(self.bytes.len() / size))
    }

    /// The coverage of one vector of pixels. White gives exactly 1.
    #[inline(always)]
    pub(crate) fn coverages<L: Lanes>(self, lanes: L, vector: usize) -> L::Floats {
        let start = vector * L::WIDTH;
        let (codes, depth) = match if DEEP_SAMPLES { self.depth } else { Depth::U8 } {
            Depth::U8 => (lanes.load_u8(&self.bytes[start..]), Depth::U8),
            Depth::U16 => (lanes.load_u16(&self.bytes[2 * start..]), Depth::U16),
            Depth::F32 => return unit(lanes, lanes.load(&self.bytes[4 * start..]).as_floats()),
        };
        codes.to_floats() * lanes.splat(1.0 / depth.white())
    }
}

/// `white` is four bytes of a full mask.
#[inline(always)]
fn kind_of<L: Lanes>(lanes: L, chunk: &[u8], white: u32) -> SpanKind {
    let (zero, white) = (lanes.splat_bits(0), lanes.splat_bits(white));
    let (mut not_black, mut not_white) = (zero, zero);
    for part in chunk.as_chunks::<CHUNK>().0 {
        prefetch_past(part);
        for vector in part.chunks_exact(L::BYTES) {
            not_black = not_black | lanes.load(vector);
            not_white = not_white | (lanes.load(vector) ^ white);
        }
    }
    if is_zero(lanes, not_black) {
        SpanKind::Empty
    } else if is_zero(lanes, not_white) {
        SpanKind::Full
    } else {
        SpanKind::Soft
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lanes::portable::Portable;

    fn spans(depth: Depth, bytes: &[u8]) -> Vec<(SpanKind, usize)> {
        let (mut rest, mut spans) = (MaskRun { depth, bytes }, Vec::new());
        while !rest.bytes.is_empty() {
            let (kind, pixels) = rest.first_span(Portable);
            spans.push((kind, pixels));
            rest = rest.skip(pixels);
        }
        spans
    }

    /// The kernel tests cannot see whether a span was skipped, or only painted to no effect.
    #[test]
    fn black_and_white_chunks_are_found_at_every_depth() {
        let codes = [vec![0u8; 300], vec![255; 468], vec![7; 140]].concat();
        let wide: Vec<u16> = codes.iter().map(|&code| u16::from(code) * 257).collect();
        let floats: Vec<f32> = codes.iter().map(|&code| f32::from(code) / 255.0).collect();
        let expected = [
            (SpanKind::Empty, 256),
            (SpanKind::Soft, 128),
            (SpanKind::Full, 384),
            (SpanKind::Soft, 140),
        ];
        assert_eq!(spans(Depth::U8, &codes), expected);
        assert_eq!(spans(Depth::U16, bytemuck::cast_slice(&wide)), expected);
        assert_eq!(spans(Depth::F32, bytemuck::cast_slice(&floats)), expected);
    }
}
