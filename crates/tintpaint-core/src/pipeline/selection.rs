//! What came of selecting and measuring.

use tintpaint_select::Measurement;

use crate::{Color, NoteCode, Notes};

/// What a recipe covered in one image.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Selection {
    /// Its typical colour before the change, in 8-bit sRGB. `None` if nothing was covered.
    pub color: Option<Color>,
    /// Its share of the image, 0 to 1.
    pub share: f64,
    /// False if it is empty, or if the product was to be found and that was not clear.
    pub sure: bool,
    pub(super) measurement: Option<Measurement>,
    pub(super) notes: Notes,
}

/// No field is ever NaN.
impl Eq for Selection {}

impl Selection {
    /// Why it is not sure, and what to do about that. A file's [`Report`](crate::Report) has it too.
    pub fn note(&self) -> Option<(NoteCode, &str)> {
        self.notes.0.first().map(|note| (note.code, note.text()))
    }
}

impl AsRef<Notes> for Selection {
    fn as_ref(&self) -> &Notes {
        &self.notes
    }
}

/// What the painter needs to know. `None` if nothing was covered.
pub const fn measurement_of(selection: &Selection) -> Option<&Measurement> {
    selection.measurement.as_ref()
}
