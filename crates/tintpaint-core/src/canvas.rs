//! Painting the buffers of the `image` crate.

use std::ops::DerefMut;

use image::{ColorType, DynamicImage, ImageBuffer, Pixel, Rgb, Rgba};
use tintpaint_simd::{Layout, Mask, Painter, PixelsMut, Sample};

use crate::Error;
use crate::views::{paint_greys, paint_view};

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
    use super::{Error, PixelsMut};

    pub type Work<'a> = &'a dyn Fn(PixelsMut<'_>) -> Result<(), Error>;

    pub trait Sealed {
        /// Runs `work` on the pixels as RGB. Greys stay grey unless it `adds_color`.
        fn with_pixels(&mut self, adds_color: bool, work: Work<'_>) -> Result<(), Error>;
    }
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

macro_rules! color_buffers {
    ($($pixel:ident),+) => {$(
        impl<S: Sample, C: DerefMut<Target = [S]>> sealed::Sealed for ImageBuffer<$pixel<S>, C>
        where
            $pixel<S>: Pixel<Subpixel = S>,
        {
            fn with_pixels(&mut self, _: bool, work: sealed::Work<'_>) -> Result<(), Error> {
                let (width, height) = (self.width() as usize, self.height() as usize);
                work(PixelsMut::new::<S>(self, width, height, Layout::$pixel)?)
            }
        }

        impl<S: Sample, C: DerefMut<Target = [S]>> Canvas for ImageBuffer<$pixel<S>, C>
        where
            $pixel<S>: Pixel<Subpixel = S>,
        {
            fn paint(&mut self, painter: &Painter, mask: Option<Mask<'_>>) -> Result<(), Error> {
                let (width, height) = (self.width() as usize, self.height() as usize);
                mask.iter().try_for_each(|mask| require_mask_size(mask.size(), (width, height)))?;
                Ok(paint_view(painter, PixelsMut::new::<S>(self, width, height, Layout::$pixel)?, mask)?)
            }
        }
    )+};
}
color_buffers!(Rgb, Rgba);

/// A grey image with each level written three times.
fn in_color(grey: &DynamicImage) -> DynamicImage {
    match grey.color() {
        ColorType::L8 => grey.to_rgb8().into(),
        ColorType::La8 => grey.to_rgba8().into(),
        ColorType::L16 => grey.to_rgb16().into(),
        _ => grey.to_rgba16().into(),
    }
}

fn unsupported(image: &DynamicImage) -> Error {
    Error::usage(format!("{:?} images are not supported; convert to RGBA", image.color()))
}

impl sealed::Sealed for DynamicImage {
    fn with_pixels(&mut self, adds_color: bool, work: sealed::Work<'_>) -> Result<(), Error> {
        match self {
            Self::ImageRgb8(image) => image.with_pixels(adds_color, work),
            Self::ImageRgba8(image) => image.with_pixels(adds_color, work),
            Self::ImageRgb16(image) => image.with_pixels(adds_color, work),
            Self::ImageRgba16(image) => image.with_pixels(adds_color, work),
            Self::ImageRgb32F(image) => image.with_pixels(adds_color, work),
            Self::ImageRgba32F(image) => image.with_pixels(adds_color, work),
            other if other.color().has_color() => Err(unsupported(other)),
            grey => {
                let mut painted = in_color(grey);
                painted.with_pixels(adds_color, work)?;
                *grey = match grey.color() {
                    _ if adds_color => painted,
                    ColorType::L8 => painted.to_luma8().into(),
                    ColorType::La8 => painted.to_luma_alpha8().into(),
                    ColorType::L16 => painted.to_luma16().into(),
                    _ => painted.to_luma_alpha16().into(),
                };
                Ok(())
            }
        }
    }
}

impl Canvas for DynamicImage {
    fn paint(&mut self, painter: &Painter, mask: Option<Mask<'_>>) -> Result<(), Error> {
        let size = (self.width() as usize, self.height() as usize);
        mask.iter().try_for_each(|mask| require_mask_size(mask.size(), size))?;
        if !self.color().has_color() && painter.chain().adds_color() {
            *self = in_color(self);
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
                Ok(paint_greys::<u8>(painter, image, size, channels, false, mask)?)
            }
            Self::ImageLumaA8(image) => {
                Ok(paint_greys::<u8>(painter, image, size, channels, false, mask)?)
            }
            Self::ImageLuma16(image) => {
                Ok(paint_greys::<u16>(painter, image, size, channels, false, mask)?)
            }
            Self::ImageLumaA16(image) => {
                Ok(paint_greys::<u16>(painter, image, size, channels, false, mask)?)
            }
            other => Err(unsupported(other)),
        }
    }
}
