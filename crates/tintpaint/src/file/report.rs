//! What there is to say about a file that was written.

use crate::Format;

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
    /// What could not be kept or had to be converted, a sentence each. The wording may change.
    pub notes: Vec<String>,
}

/// Each thing that a user should know about one file, once.
#[derive(Clone, Default)]
pub(crate) struct Notes(pub(super) Vec<String>);

impl Notes {
    pub(crate) fn add(&mut self, note: impl Into<String>) {
        let note = note.into();
        if !self.0.contains(&note) {
            self.0.push(note);
        }
    }

    pub(crate) fn dropped_thumbnail(&mut self) {
        self.add("dropped the embedded thumbnail, which showed the old colours");
    }

    pub(crate) fn lost_palette(&mut self) {
        self.add("stored as pixels rather than as a palette");
    }

    pub(crate) fn copied_trailer(&mut self, trailer: &[u8]) {
        if trailer.iter().any(|&byte| byte != 0) {
            self.add(format!(
                "copied {} bytes after the image; a video or preview there keeps its colours",
                trailer.len()
            ));
        }
    }

    pub(crate) fn widened(&mut self) {
        self.add("gave the pixels more bits, to hold the new colours");
    }
}
