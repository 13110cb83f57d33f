//! Painting several layers at once, with no seam.
//!
//! A pixel that layers share has the foreground `F = Σ wᵢFᵢ`. Each `Fᵢ` is `F`, moved by the way from
//! the mix of the layers' colours to that layer's own. The pixel gains `α Σ wᵢ(painted Fᵢ − Fᵢ)`. So does
//! a pixel on the outline whose estimated `F` has some of a neighbouring layer's colour. Any other pixel
//! is painted as if its layer were the only one.

use std::ops::Range;

use tintpaint_simd::{Error, Mask, Painter};

use super::{BAND_PIXELS, Edges, cut};
use crate::fitted::layers::{DARK_MIX, MAX_SHADE, MAX_TAINT_MISFIT, MIN_TAINT};
use crate::kept::Kept;
use crate::layers::count_claims;
use crate::source::{is_visible, pixel_at};
use crate::vector::Vector;
use crate::{Levels, Source, Target, sharing};

/// One of several masks that [`Downsampled::share`](crate::Downsampled::share) has split an image among.
#[derive(Clone, Copy)]
pub struct Layer<'a> {
    /// What paints it.
    pub painter: &'a Painter,
    /// In 8 bits.
    pub mask: Mask<'a>,
    /// As [`Downsampled::layer_colors`](crate::Downsampled::layer_colors) gives it.
    pub color: Levels,
}

struct SharedPixel {
    x: usize,
    old: Levels,
    /// `F`, with `α` over the sum of the layers' codes for alpha.
    foreground: Levels,
    /// The mix of the layers' colours, and how brightly it is lit here.
    mix: Vector,
    shade: f32,
    gain: Vector,
}

impl Edges {
    /// Paints some `rows` of `target` under several `layers`, whose sum these are the edges of. It
    /// fails if a mask has another size.
    pub fn paint_layers(
        &self,
        target: &mut dyn Target,
        rows: Range<usize>,
        layers: &[Layer<'_>],
    ) -> Result<(), Error> {
        // Every pixel may be shared, and is then held.
        const BANDS: usize = 16;
        for band in cut(rows, (BAND_PIXELS / BANDS).div_ceil(target.size().0.max(1))) {
            let shared = sharing::map(self.threads, band.clone(), |counts, y| {
                let mut shared = self.unmix_shared(target, y, layers, counts);
                layers.iter().for_each(|layer| add_gains(&mut shared, y, layer));
                shared
            });
            for layer in layers {
                self.paint(target, band.clone(), layer.painter, layer.mask)?;
            }
            for (y, shared) in band.zip(shared) {
                for SharedPixel { x, old, gain, .. } in shared {
                    let new = (Vector::from(old) + gain).with_alpha(old[3]);
                    // Never below black, unless the pixel was.
                    target.write(x, y, &[std::array::from_fn(|i| new[i].max(old[i].min(0.0)))]);
                }
            }
        }
        Ok(())
    }

    /// `counts` is scratch space.
    fn unmix_shared(
        &self,
        source: &dyn Source,
        y: usize,
        layers: &[Layer<'_>],
        counts: &mut Vec<u8>,
    ) -> Vec<SharedPixel> {
        count_claims(counts, &mut layers.iter().filter_map(|layer| layer.mask.codes(y)));
        // A pixel on the outline counts twice, so that it is looked at too.
        for codes in layers.iter().filter_map(|layer| layer.mask.codes(y)) {
            for (count, code) in counts.iter_mut().zip(codes) {
                *count = count.saturating_add((1..u8::MAX).contains(code).into());
            }
        }
        let mut shared = Vec::new();
        for x in (0..counts.len()).filter(|&x| counts[x] > 1) {
            let (old, mut mix, mut sum) = (pixel_at(source, (x, y)), Vector::default(), 0.0);
            for layer in layers {
                mix = mix + Vector::from(layer.color) * layer.code(x, y);
                sum += layer.code(x, y);
            }
            let (mut mix, alpha) = (mix * (1.0 / sum), (sum / f32::from(u8::MAX)).min(1.0));
            let index = self.grid.index_at((self.origin.0 + x, self.origin.1 + y));
            let next = self.estimates.partition_point(|estimate| estimate.index < index);
            let mut foreground = match self.estimates.get(next) {
                Some(edge) if edge.index == index && alpha < 1.0 => edge.unmix(old.into(), alpha),
                _ => Vector::from(old).with_alpha(alpha),
            };
            if layers.iter().any(|layer| layer.code(x, y) == sum) {
                let Some(tainted) = tainted(mix, foreground.into(), layers) else { continue };
                mix = tainted;
            }
            foreground[3] /= sum;
            let shade = (mix.dot(foreground.into()) + DARK_MIX) / (mix.squared() + DARK_MIX);
            let (shade, gain) = (shade.min(MAX_SHADE), Vector::default());
            if is_visible(old) {
                shared.push(SharedPixel { x, old, foreground, mix, shade, gain });
            }
        }
        shared
    }
}

impl Layer<'_> {
    fn code(&self, x: usize, y: usize) -> f32 {
        self.mask.codes(y).and_then(|codes| codes.get(x)).map_or(0.0, |&code| code.into())
    }
}

/// The mix of a layer's `own` colour with another's, if that explains `foreground` far better. A glossy
/// recolor would read the other's colour as a lack of its own.
fn tainted(own: Vector, foreground: Vector, layers: &[Layer<'_>]) -> Option<Vector> {
    let offset = foreground - own;
    layers.iter().find_map(|layer| {
        let way = Vector::from(layer.color) - own;
        let share = (offset.dot(way) / way.squared().max(f32::MIN_POSITIVE)).min(1.0);
        let misfit = (offset - way * share).squared();
        (share > MIN_TAINT && misfit < MAX_TAINT_MISFIT * offset.squared())
            .then(|| own + way * share)
    })
}

/// Adds one layer's `αwᵢ(painted Fᵢ − Fᵢ)` to the `shared` pixels of a row.
fn add_gains(shared: &mut [SharedPixel], y: usize, layer: &Layer<'_>) {
    let own = |pixel: &SharedPixel| {
        let way = (Vector::from(layer.color) - pixel.mix) * pixel.shade;
        (Vector::from(pixel.foreground) + way).with_alpha(1.0).map(|level| level.max(0.0))
    };
    let mut painted = Vec::from_iter(shared.iter().map(own));
    tintpaint_simd::levels::paint(layer.painter, &mut painted);
    let kept = Kept::new(layer.painter.chain().coverage());
    for (pixel, painted) in shared.iter_mut().zip(painted) {
        if !kept.has([0, 1, 2].map(|i| f64::from(pixel.old[i])).into()) {
            let weight = pixel.foreground[3] * layer.code(pixel.x, y);
            pixel.gain = pixel.gain + (Vector::from(painted) - own(pixel).into()) * weight;
        }
    }
}
