//! The caller's images and masks, checked in bytes and then seen as the engine's views.

use std::ffi::{c_int, c_void};
use std::ops::Range;
use std::slice;

use bytemuck::{cast_slice, cast_slice_mut};
use tintpaint_core::{Error, Layout, Mask, Pixels, PixelsMut, Result};

use crate::pointers::null;

/// The order of a pixel's samples in memory.
#[repr(C)]
pub enum tintpaint_layout {
    TINTPAINT_RGBA = 0,
    TINTPAINT_BGRA = 1,
    TINTPAINT_RGB = 2,
    TINTPAINT_BGR = 3,
}

/// The type of one sample.
#[repr(C)]
pub enum tintpaint_sample {
    TINTPAINT_U8 = 0,
    TINTPAINT_U16 = 1,
    /// White is 1.
    TINTPAINT_F32 = 2,
}

/// Your own sRGB pixels. The fields after `height` may stay 0, for packed 8-bit RGBA.
#[repr(C)]
pub struct tintpaint_image {
    /// Only tintpaint_apply() writes here, so for tintpaint_select() you may cast `const` away.
    pub data: *mut c_void,
    /// The bytes at `data`. The last row needs no padding.
    pub size: usize,
    pub width: usize,
    pub height: usize,
    /// The bytes from one row to the next, or 0 if there is no padding. For a bottom-up bitmap, give its
    /// lowest address: its last row then counts as the top, for points and masks too.
    pub stride: usize,
    /// A tintpaint_layout.
    pub layout: c_int,
    /// A tintpaint_sample.
    pub sample: c_int,
    /// Not 0 if colours are multiplied by alpha.
    pub premultiplied: c_int,
}

/// One byte for each pixel of an image: 0 leaves the pixel alone, and 255 recolours it fully.
/// The fields are as in tintpaint_image.
#[repr(C)]
pub struct tintpaint_mask {
    pub data: *mut u8,
    pub size: usize,
    pub width: usize,
    pub height: usize,
    pub stride: usize,
}

/// Rows that are known to lie within their buffer.
struct Rows {
    start: *mut u8,
    width: usize,
    height: usize,
    stride: usize,
    /// Up to the end of the last pixel.
    len: usize,
}

impl Rows {
    /// `plane` has the five fields that both kinds of buffer start with.
    fn new(what: &str, plane: &tintpaint_mask, pixel_bytes: usize) -> Result<Self> {
        let &tintpaint_mask { data: start, size, width, height, stride } = plane;
        let wrong = |problem: String| Err(Error::usage(format!("the {what}'s {problem}")));
        if start.is_null() {
            return Err(null(&format!("the {what}'s data")));
        }
        if width == 0 || height == 0 {
            return wrong(format!("width and height must be 1 or more, not {width}x{height}"));
        }
        if isize::try_from(size).is_err() {
            return wrong(format!("size is {size}, which no buffer can be; give its bytes"));
        }
        if isize::try_from(stride).is_err() {
            return wrong("stride is negative; give the lowest row's address, and count up".into());
        }
        // Wide enough for any product, so that the error can show it.
        let row = width as u128 * pixel_bytes as u128;
        if stride != 0 && (stride as u128) < row {
            return wrong(format!("stride is {stride} bytes, and one row takes {row}"));
        }
        let stride = row.max(stride as u128);
        let len = stride.saturating_mul(height as u128 - 1).saturating_add(row);
        if len > size as u128 {
            return wrong(format!(
                "size is {size} bytes, and {width}x{height} pixels with a stride of {stride} take {len}"
            ));
        }
        Ok(Self { start, width, height, stride: stride as usize, len: len as usize })
    }

    fn addresses(&self) -> Range<usize> {
        self.start.addr()..self.start.addr().saturating_add(self.len)
    }
}

/// A [`tintpaint_image`] whose fields agree.
pub(crate) struct Image {
    rows: Rows,
    layout: Layout,
    sample_bytes: usize,
    premultiplied: bool,
}

impl Image {
    pub(crate) fn new(image: &tintpaint_image) -> Result<Self> {
        let &tintpaint_image { data, size, width, height, stride, .. } = image;
        let (layout, sample_bytes) = (layout(image.layout)?, sample_bytes(image.sample)?);
        let plane = tintpaint_mask { data: data.cast(), size, width, height, stride };
        let rows = Rows::new("image", &plane, layout.channels() * sample_bytes)?;
        if !(data.addr().is_multiple_of(sample_bytes) && stride.is_multiple_of(sample_bytes)) {
            return Err(Error::usage(format!(
                "the image's data and stride must be aligned to its samples of {sample_bytes} bytes"
            )));
        }
        Ok(Self { rows, layout, sample_bytes, premultiplied: image.premultiplied != 0 })
    }

    /// # Safety
    /// The buffer is valid, and nothing changes it, for `'a`.
    pub(crate) unsafe fn pixels<'a>(&self) -> Result<Pixels<'a>> {
        let Rows { start, width, height, stride, len } = self.rows;
        // SAFETY: the caller's promise, and `Rows` lie within the buffer.
        let bytes = unsafe { slice::from_raw_parts(start, len) };
        let packed = match self.sample_bytes {
            1 => Pixels::new::<u8>(bytes, width, height, self.layout),
            2 => Pixels::new::<u16>(cast_slice(bytes), width, height, self.layout),
            _ => Pixels::new::<f32>(cast_slice(bytes), width, height, self.layout),
        };
        let pixels = packed?.with_stride(stride / self.sample_bytes)?;
        Ok(if self.premultiplied { pixels.premultiplied() } else { pixels })
    }

    /// # Safety
    /// The buffer is valid, and nothing else uses it, for `'a`.
    pub(crate) unsafe fn pixels_mut<'a>(&self) -> Result<PixelsMut<'a>> {
        let Rows { start, width, height, stride, len } = self.rows;
        // SAFETY: the caller's promise, and `Rows` lie within the buffer.
        let bytes = unsafe { slice::from_raw_parts_mut(start, len) };
        let packed = match self.sample_bytes {
            1 => PixelsMut::new::<u8>(bytes, width, height, self.layout),
            2 => PixelsMut::new::<u16>(cast_slice_mut(bytes), width, height, self.layout),
            _ => PixelsMut::new::<f32>(cast_slice_mut(bytes), width, height, self.layout),
        };
        let pixels = packed?.with_stride(stride / self.sample_bytes)?;
        Ok(if self.premultiplied { pixels.premultiplied() } else { pixels })
    }
}

/// C lets an enum hold any number, so the fields are `int` and are checked here.
fn layout(number: c_int) -> Result<Layout> {
    use tintpaint_layout::*;
    match number {
        _ if number == TINTPAINT_RGBA as c_int => Ok(Layout::Rgba),
        _ if number == TINTPAINT_BGRA as c_int => Ok(Layout::Bgra),
        _ if number == TINTPAINT_RGB as c_int => Ok(Layout::Rgb),
        _ if number == TINTPAINT_BGR as c_int => Ok(Layout::Bgr),
        _ => Err(unknown("layout", number)),
    }
}

fn sample_bytes(number: c_int) -> Result<usize> {
    use tintpaint_sample::*;
    match number {
        _ if number == TINTPAINT_U8 as c_int => Ok(size_of::<u8>()),
        _ if number == TINTPAINT_U16 as c_int => Ok(size_of::<u16>()),
        _ if number == TINTPAINT_F32 as c_int => Ok(size_of::<f32>()),
        _ => Err(unknown("sample", number)),
    }
}

fn unknown(field: &str, number: c_int) -> Error {
    Error::usage(format!("the image's {field} is {number}; use a value of tintpaint_{field}"))
}

/// A [`tintpaint_mask`] that fits its image, and shares no memory with it.
pub(crate) struct Levels(Rows);

impl Levels {
    pub(crate) fn new(mask: &tintpaint_mask, Image { rows: image, .. }: &Image) -> Result<Self> {
        let rows = Rows::new("mask", mask, 1)?;
        if (rows.width, rows.height) != (image.width, image.height) {
            return Err(Error::mismatch(format!(
                "the mask is {}x{}, and must be {}x{} like the image",
                rows.width, rows.height, image.width, image.height
            )));
        }
        let (own, other) = (rows.addresses(), image.addresses());
        if own.start < other.end && other.start < own.end {
            return Err(Error::usage("the mask overlaps the image; give it memory of its own"));
        }
        Ok(Self(rows))
    }

    /// # Safety
    /// The buffer is valid, and nothing changes it, for `'a`.
    pub(crate) unsafe fn mask<'a>(&self) -> Result<Mask<'a>> {
        let Rows { start, width, height, stride, len } = self.0;
        // SAFETY: the caller's promise, and `Rows` lie within the buffer.
        let bytes = unsafe { slice::from_raw_parts(start, len) };
        Ok(Mask::new(bytes, width, height)?.with_stride(stride)?)
    }

    /// # Safety
    /// The buffer is valid, and nothing else uses it. It need not be initialized.
    pub(crate) unsafe fn write(&self, levels: &[u8]) {
        let Rows { start, width, height, stride, .. } = self.0;
        for (y, row) in levels.chunks_exact(width).take(height).enumerate() {
            // SAFETY: the caller's promise, and `Rows` lie within the buffer.
            unsafe { start.add(y * stride).copy_from_nonoverlapping(row.as_ptr(), width) };
        }
    }
}
