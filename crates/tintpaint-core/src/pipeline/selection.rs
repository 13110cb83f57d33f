//! What came of selecting and measuring.

use tintpaint_select::Measurement;

use crate::{Color, Message, NoteCode, Notes, Point, message};

/// What a recipe covered in one image.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Selection {
    /// Its typical colour before the change, in 8-bit sRGB. Of several parts or materials, it is the
    /// largest one's. `None` if nothing was covered.
    pub color: Option<Color>,
    /// Its share of the image, 0 to 1.
    pub share: f64,
    /// False if it is empty, or if the result is in doubt.
    pub sure: bool,
    /// Each [`part`](crate::Recipe::part), in the recipe's order. The whole is sure only if all are.
    pub parts: Vec<SelectedPart>,
    /// Each layer's part, and its measurement if it covered anything.
    pub(crate) layers: Vec<(usize, Option<Measurement>)>,
    /// Where shading is lost: the part, a point as displayed, and whether in white rather than black.
    pub(crate) clipped: Vec<(usize, Point, bool)>,
    pub(super) notes: Notes,
}

/// What one [`part`](crate::Recipe::part) of a recipe covered.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SelectedPart {
    /// As the recipe has it.
    pub name: String,
    /// Its typical colour before the change, in 8-bit sRGB. `None` if it covered nothing.
    pub color: Option<Color>,
    /// Its share of the image, 0 to 1. A pixel that it shares counts in part.
    pub share: f64,
    /// False if it is empty or in doubt.
    pub sure: bool,
}

/// No field is ever NaN.
impl Eq for Selection {}

impl Selection {
    pub(super) fn of_no_part() -> Self {
        let (parts, layers, clipped, notes) = Default::default();
        Self { color: None, share: 0.0, sure: true, parts, layers, clipped, notes }
    }

    pub(super) fn add_part(&mut self, name: &str, part: &Self) {
        let Self { color, share, sure, .. } = *part;
        if self.parts.iter().all(|earlier| earlier.share < share) {
            self.color = color;
        }
        self.share = (self.share + share).min(1.0);
        self.sure &= sure;
        self.parts.push(SelectedPart { name: name.into(), color, share, sure });
        for note in &part.notes.0 {
            self.notes.add(note.code, message!("part {}: {}", name, note.message.clone()));
        }
    }

    /// Why it is not sure, and what to do about that. A file's [`Report`](crate::Report) has it too.
    pub fn note(&self) -> Option<(NoteCode, &str)> {
        self.notes.0.first().map(|note| (note.code, note.text()))
    }

    /// With further `doubts`, each about the part at an index.
    pub(crate) fn doubted(mut self, doubts: Vec<(usize, Message)>) -> Self {
        for (index, doubt) in doubts {
            self.sure = false;
            if let Some(part) = self.parts.get_mut(index) {
                part.sure = false;
            }
            self.notes.add(NoteCode::SelectionDoubtful, doubt);
        }
        self
    }
}

impl AsRef<Notes> for Selection {
    fn as_ref(&self) -> &Notes {
        &self.notes
    }
}
