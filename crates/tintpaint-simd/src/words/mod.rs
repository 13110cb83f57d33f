//! The fast path for a lone filter that is no straight line, on 8-bit pixels.
//!
//! Each channel gets a vector of 16-bit fixed-point words, so an instruction covers twice the
//! pixels that it does in floats, and nothing is converted. A filter needs no kernel here: without
//! one it takes the float path.

mod filters;
mod fixed;
mod hwb;
mod kernel;

use tintpaint_scalar::{Chain, Filter};

use crate::Layout;
use crate::lanes::{Bits, Lanes, MAX_WIDTH, prefetch_past, transpose};
use filters::{Duotone, Replace, ShiftHue, TintLuma};
use hwb::{Squeeze, Stretch};
use kernel::WordKernel;

#[derive(Clone, Copy, Debug)]
pub(crate) enum WordPlan {
    Squeeze(Squeeze),
    Stretch(Stretch),
    ShiftHue(ShiftHue),
    TintLuma(TintLuma),
    Duotone(Duotone),
    Replace(Replace),
}

impl WordPlan {
    /// The plan for the filters of `chain`, if they are one that has a kernel here.
    pub(crate) fn new(chain: &Chain) -> Option<Self> {
        Some(match chain.filters() {
            &[Filter::AddWhiteness(amount)] if amount > 0.0 => {
                Self::Squeeze(Squeeze::new(amount, 0.0))
            }
            &[Filter::AddBlackness(amount)] if amount > 0.0 => {
                Self::Squeeze(Squeeze::new(0.0, amount))
            }
            [Filter::AddWhiteness(amount)] => Self::Stretch(Stretch::new(-amount, 0.0)),
            [Filter::AddBlackness(amount)] => Self::Stretch(Stretch::new(0.0, -amount)),
            [Filter::ShiftHue(degrees)] => Self::ShiftHue(ShiftHue::new(*degrees)),
            [Filter::TintLuma(paint)] => Self::TintLuma(TintLuma::new(paint)),
            [Filter::Duotone(dark, light)] => Self::Duotone(Duotone::new(dark, light)),
            [Filter::Replace(replace)] => Self::Replace(Replace::new(replace)?),
            _ => return None,
        })
    }

    pub(crate) fn paint<L: Lanes>(&self, lanes: L, layout: Layout, run: &mut [u8]) {
        let step = 2 * L::WIDTH * layout.channels();
        let (body, tail) = run.split_at_mut(run.len() / step * step);
        self.paint_steps(lanes, layout, body);
        if !tail.is_empty() {
            let mut padded = [0; 2 * MAX_WIDTH * 4];
            padded[..tail.len()].copy_from_slice(tail);
            self.paint_steps(lanes, layout, &mut padded[..step]);
            tail.copy_from_slice(&padded[..tail.len()]);
        }
    }

    fn paint_steps<L: Lanes>(&self, lanes: L, layout: Layout, bytes: &mut [u8]) {
        match *self {
            Self::Squeeze(kernel) => paint_layout(lanes, kernel, layout, bytes),
            Self::Stretch(kernel) => paint_layout(lanes, kernel, layout, bytes),
            Self::ShiftHue(kernel) => paint_layout(lanes, kernel, layout, bytes),
            Self::TintLuma(kernel) => paint_layout(lanes, kernel, layout, bytes),
            Self::Duotone(kernel) => paint_layout(lanes, kernel, layout, bytes),
            Self::Replace(kernel) => paint_layout(lanes, kernel, layout, bytes),
        }
    }
}

/// Gives each layout a loop of its own, in which it is a constant.
fn paint_layout<L: Lanes>(lanes: L, kernel: impl WordKernel, layout: Layout, bytes: &mut [u8]) {
    match layout {
        Layout::Rgb => lanes.enter(
            #[inline(always)]
            move || paint(lanes, kernel, Layout::Rgb, bytes),
        ),
        Layout::Rgba => lanes.enter(
            #[inline(always)]
            move || paint(lanes, kernel, Layout::Rgba, bytes),
        ),
        Layout::Bgr => lanes.enter(
            #[inline(always)]
            move || paint(lanes, kernel, Layout::Bgr, bytes),
        ),
        Layout::Bgra => lanes.enter(
            #[inline(always)]
            move || paint(lanes, kernel, Layout::Bgra, bytes),
        ),
    }
}

/// The next step is begun before this one is finished. In one go, the chain of dependent
/// instructions is too long for the CPU to overlap with the next step's.
#[inline(always)]
fn paint<L: Lanes, K: WordKernel>(lanes: L, kernel: K, layout: Layout, bytes: &mut [u8]) {
    let mut steps = bytes.chunks_exact_mut(2 * L::WIDTH * layout.channels());
    let Some(mut step) = steps.next() else { return };
    let mut pairs = load(lanes, layout, step);
    let mut begun = kernel.begin(lanes, codes(lanes, layout, pairs));
    for next in steps {
        let next_pairs = load(lanes, layout, next);
        let next_begun = kernel.begin(lanes, codes(lanes, layout, next_pairs));
        finish(lanes, kernel, layout, pairs, begun, step);
        (step, pairs, begun) = (next, next_pairs, next_begun);
    }
    finish(lanes, kernel, layout, pairs, begun, step);
}

#[inline(always)]
fn load<L: Lanes>(lanes: L, layout: Layout, step: &[u8]) -> [L::Bits; 2] {
    prefetch_past(step);
    if layout.has_alpha() {
        transpose(lanes, [lanes.load(step), lanes.load(&step[L::BYTES..])])
    } else {
        lanes.load_split_triples(step)
    }
}

/// Each word of `front` holds a pixel's first two bytes, and each of `back` its last two.
#[inline(always)]
fn codes<L: Lanes>(lanes: L, layout: Layout, [front, back]: [L::Bits; 2]) -> [L::Bits; 3] {
    let low_bytes = lanes.splat_words(0xFF);
    let third = if layout.has_alpha() { back & low_bytes } else { back };
    layout.reorder([front & low_bytes, front.shr16(8), third])
}

#[inline(always)]
fn finish<L: Lanes, K: WordKernel>(
    lanes: L,
    kernel: K,
    layout: Layout,
    pairs: [L::Bits; 2],
    begun: Option<[L::Bits; 3]>,
    step: &mut [u8],
) {
    let Some(begun) = begun else { return };
    let [a, b, c] = layout.reorder(kernel.finish(lanes, codes(lanes, layout, pairs), begun));
    let high_bytes = lanes.splat_words(0xFF00);
    let (front, back) =
        (a.shr16(K::FRACTION) | (b.shl16(8 - K::FRACTION) & high_bytes), c.shr16(K::FRACTION));
    if layout.has_alpha() {
        let pixels = transpose(lanes, [front, back | (pairs[1] & high_bytes)]);
        pixels[0].store(step);
        pixels[1].store(&mut step[L::BYTES..]);
    } else {
        Bits::store_split_triples([front, back], step);
    }
}
