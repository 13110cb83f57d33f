//! The stages that a block of pixels goes through, in order.

use tintpaint_scalar::capabilities::FAST_PATHS;

use super::FloatPlan;
use super::curve::{ToLinear, ToSrgb};
use super::direct::Direct;
use super::kernel::{Kernel, KernelUser, blended, unless_spared};
use super::ranges::{Measures, Ranges};
use super::storage::{Storage, StorageUser};
use crate::format::{Depth, Format, GLOW_ALPHA};
use crate::lanes::{Color, Floats, Lanes, enter, is_zero, per_channel, prefetch_past};
use crate::mask::MaskRun;
use crate::steps::in_whole_steps;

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

impl<'a, L: Lanes> FloatKernel<'a, L> {
    pub(crate) fn new(lanes: L, plan: &'a FloatPlan, format: Format) -> Self {
        let one = lanes.splat(1.0);
        let (colors, ones) = ([[one; 3]; VECTORS], [one; VECTORS]);
        Self { lanes, plan, format, colors, sources: colors, alphas: ones, coverages: ones }
    }

    pub(crate) fn paint(&mut self, run: &mut [u8], mask: Option<MaskRun<'_>>) {
        let Self { lanes, plan, format, .. } = *self;
        let direct = Direct::new(plan).filter(|_| mask.is_none() && !format.is_premultiplied());
        in_whole_steps(run, mask, format.pixel_bytes(), L::WIDTH, |bytes, mask| {
            if FAST_PATHS && let Some(direct) = direct {
                return direct.paint(lanes, format, bytes);
            }
            let blocks = bytes.chunks_mut(VECTORS * L::WIDTH * format.pixel_bytes());
            for (index, block) in blocks.enumerate() {
                self.paint_block(block, mask.map(|mask| mask.skip(index * VECTORS * L::WIDTH)));
            }
        });
    }

    fn paint_block(&mut self, bytes: &mut [u8], mask: Option<MaskRun<'_>>) {
        let Self { lanes, plan, format, .. } = *self;
        let count = bytes.len() / (L::WIDTH * format.pixel_bytes());
        let (mut colors, sources) = (&mut self.colors[..count], &mut self.sources[..count]);
        let (alphas, coverages) = (&mut self.alphas[..count], &mut self.coverages[..count]);
        let white = format.depth.white();
        let covered = mask.is_some() || plan.strength < 1.0 || plan.ranges.is_some();

        format.give_storage(Load { lanes, format, bytes, colors, alphas });

        if format.is_premultiplied() && format.depth == Depth::F32 {
            give_glows_alpha(lanes, colors, alphas);
        }
        if format.is_premultiplied() {
            unpremultiply(lanes, white, colors, alphas);
        }
        if covered {
            read_mask(lanes, mask, plan.strength, coverages);
        }
        if let Some(ranges) = plan.ranges
            && !narrow(lanes, ranges, white, colors, coverages)
        {
            return;
        }
        if plan.linear {
            Stage { lanes, white, colors }.with(ToLinear);
        }
        if covered {
            copy(lanes, colors, sources);
        }
        for kernel in &plan.kernels {
            kernel.give(Stage { lanes, white: if plan.linear { 1.0 } else { white }, colors });
        }
        if covered {
            blend(lanes, colors, coverages, sources);
            colors = sources;
        }
        if plan.linear {
            Stage { lanes, white, colors }.with(ToSrgb);
        }
        if format.is_premultiplied() {
            premultiply(lanes, white, colors, alphas);
        }

        let coverages = covered.then_some(&*coverages);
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
    fn with(&mut self, kernel: impl Kernel) {
        let (lanes, white, colors) = (self.lanes, self.white, &mut *self.colors);
        enter!(lanes, {
            for color in colors {
                *color = kernel.apply(lanes, white, *color);
            }
        });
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
        enter!(lanes, {
            for ((color, alpha), vector) in
                colors.iter_mut().zip(alphas).zip(bytes.chunks_exact(L::WIDTH * S::PIXEL_BYTES))
            {
                prefetch_past(vector);
                let (stored, stored_alpha) = S::read(lanes, vector);
                *color = format.layout.reorder(stored);
                if S::HAS_ALPHA && format.is_premultiplied() {
                    *alpha = stored_alpha;
                }
            }
        });
    }
}

struct Store<'a, L: Lanes> {
    lanes: L,
    format: Format,
    bytes: &'a mut [u8],
    colors: &'a [Color<L>],
    alphas: &'a [L::Floats],
    coverages: Option<&'a [L::Floats]>,
}

impl<L: Lanes> StorageUser for Store<'_, L> {
    fn with<S: Storage>(self) {
        let Self { lanes, format, bytes, colors, alphas, coverages } = self;
        enter!(lanes, {
            let vectors = colors.iter().zip(bytes.chunks_exact_mut(L::WIDTH * S::PIXEL_BYTES));
            for (index, ((&color, vector), &alpha)) in vectors.zip(alphas).enumerate() {
                let mut color = format.layout.reorder(color);
                // Rounding alone brings an uncovered straight integer pixel back.
                if S::DEPTH == Depth::F32 || S::HAS_ALPHA && format.is_premultiplied() {
                    let presence = match coverages {
                        Some(coverages) => coverages[index].min(alpha),
                        None => lanes.splat(1.0).min(alpha),
                    };
                    color = unless_spared(lanes, color, S::read(lanes, vector).0, presence);
                }
                S::write(lanes, color, vector);
            }
        });
    }
}

/// `memcpy` is several times slower than this at a block's size on some CPUs.
fn copy<L: Lanes>(lanes: L, colors: &[Color<L>], copies: &mut [Color<L>]) {
    enter!(lanes, {
        for (copy, color) in copies.iter_mut().zip(colors) {
            per_channel!(|i| copy[i] = color[i]);
        }
    });
}

fn read_mask<L: Lanes>(
    lanes: L,
    mask: Option<MaskRun<'_>>,
    strength: f32,
    coverages: &mut [L::Floats],
) {
    enter!(lanes, {
        let Some(mask) = mask else { return coverages.fill(lanes.splat(strength)) };
        for (vector, coverage) in coverages.iter_mut().enumerate() {
            *coverage = mask.coverages(lanes, vector) * lanes.splat(strength);
        }
    });
}

/// Says whether anything is still covered.
fn narrow<L: Lanes>(
    lanes: L,
    ranges: Ranges,
    white: f32,
    colors: &[Color<L>],
    coverages: &mut [L::Floats],
) -> bool {
    enter!(lanes, {
        let mut any = lanes.splat_bits(0);
        for (coverage, &color) in coverages.iter_mut().zip(colors) {
            [*coverage] = ranges.narrow(lanes, white, [Measures::of(lanes, color)], [*coverage]);
            any = any | coverage.as_bits();
        }
        !is_zero(lanes, any)
    })
}

/// Moves `sources` toward `colors`. The other way round, the compiler would make a masked store of
/// the choice, which is very slow on some CPUs.
fn blend<L: Lanes>(
    lanes: L,
    colors: &[Color<L>],
    coverages: &[L::Floats],
    sources: &mut [Color<L>],
) {
    enter!(lanes, {
        for ((source, &color), &coverage) in sources.iter_mut().zip(colors).zip(coverages) {
            // A blend by 1 would round, and so differ from a span that needs none.
            let partly = blended::<L>(*source, color, coverage);
            *source = per_channel!(|i| coverage.if_below(lanes.splat(1.0), partly[i], color[i]));
        }
    });
}

fn give_glows_alpha<L: Lanes>(lanes: L, colors: &[Color<L>], alphas: &mut [L::Floats]) {
    enter!(lanes, {
        let zero = lanes.splat(0.0);
        for (&[r, g, b], alpha) in colors.iter().zip(alphas) {
            let glow = zero.if_below(r.max(g).max(b), lanes.splat(GLOW_ALPHA), zero);
            *alpha = zero.if_below(*alpha, *alpha, glow);
        }
    });
}

fn unpremultiply<L: Lanes>(lanes: L, white: f32, colors: &mut [Color<L>], alphas: &[L::Floats]) {
    enter!(lanes, {
        for (color, &alpha) in colors.iter_mut().zip(alphas) {
            let scale = lanes.splat(white) / alpha;
            *color = per_channel!(|i| color[i] * scale);
        }
    });
}

fn premultiply<L: Lanes>(lanes: L, white: f32, colors: &mut [Color<L>], alphas: &[L::Floats]) {
    enter!(lanes, {
        for (color, &alpha) in colors.iter_mut().zip(alphas) {
            let scale = alpha / lanes.splat(white);
            *color = per_channel!(|i| color[i] * scale);
        }
    });
}
