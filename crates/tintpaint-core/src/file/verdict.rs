//! Whether a selection is good enough to make a finished picture.

use super::{OpenFile, PreparedRecipe};
use crate::Message;

/// With the reason and the fix, if it is not.
pub(crate) enum Verdict {
    /// Also of a recipe that selects nothing, and of a doubt that the caller accepts.
    Sure,
    Doubtful(Message),
    Empty(Message),
}

impl OpenFile<'_> {
    /// A file of several pages is empty only if they all are.
    pub(crate) fn verdict(&self, prepared: &PreparedRecipe) -> Verdict {
        let Some(selected) = self.selection_for(prepared) else { return Verdict::Sure };
        let first = selected.notes.0.first().map(|note| note.message.clone());
        let Some(words) = first.or_else(|| Some(selected.doubts_for(&prepared.recipe).pop()?.1))
        else {
            return Verdict::Sure;
        };
        if selected.pictures.iter().all(|own| own.selection.color.is_none()) {
            Verdict::Empty(words)
        } else if self.options.accept_doubtful {
            Verdict::Sure
        } else {
            Verdict::Doubtful(words)
        }
    }
}
