//! From Python buffers to pixel views.
//!
//! The Python half arranges arrays to suit, and words the errors that users meet. The checks here
//! are the ones that memory safety rests on.

#![expect(unsafe_code, reason = "a buffer is a raw pointer")]

use std::ops::Range;

use pyo3::buffer::{ElementType, PyUntypedBuffer};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use tintpaint_core::simd::Sample;
use tintpaint_core::{Layout, Mask, Pixels, PixelsMut};

use crate::messages::to_python;

/// A buffer of height × width × channels, with whole pixels side by side in each row.
pub(crate) struct Array {
    buffer: PyUntypedBuffer,
    pub(crate) width: usize,
    pub(crate) height: usize,
    channels: usize,
    /// In samples.
    stride: usize,
    layout: Layout,
    premultiplied: bool,
}

fn unsuitable() -> PyErr {
    PyValueError::new_err("the array's type, shape or memory layout does not suit this call")
}

impl Array {
    pub(crate) fn new(
        object: &Bound<'_, PyAny>,
        blue_first: bool,
        premultiplied: bool,
    ) -> PyResult<Self> {
        let buffer = PyUntypedBuffer::get(object)?;
        let (&[height, width, channels], &[down, across, within]) =
            (buffer.shape(), buffer.strides())
        else {
            return Err(unsuitable());
        };
        let (size, row) = (buffer.item_size(), width * channels);
        let known = matches!(
            ElementType::from_format(buffer.format()),
            ElementType::UnsignedInteger { bytes: 1 | 2 } | ElementType::Float { bytes: 4 }
        );
        // An axis of length 1 may have any stride.
        let steps = |len: usize, stride: isize, samples: usize| {
            len == 1 || usize::try_from(stride) == Ok(samples * size)
        };
        let stride =
            if height == 1 { row } else { usize::try_from(down).unwrap_or(0) / size.max(1) };
        let packed = steps(channels, within, 1)
            && steps(width, across, channels)
            && steps(height, down, stride)
            && stride >= row;
        if !(known
            && packed
            && height * row > 0
            && buffer.suboffsets().is_none()
            && buffer.buf_ptr().addr().is_multiple_of(size))
        {
            return Err(unsuitable());
        }
        let layout = match (blue_first, channels) {
            (false, 4) => Layout::Rgba,
            (false, _) => Layout::Rgb,
            (true, 4) => Layout::Bgra,
            (true, _) => Layout::Bgr,
        };
        Ok(Self { buffer, width, height, channels, stride, layout, premultiplied })
    }

    fn len(&self) -> usize {
        (self.height - 1) * self.stride + self.width * self.channels
    }

    fn addresses(&self) -> Range<usize> {
        let start = self.buffer.buf_ptr().addr();
        start..start + self.len() * self.buffer.item_size()
    }

    pub(crate) fn samples<S: Sample>(&self) -> PyResult<&[S]> {
        if size_of::<S>() != self.buffer.item_size() {
            return Err(unsuitable());
        }
        // SAFETY: `new` checked the alignment and that the strides span this many samples, which
        // the buffer keeps alive. Any bits are a valid sample. As with NumPy's own functions,
        // callers must not write to an array while another thread is using it.
        Ok(unsafe { std::slice::from_raw_parts(self.buffer.buf_ptr().cast(), self.len()) })
    }

    pub(crate) fn pixels(&self) -> PyResult<Pixels<'_>> {
        let Self { width, height, stride, layout, premultiplied, .. } = *self;
        let pixels = match self.buffer.item_size() {
            1 => Pixels::new(self.samples::<u8>()?, width, height, layout),
            2 => Pixels::new(self.samples::<u16>()?, width, height, layout),
            _ => Pixels::new(self.samples::<f32>()?, width, height, layout),
        };
        let pixels = pixels.and_then(|pixels| pixels.with_stride(stride)).map_err(to_python)?;
        Ok(if premultiplied { pixels.premultiplied() } else { pixels })
    }

    pub(crate) fn mask(&self) -> PyResult<Mask<'_>> {
        let mask = match self.buffer.item_size() {
            1 => Mask::new(self.samples::<u8>()?, self.width, self.height),
            2 => Mask::new(self.samples::<u16>()?, self.width, self.height),
            _ => Mask::new(self.samples::<f32>()?, self.width, self.height),
        };
        mask.and_then(|mask| mask.with_stride(self.stride)).map_err(to_python)
    }
}

/// An array that may be written, and that shares no memory with the inputs of the call.
pub(crate) struct Output(pub(crate) Array);

impl Output {
    pub(crate) fn new<'a>(
        array: Array,
        inputs: impl IntoIterator<Item = &'a Array>,
    ) -> PyResult<Self> {
        let own = array.addresses();
        let apart = inputs
            .into_iter()
            .map(Array::addresses)
            .all(|other| other.end <= own.start || own.end <= other.start);
        if apart && !array.buffer.readonly() { Ok(Self(array)) } else { Err(unsuitable()) }
    }

    pub(crate) fn samples<S: Sample>(&mut self) -> PyResult<&mut [S]> {
        let len = self.0.samples::<S>()?.len();
        // SAFETY: as in `Array::samples`; `new` checked that it is writable and not also an input.
        Ok(unsafe { std::slice::from_raw_parts_mut(self.0.buffer.buf_ptr().cast(), len) })
    }

    pub(crate) fn pixels(&mut self) -> PyResult<PixelsMut<'_>> {
        let Array { width, height, stride, layout, premultiplied, .. } = self.0;
        let pixels = match self.0.buffer.item_size() {
            1 => PixelsMut::new(self.samples::<u8>()?, width, height, layout),
            2 => PixelsMut::new(self.samples::<u16>()?, width, height, layout),
            _ => PixelsMut::new(self.samples::<f32>()?, width, height, layout),
        };
        let pixels = pixels.and_then(|pixels| pixels.with_stride(stride)).map_err(to_python)?;
        Ok(if premultiplied { pixels.premultiplied() } else { pixels })
    }
}
