//! Painting the buffers of the `image` crate.

use std::ops::DerefMut;

use image::{ColorType, DynamicImage, ImageBuffer, Pixel, Rgb, Rgba};
use tintpaint_simd::{Layout, Mask, Painter, PixelsMut, Sample};

use crate::Error;
use crate::grey::paint_greys;

/// An image in memory: any RGB or RGBA `ImageBuffer` of `u8`, `u16` or `f32`, or a `DynamicImage`.
///
/// A grey `DynamicImage` becomes RGB if the painter adds colour, and stays grey otherwise.
pub trait Canvas: sealed::Sealed {
    /// Recolours the image in place, as far as `mask` covers it.
    ///
    /// # Errors
    /// A mask of another size than the image.
    fn paint(&mut self, painter: &Painter, mask: Option<Mask<'_>>) -> Result<(), Error>;
}

mod sealed {
    pub trait Sealed {}
}

pub(crate) fn require_mask_size(mask: (usize, usize), image: (usize, usize)) -> Result<(), Error> {
    if mask == image {
        return Ok(());
    }
    let [mask, image] = [mask, image].map(|(width, height)| format!("{width}x{height}"));
    Err(Error::mismatch(format!(
        "the mask is {mask} and the image is {image} as displayed; resize the mask"
    )))
}

pub(crate) fn paint_view(
    painter: &Painter,
    pixels: PixelsMut<'_>,
    mask: Option<Mask<'_>>,
) -> Result<(), Error> {
    match mask {
        Some(mask) => painter.apply_masked(pixels, mask)?,
        None => painter.apply(pixels),
    }
    Ok(())
}

macro_rules! color_buffers {
    ($($pixel:ident),+) => {$(
        impl<S, C> sealed::Sealed for ImageBuffer<$pixel<S>, C> where $pixel<S>: Pixel {}

        impl<S: Sample, C: DerefMut<Target = [S]>> Canvas for ImageBuffer<$pixel<S>, C>
        where
            $pixel<S>: Pixel<Subpixel = S>,
        {
            fn paint(&mut self, painter: &Painter, mask: Option<Mask<'_>>) -> Result<(), Error> {
                let (width, height) = (self.width() as usize, self.height() as usize);
                mask.iter().try_for_each(|mask| require_mask_size(mask.size(), (width, height)))?;
                paint_view(painter, PixelsMut::new::<S>(self, width, height, Layout::$pixel)?, mask)
            }
        }
    )+};
}
color_buffers!(Rgb, Rgba);

impl sealed::Sealed for DynamicImage {}

impl Canvas for DynamicImage {
    fn paint(&mut self, painter: &Painter, mask: Option<Mask<'_>>) -> Result<(), Error> {
        let size = (self.width() as usize, self.height() as usize);
        mask.iter().try_for_each(|mask| require_mask_size(mask.size(), size))?;
        if !self.color().has_color() && painter.chain().adds_color() {
            *self = match self.color() {
                ColorType::L8 => self.to_rgb8().into(),
                ColorType::La8 => self.to_rgba8().into(),
                ColorType::L16 => self.to_rgb16().into(),
                _ => self.to_rgba16().into(),
            };
        }
        let channels = self.color().channel_count().into();
        match self {
            Self::ImageRgb8(image) => image.paint(painter, mask),
            Self::ImageRgba8(image) => image.paint(painter, mask),
            Self::ImageRgb16(image) => image.paint(painter, mask),
            Self::ImageRgba16(image) => image.paint(painter, mask),
            Self::ImageRgb32F(image) => image.paint(painter, mask),
            Self::ImageRgba32F(image) => image.paint(painter, mask),
            Self::ImageLuma8(image) => {
                paint_greys::<u8>(painter, image, size, channels, false, mask)
            }
            Self::ImageLumaA8(image) => {
                paint_greys::<u8>(painter, image, size, channels, false, mask)
            }
            Self::ImageLuma16(image) => {
                paint_greys::<u16>(painter, image, size, channels, false, mask)
            }
            Self::ImageLumaA16(image) => {
                paint_greys::<u16>(painter, image, size, channels, false, mask)
            }
            other => Err(Error::usage(format!(
                "{:?} images are not supported; convert to RGBA",
                other.color()
            ))),
        }
    }
}
