//! Kernels take whole steps of pixels. What is left of a run is padded, and goes through the same code.

use tintpaint_scalar::capabilities::FAST_PATHS;

use crate::format::Format;
use crate::lanes::MAX_WIDTH;
use crate::mask::MaskRun;

/// The longest step: the pixels of one vector of floats, in the largest format.
pub(crate) const MAX_STEP_BYTES: usize = MAX_WIDTH * Format::MAX_BYTES;

/// Calls `paint` on `run`, in pieces that are multiples of `step` pixels.
pub(crate) fn in_whole_steps(
    run: &mut [u8],
    mask: Option<MaskRun<'_>>,
    pixel_bytes: usize,
    step: usize,
    mut paint: impl FnMut(&mut [u8], Option<MaskRun<'_>>),
) {
    let whole = run.len() / pixel_bytes / step * step;
    let (body, tail) = run.split_at_mut(whole * pixel_bytes);
    if !body.is_empty() {
        paint(body, mask);
    }
    if !tail.is_empty() {
        let (mut pixels, mut levels) = ([0; MAX_STEP_BYTES], [0; MAX_STEP_BYTES]);
        pixels[..tail.len()].copy_from_slice(tail);
        let mask = mask.map(|mask| {
            let len = tail.len() / pixel_bytes * mask.depth.bytes();
            levels[..len].copy_from_slice(&mask.skip(whole).bytes[..len]);
            MaskRun { bytes: &levels, ..mask }
        });
        paint(&mut pixels[..step * pixel_bytes], mask);
        tail.copy_from_slice(&pixels[..tail.len()]);
    }
}

/// Calls `begin` and then `finish` on each step, with its number, but begins the next step first.
///
/// A step is one long chain of dependent instructions, which fills the CPU's scheduler with waiting.
/// Cut in two, the halves of neighbouring steps run side by side.
#[inline(always)]
pub(crate) fn staggered<T>(
    bytes: &mut [u8],
    step_bytes: usize,
    begin: impl Fn(usize, &[u8]) -> T,
    finish: impl Fn(usize, T, &mut [u8]),
) {
    let mut steps = bytes.chunks_exact_mut(step_bytes).enumerate();
    if !FAST_PATHS {
        return steps.for_each(|(index, step)| finish(index, begin(index, step), step));
    }
    let Some((mut index, mut step)) = steps.next() else { return };
    let mut begun = begin(index, step);
    for (next_index, next_step) in steps {
        let next = begin(next_index, next_step);
        finish(index, begun, step);
        (index, step, begun) = (next_index, next_step, next);
    }
    finish(index, begun, step);
}
