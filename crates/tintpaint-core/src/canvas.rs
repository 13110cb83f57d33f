//! Painting the buffers of the `image` crate.

use std::ops::DerefMut;

use image::{ColorType, DynamicImage, ImageBuffer, Pixel, Rgb, Rgba};
use tintpaint_codecs::picture::{Depth, PixelType};
use tintpaint_simd::{Layout, Mask, Painter, PixelsMut, Sample};

use self::sealed::Sealed;
use crate::Error;
use crate::pipeline::{Cover, paint, paint_greys, require_mask_size};

/// An image in memory: any RGB or RGBA `ImageBuffer` of `u8`, `u16` or `f32`, or a `DynamicImage`.
///
/// A grey `DynamicImage` becomes RGB if the painter adds colour, and stays grey otherwise.
pub trait Canvas: Sealed {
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

macro_rules! color_buffers {
    ($($pixel:ident),+) => {$(
        impl<S: Sample, C: DerefMut<Target = [S]>> Sealed for ImageBuffer<$pixel<S>, C>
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
                self.with_pixels(true, &|pixels| paint_all(pixels, painter, mask))
            }
        }
    )+};
}
color_buffers!(Rgb, Rgba);

fn paint_all(
    mut pixels: PixelsMut<'_>,
    painter: &Painter,
    mask: Option<Mask<'_>>,
) -> Result<(), Error> {
    require_mask_size(mask, pixels.size())?;
    let rows = 0..pixels.size().1;
    paint(&mut pixels, rows, std::slice::from_ref(painter), Cover::under(mask))
}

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

impl Sealed for DynamicImage {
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
        let (width, height) = (self.width() as usize, self.height() as usize);
        require_mask_size(mask, (width, height))?;
        let pixel = PixelType::new(Depth::U8, self.color().channel_count().into());
        let count = width * height * pixel.channels;
        let stays_grey = !painter.chain().adds_color();
        Ok(match self {
            Self::ImageLuma8(image) if stays_grey => {
                paint_greys(painter, &mut (**image)[..count], width, pixel, mask)
            }
            Self::ImageLumaA8(image) if stays_grey => {
                paint_greys(painter, &mut (**image)[..count], width, pixel, mask)
            }
            Self::ImageLuma16(image) if stays_grey => {
                paint_greys(painter, &mut (**image)[..count], width, pixel, mask)
            }
            Self::ImageLumaA16(image) if stays_grey => {
                paint_greys(painter, &mut (**image)[..count], width, pixel, mask)
            }
            _ => return self.with_pixels(true, &|pixels| paint_all(pixels, painter, mask)),
        }?)
    }
}
