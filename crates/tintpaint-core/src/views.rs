//! Bitmaps as the vector engine sees them. It knows no greys, so those go by way of RGB.

use std::ops::Range;

use bytemuck::{Pod, cast_slice, cast_slice_mut};
use tintpaint_codecs::picture::{Bitmap, Depth, PixelType};
use tintpaint_simd::{Layout, Mask, Painter, Pixels, PixelsMut, Rect, Sample};

use crate::error::Result;

pub(crate) trait Views {
    /// `None` for greys.
    fn as_pixels(&self) -> Option<Pixels<'_>>;

    /// `None` for greys.
    fn as_pixels_mut(&mut self) -> Option<PixelsMut<'_>>;

    /// For a bitmap of one channel.
    fn as_mask(&self) -> Result<Mask<'_>>;

    /// Paints some `rows`, under a mask of the whole. A grey bitmap needs a painter that adds no
    /// colour.
    fn paint(
        &mut self,
        rows: Range<usize>,
        painter: &Painter,
        mask: Option<Mask<'_>>,
    ) -> Result<(), tintpaint_simd::Error>;
}

impl Views for Bitmap {
    fn as_pixels(&self) -> Option<Pixels<'_>> {
        let Self { width, height, pixel, ref bytes } = *self;
        let pixels = match pixel.depth {
            _ if pixel.is_grey() => return None,
            Depth::U8 => Pixels::new::<u8>(bytes, width, height, layout(pixel)),
            Depth::U16 => Pixels::new::<u16>(cast_slice(bytes), width, height, layout(pixel)),
            Depth::F32 => Pixels::new::<f32>(cast_slice(bytes), width, height, layout(pixel)),
        };
        pixels.ok().map(|pixels| if pixel.premultiplied { pixels.premultiplied() } else { pixels })
    }

    fn as_pixels_mut(&mut self) -> Option<PixelsMut<'_>> {
        let Self { width, height, pixel, ref mut bytes } = *self;
        let layout = layout(pixel);
        let pixels = match pixel.depth {
            _ if pixel.is_grey() => return None,
            Depth::U8 => PixelsMut::new::<u8>(bytes, width, height, layout),
            Depth::U16 => PixelsMut::new::<u16>(cast_slice_mut(bytes), width, height, layout),
            Depth::F32 => PixelsMut::new::<f32>(cast_slice_mut(bytes), width, height, layout),
        };
        pixels.ok().map(|pixels| if pixel.premultiplied { pixels.premultiplied() } else { pixels })
    }

    fn as_mask(&self) -> Result<Mask<'_>> {
        let Self { width, height, ref bytes, .. } = *self;
        Ok(match self.pixel.depth {
            Depth::U8 => Mask::new::<u8>(bytes, width, height)?,
            Depth::U16 => Mask::new::<u16>(cast_slice(bytes), width, height)?,
            Depth::F32 => Mask::new::<f32>(cast_slice(bytes), width, height)?,
        })
    }

    fn paint(
        &mut self,
        rows: Range<usize>,
        painter: &Painter,
        mask: Option<Mask<'_>>,
    ) -> Result<(), tintpaint_simd::Error> {
        match self.pixel.depth {
            Depth::U8 => paint_as::<u8>(self, rows, painter, mask),
            Depth::U16 => paint_as::<u16>(self, rows, painter, mask),
            Depth::F32 => paint_as::<f32>(self, rows, painter, mask),
        }
    }
}

const fn layout(pixel: PixelType) -> Layout {
    if pixel.has_alpha() { Layout::Rgba } else { Layout::Rgb }
}

fn paint_as<S: Sample + Pod>(
    bitmap: &mut Bitmap,
    rows: Range<usize>,
    painter: &Painter,
    mask: Option<Mask<'_>>,
) -> Result<(), tintpaint_simd::Error> {
    let (size, pixel, row_bytes) = ((bitmap.width, rows.len()), bitmap.pixel, bitmap.row_bytes());
    let mask =
        mask.map(|mask| mask.crop(Rect { x: 0, y: rows.start, width: size.0, height: size.1 }));
    let samples: &mut [S] =
        cast_slice_mut(&mut bitmap.bytes[rows.start * row_bytes..rows.end * row_bytes]);
    if pixel.is_grey() {
        return paint_greys(painter, samples, size, pixel.channels, pixel.premultiplied, mask);
    }
    let pixels = PixelsMut::new(samples, size.0, size.1, layout(pixel))?;
    paint_view(painter, if pixel.premultiplied { pixels.premultiplied() } else { pixels }, mask)
}

pub(crate) fn paint_view(
    painter: &Painter,
    pixels: PixelsMut<'_>,
    mask: Option<Mask<'_>>,
) -> Result<(), tintpaint_simd::Error> {
    match mask {
        Some(mask) => painter.apply_masked(pixels, mask)?,
        None => painter.apply(pixels),
    }
    Ok(())
}

/// Paints grey or grey-and-alpha pixels with a painter that adds no colour, a row at a time.
pub(crate) fn paint_greys<S: Sample>(
    painter: &Painter,
    samples: &mut [S],
    (width, height): (usize, usize),
    channels: usize,
    premultiplied: bool,
    mask: Option<Mask<'_>>,
) -> Result<(), tintpaint_simd::Error> {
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
