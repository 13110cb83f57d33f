//! What can go wrong before a pixel is touched.

use tintpaint_scalar::capabilities::SECOND_BUFFER;
use tintpaint_scalar::{ParameterError, Refused};

use crate::Backend;

/// A buffer, a setting or a back end that cannot be used. No pixel has changed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting is NaN or out of range.
    #[error(transparent)]
    Parameter(#[from] ParameterError),
    /// The buffer ends before the last pixel.
    #[error("the buffer has {actual} samples, and this size, layout and stride need {needed}")]
    #[non_exhaustive]
    BufferTooShort {
        /// Samples up to the end of the last pixel; `usize::MAX` if that overflows.
        needed: usize,
        /// Samples in the buffer.
        actual: usize,
    },
    /// Rows would overlap.
    #[error("a stride of {stride} samples is less than the {row} samples in a row")]
    #[non_exhaustive]
    StrideTooShort {
        /// The stride given, in samples.
        stride: usize,
        /// Samples in one row.
        row: usize,
    },
    /// Two buffers that are used together differ in size.
    #[error("the {what} is {}x{}, and must be {}x{} like the image", actual.0, actual.1, expected.0, expected.1)]
    #[non_exhaustive]
    SizeMismatch {
        /// The buffer at fault, such as `"mask"`.
        what: &'static str,
        /// The image's width and height.
        expected: (usize, usize),
        /// That buffer's width and height.
        actual: (usize, usize),
    },
    /// A source and a destination store their pixels differently, or the npm package's build was
    /// given a format that it leaves out.
    #[error("{}", if SECOND_BUFFER {
        "source and destination must have the same sample type, layout and kind of alpha"
    } else {
        "this build paints only 8-bit RGBA, in place"
    })]
    FormatMismatch,
    /// A brush's diameter is not positive, or a diameter or a point is not finite.
    #[error("a brush needs a positive diameter and finite points{}", Refused(*.0))]
    BadStroke(f64),
    /// This CPU lacks the back end's instructions.
    #[error("this processor cannot run the {0} back end; use auto or portable")]
    BackendUnavailable(Backend),
}
