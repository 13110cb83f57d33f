//! The typical colour under any mask: a weighted median of a systematic sample.
//!
//! ```text
//! for each frame: sample the covered pixels of a lattice, and of a finer one if those are few
//! whenever there are too many samples, drop every third, and thin later frames alike
//! typical = each channel's median, weighted toward the fully covered
//! ```
//!
//! The finish is judged in the first frame that has any of the part.

mod sample;
mod surface;

use tintpaint_scalar::{Coverage, Rgb, Surface};
use tintpaint_simd::Mask;

pub use self::surface::Clipping;

use self::sample::{Sample, median, sample};
use crate::Source;
use crate::fitted::measuring::*;
use crate::kept::Kept;

/// What a painter needs to know about the pixels that are covered.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measurement {
    /// Each channel's median, as stored.
    pub typical: Rgb,
    /// The finish that they seem to have.
    pub surface: Surface,
    /// The share of them that this finish leaves as they are, and a matte one would paint.
    pub spared: f32,
    /// Where their shading is lost in black or white, if much of it is.
    pub clipping: Option<Clipping>,
}

/// A sample of the covered pixels of an image, or of all the frames of an animation.
#[derive(Clone, Debug, Default)]
pub struct ColorSampler {
    samples: Vec<Sample>,
    /// How many were passed over for each that is kept. Later frames are thinned as the earlier were.
    thinning: f32,
    /// How many are still to be passed over.
    gap: f32,
    judged: Option<(Surface, f32, Option<Clipping>)>,
    shares: f64,
    images: usize,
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
        if self.judged.is_none() {
            self.judged = surface::judge(&thinned_in_srgb(&samples, source), (width, height));
        }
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
        let ((surface, spared, clipping), typical) = (self.judged?, median(&self.samples)?);
        Some(Measurement { typical: typical.map(f64::from).into(), surface, spared, clipping })
    }

    /// The share of the pixels that is covered, 0 to 1.
    pub fn share(&self) -> f64 {
        self.shares / self.images.max(1) as f64
    }
}

/// Few enough to convert and sort in no time. The step is odd, as a pattern may alternate.
fn thinned_in_srgb(samples: &[Sample], source: &dyn Source) -> Vec<Sample> {
    let step = (samples.len() / FINISH_SAMPLES) | 1;
    let mut few = Vec::from_iter(samples.iter().step_by(step).copied());
    let mut levels =
        Vec::from_iter(few.iter().map(|&Sample { color: [r, g, b], .. }| [r, g, b, 1.0]));
    source.to_srgb(&mut levels);
    for (sample, [r, g, b, _]) in few.iter_mut().zip(levels) {
        sample.color = [r, g, b];
    }
    few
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
