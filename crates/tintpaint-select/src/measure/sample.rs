//! Weighted samples of the covered pixels, and their statistics.

use tintpaint_scalar::Rgb;
use tintpaint_simd::Mask;

use crate::fitted::measuring::COVERAGE_EXPONENT;
use crate::source::{is_visible, pixel_at};
use crate::{Source, order};

#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub(super) color: [f32; 3],
    pub(super) weight: f32,
    pub(super) place: [u32; 2],
}

fn weight_of(samples: &[Sample], counts: &dyn Fn(&Sample) -> bool) -> f64 {
    samples.iter().filter(|sample| counts(sample)).map(|sample| f64::from(sample.weight)).sum()
}

pub(super) fn share_of(samples: &[Sample], counts: &dyn Fn(&Sample) -> bool) -> f32 {
    (weight_of(samples, counts) / weight_of(samples, &|_| true).max(f64::MIN_POSITIVE)) as f32
}

/// Fills `found` with the `value` below which each of the `shares` of the weight lies.
pub(super) fn quantiles(
    samples: &[Sample],
    value: &dyn Fn(&Sample) -> f32,
    shares: &[f64],
    found: &mut [f32],
) {
    let mut values = Vec::from_iter(samples.iter().map(|sample| (value(sample), sample.weight)));
    order::sort_by_key(&mut values, |&(value, _)| order::rising(value));
    let (whole, mut below) = (weight_of(samples, &|_| true), 0.0);
    for (value, weight) in values {
        for (share, found) in shares.iter().zip(&mut *found) {
            if below < share * whole || below == 0.0 {
                *found = value;
            }
        }
        below += f64::from(weight);
    }
}

/// Each channel's. `None` if there are no samples.
pub(super) fn median(samples: &[Sample]) -> Option<[f32; 3]> {
    let mut color = [0.0; 3];
    for (channel, level) in color.chunks_mut(1).enumerate() {
        quantiles(samples, &|sample| sample.color[channel], &[0.5], level);
    }
    (!samples.is_empty()).then_some(color)
}

/// The covered pixels of a lattice, as stored, and their share of it.
pub(super) fn sample(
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
                samples.push(Sample { color: [r, g, b], weight, place: [x as u32, y as u32] });
                covered += f64::from(share);
            }
        }
    }
    (samples, covered / (lattice(width).count() * lattice(height).count()).max(1) as f64)
}
