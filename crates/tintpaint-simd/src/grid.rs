//! Rows of pixels in a borrowed buffer: what every public view is made of.

use std::ops::Deref;

use crate::Error;
use crate::format::Depth;

/// A rectangle of pixels, in pixels from the top left corner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rect {
    /// The first column.
    pub x: usize,
    /// The first row.
    pub y: usize,
    /// The number of columns.
    pub width: usize,
    /// The number of rows.
    pub height: usize,
}

/// A width and a height.
pub(crate) type Size = (usize, usize);

/// Borrowed bytes, shared or exclusive.
pub(crate) trait Bytes: Deref<Target = [u8]> + Sized + Send {
    /// Splits at `offset`, or at the end if that comes first: the last row needs no padding.
    fn cut(self, offset: usize) -> (Self, Self);
}

impl Bytes for &[u8] {
    fn cut(self, offset: usize) -> (Self, Self) {
        self.split_at(offset.min(self.len()))
    }
}

impl Bytes for &mut [u8] {
    fn cut(self, offset: usize) -> (Self, Self) {
        self.split_at_mut(offset.min(self.len()))
    }
}

/// `bytes` holds `height` rows of `width` pixels, `stride` bytes apart.
#[derive(Clone, Copy)]
pub(crate) struct Grid<B> {
    pub(crate) bytes: B,
    pub(crate) width: usize,
    pub(crate) height: usize,
    pub(crate) depth: Depth,
    pub(crate) channels: usize,
    pub(crate) stride: usize,
}

impl<B: Bytes> Grid<B> {
    pub(crate) fn new(bytes: B, size: Size, depth: Depth, channels: usize) -> Result<Self, Error> {
        let (width, height) = size;
        let grid = Self { bytes, width, height, depth, channels, stride: 0 };
        grid.with_stride(width.saturating_mul(channels))
    }

    pub(crate) fn with_stride(self, samples: usize) -> Result<Self, Error> {
        let row = self.width.saturating_mul(self.channels);
        if samples < row {
            return Err(Error::StrideTooShort { stride: samples, row });
        }
        let needed = if self.is_empty() {
            0
        } else {
            samples.saturating_mul(self.height - 1).saturating_add(row)
        };
        let actual = self.bytes.len() / self.depth.bytes();
        if actual < needed {
            return Err(Error::BufferTooShort { needed, actual });
        }
        Ok(Self { stride: samples.saturating_mul(self.depth.bytes()), ..self })
    }

    pub(crate) fn size(&self) -> Size {
        (self.width, self.height)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.width == 0 || self.height == 0
    }

    pub(crate) fn pixel_bytes(&self) -> usize {
        self.channels * self.depth.bytes()
    }

    pub(crate) fn require_size(&self, what: &'static str, expected: Size) -> Result<(), Error> {
        let actual = self.size();
        if actual != expected {
            return Err(Error::SizeMismatch { what, expected, actual });
        }
        Ok(())
    }

    /// The part of `rect` that lies inside the grid.
    pub(crate) fn crop(self, rect: Rect) -> Self {
        let width = rect.width.min(self.width.saturating_sub(rect.x));
        let height = rect.height.min(self.height.saturating_sub(rect.y));
        let left = rect.x.saturating_mul(self.pixel_bytes());
        let (_, bytes) = self.bytes.cut(rect.y.saturating_mul(self.stride).saturating_add(left));
        Self { bytes, width, height, ..self }
    }
}

impl<B: Bytes> std::fmt::Debug for Grid<B> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}x{} {:?}, {} bytes a row", self.width, self.height, self.depth, self.stride)
    }
}
