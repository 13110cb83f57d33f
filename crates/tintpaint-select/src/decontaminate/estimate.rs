//! The foreground `F` and the background `B` of one grid pixel, and unmixing a pixel with them.

use super::row_sums::Sums;
use crate::Levels;
use crate::fit::{Ends, chroma, spill};
use crate::fitted::decontamination::*;
use crate::vector::Vector;

#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    pub(super) index: usize,
    foreground: Vector,
    background: Vector,
    /// 1 where the mask goes from none to all, and 0 where it is a fade and no edge.
    confidence: f32,
    /// Whether both colours are known to be pure, so that spill can be told.
    despills: bool,
}

impl Estimate {
    pub(super) fn new(index: usize, [inside, outside]: [Sums; 2]) -> Option<Self> {
        let ((inside, inside_purity), (outside, outside_purity)) = (inside.get()?, outside.get()?);
        // How far the mask rises from one side to the other.
        let rise = inside_purity + outside_purity - 1.0;
        // A thin line has no pure pixel, so it is extrapolated to where it would be pure. If the
        // other side has none either, the mask is feathered and says nothing of that.
        let axis = (inside - outside) * (1.0 / rise.max(2.0 * MIN_ALPHA_RISE));
        let ramp = |purity: f32| PURE_ALPHA_SLOPE * purity - PURE_ALPHA_SLOPE * MIN_PURE_ALPHA;
        let missing = |own: f32, others: f32| (1.0 - own) * ramp(others).clamp(0.0, 1.0);
        let foreground = inside + axis * missing(inside_purity, outside_purity);
        let background = outside - axis * missing(outside_purity, inside_purity);
        let confidence = (rise / MIN_ALPHA_RISE - 1.0).min(1.0);
        (confidence > 0.0).then_some(Self {
            index,
            foreground,
            background,
            confidence,
            despills: false,
        })
    }

    pub(super) const fn of_ends(index: usize, Ends { foreground, background, .. }: Ends) -> Self {
        Self { index, foreground, background, confidence: 1.0, despills: true }
    }

    /// As [`unmix`](Self::unmix), with the share of the chroma of `F` that the pixel has besides.
    pub(super) fn unmix_spill(&self, pixel: Vector, alpha: f32) -> (Levels, f32) {
        if !self.despills {
            return (self.unmix(pixel, alpha), 0.0);
        }
        let share = spill(pixel, self.foreground, self.background).min(1.0 - alpha);
        let local = self.unmix(pixel - chroma(self.foreground) * share, alpha);
        // A pixel that has only spill says nothing of `F`.
        (if local[3] > 0.0 { local } else { self.foreground.with_alpha(0.0) }, share)
    }

    /// The `F` of one pixel that the mask gives this `alpha`, with its own `α` for alpha.
    pub(super) fn unmix(&self, pixel: Vector, alpha: f32) -> Levels {
        let Self { foreground, background, confidence, .. } = *self;
        // The `α` that the colour shows, regularized toward the mask's.
        let (axis, prior) = (foreground - background, CLEAR_DIFFERENCE * CLEAR_DIFFERENCE);
        let seen = ((pixel - background).dot(axis) + prior * alpha) / (axis.squared() + prior);
        let seen = seen.clamp(0.0, 1.0);
        // A rough mask also covers pixels with little of the part, but cannot take what is absent.
        let taken = alpha.min(MAX_ALPHA_PER_SEEN * seen);
        let held = taken.max(seen);
        // The local `F`, with its least-squares share of the residual.
        let residual = pixel - background.lerp(foreground, held);
        let local = foreground + residual * (held / (held * held + (1.0 - held).powi(2)));
        let (unmixed, blended) = (confidence * taken, (1.0 - confidence) * alpha);
        let both = unmixed + blended;
        pixel.lerp(local, unmixed / both.max(f32::MIN_POSITIVE)).with_alpha(both)
    }
}
