//! Between interleaved samples and one vector per channel.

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
            (Depth::U8, false) => user.with::<Narrow<3>>(),
            (Depth::U8, true) => user.with::<Narrow<4>>(),
            (Depth::U16, false) => user.with::<Wide<2, 3>>(),
            (Depth::U16, true) => user.with::<Wide<2, 4>>(),
            (Depth::F32, false) => user.with::<Wide<4, 3>>(),
            (Depth::F32, true) => user.with::<Wide<4, 4>>(),
        }
    }
}

/// Added before truncation. The excess over one half is more than the arithmetic's error, so exact
/// halves round up as they do in the scalar crate, and far less than the accuracy promised.
const HALF_U8: f32 = 0.5005;
const HALF_U16: f32 = 0.52;

/// 8-bit samples: a pixel fits one lane.
struct Narrow<const CHANNELS: usize>;

impl<const CHANNELS: usize> Storage for Narrow<CHANNELS> {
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

/// `u16` or `f32` samples, told apart by their `SIZE`: a sample fills one lane.
pub(crate) struct Wide<const SIZE: usize, const CHANNELS: usize>;

impl<const SIZE: usize, const CHANNELS: usize> Wide<SIZE, CHANNELS> {
    #[inline(always)]
    fn load<L: Lanes>(lanes: L, bytes: &[u8], vector: usize) -> L::Floats {
        let bytes = &bytes[vector * L::WIDTH * SIZE..];
        if SIZE == 2 { lanes.load_u16(bytes).to_floats() } else { lanes.load(bytes).as_floats() }
    }

    #[inline(always)]
    fn store<L: Lanes>(lanes: L, samples: L::Floats, bytes: &mut [u8], vector: usize) {
        let bytes = &mut bytes[vector * L::WIDTH * SIZE..];
        if SIZE == 2 {
            (samples + lanes.splat(HALF_U16)).store_u16(bytes)
        } else {
            samples.as_bits().store(bytes)
        }
    }
}

impl<const SIZE: usize, const CHANNELS: usize> Storage for Wide<SIZE, CHANNELS> {
    const DEPTH: Depth = if SIZE == 2 { Depth::U16 } else { Depth::F32 };
    const HAS_ALPHA: bool = CHANNELS == 4;

    #[inline(always)]
    fn read<L: Lanes>(lanes: L, bytes: &[u8]) -> (Color<L>, L::Floats) {
        let [a, b, c] = per_channel!(|vector| Self::load(lanes, bytes, vector));
        if CHANNELS == 3 {
            return (Floats::deinterleave3([a, b, c]), a);
        }
        let [first, second, third, alpha] =
            Floats::deinterleave4([a, b, c, Self::load(lanes, bytes, 3)]);
        ([first, second, third], alpha)
    }

    #[inline(always)]
    fn write<L: Lanes>(lanes: L, color: Color<L>, bytes: &mut [u8]) {
        if CHANNELS == 3 {
            let samples = Floats::interleave3(color);
            per_channel!(|vector| Self::store(lanes, samples[vector], bytes, vector));
        } else {
            let samples =
                Floats::interleave4([color[0], color[1], color[2], Self::read(lanes, bytes).1]);
            per_channel!(|vector| Self::store(lanes, samples[vector], bytes, vector));
            Self::store(lanes, samples[3], bytes, 3);
        }
    }
}
