//! What a sample of a part's pixels says of its finish, and of shading that the photo has lost.
//!
//! ```text
//! gloss, unless many pixels have another hue, which gloss would leave unpainted
//! metal, if it is a grey that runs from dark to light, as a mirror does
//! clipped, if many pixels are at black or white, and it is neither flat art nor a backdrop
//! ```

use tintpaint_scalar::{Rgb, Sheen, Surface};

use super::sample::{Sample, median, quantiles, share_of};
use crate::fitted::finish::*;

/// A part whose shading is crushed to black, or clipped to white.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Clipping {
    /// Whether it is to white.
    pub is_white: bool,
    /// A pixel where it is, as stored.
    pub place: (usize, usize),
    /// The width and the height of the image that the pixel is in.
    pub size: (usize, usize),
}

fn luma(sample: &Sample) -> f32 {
    Rgb::from(sample.color.map(f64::from)).luma() as f32
}

/// In the plane of the hexcone, where a pure hue is 1 long.
fn chroma([r, g, b]: [f32; 3]) -> [f32; 2] {
    [r - 0.5 * (g + b), 0.75f32.sqrt() * (g - b)]
}

/// From 0 at `start` to 1 at `end`.
fn step(value: f32, [start, end]: [f32; 2]) -> f32 {
    ((value - start) / (end - start)).clamp(0.0, 1.0)
}

/// The finish, the share that it spares, and any clipping, of `samples` in sRGB,
/// from an image of this `size`. `None` if there are none.
pub(super) fn judge(
    samples: &[Sample],
    size: (usize, usize),
) -> Option<(Surface, f32, Option<Clipping>)> {
    let [x, y] = chroma(median(samples)?);
    let mut lumas = [0.0; 5];
    quantiles(samples, &luma, &[0.15, 0.25, 0.5, 0.75, 0.85], &mut lumas);
    let [dark, low, middle, high, light] = lumas;
    let stray = share_of(samples, &|sample| {
        let [u, v] = chroma(sample.color);
        u * u + v * v > VIVID_CHROMA * VIVID_CHROMA && u * x + v * y <= (u * y - v * x).abs()
    });
    let greyness = 1.0 - step((x * x + y * y).sqrt(), METAL_CHROMAS);
    let metal = greyness * step(light - dark, METAL_RANGES);
    let mut surface = Surface::MATTE;
    surface.metal = metal.into();
    surface.gloss = ((1.0 - metal) * (1.0 - step(stray, STRAY_SHARES))).into();
    surface.spread = (high - low).min(1.0).into();
    let bare = share_of(samples, &|sample| {
        let [u, v] = chroma(sample.color);
        u * x + v * y < Sheen::TRACE as f32 * (x * x + y * y)
            && PAINTED_LUMAS.contains(&luma(sample))
    });
    let spared = bare * (1.0 - greyness) * surface.gloss as f32;
    Some((surface, spared, clipping(samples, middle, size)))
}

fn clipping(samples: &[Sample], median_luma: f32, size: (usize, usize)) -> Option<Clipping> {
    let is_white = median_luma > 0.5;
    let from_end = |luma: f32| if is_white { 1.0 - luma } else { luma };
    let is_clipped = |sample: &Sample| from_end(luma(sample)) < CLIPPED_LUMA;
    // Flat art is one colour, with marks that are far from it.
    let offset = |sample: &Sample| (luma(sample) - median_luma).abs();
    if share_of(samples, &is_clipped) < MIN_CLIPPED_SHARE
        || share_of(samples, &|sample| SHADING_STEPS.contains(&offset(sample))) < MIN_SHADED_SHARE
        || share_of(samples, &|sample| offset(sample) > SHADING_STEPS.end) > MAX_MARKED_SHARE
    {
        return None;
    }
    // In the middle of the longest run, as that lies well inside a patch.
    let runs = samples.split(|sample| !is_clipped(sample));
    let rows = runs.flat_map(|run| run.chunk_by(|a, b| a.place[1] == b.place[1]));
    let longest = rows.max_by_key(|row| row.len())?;
    let [x, y] = longest[longest.len() / 2].place;
    Some(Clipping { is_white, place: (x as usize, y as usize), size })
}
