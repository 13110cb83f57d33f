//! Borrowed buffers of a colour model's coordinates.

use bytemuck::{cast_slice, cast_slice_mut};

use crate::Error;
use crate::driver::{Offset, Operands};
use crate::format::Depth;
use crate::grid::{Bytes, Grid, Size};

/// A colour model with a hue and two levels, in that order.
///
/// Hue is in degrees, at least 0 and below 360, and **NaN marks a grey**, which has none. So
/// arithmetic on a hue plane leaves greys grey. When read, any finite hue wraps round the circle.
/// The levels have white at 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Model {
    /// Hue, saturation, value.
    Hsv,
    /// Hue, whiteness, blackness.
    Hwb,
    /// Hue, saturation, lightness, as in CSS.
    Hsl,
}

/// One interleaved buffer, or three planes.
#[derive(Clone, Copy)]
pub(super) struct Planes<B> {
    pub(super) first: Grid<B>,
    pub(super) others: Option<(Grid<B>, Grid<B>)>,
}

impl<B> From<Grid<B>> for Planes<B> {
    fn from(interleaved: Grid<B>) -> Self {
        Self { first: interleaved, others: None }
    }
}

impl<B: Bytes> Planes<B> {
    fn interleaved(bytes: B, size: Size) -> Result<Self, Error> {
        Ok(Grid::new(bytes, size, Depth::F32, 3)?.into())
    }

    fn planar(planes: [B; 3], size: Size) -> Result<Self, Error> {
        let [first, second, third] = planes.map(|bytes| Grid::new(bytes, size, Depth::F32, 1));
        Ok(Self { first: first?, others: Some((second?, third?)) })
    }

    fn with_stride(mut self, samples: usize) -> Result<Self, Error> {
        self.first = self.first.with_stride(samples)?;
        if let Some((second, third)) = self.others {
            self.others = Some((second.with_stride(samples)?, third.with_stride(samples)?));
        }
        Ok(self)
    }
}

impl<B: Bytes> std::fmt::Debug for Planes<B> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let arrangement = if self.others.is_some() { "planar" } else { "interleaved" };
        write!(f, "{:?}, {arrangement}", self.first)
    }
}

impl<B: Bytes> Operands for Planes<B> {
    fn has_padding(&self) -> bool {
        self.first.has_padding()
    }

    fn cut(self, at: Offset) -> (Self, Self) {
        let ((first, others), (rest_of_first, rest_of_others)) = (self.first, self.others).cut(at);
        (Self { first, others }, Self { first: rest_of_first, others: rest_of_others })
    }
}

/// Coordinates to read.
#[derive(Clone, Copy, Debug)]
pub struct Channels<'a> {
    pub(super) model: Model,
    pub(super) planes: Planes<&'a [u8]>,
}

/// Coordinates to write.
#[derive(Debug)]
pub struct ChannelsMut<'a> {
    pub(super) model: Model,
    pub(super) planes: Planes<&'a mut [u8]>,
}

macro_rules! constructors {
    ($($view:ident: $samples:ty, $cast:ident;)+) => {$(
        impl<'a> $view<'a> {
            /// Three samples for each pixel, in rows with no padding.
            ///
            /// # Errors
            /// [`Error::BufferTooShort`].
            pub fn interleaved(model: Model, samples: $samples, width: usize, height: usize) -> Result<Self, Error> {
                Ok(Self { model, planes: Planes::interleaved($cast(samples), (width, height))? })
            }

            /// One plane for each coordinate, in rows with no padding.
            ///
            /// # Errors
            /// [`Error::BufferTooShort`].
            pub fn planar(model: Model, planes: [$samples; 3], width: usize, height: usize) -> Result<Self, Error> {
                Ok(Self { model, planes: Planes::planar(planes.map($cast), (width, height))? })
            }

            /// Sets the distance from one row to the next, in samples, for every plane.
            ///
            /// # Errors
            /// [`Error::StrideTooShort`] or [`Error::BufferTooShort`].
            pub fn with_stride(self, samples: usize) -> Result<Self, Error> {
                Ok(Self { planes: self.planes.with_stride(samples)?, ..self })
            }
        }
    )+};
}
constructors! {
    Channels: &'a [f32], cast_slice;
    ChannelsMut: &'a mut [f32], cast_slice_mut;
}
