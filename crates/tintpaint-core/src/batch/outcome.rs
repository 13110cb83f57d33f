//! What became of each file.

use std::path::PathBuf;

use crate::{Error, ErrorKind, Message, NoteCode, Notes, Report};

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
    /// Whether the output is there, but was made from a doubtful selection. In a
    /// [`Destination::Folder`](crate::Destination::Folder) it lies under `doubtful/`.
    pub is_doubtful: bool,
    /// Those of its report, and then any others.
    pub(super) notes: Notes,
}

impl Outcome {
    /// The notes of a written file, or the reason that it was skipped or its selection refused.
    pub fn notes(&self) -> impl Iterator<Item = (NoteCode, &str)> {
        self.notes.0.iter().map(|note| (note.code, note.text()))
    }
}

impl AsRef<Notes> for Outcome {
    fn as_ref(&self) -> &Notes {
        &self.notes
    }
}

/// How one output went.
#[derive(Debug)]
#[non_exhaustive]
pub enum Status {
    /// It is whole and in its place. An input that was to stay as it is has not been touched.
    Written(Report),
    /// It is up to date, another file has its name, its input must not be replaced, or it is a cache that would be wrong.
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

/// What a job has to tell of one output, which becomes an [`Outcome`].
pub(super) struct Ending {
    pub(super) status: Status,
    /// Where it went instead of its own place.
    pub(super) set_apart: Option<PathBuf>,
    pub(super) is_doubtful: bool,
    pub(super) notes: Notes,
}

impl From<Status> for Ending {
    fn from(status: Status) -> Self {
        let notes = match &status {
            Status::Written(report) => report.as_ref().clone(),
            _ => Notes::default(),
        };
        Self { status, set_apart: None, is_doubtful: false, notes }
    }
}

impl From<Error> for Ending {
    fn from(error: Error) -> Self {
        Status::Failed(error).into()
    }
}

impl Ending {
    pub(super) fn bad_selection(code: NoteCode, words: Message) -> Self {
        let notes = Notes::of(code, words.clone());
        Self { notes, ..Error::new(ErrorKind::Selection, words).into() }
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
    /// Those of the written and the skipped that [are doubtful](Outcome::is_doubtful).
    pub doubtful: usize,
}
