//! Between interleaved 8-bit pixels and one vector of 16-bit words per channel.

use crate::Layout;
use crate::lanes::{Bits, Lanes, Words, prefetch_past, transpose};

/// Enters the back end with a loop for each layout, in which `name` is a constant.
macro_rules! enter_for_layout {
    ($lanes:expr, $name:ident => $body:expr) => {
        enter_for_layout!($lanes, $name => $body; Rgb, Rgba, Bgr, Bgra)
    };
    ($lanes:expr, $name:ident => $body:expr; $($layout:ident),+) => {
        match if tintpaint_scalar::capabilities::OTHER_LAYOUTS { $name } else { Layout::Rgba } {$(
            Layout::$layout => $crate::lanes::enter!($lanes, {
                let $name = Layout::$layout;
                $body
            }),
        )+}
    };
}
pub(crate) use enter_for_layout;

/// The pixels that fill a vector of words.
pub(crate) const fn step_pixels<L: Lanes>() -> usize {
    2 * L::WIDTH
}

/// One step of pixels, each split over a word of two vectors.
#[derive(Clone, Copy)]
pub(crate) struct Planes<L: Lanes> {
    /// Each pixel's first two bytes.
    front: L::Bits,
    /// Its third, and then its alpha or else 0.
    back: L::Bits,
}

impl<L: Lanes> Planes<L> {
    #[inline(always)]
    pub(crate) fn load(lanes: L, layout: Layout, step: &[u8]) -> Self {
        prefetch_past(&step[..step_pixels::<L>() * layout.channels()]);
        let [front, back] = if layout.has_alpha() {
            transpose(lanes, [lanes.load(step), lanes.load(&step[L::BYTES..])])
        } else {
            lanes.load_split_triples::<1>(step)
        };
        Self { front, back }
    }

    /// Red, green and blue, from 0 to 255.
    #[inline(always)]
    pub(crate) fn codes(self, lanes: L, layout: Layout) -> Words<L> {
        let low_bytes = lanes.splat_words(0xFF);
        let third = if layout.has_alpha() { self.back & low_bytes } else { self.back };
        layout.reorder([self.front & low_bytes, self.front.shr16(8), third])
    }

    /// Writes new `codes` with the old alpha.
    #[inline(always)]
    pub(crate) fn store(lanes: L, layout: Layout, codes: Words<L>, step: &mut [u8]) {
        let [first, second, third] = layout.reorder(codes);
        let front = first | second.shl16(8);
        if layout.has_alpha() {
            let (early, late) = step.split_at_mut(L::BYTES);
            let (colors, alphas) =
                (transpose(lanes, [front, third]), lanes.splat_bits(0xFF00_0000));
            (colors[0] | (lanes.load(early) & alphas)).store(early);
            (colors[1] | (lanes.load(late) & alphas)).store(late);
        } else {
            Bits::store_split_triples([front, third], step);
        }
    }

    /// Loads a word for each pixel of a step, in the order that the pixels have here.
    #[inline(always)]
    pub(crate) fn load_beside(lanes: L, layout: Layout, words: &[u8]) -> L::Bits {
        if L::TRIPLES_IN_ORDER && !layout.has_alpha() {
            lanes.load(words)
        } else {
            lanes.load_u16(words) | lanes.load_u16(&words[2 * L::WIDTH..]).shl32(16)
        }
    }
}
