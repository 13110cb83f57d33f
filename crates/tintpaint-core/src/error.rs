//! The one error type of this crate.

use std::path::{Path, PathBuf};
use std::{error, fmt, io};

use tintpaint_codecs::{self as codecs, Remedy};
use tintpaint_scalar::ParameterError;

use crate::terms::{
    ACCEPT_LOSS, Caller, DUOTONE, FILL, FORMAT, INDEXED, LIKE, LOOKUP_TABLE, MAX_PIXELS, OUT_DIR,
    OVERWRITE, RECOLOR, REPLACE, SWAP, THREADS, batch_fix,
};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

// Errors of Windows that have no `io::ErrorKind`.
const SHARING_VIOLATION: i32 = 32;
const PRIVILEGE_NOT_HELD: i32 = 1314;

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A setting, a buffer or a combination of them is wrong.
    Usage,
    /// A file could not be read or written. The [`source`](error::Error::source) is an [`io::Error`].
    Io,
    /// The file is not an image, or is of a kind that this build does not handle.
    Unsupported,
    /// The file is truncated or corrupt.
    Damaged,
    /// The image is over the pixel limit, or does not fit in memory.
    TooLarge,
    /// The image does not fit the output format, the mask, or a second buffer.
    Mismatch,
    /// Nothing was selected, or a doubtful selection would have replaced an original.
    Selection,
}

/// A failure, with its cause and its fix in words, and the file if there is one.
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    path: Option<PathBuf>,
    source: Option<Box<dyn error::Error + Send + Sync>>,
}

impl Error {
    /// What kind of thing went wrong.
    pub const fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The file at fault.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub(crate) fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self { kind, message: message.to_string(), path: None, source: None }
    }

    pub(crate) fn usage(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Usage, message)
    }

    pub(crate) fn mismatch(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Mismatch, message)
    }

    pub(crate) fn selection(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Selection, message)
    }

    pub(crate) fn damaged(detail: impl fmt::Display) -> Self {
        codecs::Error::damaged(detail).into()
    }

    /// `action` completes "cannot …".
    pub(crate) fn io(action: &str, cause: io::Error) -> Self {
        let windows_code = cause.raw_os_error().filter(|_| cfg!(windows));
        let fix = match cause.kind() {
            _ if windows_code == Some(SHARING_VIOLATION) => "; close the program that has it open",
            _ if windows_code == Some(PRIVILEGE_NOT_HELD) => {
                "; to make links, turn on Developer Mode in Windows' settings"
            }
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => "; check the path",
            io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem => {
                "; check the permissions of the file and its folder"
            }
            io::ErrorKind::StorageFull
            | io::ErrorKind::QuotaExceeded
            | io::ErrorKind::FileTooLarge => "; make room for it",
            io::ErrorKind::AlreadyExists => {
                &batch_fix(format_args!("; move it away, or use {OVERWRITE}"), "; move it away")
            }
            _ => "",
        };
        let error = Self::new(ErrorKind::Io, format!("cannot {action}: {cause}{fix}"));
        Self { source: Some(Box::new(cause)), ..error }
    }

    /// The refusal to replace an original. Each of `losses` is a clause about it.
    pub(crate) fn would_lose(losses: &[String]) -> Self {
        let message = format!(
            "{}; in place that would be lost for good, so use {OUT_DIR}, or allow it with {ACCEPT_LOSS}",
            losses.join(", and ")
        );
        Self { source: Some(Box::new(WouldLose)), ..Self::new(ErrorKind::Unsupported, message) }
    }

    #[cfg(feature = "svg")]
    pub(crate) fn is_would_lose(&self) -> bool {
        self.source.as_ref().is_some_and(|source| source.is::<WouldLose>())
    }

    pub(crate) fn is_from_writing(&self) -> bool {
        self.kind == ErrorKind::Io && self.message.starts_with("cannot write")
    }

    /// Says in which `part` of the file it arose.
    pub(crate) fn within(mut self, part: String) -> Self {
        self.message = format!("{part}: {}", self.message);
        self
    }

    /// Names the file, unless one is named already.
    pub(crate) fn at(mut self, path: &Path) -> Self {
        self.path.get_or_insert_with(|| path.to_owned());
        self
    }

    /// A copy for another job that the same fault stops.
    pub(crate) fn duplicate(&self) -> Self {
        let cause = self.source.as_ref().and_then(|source| source.downcast_ref::<io::Error>());
        let copy = |cause: &io::Error| {
            cause.raw_os_error().map_or_else(|| cause.kind().into(), io::Error::from_raw_os_error)
        };
        let source = cause.map(|cause| Box::new(copy(cause)).into());
        Self { path: self.path.clone(), source, ..Self::new(self.kind, &self.message) }
    }
}

#[derive(Debug)]
struct WouldLose;

impl fmt::Display for WouldLose {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the original holds what cannot be made again")
    }
}

impl error::Error for WouldLose {}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(path) = &self.path {
            write!(f, "{}: ", path.display())?;
        }
        f.write_str(&self.message)
    }
}

impl error::Error for Error {
    fn source(&self) -> Option<&(dyn error::Error + 'static)> {
        Some(self.source.as_deref()?)
    }
}

impl From<ParameterError> for Error {
    fn from(cause: ParameterError) -> Self {
        tintpaint_simd::Error::from(cause).into()
    }
}

impl From<tintpaint_simd::Error> for Error {
    fn from(cause: tintpaint_simd::Error) -> Self {
        let error = match cause {
            tintpaint_simd::Error::SizeMismatch { .. } => Self::mismatch(&cause),
            tintpaint_simd::Error::Parameter(parameter) => Self::usage(in_callers_terms(parameter)),
            _ => Self::usage(&cause),
        };
        Self { source: Some(Box::new(cause)), ..error }
    }
}

fn in_callers_terms(error: ParameterError) -> String {
    match error {
        ParameterError::OutOfRange { name, .. } => {
            // The message starts with the name.
            Caller::current().spell(name) + &error.to_string()[name.len()..]
        }
        ParameterError::GreyReplaced => format!(
            "{REPLACE} finds pixels by hue, and black, white and grey have none; recolour those \
             with {LIKE} and {RECOLOR}, or with {SWAP}, {FILL} or {DUOTONE}"
        ),
        _ => error.to_string(),
    }
}

impl From<codecs::Error> for Error {
    fn from(codecs::Error { kind, message, remedy }: codecs::Error) -> Self {
        let kind = match kind {
            codecs::ErrorKind::Read(cause) => return Self::io("read", cause),
            codecs::ErrorKind::Write(cause) => return Self::io("write", cause),
            codecs::ErrorKind::Caller(cause) => {
                return cause.downcast().map_or_else(Self::usage, |own| *own);
            }
            codecs::ErrorKind::Unsupported => ErrorKind::Unsupported,
            codecs::ErrorKind::Damaged => ErrorKind::Damaged,
            codecs::ErrorKind::TooLarge => ErrorKind::TooLarge,
            codecs::ErrorKind::Mismatch => ErrorKind::Mismatch,
        };
        let fix = match remedy {
            None => return Self::new(kind, message),
            Some(Remedy::RaiseLimit) => format!("raise {MAX_PIXELS} if you trust the file"),
            Some(Remedy::UseLessMemory) => format!("free some, or use fewer {THREADS}"),
            Some(Remedy::UseAnotherFormat) => format!("try another {FORMAT}, such as tiff"),
            Some(Remedy::DoWithoutPalette) => format!("leave out {INDEXED}"),
            Some(Remedy::UseVideoTool) => {
                format!("make a table with {LOOKUP_TABLE}, and apply that with ffmpeg")
            }
        };
        Self::new(kind, format!("{message}; {fix}"))
    }
}
