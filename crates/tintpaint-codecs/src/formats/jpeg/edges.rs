//! Noticing when the padding beyond an image has coloured its last row or column.
//!
//! Halved chroma is interpolated 3:1 with its neighbour. libjpeg repeats the last real sample at
//! an edge, but zune-jpeg takes the padding. Most encoders pad with copies, so the two agree; video
//! hardware and lossless crops do not.

use super::settings::Settings;
use crate::picture::Bitmap;

/// Whether the last column, and the last row, is interpolated with padding.
pub(super) fn exposed(settings: &Settings) -> [bool; 2] {
    let ((width, height), (unit_width, unit_height)) = (settings.size, settings.unit_size());
    let halved = |axis: fn((u8, u8)) -> u8, side: usize, unit: usize| {
        let mut factors = settings.components.iter().map(|component| axis(component.sampling));
        settings.components.len() > 1
            && side.is_multiple_of(2)
            && !side.is_multiple_of(unit)
            && factors.any(|factor| 16 * usize::from(factor) == unit)
    };
    [halved(|(across, _)| across, width, unit_width), halved(|(_, down)| down, height, unit_height)]
}

/// Whether every pixel of an edge shows, and the slower decoder costs little.
pub(super) const fn is_icon((width, height): (usize, usize)) -> bool {
    width * height <= 128 * 128
}

/// Whether an `exposed` edge of an RGB bitmap strays from the colours just inside it.
pub(super) fn are_tinged(bitmap: &Bitmap, [right, bottom]: [bool; 2]) -> bool {
    let (width, height) = bitmap.size();
    let pixels = bitmap.bytes.as_chunks::<3>().0;
    right && strays(height, |y, inward| pixels[y * width + (width - 1).saturating_sub(inward)])
        || bottom
            && strays(width, |x, inward| pixels[(height - 1).saturating_sub(inward) * width + x])
}

/// `pixel` takes a place along the edge and a distance in from it.
fn strays(len: usize, pixel: impl Fn(usize, usize) -> [u8; 3]) -> bool {
    // One chroma block, so that a clipped pixel here and there does not count.
    const STRETCH: usize = 16;
    // Rounding gives up to 1.5; the rest allows for quantisation noise in copied padding.
    const MOST_CODES: f32 = 4.0;
    let chroma = |[r, g, b]: [u8; 3]| {
        let [r, g, b] = [r, g, b].map(f32::from);
        let luma = 0.299 * r + 0.587 * g + 0.114 * b;
        [(b - luma) / 1.772, (r - luma) / 1.402]
    };
    // The two pixels inside are (3a + b) / 4 and (a + 3b) / 4, for the last samples a and b.
    let gap = |place: usize| {
        let [edge, near, far] = [0, 1, 2].map(|inward| chroma(pixel(place, inward)));
        let [blue, red] = [0, 1].map(|i| (edge[i] - (3.0 * near[i] - far[i]) / 2.0).abs());
        blue.max(red)
    };
    (0..len).step_by(STRETCH).any(|start| {
        let stretch = start.min(len.saturating_sub(STRETCH))..(start + STRETCH).min(len);
        stretch.clone().map(gap).sum::<f32>() > MOST_CODES * stretch.len() as f32
    })
}
