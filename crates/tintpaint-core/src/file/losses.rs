//! The rule that replacing an original destroys nothing that cannot be made again.

use tintpaint_codecs::Loss;
use tintpaint_codecs::notes::Notes as CodecNotes;

use super::Opener;
use crate::Error;
use crate::error::Result;

/// The losses that a file's codec has spoken of, as far as they are not allowed.
#[derive(Clone)]
pub(super) struct Losses {
    are_allowed: bool,
    strips: bool,
    forbidden: Vec<Loss>,
}

impl Losses {
    pub(super) const fn under(opener: &Opener) -> Self {
        let are_allowed = !opener.in_place || opener.options.accept_loss;
        Self { are_allowed, strips: opener.options.strip, forbidden: Vec::new() }
    }

    pub(super) fn with(mut self, notes: &CodecNotes) -> Self {
        for loss in notes.0.iter().filter_map(|(remark, _)| remark.loss()) {
            let is_allowed = self.are_allowed || self.strips && loss.is_attachment();
            if !is_allowed && !self.forbidden.contains(&loss) {
                self.forbidden.push(loss);
            }
        }
        self
    }

    pub(super) fn refuse(&self) -> Result<()> {
        match Vec::from_iter(self.forbidden.iter().map(Loss::to_string))[..] {
            [] => Ok(()),
            ref clauses => Err(Error::would_lose(clauses)),
        }
    }
}
