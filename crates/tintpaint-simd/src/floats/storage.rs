//! Between interleaved samples and one vector per channel.

use tintpaint_scalar::capabilities::DEEP_SAMPLES;

use crate::format::{Depth, Format};
use crate::lanes::{Bits, Color, Floats, Lanes, per_channel};

/// One combination of sample type and channel count. Colours are in memory order.
pub(crate) trait Storage {
    const DEPTH: Depth;
    const HAS_ALPHA: bool;
    const PIXEL_BYTES: usize = Self::DEPTH.bytes() * (3 + Self::HAS_ALPHA as usize);

    /// The colours and the alphas of a vector of pixels. Without alpha, the second is meaningless.
    fn read<L: Lanes>(lanes: L, bytes: &[u8]) -> (Color<L>, L::Floats);

    /// Rounds and writes the colours, and leaves the alphas as they are.
    fn write<L: Lanes>(lanes: L, color: Color<L>, bytes: &mut [u8]);
}

/// Something to do with a storage of any type.
pub(crate) trait StorageUser {
    fn with<S: Storage>(self);
}

impl Format {
    pub(crate) fn give_storage(self, user: impl StorageUser) {
        match (self.depth, self.layout.has_alpha()) {
            (Depth::U8, false) => user.with::<U8Pixels<3>>(),
            (Depth::U8, true) => user.with::<U8Pixels<4>>(),
            (Depth::U16, _) if !DEEP_SAMPLES => unreachable!("no view has such samples"),
            (Depth::U16, false) => user.with::<U16Pixels<3>>(),
            (Depth::U16, true) => user.with::<U16Pixels<4>>(),
            (Depth::F32, false) => user.with::<F32Pixels<3>>(),
            (Depth::F32, true) => user.with::<F32Pixels<4>>(),
        }
    }
}

/// Added before truncation. The excess over one half is more than the arithmetic's error, so exact
/// halves round up as they do in the scalar crate, and far less than the accuracy promised.
pub(super) const HALF_U8: f32 = 0.5005;
const HALF_U16: f32 = 0.52;

/// 8-bit samples: a pixel fits one lane.
struct U8Pixels<const CHANNELS: usize>;

impl<const CHANNELS: usize> Storage for U8Pixels<CHANNELS> {
    const DEPTH: Depth = Depth::U8;
    const HAS_ALPHA: bool = CHANNELS == 4;

    #[inline(always)]
    fn read<L: Lanes>(lanes: L, bytes: &[u8]) -> (Color<L>, L::Floats) {
        let pixels = if CHANNELS == 3 { lanes.load_triples(bytes) } else { lanes.load(bytes) };
        let color = per_channel!(|i| (pixels.shr32(8 * i) & lanes.splat_bits(0xFF)).to_floats());
        (color, pixels.shr32(24).to_floats())
    }

    #[inline(always)]
    fn write<L: Lanes>(lanes: L, color: Color<L>, bytes: &mut [u8]) {
        let pixels = Floats::pack_u8(per_channel!(|i| color[i] + lanes.splat(HALF_U8)));
        if CHANNELS == 3 {
            pixels.store_triples(bytes);
        } else {
            (pixels | (lanes.load(bytes) & lanes.splat_bits(0xFF00_0000))).store(bytes);
        }
    }
}

/// 16-bit samples: a pixel fits a lane of two vectors.
pub(super) struct U16Pixels<const CHANNELS: usize>;

impl<const CHANNELS: usize> U16Pixels<CHANNELS> {
    /// As [`Storage::read`], in integers.
    #[inline(always)]
    pub(super) fn codes<L: Lanes>(lanes: L, bytes: &[u8]) -> ([L::Bits; 3], L::Bits) {
        let low_words = lanes.splat_bits(0xFFFF);
        let (front, third, alpha) = if CHANNELS == 3 {
            let [front, third] = lanes.load_split_triples::<2>(bytes);
            (front, third, third)
        } else {
            let pixels =
                [lanes.load(bytes).as_floats(), lanes.load(&bytes[L::BYTES..]).as_floats()];
            let [front, back] = Floats::deinterleave2(pixels);
            (front.as_bits(), back.as_bits() & low_words, back.as_bits().shr32(16))
        };
        ([front & low_words, front.shr32(16), third], alpha)
    }
}

impl<const CHANNELS: usize> Storage for U16Pixels<CHANNELS> {
    const DEPTH: Depth = Depth::U16;
    const HAS_ALPHA: bool = CHANNELS == 4;

    #[inline(always)]
    fn read<L: Lanes>(lanes: L, bytes: &[u8]) -> (Color<L>, L::Floats) {
        let (codes, alpha) = Self::codes(lanes, bytes);
        (per_channel!(|i| codes[i].to_floats()), alpha.to_floats())
    }

    #[inline(always)]
    fn write<L: Lanes>(lanes: L, color: Color<L>, bytes: &mut [u8]) {
        let [first, second, third] = per_channel!(|i| color[i] + lanes.splat(HALF_U16));
        if CHANNELS == 3 {
            Floats::store_u16_triples([first, second, third], bytes);
        } else {
            let front = Floats::pack_u16([first, second]);
            let back = Floats::pack_u16([third, Self::read(lanes, bytes).1]);
            let [early, late] = Floats::interleave2([front.as_floats(), back.as_floats()]);
            early.as_bits().store(bytes);
            late.as_bits().store(&mut bytes[L::BYTES..]);
        }
    }
}

/// Float samples: a sample fills one lane.
pub(crate) struct F32Pixels<const CHANNELS: usize>;

impl<const CHANNELS: usize> Storage for F32Pixels<CHANNELS> {
    const DEPTH: Depth = Depth::F32;
    const HAS_ALPHA: bool = CHANNELS == 4;

    #[inline(always)]
    fn read<L: Lanes>(lanes: L, bytes: &[u8]) -> (Color<L>, L::Floats) {
        let [a, b, c] = per_channel!(|vector| lanes.load(&bytes[vector * L::BYTES..]).as_floats());
        if CHANNELS == 3 {
            return (Floats::deinterleave3([a, b, c]), a);
        }
        let [first, second, third, alpha] =
            Floats::deinterleave4([a, b, c, lanes.load(&bytes[3 * L::BYTES..]).as_floats()]);
        ([first, second, third], alpha)
    }

    #[inline(always)]
    fn write<L: Lanes>(lanes: L, color: Color<L>, bytes: &mut [u8]) {
        let samples = if CHANNELS == 3 {
            Floats::interleave3(color)
        } else {
            let [a, b, c, d] =
                Floats::interleave4([color[0], color[1], color[2], Self::read(lanes, bytes).1]);
            d.as_bits().store(&mut bytes[3 * L::BYTES..]);
            [a, b, c]
        };
        per_channel!(|vector| samples[vector].as_bits().store(&mut bytes[vector * L::BYTES..]));
    }
}
