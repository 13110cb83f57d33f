//! What there is to say about a file that was written.

use crate::{Format, NoteCode, Notes, Selection, Vocabulary};

/// A finished file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The format written.
    pub format: Format,
    /// The width of the first picture, as stored.
    pub width: usize,
    /// Its height.
    pub height: usize,
    /// What could not be kept, had to be converted or did nothing, a sentence each. The wording
    /// may change.
    pub notes: Vec<String>,
    /// The code of each note, in the same order.
    pub note_codes: Vec<NoteCode>,
    /// What was covered on the first page, if the recipe selects or has a
    /// [`recolor`](crate::Recipe::recolor).
    pub selection: Option<Selection>,
    unworded: Notes,
}

impl AsRef<Notes> for Report {
    fn as_ref(&self) -> &Notes {
        &self.unworded
    }
}

impl Report {
    pub(super) fn new(
        format: Format,
        (width, height): (usize, usize),
        unworded: Notes,
        selection: Option<Selection>,
    ) -> Self {
        let (note_codes, notes) = unworded.worded(&Vocabulary::RUST).unzip();
        Self { format, width, height, notes, note_codes, selection, unworded }
    }
}
