//! The error of every command.

use std::io;

use crate::messages::words;

/// Why a command ended early.
#[derive(Debug)]
pub enum Stop {
    /// The command line is wrong, and nothing was written.
    Usage(String),
    Failed(String),
    /// Whoever read standard output has had enough.
    PipeClosed,
}

impl Stop {
    pub fn usage(message: impl Into<String>) -> Self {
        Self::Usage(message.into())
    }
}

impl From<tintpaint::Error> for Stop {
    fn from(error: tintpaint::Error) -> Self {
        if error.kind() == tintpaint::ErrorKind::Usage {
            Self::Usage(words(&error))
        } else {
            Self::Failed(words(&error))
        }
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Self::PipeClosed
        } else {
            Self::Failed(format!("cannot write: {error}"))
        }
    }
}
