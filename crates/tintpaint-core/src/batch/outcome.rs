//! What became of each file.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use crate::{Error, NoteCode, Notes, Report};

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
    pub(super) fn new(input: PathBuf, status: Status) -> Self {
        let notes = match &status {
            Status::Written(report) => report.as_ref().clone(),
            _ => Notes::default(),
        };
        Self { input, output: None, variant: None, status, is_doubtful: false, notes }
    }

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
#[allow(clippy::large_enum_variant, reason = "callers match on it, and most files are written")]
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

pub(super) type Listener<'a> = &'a mut (dyn FnMut(Outcome) -> ControlFlow<()> + Send);

/// Counts outcomes and hands them to the caller, one at a time.
pub(super) struct Progress<'a> {
    state: Mutex<(Summary, Listener<'a>)>,
    cancelled: AtomicBool,
}

impl<'a> Progress<'a> {
    pub(super) fn new(total: usize, on_outcome: Listener<'a>) -> Self {
        let summary = Summary { remaining: total, ..Summary::default() };
        Self { state: Mutex::new((summary, on_outcome)), cancelled: AtomicBool::new(false) }
    }

    pub(super) fn tell(&self, outcome: Outcome) {
        let (summary, on_outcome) = &mut *self.state.lock().unwrap_or_else(PoisonError::into_inner);
        *match outcome.status {
            Status::Written(_) => &mut summary.written,
            Status::Copied => &mut summary.copied,
            Status::Skipped => &mut summary.skipped,
            Status::Failed(_) => &mut summary.failed,
            Status::Planned => &mut summary.remaining,
        } += 1;
        summary.remaining -= 1;
        summary.doubtful += usize::from(outcome.is_doubtful);
        if on_outcome(outcome).is_break() {
            self.cancelled.store(true, Ordering::Relaxed);
        }
    }

    pub(super) fn goes_on(&self) -> bool {
        !self.cancelled.load(Ordering::Relaxed)
    }

    pub(super) fn into_summary(self) -> Summary {
        self.state.into_inner().unwrap_or_else(PoisonError::into_inner).0
    }
}
