//! The typical colour under any mask: a weighted median of a systematic sample.
//!
//! ```text
//! for each frame: sample the covered pixels of a lattice, and of a finer one if those are few
//! whenever there are too many samples, drop every third, and thin later frames alike
//! typical = each channel's median, weighted toward the fully covered
//! ```

use tintpaint_scalar::{Coverage, Rgb};
use tintpaint_simd::Mask;

use crate::fitted::measuring::*;
use crate::kept::Kept;
use crate::source::{is_visible, pixel_at};
use crate::{Source, order};

/// What a painter needs to know about the pixels that are covered.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measurement {
    /// Each channel's median, as stored.
    pub typical: Rgb,
}

/// A sample of the covered pixels of an image, or of all the frames of an animation.
#[derive(Clone, Debug, Default)]
pub struct ColorSampler {
    samples: Vec<Sample>,
    /// How many were passed over for each that is kept. Later frames are thinned as the earlier were.
    thinning: f32,
    /// How many are still to be passed over.
    gap: f32,
    shares: f64,
    images: usize,
}

#[derive(Clone, Copy, Debug)]
struct Sample {
    /// As stored.
    color: [f32; 3],
    weight: f32,
}

impl ColorSampler {
    /// Samples the pixels that both `mask` and the ranges of `coverage` cover. A mask must have the
    /// image's size.
    pub fn add(&mut self, source: &dyn Source, mask: Option<Mask<'_>>, coverage: &Coverage) {
        let (width, height) = source.size();
        let mut ranges = coverage.clone();
        ranges.strength = 1.0;
        let (has_ranges, kept) = (!ranges.is_full(), Kept::new(coverage));
        ranges.kept.clear();
        let in_range = |color: Rgb| if kept.has(color) { 0.0 } else { ranges.of(color) as f32 };
        let in_range = has_ranges.then_some(&in_range);
        let mut stride = (width * height / LATTICE_POINTS).isqrt().max(1) | 1;
        let (mut samples, share) = loop {
            let (samples, share) = sample(source, mask, in_range, stride);
            if stride == 1 || samples.len() >= MIN_SAMPLES {
                break (samples, share);
            }
            stride = (stride / REFINEMENT) | 1;
        };
        samples.retain_mut(|sample| {
            sample.weight *= (stride * stride) as f32 * (1.0 + self.thinning);
            let is_kept = self.gap < 1.0;
            self.gap += if is_kept { self.thinning } else { -1.0 };
            is_kept
        });
        self.samples.append(&mut samples);
        while self.samples.len() > MAX_SAMPLES {
            // Every third goes, as every second might be all of one colour in a pattern.
            let mut index = 0;
            self.samples.retain_mut(|Sample { weight, .. }| {
                index += 1;
                *weight *= 1.5;
                index % 3 != 0
            });
            self.thinning = 1.5 * self.thinning + 0.5;
        }
        self.shares += share;
        self.images += 1;
    }

    /// `None` if nothing was covered.
    pub fn measurement(&self) -> Option<Measurement> {
        let half = self.samples.iter().map(|sample| f64::from(sample.weight)).sum::<f64>() / 2.0;
        let median = |channel: usize| {
            let mut levels: Vec<_> =
                self.samples.iter().map(|sample| (sample.color[channel], sample.weight)).collect();
            order::sort_by_key(&mut levels, |&(level, _)| order::rising(level));
            let mut below = 0.0;
            let middle = levels.into_iter().find(|&(_, weight)| {
                below += f64::from(weight);
                below >= half
            });
            middle.map(|(level, _)| f64::from(level))
        };
        Some(Measurement { typical: Rgb::new(median(0)?, median(1)?, median(2)?) })
    }

    /// The share of the pixels that is covered, 0 to 1.
    pub fn share(&self) -> f64 {
        self.shares / self.images.max(1) as f64
    }
}

/// The covered pixels of a lattice, and their share of it.
fn sample(
    source: &dyn Source,
    mask: Option<Mask<'_>>,
    in_range: Option<impl Fn(Rgb) -> f32>,
    stride: usize,
) -> (Vec<Sample>, f64) {
    let (width, height) = source.size();
    let lattice = |len: usize| ((len.saturating_sub(1) % stride) / 2..len).step_by(stride);
    let (mut samples, mut covered, mut shares) = (Vec::new(), 0.0, vec![1.0; width]);
    let is_blank = |codes: &[u8]| codes.iter().fold(0, |any, code| any | code) == 0;
    let is_covered = |&y: &usize| !mask.is_some_and(|mask| mask.codes(y).is_some_and(is_blank));
    for y in lattice(height).filter(is_covered) {
        if let Some(mask) = mask {
            mask.read(0, y, &mut shares);
        }
        for x in lattice(width).filter(|&x| shares[x] > 0.0) {
            let pixel @ [r, g, b, alpha] = pixel_at(source, (x, y));
            let color = [r, g, b].map(f64::from).into();
            let share = shares[x] * in_range.as_ref().map_or(1.0, |in_range| in_range(color));
            if share > 0.0 && is_visible(pixel) {
                let weight = share.powi(COVERAGE_EXPONENT) * alpha;
                samples.push(Sample { color: [r, g, b], weight });
                covered += f64::from(share);
            }
        }
    }
    (samples, covered / (lattice(width).count() * lattice(height).count()).max(1) as f64)
}

#[cfg(test)]
mod tests {
    use tintpaint_simd::{Layout, Pixels};

    use super::*;

    #[test]
    fn every_frame_of_a_long_animation_counts_alike() {
        const SIDE: usize = 100;
        let mut sampler = ColorSampler::default();
        for level in 0..=200u8 {
            let frame = vec![level; 3 * SIDE * SIDE];
            let pixels = Pixels::new(&frame, SIDE, SIDE, Layout::Rgb).unwrap();
            sampler.add(&pixels, None, &Coverage::default());
        }
        let [median, ..] = sampler.measurement().unwrap().typical.to_u8();
        assert!(median.abs_diff(100) <= 1, "{median}");
    }
}
