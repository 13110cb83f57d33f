//! The rule that replacing an original destroys nothing that cannot be made again.

use std::{error, fmt};

use tintpaint_messages::Loss;

use super::FileOptions;
use crate::{Error, ErrorKind, Notes, Result, message};

/// Refuses the losses in a decoder's and an encoder's `notes`, as far as they are not allowed.
pub(super) fn refuse(notes: [&Notes; 2], options: &FileOptions) -> Result<()> {
    let mut forbidden = Vec::new();
    for loss in notes.iter().flat_map(|notes| &notes.0).filter_map(|note| note.loss) {
        let is_allowed = options.accept_loss || options.strip && loss.is_attachment();
        if !is_allowed && !forbidden.contains(&loss) {
            forbidden.push(loss);
        }
    }
    if forbidden.is_empty() {
        return Ok(());
    }
    let message = message!(
        "{}; in place that would be lost for good, so use {--out-dir}, or allow it with {--accept-loss}",
        Vec::from_iter(forbidden.iter().map(Loss::to_string)).join(", and ")
    );
    Err(Error::new(ErrorKind::Unsupported, message).caused_by(WouldLose))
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
