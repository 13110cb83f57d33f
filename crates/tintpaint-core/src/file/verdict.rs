//! Whether a selection is good enough to make a finished picture.

use super::{Opened, Painters};

/// With the reason and the fix, if it is not.
pub(crate) enum Verdict<'a> {
    /// Also of a recipe that selects nothing, and of a doubt that the caller accepts.
    Sure,
    Doubtful(&'a str),
    Empty(&'a str),
}

impl Opened<'_> {
    /// A file of several pages is empty only if they all are.
    pub(crate) fn verdict(&self, painters: &Painters) -> Verdict<'_> {
        let covers = self.covers_for(painters);
        let Some((covers, (_, words))) =
            covers.zip(covers.and_then(|covers| covers.notes.0.first()))
        else {
            return Verdict::Sure;
        };
        if covers.pictures.iter().all(|cover| cover.typical.is_none()) {
            Verdict::Empty(words)
        } else if self.options.accept_doubtful {
            Verdict::Sure
        } else {
            Verdict::Doubtful(words)
        }
    }
}
