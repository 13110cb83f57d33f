//! Grey images, which the kernels see as RGB.

use tintpaint_simd::{Error, Layout, Mask, Painter, PixelsMut, Rect, Sample};

use crate::canvas::paint_view;

/// Paints grey or grey-and-alpha pixels with a painter that adds no colour, a row at a time.
pub(crate) fn paint_greys<S: Sample>(
    painter: &Painter,
    samples: &mut [S],
    (width, height): (usize, usize),
    channels: usize,
    premultiplied: bool,
    mask: Option<Mask<'_>>,
) -> Result<(), Error> {
    let mut colors = vec![[S::default(); 4]; width];
    for (y, row) in samples.chunks_exact_mut((width * channels).max(1)).take(height).enumerate() {
        for (color, grey) in colors.iter_mut().zip(row.chunks_exact(channels)) {
            *color = [grey[0], grey[0], grey[0], grey[channels - 1]];
        }
        let pixels = PixelsMut::new(colors.as_flattened_mut(), width, 1, Layout::Rgba)?;
        let pixels = if premultiplied && channels == 2 { pixels.premultiplied() } else { pixels };
        paint_view(
            painter,
            pixels,
            mask.map(|mask| mask.crop(Rect { x: 0, y, width, height: 1 })),
        )?;
        for (color, grey) in colors.iter().zip(row.chunks_exact_mut(channels)) {
            grey[0] = color[1];
        }
    }
    Ok(())
}
