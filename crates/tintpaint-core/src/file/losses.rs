//! The rule that replacing an original destroys nothing that cannot be made again.

use std::{error, fmt};

use tintpaint_messages::Loss;

use super::FileOptions;
use crate::{Error, ErrorKind, Notes, Result, message};

/// The losses that a file's codec has spoken of, as far as they are not allowed.
#[derive(Clone)]
pub(super) struct Losses {
    are_allowed: bool,
    strips: bool,
    forbidden: Vec<Loss>,
}

impl Losses {
    pub(super) const fn new(options: &FileOptions, in_place: bool) -> Self {
        let are_allowed = !in_place || options.accept_loss;
        Self { are_allowed, strips: options.strip, forbidden: Vec::new() }
    }

    pub(super) fn with(mut self, notes: &Notes) -> Self {
        for loss in notes.0.iter().filter_map(|note| note.loss) {
            let is_allowed = self.are_allowed || self.strips && loss.is_attachment();
            if !is_allowed && !self.forbidden.contains(&loss) {
                self.forbidden.push(loss);
            }
        }
        self
    }

    pub(super) fn refuse(&self) -> Result<()> {
        if self.forbidden.is_empty() {
            return Ok(());
        }
        let message = message!(
            "{}; in place that would be lost for good, so use {--out-dir}, or allow it with {--accept-loss}",
            Vec::from_iter(self.forbidden.iter().map(Loss::to_string)).join(", and ")
        );
        Err(Error::new(ErrorKind::Unsupported, message).caused_by(WouldLose))
    }
}

/// The source of that refusal.
#[derive(Debug)]
pub(super) struct WouldLose;

impl fmt::Display for WouldLose {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the original holds what cannot be made again")
    }
}

impl error::Error for WouldLose {}
