//! The path for 8-bit chains that are costly in floats: each colour is painted once, and remembered.
//!
//! Nearby pixels of a photo share most of their colours, and flat art has few. The answers are the
//! float path's own, so what is remembered makes no difference to the bytes.

use tintpaint_scalar::{Chain, Filter};

use crate::Layout;
use crate::floats::{FloatKernel, FloatPlan};
use crate::format::Format;
use crate::lanes::Lanes;

/// They stay in the second-level cache.
const SLOTS: usize = 1 << 15;
/// Pixels whose new colours are painted together. A colour is known from the next block on.
const BLOCK: usize = 256;
/// A fourth byte for colours, so that none is like an empty slot.
const FILLED: u32 = 1 << 24;

/// Whether a pixel costs several times as much to paint as to look up.
pub(crate) fn pays(chain: &Chain) -> bool {
    const CHEAP_PAIRS: usize = 8;
    chain.filters().iter().any(|filter| match filter {
        Filter::Theme(_) => true,
        Filter::Swap(swap) => swap.pairs.len() > CHEAP_PAIRS,
        _ => false,
    })
}

pub(crate) struct Memo<'a, L: Lanes> {
    /// For the colours, which are four bytes each whatever the image's are.
    floats: FloatKernel<'a, L>,
    channels: usize,
    /// For each hash, the latest colour that had it, and what that becomes.
    slots: Box<[[u32; 2]; SLOTS]>,
}

impl<'a, L: Lanes> Memo<'a, L> {
    /// A shorter run does not repay clearing the slots.
    pub(crate) const MIN_PIXELS: usize = 256;

    pub(crate) fn new(lanes: L, plan: &'a FloatPlan, format: Format) -> Self {
        let layout = if format.layout.is_blue_first() { Layout::Bgra } else { Layout::Rgba };
        Self {
            floats: FloatKernel::new(lanes, plan, Format { layout, ..format }),
            channels: format.layout.channels(),
            slots: bytemuck::zeroed_box(),
        }
    }

    pub(crate) fn paint(&mut self, run: &mut [u8]) {
        if self.channels == 3 {
            run.as_chunks_mut::<3>().0.chunks_mut(BLOCK).for_each(|block| self.paint_block(block));
        } else {
            run.as_chunks_mut::<4>().0.chunks_mut(BLOCK).for_each(|block| self.paint_block(block));
        }
    }

    fn paint_block<const N: usize>(&mut self, pixels: &mut [[u8; N]]) {
        let (mut places, mut colors, mut count) = ([0u8; BLOCK], [0u32; BLOCK], 0);
        // In a photo, whether a colour is known is a coin toss, so nothing branches on it.
        for (place, pixel) in pixels.iter_mut().enumerate() {
            let color = u32::from(u16::from_le_bytes([pixel[0], pixel[1]]))
                | u32::from(pixel[2]) << 16
                | FILLED;
            let [old, new] = self.slots[slot(color)];
            pixel[..3].copy_from_slice(&new.to_le_bytes()[..3]);
            (places[count % BLOCK], colors[count % BLOCK]) = (place as u8, color);
            count += usize::from(old != color);
        }
        if count == 0 {
            return;
        }
        let mut painted = colors;
        let vectors = &mut painted[..count.next_multiple_of(L::WIDTH)];
        self.floats.paint(bytemuck::cast_slice_mut(vectors), None);
        for ((&place, old), new) in places[..count].iter().zip(colors).zip(painted) {
            self.slots[slot(old)] = [old, new];
            pixels[usize::from(place)][..3].copy_from_slice(&new.to_le_bytes()[..3]);
        }
    }
}

/// Fibonacci hashing: the top bits of a product with 2^32 over the golden ratio.
const fn slot(color: u32) -> usize {
    (color.wrapping_mul(0x9E37_79B9) >> (u32::BITS - SLOTS.ilog2())) as usize
}
