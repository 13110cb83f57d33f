//! The stages that a block of pixels goes through, in order.

use super::FloatPlan;
use super::curve::{ToLinear, ToSrgb};
use super::filters::{Kernel, KernelUser};
use super::hexcone::unit;
use super::storage::{Storage, StorageUser};
use crate::format::{Depth, Format, GLOW_ALPHA};
use crate::lanes::{Bits, Color, Floats, Lanes, MAX_WIDTH, per_channel, prefetch_past};

/// Vectors per block.
const VECTORS: usize = 32;

/// Runs a [`FloatPlan`], and owns the room for one block.
pub(crate) struct FloatKernel<'a, L: Lanes> {
    lanes: L,
    plan: &'a FloatPlan,
    format: Format,
    colors: [Color<L>; VECTORS],
    /// The colours just before the filters, for the coverage to blend from.
    sources: [Color<L>; VECTORS],

    alphas: [L::Floats; VECTORS],
    coverages: [L::Floats; VECTORS],
}

/// A run of mask samples.
pub(crate) type MaskRun<'a> = Option<(Depth, &'a [u8])>;

impl<'a, L: Lanes> FloatKernel<'a, L> {
    pub(crate) fn new(lanes: L, plan: &'a FloatPlan, format: Format) -> Self {
        let one = lanes.splat(1.0);
        let (colors, ones) = ([[one; 3]; VECTORS], [one; VECTORS]);
        Self { lanes, plan, format, colors, sources: colors, alphas: ones, coverages: ones }
    }

    pub(crate) fn paint(&mut self, run: &mut [u8], mask: MaskRun<'_>) {
        let pixel_bytes = self.format.pixel_bytes();
        let whole = run.len() / pixel_bytes / L::WIDTH * L::WIDTH;
        let mask_from =
            |pixel: usize| mask.map(|(depth, bytes)| (depth, &bytes[pixel * depth.bytes()..]));
        let (body, tail) = run.split_at_mut(whole * pixel_bytes);
        for (index, block) in body.chunks_mut(VECTORS * L::WIDTH * pixel_bytes).enumerate() {
            self.paint_block(block, mask_from(index * VECTORS * L::WIDTH));
        }
        if !tail.is_empty() {
            let (mut pixels, mut levels) = ([0; MAX_WIDTH * Format::MAX_BYTES], [0; MAX_WIDTH * 4]);
            pixels[..tail.len()].copy_from_slice(tail);
            let mask = mask_from(whole).map(|(depth, bytes)| {
                levels[..bytes.len()].copy_from_slice(bytes);
                (depth, &levels[..])
            });
            self.paint_block(&mut pixels[..L::WIDTH * pixel_bytes], mask);
            tail.copy_from_slice(&pixels[..tail.len()]);
        }
    }

    fn paint_block(&mut self, bytes: &mut [u8], mask: MaskRun<'_>) {
        let Self { lanes, plan, format, .. } = *self;
        let count = bytes.len() / (L::WIDTH * format.pixel_bytes());
        let is_uncovered = |(depth, levels): (Depth, &[u8])| {
            levels[..count * L::WIDTH * depth.bytes()].iter().fold(0, |any, byte| any | byte) == 0
        };
        if mask.is_some_and(is_uncovered) {
            return;
        }
        let (colors, sources) = (&mut self.colors[..count], &mut self.sources[..count]);
        let (alphas, coverages) = (&mut self.alphas[..count], &mut self.coverages[..count]);
        let white = format.depth.white();
        let covered = mask.is_some() || plan.strength < 1.0 || plan.selection.is_some();

        format.give_storage(Load { lanes, format, bytes, colors, alphas });

        if format.premultiplied && format.depth == Depth::F32 {
            give_glows_alpha(lanes, colors, alphas);
        }
        if format.premultiplied {
            unpremultiply(lanes, white, colors, alphas);
        }
        if covered {
            read_mask(lanes, mask, plan.strength, coverages);
            if let Some(selection) = plan.selection {
                lanes.enter(
                    #[inline(always)]
                    || {
                        for (coverage, &color) in coverages.iter_mut().zip(&*colors) {
                            *coverage = selection.narrow(lanes, white, color, *coverage);
                        }
                    },
                );
            }
        }
        if plan.linear {
            Stage { lanes, white, colors }.with(ToLinear);
        }
        if covered {
            copy(lanes, colors, sources);
        }
        for step in &plan.steps {
            step.give(Stage { lanes, white: if plan.linear { 1.0 } else { white }, colors });
        }
        if covered {
            blend(lanes, sources, coverages, colors);
        }
        if plan.linear {
            Stage { lanes, white, colors }.with(ToSrgb);
        }
        if format.premultiplied {
            premultiply(lanes, white, colors, alphas);
        }

        format.give_storage(Store { lanes, format, bytes, colors, alphas, coverages });
    }
}

/// A kernel over every vector of a block.
struct Stage<'a, L: Lanes> {
    lanes: L,
    white: f32,
    colors: &'a mut [Color<L>],
}

impl<L: Lanes> KernelUser for Stage<'_, L> {
    fn with(self, kernel: impl Kernel) {
        let Self { lanes, white, colors } = self;
        lanes.enter(
            #[inline(always)]
            move || {
                for color in colors {
                    *color = kernel.apply(lanes, white, *color);
                }
            },
        );
    }
}

struct Load<'a, L: Lanes> {
    lanes: L,
    format: Format,
    bytes: &'a [u8],
    colors: &'a mut [Color<L>],
    alphas: &'a mut [L::Floats],
}

impl<L: Lanes> StorageUser for Load<'_, L> {
    fn with<S: Storage>(self) {
        let Self { lanes, format, bytes, colors, alphas } = self;
        lanes.enter(
            #[inline(always)]
            move || {
                for ((color, alpha), vector) in
                    colors.iter_mut().zip(alphas).zip(bytes.chunks_exact(L::WIDTH * S::PIXEL_BYTES))
                {
                    prefetch_past(vector);
                    let (stored, stored_alpha) = S::read(lanes, vector);
                    *color = format.layout.reorder(stored);
                    if S::HAS_ALPHA && format.premultiplied {
                        *alpha = stored_alpha;
                    }
                }
            },
        );
    }
}

struct Store<'a, L: Lanes> {
    lanes: L,
    format: Format,
    bytes: &'a mut [u8],
    colors: &'a [Color<L>],
    alphas: &'a [L::Floats],
    coverages: &'a [L::Floats],
}

impl<L: Lanes> StorageUser for Store<'_, L> {
    fn with<S: Storage>(self) {
        let Self { lanes, format, bytes, colors, alphas, coverages } = self;
        lanes.enter(
            #[inline(always)]
            move || {
                let vectors = colors.iter().zip(bytes.chunks_exact_mut(L::WIDTH * S::PIXEL_BYTES));
                for ((&color, vector), (&alpha, &coverage)) in
                    vectors.zip(alphas.iter().zip(coverages))
                {
                    let mut color = format.layout.reorder(color);
                    // Rounding alone brings an uncovered straight integer pixel back.
                    if S::DEPTH == Depth::F32 || S::HAS_ALPHA && format.premultiplied {
                        color = unless_spared(
                            lanes,
                            color,
                            S::read(lanes, vector).0,
                            coverage.min(alpha),
                        );
                    }
                    S::write(lanes, color, vector);
                }
            },
        );
    }
}

/// `memcpy` is several times slower than this at a block's size on some CPUs.
fn copy<L: Lanes>(lanes: L, colors: &[Color<L>], copies: &mut [Color<L>]) {
    lanes.enter(
        #[inline(always)]
        move || {
            for (copy, color) in copies.iter_mut().zip(colors) {
                per_channel!(|i| copy[i] = color[i]);
            }
        },
    );
}

fn read_mask<L: Lanes>(lanes: L, mask: MaskRun<'_>, strength: f32, coverages: &mut [L::Floats]) {
    lanes.enter(
        #[inline(always)]
        move || {
            let Some((depth, bytes)) = mask else { return coverages.fill(lanes.splat(strength)) };
            let scale = lanes.splat(strength / depth.white());
            for (coverage, bytes) in
                coverages.iter_mut().zip(bytes.chunks_exact(L::WIDTH * depth.bytes()))
            {
                let level = match depth {
                    Depth::U8 => lanes.load_u8(bytes).to_floats(),
                    Depth::U16 => lanes.load_u16(bytes).to_floats(),
                    Depth::F32 => unit(lanes, lanes.load(bytes).as_floats()),
                };
                *coverage = level * scale;
            }
        },
    );
}

fn blend<L: Lanes>(
    lanes: L,
    sources: &[Color<L>],
    coverages: &[L::Floats],
    colors: &mut [Color<L>],
) {
    lanes.enter(
        #[inline(always)]
        move || {
            for ((color, source), &coverage) in colors.iter_mut().zip(sources).zip(coverages) {
                *color = per_channel!(|i| source[i] + coverage * (color[i] - source[i]));
            }
        },
    );
}

fn give_glows_alpha<L: Lanes>(lanes: L, colors: &[Color<L>], alphas: &mut [L::Floats]) {
    lanes.enter(
        #[inline(always)]
        move || {
            let zero = lanes.splat(0.0);
            for (&[r, g, b], alpha) in colors.iter().zip(alphas) {
                let glow = zero.if_below(r.max(g).max(b), lanes.splat(GLOW_ALPHA), zero);
                *alpha = zero.if_below(*alpha, *alpha, glow);
            }
        },
    );
}

fn unpremultiply<L: Lanes>(lanes: L, white: f32, colors: &mut [Color<L>], alphas: &[L::Floats]) {
    lanes.enter(
        #[inline(always)]
        move || {
            for (color, &alpha) in colors.iter_mut().zip(alphas) {
                let scale = lanes.splat(white) / alpha;
                *color = per_channel!(|i| color[i] * scale);
            }
        },
    );
}

fn premultiply<L: Lanes>(lanes: L, white: f32, colors: &mut [Color<L>], alphas: &[L::Floats]) {
    lanes.enter(
        #[inline(always)]
        move || {
            for (color, &alpha) in colors.iter_mut().zip(alphas) {
                let scale = alpha / lanes.splat(white);
                *color = per_channel!(|i| color[i] * scale);
            }
        },
    );
}

/// `old` where `presence` is 0, or where either colour is not finite.
#[inline(always)]
fn unless_spared<L: Lanes>(
    lanes: L,
    new: Color<L>,
    old: Color<L>,
    presence: L::Floats,
) -> Color<L> {
    // Zero times a number is zero, and zero times anything else is NaN.
    let zero = lanes.splat(0.0);
    let [r, g, b] = per_channel!(|i| old[i] * zero * new[i]);
    let presence = (presence + r) + (g + b);
    per_channel!(|i| zero.if_below(presence, new[i], old[i]))
}
