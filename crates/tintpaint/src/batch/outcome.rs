//! What became of each file.

use std::path::PathBuf;

use crate::{Error, NoteCode, Report};

/// What became of one output, or of an input that could not be found.
#[derive(Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The input.
    pub input: PathBuf,
    /// The output, unless the input was not found. Standard output is `-`.
    pub output: Option<PathBuf>,
    /// The variant's name, if the batch has variants.
    pub variant: Option<String>,
    /// How it went.
    pub status: Status,
    /// Why it was skipped, unless it was already there.
    pub(super) skipped_for: Option<(NoteCode, String)>,
}

impl Outcome {
    /// The notes of a written file, or the reason that an input was left alone.
    pub fn notes(&self) -> impl Iterator<Item = (NoteCode, &str)> {
        let report = if let Status::Written(report) = &self.status { Some(report) } else { None };
        let own = report.into_iter().flat_map(|report| {
            report.note_codes.iter().copied().zip(report.notes.iter().map(String::as_str))
        });
        own.chain(self.skipped_for.as_ref().map(|(code, reason)| (*code, reason.as_str())))
    }
}

/// How one output went.
#[derive(Debug)]
#[non_exhaustive]
pub enum Status {
    /// It is whole and in its place. An input that was to stay as it is has not been touched.
    Written(Report),
    /// It was already there, its input must not be replaced, or it is a cache that would be wrong.
    Skipped,
    /// A real run would try to write it.
    Planned,
    /// It was not written, and whatever had its name is untouched.
    Failed(Error),
    /// It is a file or a link that [`Batch::copy_rest`](crate::Batch::copy_rest) took along.
    Copied,
}

impl Status {
    /// The name in lower case, as JSON output has it.
    pub const fn name(&self) -> &'static str {
        match self {
            Self::Written(_) => "written",
            Self::Skipped => "skipped",
            Self::Planned => "planned",
            Self::Failed(_) => "failed",
            Self::Copied => "copied",
        }
    }
}

/// The count of outputs by how they went.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// Whole and in their places.
    pub written: usize,
    /// Already there, or not to be replaced.
    pub skipped: usize,
    /// Tried, and not written.
    pub failed: usize,
    /// Not tried, because the run was a dry one or was cancelled.
    pub remaining: usize,
    /// Files and links that were taken along as they are.
    pub copied: usize,
}
