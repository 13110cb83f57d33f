//! Borrowed images and masks, checked when they are made.

use bytemuck::{cast_slice, cast_slice_mut};
use tintpaint_scalar::capabilities::PREMULTIPLIED_ALPHA;

use crate::format::{Depth, Format};
use crate::grid::Grid;
use crate::{Error, Layout, Rect, Sample};

/// An image to read.
#[derive(Clone, Copy, Debug)]
pub struct Pixels<'a> {
    pub(crate) grid: Grid<&'a [u8]>,
    pub(crate) format: Format,
}

/// An image to change in place.
///
/// ```
/// use tintpaint_simd::{Layout, PixelsMut};
///
/// let mut frame = vec![0u8; 2560 * 480];
/// let pixels = PixelsMut::new(&mut frame, 600, 480, Layout::Bgra)?.with_stride(2560)?;
/// assert_eq!(pixels.size(), (600, 480));
/// # Ok::<(), tintpaint_simd::Error>(())
/// ```
#[derive(Debug)]
pub struct PixelsMut<'a> {
    pub(crate) grid: Grid<&'a mut [u8]>,
    pub(crate) format: Format,
}

/// One coverage sample per pixel: 0 leaves the pixel alone, and white recolours it fully.
///
/// Float samples are clamped to 0..=1, and NaN counts as 0.
#[derive(Clone, Copy, Debug)]
pub struct Mask<'a> {
    pub(crate) grid: Grid<&'a [u8]>,
}

impl<'a> Mask<'a> {
    /// Views `samples` as rows with no padding.
    ///
    /// # Errors
    /// [`Error::BufferTooShort`].
    pub fn new<S: Sample>(samples: &'a [S], width: usize, height: usize) -> Result<Self, Error> {
        Ok(Self { grid: Grid::new(cast_slice(samples), (width, height), Depth::of::<S>()?, 1)? })
    }
}

macro_rules! geometry {
    ($($view:ident),+) => {$(
        impl $view<'_> {
            /// Sets the distance from one row to the next, in samples (not bytes or pixels).
            ///
            /// # Errors
            /// [`Error::StrideTooShort`] or [`Error::BufferTooShort`]. The last row needs no padding.
            pub fn with_stride(mut self, samples: usize) -> Result<Self, Error> {
                self.grid = self.grid.with_stride(samples)?;
                Ok(self)
            }

            /// Narrows the view to the part of `rect` that lies inside it.
            #[must_use]
            pub fn crop(mut self, rect: Rect) -> Self {
                self.grid = self.grid.crop(rect);
                self
            }

            /// The width and the height in pixels.
            pub fn size(&self) -> (usize, usize) {
                self.grid.size()
            }
        }
    )+};
}
geometry!(Pixels, PixelsMut, Mask);

macro_rules! images {
    ($($view:ident: $samples:ty, $cast:ident;)+) => {$(
        impl<'a> $view<'a> {
            /// Views `samples` as rows with no padding and straight alpha.
            ///
            /// # Errors
            /// [`Error::BufferTooShort`]. Samples beyond the last pixel are allowed, and never touched.
            pub fn new<S: Sample>(samples: $samples, width: usize, height: usize, layout: Layout) -> Result<Self, Error> {
                let format = Format::straight::<S>(layout)?;
                let grid = Grid::new($cast(samples), (width, height), S::DEPTH, layout.channels())?;
                Ok(Self { grid, format })
            }

            /// Declares that colours are multiplied by alpha. A pixel then changes as its straight
            /// colour would. One with no alpha stays as it is, unless it is a float pixel that glows.
            /// Layouts without alpha ignore this.
            #[must_use]
            pub fn premultiplied(mut self) -> Self {
                assert!(PREMULTIPLIED_ALPHA, "this build paints only straight alpha");
                self.format.premultiplied = self.format.layout.has_alpha();
                self
            }
        }
    )+};
}
images! {
    Pixels: &'a [S], cast_slice;
    PixelsMut: &'a mut [S], cast_slice_mut;
}
