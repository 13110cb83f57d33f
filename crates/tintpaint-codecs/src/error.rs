//! The one error type of this crate.

use std::{error, fmt, io};

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug)]
pub enum ErrorKind {
    Read(io::Error),
    Write(io::Error),
    /// The file is not an image, or is of a kind that is not handled.
    Unsupported,
    /// The file is truncated or corrupt.
    Damaged,
    /// The image is over the pixel limit, or does not fit in memory.
    TooLarge,
    /// The image does not fit the output format.
    Mismatch,
    /// From work that the caller put between a reader and a writer.
    Caller(Box<dyn error::Error + Send + Sync>),
}

/// A fix that lies in the caller's settings, which only the caller can name.
#[derive(Clone, Copy, Debug)]
pub enum Remedy {
    RaiseLimit,
    UseLessMemory,
    UseAnotherFormat,
    DoWithoutPalette,
    UseVideoTool,
}

#[derive(Debug)]
pub struct Error {
    pub kind: ErrorKind,
    /// The cause, and the fix unless there is a `remedy`.
    pub message: String,
    pub remedy: Option<Remedy>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self { kind, message: message.to_string(), remedy: None }
    }

    pub(crate) fn with(self, remedy: Remedy) -> Self {
        Self { remedy: Some(remedy), ..self }
    }

    pub(crate) fn mismatch(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Mismatch, message)
    }

    pub fn damaged(detail: impl fmt::Display) -> Self {
        let detail = detail.to_string();
        let detail = detail.trim().trim_end_matches('.');
        Self::new(
            ErrorKind::Damaged,
            format!("the file is truncated or corrupt ({detail}); get another copy of it"),
        )
    }

    pub(crate) fn truncated() -> Self {
        Self::damaged("it ends too early")
    }

    /// `what` is a plural, such as "12-bit JPEG files".
    pub(crate) fn unsupported(what: impl fmt::Display) -> Self {
        Self::new(
            ErrorKind::Unsupported,
            format!("{what} are not supported; convert it to PNG with another tool first"),
        )
    }

    pub fn camera_raw(kind: &str) -> Self {
        let fix = "develop it to TIFF or JPEG first";
        Self::new(
            ErrorKind::Unsupported,
            format!("camera raw files ({kind}) are not supported; {fix}"),
        )
    }

    /// In those curves, nothing says which code is a paint's white.
    pub(crate) fn hdr() -> Self {
        let fix = "export it in standard range (SDR) first";
        Self::new(
            ErrorKind::Unsupported,
            format!("HDR images in PQ or HLG are not supported; {fix}"),
        )
    }

    pub(crate) fn out_of_memory(bytes: usize) -> Self {
        let problem = format!("not enough memory for another {} MB", bytes.div_ceil(1_000_000));
        Self::new(ErrorKind::TooLarge, problem).with(Remedy::UseLessMemory)
    }

    pub(crate) fn reading(cause: io::Error) -> Self {
        match cause.kind() {
            io::ErrorKind::UnexpectedEof => Self::truncated(),
            _ => Self::new(ErrorKind::Read(cause), "cannot read"),
        }
    }

    /// From a decoder that pulls its input: the source's own error, or else damage.
    pub(crate) fn decoding(cause: io::Error) -> Self {
        match cause.kind() {
            io::ErrorKind::UnexpectedEof => Self::reading(cause),
            _ => cause.downcast().unwrap_or_else(Self::damaged),
        }
    }

    pub(crate) fn writing(cause: io::Error) -> Self {
        Self::new(ErrorKind::Write(cause), "cannot write")
    }

    pub fn of_caller(cause: impl error::Error + Send + Sync + 'static) -> Self {
        let message = cause.to_string();
        Self::new(ErrorKind::Caller(Box::new(cause)), message)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl error::Error for Error {}
